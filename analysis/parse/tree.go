package parse

import "lrls/grammar"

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
	for todo := []*Tree{t}; len(todo) > 0; {
		node := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if node.Rule == grammar.NoRule {
			tokens = append(tokens, node.Symbol)
		}
		for i := len(node.Children) - 1; i >= 0; i-- {
			todo = append(todo, node.Children[i])
		}
	}
	return tokens
}
