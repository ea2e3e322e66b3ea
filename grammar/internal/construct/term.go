// Package construct turns the options, groups and repetitions of EBNF and its
// kin into plain rules.
//
// A helper nonterminal makes an LR parser decide early: "a? b | a c" has a
// conflict if a? is one, and none if it is written out. So options and groups
// are written out in their alternative, "x*" is written out as nothing or a
// list, and only the list, which is left recursive, needs a helper.
package construct

import "lrls/grammar/internal/model"

const (
	// MaxNesting is how deep constructs may nest.
	MaxNesting = 100
	// MaxRepetition is the largest count of a repetition.
	MaxRepetition = 1000
)

// Alternative is a sequence of terms.
type Alternative struct {
	Terms []Term
	// Span is the terms or, if there is none, what stands for them.
	Span model.Span
	// Extent includes Prec, and is empty where nothing is written.
	Extent    model.Span
	Prec      model.Span // the whole "%prec X"
	PrecToken Term
}

// Kind tells symbols from constructs.
type Kind uint8

// The kinds of term. Those from Group on are constructs.
const (
	Name      Kind = iota // a bare word
	AngleName             // <name>
	Literal               // certainly a terminal: quoted text, a mark, a character class
	Group                 // ( a | b )
	Option                // a? or [ a ]
	Star                  // a* or { a }
	Plus                  // a+, { a }- or a...
	Times                 // 3 * a, a{2,4} or 2*4a
)

// Unbounded is the Most of a repetition that has no upper bound.
const Unbounded = -1

// Term is a symbol or a construct.
type Term struct {
	Kind Kind
	Span model.Span
	// Text is the term as written, with each run of white space as one space.
	Text string
	// Alternatives are inside a construct. Times has one, of one term.
	Alternatives []Alternative
	Least, Most  int    // of Times
	Except       []Term // the b of "a - b"
}

// Only returns the inside of a construct that holds one term.
func Only(t Term) []Alternative {
	return []Alternative{{Terms: []Term{t}, Span: t.Span, Extent: t.Span}}
}
