// Package syntax is the lossless tree that every notation is parsed into, and
// the driver that keeps it up to date as the text changes.
//
// A tree is a row of nodes that tile the text, one for each declaration or
// group of rules. A node lists its tokens, comments included; what lies
// between them is white space. Offsets are relative to the node, so an edit
// leaves every node that it does not touch valid as it is.
package syntax

import "iter"

// Kind classifies a token or a node. Each notation defines its own.
type Kind uint8

// State is all that a parser carries from one node to the next. It starts at 0.
type State uint32

// Token is the bytes [Start, End) of its node.
type Token struct {
	Start, End int32
	Kind       Kind
}

// Error is a fault at the bytes [Start, End) of its node.
type Error struct {
	Start, End int32
	Message    string
	// Missing, if not empty, mends the fault when inserted at MissingAt.
	Missing   string
	MissingAt int32
}

// Node is one top-level construct. Versions of a tree share nodes, so a node
// never changes and holds no part of the text.
type Node struct {
	Kind  Kind
	State State // in which the node was parsed
	// Clues are the notation's own flags, such as signs of a dialect.
	Clues  uint32
	Len    int32
	Tokens []Token // in order, without overlap
	Inner  []Token // in order, inside tokens: the $1 in an action
	Errors []Error

	reach int32 // the parser looked at no byte from here on
}

// Tree is one version of a text, parsed.
type Tree struct {
	Text  string
	Nodes []*Node
	size  int // its nodes, tokens and errors
}

// MaxTokens bounds a tree, and with it all that is made from one. Nodes and
// errors count as tokens.
const MaxTokens = 1_000_000

// TooLarge reports whether the text has more than [MaxTokens]. The Nodes then
// cover only a part of it.
func (t *Tree) TooLarge() bool { return t.size > MaxTokens }

func (t *Tree) add(nodes ...*Node) {
	t.Nodes = append(t.Nodes, nodes...)
	for _, n := range nodes {
		t.size += 1 + len(n.Tokens) + len(n.Inner) + len(n.Errors)
	}
}

// All yields each node after the offset at which it starts.
func (t *Tree) All() iter.Seq2[int, *Node] {
	return func(yield func(int, *Node) bool) {
		start := 0
		for _, n := range t.Nodes {
			if !yield(start, n) {
				return
			}
			start += int(n.Len)
		}
	}
}

// Stretch is some nodes in a row, which cover the bytes [Start, End) of a tree's text.
type Stretch struct {
	Tree       *Tree
	Nodes      []*Node
	Start, End int
}

// Changed returns the nodes that two versions of a tree do not share.
func Changed(old, next *Tree) (before, after Stretch) {
	a, b := old.Nodes, next.Nodes
	start, tail := 0, 0
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		start += int(a[0].Len)
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		tail += int(a[len(a)-1].Len)
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return Stretch{old, a, start, len(old.Text) - tail}, Stretch{next, b, start, len(next.Text) - tail}
}

// Clues returns those of all the nodes.
func (s Stretch) Clues() (clues uint32) {
	for _, n := range s.Nodes {
		clues |= n.Clues
	}
	return clues
}
