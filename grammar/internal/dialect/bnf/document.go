// Package bnf reads BNF as people type it, and EBNF.
//
// There is no standard to follow, and what a mark means depends on the rest of
// the file: '*' is a terminal in one and a repetition in the next. So reading
// has two steps. [ParseLine] cuts each line into tokens by what the line alone
// shows, which is the incremental part. [Read] then takes a census of the
// file's habits and reads the rules by them.
package bnf

import (
	"lrls/grammar/internal/construct"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/syntax"
)

// Span is the bytes [Start, End) of the text.
type Span = model.Span

// Form says whether brackets and postfix marks are EBNF operators.
type Form uint8

// The forms.
const (
	Detect Form = iota // EBNF only if the file plainly uses it
	Plain
	Extended
)

// Document is what a file says.
type Document struct {
	Extended   bool
	Rules      []Rule
	Directives []Directive
	Comments   []Span // and prose; not in order
	Faults     []Fault
	// RunTogether are the words that were read as several symbols.
	RunTogether []RunTogether
	// Attempted are the names whose rules have a slip for an arrow.
	Attempted []string
	// Unread counts the lines of prose in a file whose arrow, such as "=", is no
	// sure sign of a grammar.
	Unread int
}

// Rule is the alternatives under one left side.
type Rule struct {
	Span         Span // from the name on
	Name         Term
	Arrow        Span
	Alternatives []Alternative
	// Lexical rules describe a token, and their alternatives are not read.
	Lexical bool
	// Body is the tokens after the arrow, less the Terminator.
	Body       []Token
	Label      Span // the rule's number
	Terminator Span
}

// Alternative is a sequence of terms.
type Alternative = construct.Alternative

// Term is a symbol or a construct.
type Term = construct.Term

// Directive is a line such as "%left + -".
type Directive struct {
	Name string
	Span Span
	Args []Term
}

// FaultKind says what a fault is about.
type FaultKind uint8

// The kinds of fault.
const (
	SyntaxError   FaultKind = iota
	SyntaxDoubt             // readable, but perhaps not as it was meant
	Skipped                 // text that plays no part in the grammar
	TerminalDoubt           // a terminal that looks like something else
	Guess                   // one of two readings
	PastLimit
)

// Fault is something to tell the user.
type Fault struct {
	Kind    FaultKind
	Span    Span
	Message string
	Fixes   []model.Fix
}

// Token is a token with its place in its line.
type Token struct {
	Span
	Kind   syntax.Kind
	Text   string
	First  bool // of its line, comments aside
	Spaced bool // from the token before
	// Separator marks what parts the alternatives of a rule.
	Separator bool
}

// reader holds what is known of a file so far.
type reader struct {
	Document
	text    string
	tokens  []Token
	defined map[string]bool // the left sides
	habits

	uses       map[string]int  // of each token's text; nil until it is needed
	ruleCounts map[string]int  // by left side; likewise
	bare       map[string]bool // the words outside square brackets; likewise
	// flush indents the lines that continue a rule without being indented.
	flush      []model.Edit
	firstFlush Span
	// skippedBars are those before a first alternative.
	skippedBars []Span
}

// Read reads the rules of a tree that [ParseLine] made.
func Read(tree *syntax.Tree, form Form) *Document {
	r := &reader{text: tree.Text, defined: map[string]bool{}}
	r.collectTokens(tree)
	r.mendTokens()
	strays := r.splitStatements()
	r.takeCensus()
	r.Extended = form == Extended || form == Detect && r.plainlyExtended()
	r.judgeStrays(strays)
	r.reportFlushLines()
	if r.Extended {
		r.readExtended()
	} else {
		r.readPlain()
	}
	r.reportSkippedBars()
	r.guessQuotedEmpty()
	r.guessMissingBars()
	if !r.Extended && form == Detect {
		r.guessOperators()
	}
	return &r.Document
}

func (r *reader) collectTokens(tree *syntax.Tree) {
	count := 0
	for _, n := range tree.Nodes {
		count += len(n.Tokens)
	}
	r.tokens = make([]Token, 0, count)
	previous := 0
	for start, n := range tree.All() {
		for _, t := range n.Tokens {
			span := Span{Start: start + int(t.Start), End: start + int(t.End)}
			if t.Kind == comment {
				r.Comments = append(r.Comments, span)
				continue
			}
			r.tokens = append(r.tokens, Token{
				Span: span, Kind: t.Kind, Text: r.textOf(span),
				First: previous == 0 || hasLineBreak(r.text[previous:span.Start]), Spaced: previous < span.Start,
			})
			previous = span.End
		}
	}
}

func (r *reader) textOf(s Span) string { return r.text[s.Start:s.End] }

func (r *reader) fault(kind FaultKind, at Span, message string) {
	r.Faults = append(r.Faults, Fault{Kind: kind, Span: at, Message: message})
}

// spanOf returns the stretch of some tokens, of which there must be one.
func spanOf(tokens []Token) Span { return Span{Start: tokens[0].Start, End: tokens[len(tokens)-1].End} }

// at returns tokens[i], or past either end a token that matches nothing.
func at(tokens []Token, i int) Token {
	if i < 0 || i >= len(tokens) {
		return Token{First: true, Spaced: true}
	}
	return tokens[i]
}

// merged returns one token that covers several.
func (r *reader) merged(tokens []Token, kind syntax.Kind) Token {
	t := tokens[0]
	t.Span, t.Kind = spanOf(tokens), kind
	t.Text = r.textOf(t.Span)
	return t
}

// term returns the symbol that a token stands for.
func (t Token) term() Term {
	switch t.Kind {
	case word:
		return Term{Kind: construct.Name, Span: t.Span, Text: singleSpaced(t.Text)}
	case angle:
		return Term{Kind: construct.AngleName, Span: t.Span, Text: singleSpaced(t.Text)}
	default:
		if hasLineBreak(t.Text) {
			t.Text = singleSpaced(t.Text)
		}
		return Term{Kind: construct.Literal, Span: t.Span, Text: t.Text}
	}
}

func (t Token) isName() bool { return t.Kind == word || t.Kind == angle }

// IsNumbering reports whether a token is part of an alternative's number.
func (t Token) IsNumbering() bool { return t.Kind == numbering }
