package model

import "sort"

// Dialect names the generator or notation that a file is written for.
type Dialect string

// The dialects that lrls analyses. A file of another tool has that tool's name
// as its Dialect, one Problem and no Grammar.
const (
	Bison  Dialect = "bison"
	Byacc  Dialect = "byacc"
	Goyacc Dialect = "goyacc"
	Lemon  Dialect = "lemon"
	BNF    Dialect = "bnf"
	EBNF   Dialect = "ebnf"
)

// IsTextbook reports whether a dialect is BNF or EBNF, which no generator reads.
//
// Deprecated: Ask the Traits of a file.
func (d Dialect) IsTextbook() bool { return reader.Traits(d).IsTextbook() }

// File is one version of a grammar file. It is never changed once read, so any
// number of goroutines may use it.
type File struct {
	Name    string
	Text    string
	Dialect Dialect
	// Traits are those of the Dialect. They are never nil.
	Traits *Traits
	// Plain says that the Dialect is Bison only by default: nothing in the file
	// rules out byacc.
	Plain bool
	// Grammar is nil when the text holds no rule. With syntax errors it holds
	// what could be read.
	Grammar  *Grammar
	Problems []Problem

	Symbols []SymbolSource // by SymbolID
	Rules   []RuleSource   // by RuleID

	// These are in file order.
	Groups []Group
	// Templates are the inline rules, and the parameterised ones that nothing
	// uses: groups that no rule comes from.
	Templates  []Group
	Mentions   []Mention
	Directives []Directive
	Regions    []Region
	Pragmas    []Pragma

	// RuleSection is the part of the text where groups may stand.
	RuleSection Span
	// Expect and ExpectRR are the file-wide %expect and %expect-rr, or nil.
	Expect, ExpectRR *Expectation
	// GLR is set by %glr-parser or a GLR skeleton.
	GLR bool
	// LRType is the value of "%define lr.type".
	LRType Word
	Target Target

	parsed Parsed
}

// Word is a piece of the text with its place.
type Word struct {
	Text string
	Span Span
}

// SymbolSource is where and how a symbol is written.
type SymbolSource struct {
	// Definition is a nonterminal's first left side, or a token's declaration
	// or else its first use.
	Definition Span
	Type       string // the semantic type, without its brackets
	Doc        Span   // the comment that describes it
}

// RuleSource is where and how a rule is written.
type RuleSource struct {
	Group int // index into File.Groups; -1 for a rule that is not written, such as $accept's
	// Span is what to underline: the symbols of the alternative or, when it has
	// none, the nearest thing that stands for it. It is not empty if Group ≥ 0.
	Span Span
	// Extent is the whole alternative with its actions and annotations,
	// without the ':', '|' or ';' around it.
	Extent Span
	RHS    []Element // parallel to Rule.RHS; a mid-rule action's Span is its code
	Action Span      // the final action with its braces; for a mid-rule's own rule, that action
	Refs   []ValueRef
	Prec   Span // the whole "%prec X" or "[X]"
	// Host is the rule in which a mid-rule action or an EBNF construct stands,
	// or NoRule.
	Host RuleID
	// Expect and ExpectRR are the rule's own %expect and %expect-rr, or nil.
	Expect, ExpectRR *Expectation
}

// Element is one symbol of an alternative.
type Element struct {
	Span  Span
	Label Span // the name in Bison's "expr[left]" or Lemon's "expr(A)"
}

// ValueRef is a use of a semantic value or location in an action: $$, $2,
// $<tag>2, @2, $name, $[name], or a label in Lemon.
type ValueRef struct {
	Span Span // the whole reference
	Key  Span // its digits or name; empty for $$
	// Index is what it names: n for the nth symbol of the alternative (the host's
	// in a mid-rule action), 0 or less for a value below the rule, RefResult or
	// RefUnknown. A number is kept as written, even when out of range.
	Index int
}

// The values of ValueRef.Index that are not positions.
const (
	RefResult  = -1<<31 + iota // the left side
	RefUnknown                 // a name that no visible symbol has
)

// Group is the alternatives written under one left side.
type Group struct {
	LHS   SymbolID // for a parameterised rule its Template; the Rules are those of its applications
	Name  Span
	Label Span // the name in Bison's "expr[result]:" or Lemon's "expr(A) ::="
	Arrow Span // the ':', "->" or "::="
	Span  Span // from the name to the terminator, or to the end of the last alternative
	Rules []RuleID
}

// Role says what a mention does with its symbol.
type Role uint8

// The roles of a mention.
const (
	RoleLHS         Role = iota // the left side of a group
	RoleRHS                     // a symbol of an alternative
	RoleDeclaration             // in %token, %nterm or a precedence line
	RolePrec                    // after %prec
	RoleOther                   // in %type, %start, %destructor and the like
)

// Mention is one place where the grammar names a symbol, by name or by alias.
type Mention struct {
	Span   Span
	Symbol SymbolID
	Role   Role
}

// Directive is a declaration such as %token, or an annotation such as %prec.
type Directive struct {
	Name Word // in its current spelling, "%name-prefix", whatever the file has
	Span Span // with its arguments
	// Level is the precedence level that the directive declares, or 0.
	Level int
}

// RegionKind tells comments from code.
type RegionKind uint8

// The kinds of region.
const (
	Comment RegionKind = iota // or prose between BNF rules
	Code                      // an action, a code block, the prologue or the epilogue
)

// Region is a stretch of the text that is not grammar.
type Region struct {
	Span Span
	Kind RegionKind
}

// Pragma is one instruction in an "lrls:" comment: "method=slr1",
// "dialect=goyacc", "off=unused-token,cycle", "accept a + a" or "reject a +".
type Pragma struct {
	Key Word
	// Args is the value after '=', split at commas, or an example's tokens.
	Args []Word
}

// Expectation is a count of conflicts that the file declares.
type Expectation struct {
	Count  int
	Span   Span // the directive with its number
	Number Span
	// Advisory says that the generator does not fail when the count is wrong.
	Advisory bool
}

// MentionAt returns the mention that a cursor at offset is in or next to.
// Between two it prefers the one that starts there.
func (f *File) MentionAt(offset int) (Mention, bool) {
	i := sort.Search(len(f.Mentions), func(i int) bool { return f.Mentions[i].Span.Start > offset })
	if i > 0 && f.Mentions[i-1].Span.Touches(offset) {
		return f.Mentions[i-1], true
	}
	return Mention{}, false
}
