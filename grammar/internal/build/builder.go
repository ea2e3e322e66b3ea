// Package build is what every notation shares: the [Notation] that each fills
// in, and the [Builder] that each feeds.
package build

import (
	"sync"

	"lrls/grammar/internal/model"

	"lrls/grammar/internal/syntax"
)

// Builder collects what a reader finds and turns it into a File.
//
// A reader names symbols with Symbol, says what they are with MakeToken and
// OpenGroup, and adds rules in the order of their numbers. The ids that it gets
// are provisional: Finish sorts the symbols, adds rule 0, finds what is useless
// and renumbers everything. The reader appends Directives and Regions, and sets
// RuleSection and the like, on b.File itself.
type Builder struct {
	File          *model.File
	Text          string
	DialectForced bool // by "lrls: dialect="
	// Giveaway is the text that shows the file to be in another notation.
	Giveaway model.Span
	// Declined is the one note of a file that is not read; see [Builder.Decline].
	Declined  *model.Problem
	notations Notations

	// The reader's settings.
	Numbering       Numbering
	DefaultPrec     defaultPrec
	Resolution      model.Resolution
	KeepUnreachable bool
	ErrorToken      model.SymbolID
	Characters      model.Characters
	// Starts are the start symbols. With none, it is the first group's left side.
	Starts []model.SymbolID

	Rules           []model.Rule // rules[0] is kept for rule 0
	DroppedProblems int

	// Arenas for the slices in rules.
	rhs      []model.SymbolID
	elements []model.Element
	refs     []model.ValueRef

	*scratch
}

// scratch is the memory that no File keeps.
type scratch struct {
	Symbols  []Draft
	ByKey    map[string]model.SymbolID
	pointers []*model.Symbol
	ints     []int32
	keys     []uint64
}

var scratchPool = sync.Pool{New: func() any { return &scratch{ByKey: map[string]model.SymbolID{}} }}

// Numbering is a way to augment a grammar and to number its rules.
type Numbering uint8

// The numberings.
const (
	AsGenerator Numbering = iota // "$accept: START $end"; useless rules come last
	AsTextbook                   // "START' → START"; rules keep their order
)

// defaultPrec says which token lends its precedence to a rule that names none.
type defaultPrec uint8

// The defaults.
const (
	PrecOfLastToken defaultPrec = iota // yacc
	PrecOfNoToken                      // %no-default-prec
)

// Class is what a symbol is known to be.
type Class uint8

// The classes.
const (
	Unclassified Class = iota // becomes an Undefined terminal; see reportUndefined
	Terminal
	Nonterminal
)

// Draft is a symbol that is still being read.
type Draft struct {
	model.Symbol
	model.SymbolSource // Definition starts as the first mention
	Class              Class
	// Order ranks the symbol within its class. It starts as the offset of the
	// first mention; a nonterminal's becomes that of its first left side.
	Order    int
	declared bool // Definition is a declaration or a left side
	HasRules bool
	// SameAs is the symbol that this one turned out to be a spelling of, or NoSymbol.
	SameAs model.SymbolID
}

// The orders of built-in symbols, which precede all that are written.
const (
	OrderOfEnd = iota - 4
	orderOfError
	OrderOfInvalidToken
	orderOfAccept
)

// New returns a builder of the version of a file that follows a change.
// It knows $end, whose id is End already.
func New(previous *model.File, text string, change syntax.Change, notations Notations) *Builder {
	f := &model.File{Name: previous.Name, Text: text}
	model.ParsedOf(f).PragmaMarks = movePragmaMarks(model.ParsedOf(previous).PragmaMarks, text, change)
	b := &Builder{File: f, Text: text, notations: notations, ErrorToken: model.NoSymbol, scratch: scratchPool.Get().(*scratch)}
	b.Builtin("$end", Terminal, OrderOfEnd)
	return b
}

// Release gives back the memory that no File keeps.
func (b *Builder) Release() {
	clear(b.Symbols)
	clear(b.ByKey)
	b.Symbols = b.Symbols[:0]
	scratchPool.Put(b.scratch)
}

// Sizes are upper estimates of what a reader will add.
type Sizes struct{ Groups, Rules, Elements, Mentions, Refs, Regions, Directives int }

// Reserve saves the growing of slices. A reader may call it before all else.
func (b *Builder) Reserve(n Sizes) {
	f := b.File
	b.Rules = make([]model.Rule, 0, n.Rules+1)
	f.Rules = make([]model.RuleSource, 0, n.Rules+1)
	b.rhs = make([]model.SymbolID, 0, n.Elements)
	b.elements = make([]model.Element, 0, n.Elements)
	b.refs = make([]model.ValueRef, 0, n.Refs)
	f.Groups = make([]model.Group, 0, n.Groups)
	f.Mentions = make([]model.Mention, 0, n.Mentions)
	f.Regions = make([]model.Region, 0, n.Regions)
	f.Directives = make([]model.Directive, 0, n.Directives)
}

// Symbol returns the symbol with a key. A new one has the key as its name and
// is first seen at the span.
func (b *Builder) Symbol(key string, at model.Span) model.SymbolID {
	id, ok := b.ByKey[key]
	if !ok {
		id = b.NewSymbol(key, at)
		b.ByKey[key] = id
	}
	return id
}

// NewSymbol adds a symbol that no key leads to.
func (b *Builder) NewSymbol(name string, at model.Span) model.SymbolID {
	b.Symbols = append(b.Symbols, Draft{
		Symbol: model.Symbol{Name: name}, SymbolSource: model.SymbolSource{Definition: at}, Order: at.Start, SameAs: model.NoSymbol,
	})
	return model.SymbolID(len(b.Symbols) - 1)
}

// Builtin adds a symbol that the generator predefines.
func (b *Builder) Builtin(name string, c Class, order int) model.SymbolID {
	id := b.NewSymbol(name, model.Span{})
	s := &b.Symbols[id]
	s.Origin, s.Class, s.Order = model.Builtin, c, order
	return id
}

// AddErrorToken declares the token "error".
func (b *Builder) AddErrorToken() {
	b.ErrorToken = b.Builtin("error", Terminal, orderOfError)
	b.ByKey["error"] = b.ErrorToken
}

// Helper adds a nonterminal that the user did not name: a MidRule or a Construct.
func (b *Builder) Helper(name string, origin model.Origin, at model.Span) model.SymbolID {
	id := b.NewSymbol(name, at)
	s := &b.Symbols[id]
	s.Origin, s.Class, s.declared = origin, Nonterminal, true
	return id
}

// Mention records a use of a symbol, and returns the symbol.
func (b *Builder) Mention(id model.SymbolID, at model.Span, role model.Role) model.SymbolID {
	b.File.Mentions = append(b.File.Mentions, model.Mention{Span: at, Symbol: id, Role: role})
	if s := &b.Symbols[id]; role == model.RoleDeclaration && !s.declared {
		s.Definition, s.declared = at, true
	}
	return id
}

// MakeToken makes a symbol a token. It reports false for a nonterminal.
func (b *Builder) MakeToken(id model.SymbolID) bool {
	s := &b.Symbols[id]
	if s.Class == Nonterminal {
		return false
	}
	s.Class = Terminal
	return true
}

// OpenGroup adds a group, mentions its left side and makes that a nonterminal,
// whatever it was. It returns the index in b.File.Groups; Finish fills in Rules.
func (b *Builder) OpenGroup(g model.Group) int {
	b.Mention(g.LHS, g.Name, model.RoleLHS)
	if s := &b.Symbols[g.LHS]; !s.HasRules {
		s.Class, s.HasRules, s.declared = Nonterminal, true, true
		s.Definition, s.Order = g.Name, g.Name.Start
	}
	b.File.Groups = append(b.File.Groups, g)
	return len(b.File.Groups) - 1
}

// NextRule returns the id of the rule that is added next.
func (b *Builder) NextRule() model.RuleID { return model.RuleID(max(len(b.Rules), 1)) }

// AddRule adds a rule and copies its slices, so the caller may reuse them.
// A Prec of NoSymbol asks for the default. Mind that source.Host is NoRule,
// not 0, for an alternative of a group.
func (b *Builder) AddRule(rule model.Rule, source *model.RuleSource) {
	f := b.File
	if len(b.Rules) == 0 {
		b.Rules, f.Rules = append(b.Rules, model.Rule{}), append(f.Rules, model.RuleSource{})
	}
	rule.RHS = keep(&b.rhs, rule.RHS)
	b.Rules, f.Rules = append(b.Rules, rule), append(f.Rules, *source)
	kept := &f.Rules[len(f.Rules)-1]
	kept.RHS, kept.Refs = keep(&b.elements, source.RHS), keep(&b.refs, source.Refs)
}

// keep copies items to the end of an arena.
func keep[T any](arena *[]T, items []T) []T {
	if len(items) == 0 {
		return nil
	}
	start := len(*arena)
	*arena = append(*arena, items...)
	return (*arena)[start:len(*arena):len(*arena)]
}

// TextOf returns the text of a span.
func (b *Builder) TextOf(s model.Span) string { return b.Text[s.Start:s.End] }

// Word returns the text of a span with its place.
func (b *Builder) Word(s model.Span) model.Word { return model.Word{Text: b.TextOf(s), Span: s} }

// AssocOfDirective lists the precedence declarations, which most notations share.
var AssocOfDirective = map[string]model.Assoc{"%left": model.AssocLeft, "%right": model.AssocRight, "%nonassoc": model.AssocNonassoc, "%precedence": model.AssocNone}
