// Package parse runs a grammar on an input: by an LR table ([Run]), by a
// predictive table ([Predict]), or without any table to find every tree ([All]).
//
// An input is a list of terminals without the closing $end; a [Lexicon] reads
// one from text. A position counts the tokens before it, so the length of the
// input is the position of $end.
package parse

import (
	"iter"
	"slices"

	"lrls/grammar"
)

// Tree is a derivation. Trees are never changed once built, so they may share
// subtrees.
type Tree struct {
	Symbol   grammar.SymbolID
	Rule     grammar.RuleID // NoRule at a leaf; an empty rule has no children
	Children []*Tree
}

// Leaf returns the tree of one token.
func Leaf(token grammar.SymbolID) *Tree { return &Tree{Symbol: token, Rule: grammar.NoRule} }

// Tokens returns the leaves from left to right.
func (t *Tree) Tokens() []grammar.SymbolID {
	var tokens []grammar.SymbolID
	for node := range t.preorder(fromLeft) {
		if node.Rule == grammar.NoRule {
			tokens = append(tokens, node.Symbol)
		}
	}
	return tokens
}

// LeftParse returns the rules in the order of the leftmost derivation.
func (t *Tree) LeftParse() []grammar.RuleID { return t.rules(fromLeft) }

// RightParse returns the rules in the order in which an LR parser reduces
// them, which is the rightmost derivation backwards.
func (t *Tree) RightParse() []grammar.RuleID {
	rules := t.rules(fromRight)
	slices.Reverse(rules)
	return rules
}

// Derivation yields each rule of the leftmost or the rightmost derivation, with
// the sentential form after it. The form is valid until the next is yielded.
func (t *Tree) Derivation(leftmost bool) iter.Seq2[grammar.RuleID, []grammar.SymbolID] {
	return func(yield func(grammar.RuleID, []grammar.SymbolID) bool) {
		form, finished := []grammar.SymbolID{t.Symbol}, 0
		for node := range t.preorder(side(leftmost)) {
			if node.Rule == grammar.NoRule {
				finished++
				continue
			}
			at := finished
			if !leftmost {
				at = len(form) - 1 - finished
			}
			rhs := make([]grammar.SymbolID, len(node.Children))
			for i, child := range node.Children {
				rhs[i] = child.Symbol
			}
			form = slices.Replace(form, at, at+1, rhs...)
			if !yield(node.Rule, form) {
				return
			}
		}
	}
}

// side is where a walk through a tree begins.
type side bool

const fromLeft, fromRight side = true, false

func (t *Tree) rules(from side) []grammar.RuleID {
	rules := []grammar.RuleID{}
	for node := range t.preorder(from) {
		if node.Rule != grammar.NoRule {
			rules = append(rules, node.Rule)
		}
	}
	return rules
}

func (t *Tree) preorder(from side) iter.Seq[*Tree] {
	return func(yield func(*Tree) bool) {
		for todo := []*Tree{t}; len(todo) > 0; {
			last := len(todo) - 1
			node := todo[last]
			if !yield(node) {
				return
			}
			todo = append(todo[:last], node.Children...)
			if from == fromLeft {
				slices.Reverse(todo[last:])
			}
		}
	}
}

// belowAccept returns the tree of the start symbol, given that of rule 0.
func belowAccept(g *grammar.Grammar, root *Tree) *Tree {
	if g.Start == g.Accept() {
		return root
	}
	return root.Children[slices.IndexFunc(root.Children, func(t *Tree) bool { return !g.IsTerminal(t.Symbol) })]
}
