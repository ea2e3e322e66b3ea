// Package lex reads the files of lex and flex, as flex 2.6.4 does.
//
// A file has three sections between "%%" lines: definitions, rules and user
// code. A rule is a pattern and an action. A start condition is a mode of the
// scanner, in which only some rules are active. Positions are byte offsets.
package lex

import (
	"slices"
	"sort"

	"lrls/grammar"
)

// File is one version of a lexer. It is never changed once read.
type File struct {
	Name, Text string
	// Foreign names the language of a text that is not flex, such as "LLVM IR".
	// Such a file has one problem and nothing else.
	Foreign  string
	Problems []grammar.Problem

	// Tokens are the leaves of the tree, in order. What lies between them is white space.
	Tokens []Token
	// Sections are the definitions, the rules and the user code, without the "%%" lines.
	Sections [3]grammar.Span

	// These are in file order. Conditions starts with INITIAL.
	Options     []Option
	Definitions []Definition
	Conditions  []Condition
	Scopes      []Scope
	Rules       []Rule
	Code        []Code
	Mentions    []Mention

	// SevenBit says that the scanner has no rules for the bytes from 128 on.
	SevenBit bool
	// Rejects says that flex prepares for REJECT, by an action or an option.
	Rejects bool
}

// Token is a leaf of the tree.
type Token struct {
	Span grammar.Span
	Kind TokenKind
}

// TokenKind classifies a token.
type TokenKind uint8

// The kinds of token.
const (
	Invalid TokenKind = iota
	Comment
	Directive // "%%", "%option", "%x", "%{" and their kin
	OptionName
	DefinitionName // with its braces, in a pattern
	ConditionName
	Literal // characters that match themselves
	String  // in quotes
	Escape
	Class // in brackets, or "."
	Operator
	Embedded // C or C++
)

// Option is one word of a "%option" line.
type Option struct {
	Name  string // in lower case, without "no"
	On    bool
	Value string // without its quotes
	Span  grammar.Span
}

// Definition gives a name to a pattern.
type Definition struct {
	Name grammar.Word
	Body grammar.Span
	// Pattern is nil if the body is no pattern by itself.
	Pattern *Pattern
}

// Condition is a start condition. That of INITIAL has no span.
type Condition struct {
	Name grammar.Word
	// Exclusive conditions leave out the rules that name none.
	Exclusive bool
}

// Scope is a block of rules, "<A,B>{ … }".
type Scope struct {
	Span grammar.Span
	List grammar.Span // "<A,B>", or else the brace
}

// Rule is a pattern with its action.
type Rule struct {
	Span    grammar.Span // from the list of conditions to the end of the action
	List    grammar.Span // "<A,B>"
	Pattern grammar.Span
	// Action is the code, with its braces but not "%{" and "%}". It is empty if
	// the rule has none or Continues, with "|", to the action of the next.
	Action    grammar.Span
	Continues bool
	Scope     int   // the innermost around it, or -1
	Active    []int // the conditions in which it may match, ascending

	// Head is what the action gets, and Trail the context that must follow, or
	// nil. Head is nil for <<EOF>>, and for a pattern with an error.
	Head, Trail *Pattern
	AtLineStart bool
	AtEOF       bool
	// VariableTrail says that flex finds the end of Head by running back over
	// the match, and not by a length.
	VariableTrail bool
}

// Code is a stretch of C or C++, without the marks around it.
type Code struct {
	Span grammar.Span
	Kind CodeKind
}

// CodeKind says where flex puts a piece of code.
type CodeKind uint8

// The kinds of code.
const (
	Top      CodeKind = iota // "%top{ }": before all else
	Prologue                 // in the first section: before yylex
	Entry                    // before the first rule: at the start of yylex
	Action                   // of a rule
	Stray                    // between rules: inside yylex, but never run
	Epilogue                 // the third section: after yylex
)

// Mention is one place that names a definition or a start condition.
type Mention struct {
	Span grammar.Span // the name alone
	Kind TokenKind    // DefinitionName or ConditionName
	// Index is into Definitions or Conditions, and -1 for an unknown name.
	Index    int
	Declares bool
}

// MentionAt returns the mention that a cursor at offset is in or next to.
func (f *File) MentionAt(offset int) (Mention, bool) {
	i := sort.Search(len(f.Mentions), func(i int) bool { return f.Mentions[i].Span.Start > offset })
	if i > 0 && f.Mentions[i-1].Span.Touches(offset) {
		return f.Mentions[i-1], true
	}
	return Mention{}, false
}

// Option returns the last setting of an option.
func (f *File) Option(name string) (Option, bool) {
	for _, o := range slices.Backward(f.Options) {
		if o.Name == name {
			return o, true
		}
	}
	return Option{}, false
}

// ActionOf returns the rule whose action a rule runs: itself or, after "|", a
// later one. It is len(f.Rules), the default rule, if none follows.
func (f *File) ActionOf(rule int) int {
	for rule < len(f.Rules) && f.Rules[rule].Continues {
		rule++
	}
	return rule
}

// TextOf returns the text of a span.
func (f *File) TextOf(s grammar.Span) string { return f.Text[s.Start:s.End] }

// Broken reports whether flex refuses the file, or it was not read in full.
func (f *File) Broken() bool {
	return f.Foreign != "" || slices.ContainsFunc(f.Problems, func(p grammar.Problem) bool {
		return p.Severity == grammar.Error || p.Code == codeLimit
	})
}
