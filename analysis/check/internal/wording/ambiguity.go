package wording

import (
	"iter"
	"slices"

	"lrls/grammar"
)

// This file has the shapes of an ambiguity. Each compares the two trees of a
// proof around the dot, where a joint is the smallest phrase with a token on
// each side of it.

func (n *node) symbol() grammar.SymbolID { return n.tree.Symbol }
func (n *node) rule() grammar.RuleID     { return n.tree.Rule }
func (n *node) spans(other *node) bool   { return n.start == other.start && n.end == other.end }

// upward yields a node, which may be nil, and all above it.
func (n *node) upward() iter.Seq[*node] {
	return func(yield func(*node) bool) {
		for at := n; at != nil; at = at.parent {
			if !yield(at) {
				return
			}
		}
	}
}

// lowest returns the first of a node and those above it that passes a test, or nil.
func (n *node) lowest(test func(*node) bool) *node {
	for above := range n.upward() {
		if test(above) {
			return above
		}
	}
	return nil
}

// childAt returns the index of the child that holds a token.
func (n *node) childAt(token int) int {
	return slices.IndexFunc(n.children, func(child *node) bool { return child.start <= token && token < child.end })
}

// last returns the token before the dot, which a joint has.
func (d *derivation) last(joint *node) *node {
	n := joint
	for len(n.children) > 0 {
		n = n.children[n.childAt(d.dot-1)]
	}
	return n
}

// either tries a test with the two derivations in both orders.
func (p *parting) either(test func(a, b *derivation) Match) Match {
	if m := test(p.derivations[0], p.derivations[1]); m.Shape != NoShape {
		return m
	}
	return test(p.derivations[1], p.derivations[0])
}

// cycle matches a phrase above the action that holds itself, in one tree more
// often than in the other. Rules[0] is the outer one's. For EmptyItems it is the
// rule of a list, and Symbol the item.
func (p *parting) cycle() Match {
	count := func(d *derivation, phrase *node) (copies int) {
		visit(d.root, func(n *node) bool {
			if n.spans(phrase) && n.symbol() == phrase.symbol() {
				copies++
			}
			return n.start <= phrase.start && phrase.end <= n.end
		})
		return copies
	}
	return p.either(func(a, b *derivation) Match {
		for outer := range a.actor.upward() {
			var inner *node
			visit(outer, func(n *node) bool {
				if inner == nil && n != outer && n.spans(outer) && n.symbol() == outer.symbol() {
					inner = n
				}
				return n.spans(outer)
			})
			if inner == nil || count(a, outer) <= count(b, outer) {
				continue
			}
			m := Match{Cycle, [2]grammar.RuleID{outer.rule(), outer.rule()}, outer.symbol()}
			item := slices.IndexFunc(outer.children, func(n *node) bool { return n != inner && !isAction(a.g, n.symbol()) })
			if inner.parent == outer && item >= 0 {
				m.Shape, m.Symbol = EmptyItems, outer.children[item].symbol()
			}
			return m
		}
		return Match{}
	})
}

// rotation matches joints by one rule, Rules[1], which goes on from the same
// place in it. The inner joint begins later, and so takes less on its left.
//
// If the rule begins with an operand, and for the outer joint that is a phrase of
// Rules[0] that ends in the inner one's, they are (a + b) * c and a + (b * c).
// Otherwise a Symbol that the outer joint takes as complete goes on in the other tree.
func (p *parting) rotation() Match {
	return p.either(func(a, b *derivation) Match {
		inner, outer := a.joint(), b.joint()
		if inner == nil || outer == nil || inner.rule() != outer.rule() || inner.start <= outer.start || inner.childAt(a.dot) != outer.childAt(a.dot) {
			return Match{}
		}
		last, before := b.last(outer), outer.children[outer.childAt(a.dot-1)]
		if before.start > inner.start {
			return Match{}
		}
		if left := last.lowest(func(n *node) bool { return n.start < inner.start }); before == outer.children[0] && left.spans(before) {
			twin := inner.lowest(func(n *node) bool { return n.start < inner.start })
			operand := len(left.children) - 1
			if twin.rule() != left.rule() || twin.start != left.start || twin.childAt(inner.start) != operand || left.childAt(inner.start) != operand {
				return Match{}
			}
			m := Match{Shape: Operators, Rules: [2]grammar.RuleID{left.rule(), outer.rule()}}
			if juxtaposes(a.g, left.rule()) || juxtaposes(a.g, outer.rule()) {
				m.Shape = Juxtaposition
			}
			return m
		}
		for short := range last.upward() {
			if short.end == a.dot && short.start <= inner.start && !a.g.IsTerminal(short.symbol()) && inner.lowest(short.begins) != nil {
				return Match{DanglingElse, [2]grammar.RuleID{short.rule(), outer.rule()}, short.symbol()}
			}
		}
		return Match{}
	})
}

// juxtaposes reports whether a rule is one nonterminal twice.
func juxtaposes(g *grammar.Grammar, r grammar.RuleID) bool {
	rhs := g.Rules[r].RHS
	return len(rhs) == 2 && rhs[0] == rhs[1] && !g.IsTerminal(rhs[0])
}

// specialCase matches a phrase of Rules[0] whose very symbols the other tree
// derives by Rules[1].
func (p *parting) specialCase() Match {
	return p.either(func(a, b *derivation) Match {
		top, otherTop := p.tops[0], p.tops[1]
		if a != p.derivations[0] {
			top, otherTop = otherTop, top
		}
		for _, special := range wholeSpan(top) {
			for _, general := range slices.Backward(wholeSpan(otherTop)) {
				if special.rule() == general.rule() || len(special.children) == 0 || !a.holdsChoice()[special] || !b.holdsChoice()[general] {
					continue
				}
				// A rule of one symbol is part of every tree that has that symbol.
				if len(special.children) == 1 && special.symbol() != general.symbol() {
					continue
				}
				if rest, ok := cut(general.children, special.children); ok && len(rest) == 0 {
					return Match{Shape: SpecialCase, Rules: [2]grammar.RuleID{special.rule(), general.rule()}}
				}
			}
		}
		return Match{}
	})
}

// wholeSpan returns a phrase, and the chain of those below it with the same tokens.
func wholeSpan(top *node) []*node {
	var chain []*node
	visit(top, func(n *node) bool {
		if n.spans(top) && n.rule() != grammar.NoRule {
			chain = append(chain, n)
		}
		return n.spans(top)
	})
	return chain
}

// cut reports whether some trees can be cut so that only wanted phrases are
// left, in order, and returns the phrases that they lack.
func cut(trees, wanted []*node) (rest []*node, ok bool) {
	for _, n := range trees {
		switch {
		case len(wanted) > 0 && n.spans(wanted[0]) && n.symbol() == wanted[0].symbol():
			wanted = wanted[1:]
		case n.rule() == grammar.NoRule:
			return nil, false
		default:
			wanted, ok = cut(n.children, wanted)
			if !ok {
				return nil, false
			}
		}
	}
	return wanted, true
}

// openEnd matches a Symbol that ends at the dot in one tree, where a joint of
// Rules[0] goes on with a nonterminal, and that reads on in the other, by Rules[1].
func (p *parting) openEnd() Match { return p.either(openEnd) }

func openEnd(ends, goesOn *derivation) Match {
	joint, longer := ends.joint(), goesOn.joint()
	if joint == nil || longer == nil || joint.children[joint.childAt(ends.dot)] == ends.next {
		return Match{}
	}
	for n := range ends.last(joint).parent.upward() {
		if n.end > ends.dot || n.symbol() == joint.symbol() && n.start == joint.start {
			break
		}
		if longer.lowest(n.begins) != nil {
			// Of several names for the same tokens, the outermost is the one that the rule uses.
			for n.parent != joint && n.parent.spans(n) && n.parent.symbol() != joint.symbol() && longer.lowest(n.parent.begins) != nil {
				n = n.parent
			}
			return Match{OpenEnd, [2]grammar.RuleID{joint.rule(), longer.rule()}, n.symbol()}
		}
	}
	return Match{}
}

// begins reports whether another node is the same symbol from the same token on.
func (n *node) begins(other *node) bool {
	return n.start == other.start && n.symbol() == other.symbol()
}

// listBoundary matches an OpenEnd whose Rules[0] is a list. For NestedLists
// Rules[1] is a list too, and its new item is the whole of the other's.
func (p *parting) listBoundary() Match {
	return p.either(func(ends, goesOn *derivation) Match {
		m := openEnd(ends, goesOn)
		if m.Shape == NoShape || !isList(ends.g, m.Rules[0]) {
			return Match{}
		}
		m.Shape = MissingTerminator
		if joint := ends.joint(); isList(ends.g, m.Rules[1]) && goesOn.joint().end == joint.children[joint.childAt(ends.dot)].end {
			m.Shape = NestedLists
		}
		return m
	})
}

// isList reports whether a rule adds one symbol to its own left side, actions aside.
func isList(g *grammar.Grammar, r grammar.RuleID) bool {
	rhs := slices.DeleteFunc(slices.Clone(g.Rules[r].RHS), func(s grammar.SymbolID) bool { return isAction(g, s) })
	return len(rhs) == 2 && slices.Contains(rhs, g.Rules[r].LHS)
}
