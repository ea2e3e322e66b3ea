package wording

import (
	"cmp"
	"slices"

	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/grammar"
)

// The functions of this file recurse over the trees of examples, whose size
// the search for examples limits.

// node is a tree with its place in the sentence.
type node struct {
	tree       *parse.Tree
	parent     *node
	children   []*node
	start, end int // in tokens
}

// derivation is an example as the parser walks it.
type derivation struct {
	g      *grammar.Grammar
	shifts bool
	root   *node
	dot    int
	// actor is the node whose rule takes the action, with actorDot symbols read.
	// It is nil when the action belongs to rule 0, which is above the root.
	actor    *node
	actorDot int
	// next is the token after the dot, or nil at the end of the input.
	next *node
}

// derive returns the derivation of the ith action's example.
func (c *Case) derive(i int) *derivation {
	if c.derivations == nil {
		c.derivations = make([]*derivation, len(c.Evidence))
	}
	if c.derivations[i] == nil {
		c.derivations[i] = c.place(i)
	}
	return c.derivations[i]
}

func (c *Case) place(i int) *derivation {
	e, cell := c.Evidence[i].Example, c.cell()
	action, auto := cell.Actions()[i], c.Set.Table.Automaton()
	d := &derivation{g: c.grammar(), shifts: action.Kind == lr.Shift, dot: e.Dot}
	position := 0
	var place func(t *parse.Tree, parent *node, state lr.StateID) *node
	place = func(t *parse.Tree, parent *node, state lr.StateID) *node {
		n := &node{tree: t, parent: parent, start: position}
		for _, child := range t.Children {
			n.children = append(n.children, place(child, n, state))
			if state != lr.NoState {
				state = auto.Goto(state, child.Symbol)
			}
		}
		if t.Rule == grammar.NoRule {
			position++
			if n.start == d.dot {
				d.next = n
			}
		} else if d.actor == nil && t.Rule == action.Rule && position == d.dot && state == cell.State {
			d.actor, d.actorDot = n, len(n.children)
		}
		n.end = position
		return n
	}
	d.root = place(e.Tree, nil, 0)
	if d.shifts && d.next != nil {
		d.actor, d.actorDot = d.next.parent, slices.Index(d.next.parent.children, d.next)
	}
	return d
}

// form spells what top derives, with a pair of brackets around some nodes. A
// folded node stands as its symbol, unless it is a mid-rule action.
func (d *derivation) form(top *node, folded map[*node]bool, bracketed ...*node) form {
	var f form
	var walk func(n *node)
	walk = func(n *node) {
		if n == d.next && d.actor == nil {
			f = append(f, dotMark)
		}
		if n.tree.Rule == grammar.NoRule || folded[n] && d.g.Symbols[n.tree.Symbol].Origin != grammar.MidRule {
			f = append(f, n.tree.Symbol)
			return
		}
		switch {
		case !slices.Contains(bracketed, n):
		case d.g.Symbols[n.tree.Symbol].Origin == grammar.MidRule:
			f = append(f, openMark, n.tree.Symbol)
		case d.g.Symbols[n.tree.Symbol].Origin != grammar.Construct:
			f = append(f, namedMark-n.tree.Symbol)
		default:
			f = append(f, openMark)
		}
		for i := range len(n.children) + 1 {
			if n == d.actor && i == d.actorDot {
				f = append(f, dotMark)
			}
			if i < len(n.children) {
				walk(n.children[i])
			}
		}
		if slices.Contains(bracketed, n) {
			f = append(f, closeMark)
		}
	}
	walk(top)
	if !slices.Contains(f, dotMark) {
		f = append(f, dotMark)
	}
	return f
}

// joint returns the smallest phrase that holds the tokens on both sides of the
// dot, or nil if one side has none.
func (d *derivation) joint() *node {
	n := d.next
	for n != nil && n.start == d.dot {
		n = n.parent
	}
	return n
}

// made returns the phrase that the action makes: what a reduction completes,
// or what a shift goes on with, as far as top shows it.
func (d *derivation) made(top *node) *node {
	if d.shifts && top.start < d.dot {
		return cmp.Or(d.joint(), d.actor)
	}
	return d.actor
}

// holdsChoice returns the nodes that must stay open to show the choice: the
// actor, the token after the dot, and all above them.
func (d *derivation) holdsChoice() map[*node]bool {
	open := map[*node]bool{d.root: true}
	for _, n := range []*node{d.actor, d.next} {
		for ; n != nil; n = n.parent {
			open[n] = true
		}
	}
	return open
}

// parting is the two derivations of an ambiguous sentence, cut down to the
// smallest phrase that holds their difference.
type parting struct {
	derivations [2]*derivation
	tops        [2]*node
	folded      map[*node]bool // the largest subtrees that both have
}

func (c *Case) part() *parting {
	if c.parting == nil {
		c.parting = c.findParting()
	}
	return c.parting
}

func (c *Case) findParting() *parting {
	p := &parting{derivations: [2]*derivation{c.derive(c.Proof[0]), c.derive(c.Proof[1])}, folded: map[*node]bool{}}
	type phrase struct {
		symbol     grammar.SymbolID
		start, end int
	}
	phraseOf := func(n *node) phrase { return phrase{n.tree.Symbol, n.start, n.end} }
	a, b := p.derivations[0], p.derivations[1]
	p.tops = [2]*node{a.root, b.root}

	// The lowest phrase above both actors. With the same actor in both trees,
	// as in a cycle, their difference lies higher.
	above := map[phrase]*node{}
	for n := b.actor; n != nil; n = n.parent {
		above[phraseOf(n)] = n
	}
	for n := a.actor; n != nil; n = n.parent {
		if twin := above[phraseOf(n)]; twin != nil && !sameTree(n.tree, twin.tree) {
			p.tops = [2]*node{n, twin}
			break
		}
	}

	// A phrase that both trees have is beside the point, whatever is inside it.
	openA, openB := a.holdsChoice(), b.holdsChoice()
	phrases := map[phrase]*node{}
	visit(p.tops[1], func(n *node) bool {
		if _, seen := phrases[phraseOf(n)]; !seen && !openB[n] {
			phrases[phraseOf(n)] = n
		}
		return true
	})
	visit(p.tops[0], func(n *node) bool {
		twin := phrases[phraseOf(n)]
		if twin == nil || openA[n] {
			return true
		}
		p.folded[n], p.folded[twin] = true, true
		return false
	})
	return p
}

// visit calls enter on n and, where that returns true, on its children.
func visit(n *node, enter func(*node) bool) {
	if enter(n) {
		for _, child := range n.children {
			visit(child, enter)
		}
	}
}

func sameTree(a, b *parse.Tree) bool {
	return a == b || a.Symbol == b.Symbol && a.Rule == b.Rule && slices.EqualFunc(a.Children, b.Children, sameTree)
}

// Groupings returns the telling part of an ambiguous input, bracketed as each
// action of the proof has it. Without a proof they are empty.
func (c *Case) Groupings() (groupings [2]string) {
	if c.Proof == nil {
		return groupings
	}
	p := c.part()
	// In the classic shapes the brackets say it all. Elsewhere it takes the
	// names, and the phrase in which the lookahead ends up.
	shape := c.Shape()
	classic := (shape == DanglingElse || shape == Operators || shape == Juxtaposition) && p.derivations[0].shifts
	for i, d := range p.derivations {
		top := p.tops[i]
		var f form
		if classic {
			f = d.form(top, p.folded, d.made(top)).unnamed()
		} else {
			f = d.form(top, p.folded, d.made(top), d.joint())
		}
		groupings[i] = f.around(formBefore, formAfter).spell(c.grammar())
	}
	return groupings
}
