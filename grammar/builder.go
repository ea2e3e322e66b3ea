package grammar

import "sync"

// builder collects what a reader finds and turns it into a File.
//
// A reader names symbols with symbol, says what they are with makeToken and
// openGroup, and adds rules in the order of their numbers. The ids that it gets
// are provisional: finish sorts the symbols, adds rule 0, finds what is useless
// and renumbers everything. The reader appends Directives and Regions, and sets
// RuleSection and the like, on b.file itself.
type builder struct {
	file          *File
	text          string
	dialectForced bool // by "lrls: dialect="
	refused       bool // the file is another tool's

	// The reader's settings.
	style           style
	defaultPrec     defaultPrec
	resolution      Resolution
	keepUnreachable bool
	errorToken      SymbolID
	// starts are the start symbols. With none, it is the first group's left side.
	starts []SymbolID

	rules           []Rule // rules[0] is kept for rule 0
	droppedProblems int

	// Arenas for the slices in rules.
	rhs      []SymbolID
	elements []Element
	refs     []ValueRef

	*scratch
}

// scratch is the memory that no File keeps.
type scratch struct {
	symbols []symbolDraft
	byKey   map[string]SymbolID
	ints    []int32
	keys    []uint64
}

var scratchPool = sync.Pool{New: func() any { return &scratch{byKey: map[string]SymbolID{}} }}

// style is a way to augment a grammar and to number its rules.
type style uint8

const (
	generatorStyle style = iota // "$accept: START $end"; useless rules come last
	textbookStyle               // "START' → START"; rules keep their order
)

// defaultPrec says which token lends its precedence to a rule that names none.
type defaultPrec uint8

const (
	precOfLastToken defaultPrec = iota // yacc
	precOfNoToken                      // %no-default-prec
)

// class is what a symbol is known to be.
type class uint8

const (
	unclassified class = iota // becomes an Undefined terminal; see reportUndefined
	tokenClass
	nonterminalClass
)

// symbolDraft is a symbol that is still being read.
type symbolDraft struct {
	Symbol
	SymbolSource // Definition starts as the first mention
	class        class
	// order ranks the symbol within its class. It starts as the offset of the
	// first mention; a nonterminal's becomes that of its first left side.
	order    int
	declared bool // Definition is a declaration or a left side
	hasRules bool
	// sameAs is the symbol that this one turned out to be a spelling of, or NoSymbol.
	sameAs SymbolID
}

// The orders of built-in symbols, which precede all that are written.
const (
	orderOfEnd = iota - 4
	orderOfError
	orderOfInvalidToken
	orderOfAccept
)

// newBuilder returns a builder that knows $end, whose id is End already.
func newBuilder(f *File) *builder {
	b := &builder{file: f, text: f.Text, errorToken: NoSymbol, scratch: scratchPool.Get().(*scratch)}
	b.builtin("$end", tokenClass, orderOfEnd)
	return b
}

func (b *builder) release() {
	clear(b.symbols)
	clear(b.byKey)
	b.symbols = b.symbols[:0]
	scratchPool.Put(b.scratch)
}

// sizes are upper estimates of what a reader will add.
type sizes struct{ groups, rules, elements, mentions, refs, regions, directives int }

// reserve saves the growing of slices. A reader may call it before all else.
func (b *builder) reserve(n sizes) {
	f := b.file
	b.rules = make([]Rule, 0, n.rules+1)
	f.Rules = make([]RuleSource, 0, n.rules+1)
	b.rhs = make([]SymbolID, 0, n.elements)
	b.elements = make([]Element, 0, n.elements)
	b.refs = make([]ValueRef, 0, n.refs)
	f.Groups = make([]Group, 0, n.groups)
	f.Mentions = make([]Mention, 0, n.mentions)
	f.Regions = make([]Region, 0, n.regions)
	f.Directives = make([]Directive, 0, n.directives)
}

// symbol returns the symbol with a key. A new one has the key as its name and
// is first seen at the span.
func (b *builder) symbol(key string, at Span) SymbolID {
	id, ok := b.byKey[key]
	if !ok {
		id = b.newSymbol(key, at)
		b.byKey[key] = id
	}
	return id
}

// newSymbol adds a symbol that no key leads to.
func (b *builder) newSymbol(name string, at Span) SymbolID {
	b.symbols = append(b.symbols, symbolDraft{
		Symbol: Symbol{Name: name}, SymbolSource: SymbolSource{Definition: at}, order: at.Start, sameAs: NoSymbol,
	})
	return SymbolID(len(b.symbols) - 1)
}

func (b *builder) builtin(name string, c class, order int) SymbolID {
	id := b.newSymbol(name, Span{})
	s := &b.symbols[id]
	s.Origin, s.class, s.order = Builtin, c, order
	return id
}

// addErrorToken declares the token "error".
func (b *builder) addErrorToken() {
	b.errorToken = b.builtin("error", tokenClass, orderOfError)
	b.byKey["error"] = b.errorToken
}

// helper adds a nonterminal that the user did not name: a MidRule or a Construct.
func (b *builder) helper(name string, origin Origin, at Span) SymbolID {
	id := b.newSymbol(name, at)
	s := &b.symbols[id]
	s.Origin, s.class, s.declared = origin, nonterminalClass, true
	return id
}

// mention records a use of a symbol, and returns the symbol.
func (b *builder) mention(id SymbolID, at Span, role Role) SymbolID {
	b.file.Mentions = append(b.file.Mentions, Mention{at, id, role})
	if s := &b.symbols[id]; role == RoleDeclaration && !s.declared {
		s.Definition, s.declared = at, true
	}
	return id
}

// makeToken makes a symbol a token. It reports false for a nonterminal.
func (b *builder) makeToken(id SymbolID) bool {
	s := &b.symbols[id]
	if s.class == nonterminalClass {
		return false
	}
	s.class = tokenClass
	return true
}

// openGroup adds a group, mentions its left side and makes that a nonterminal,
// whatever it was. It returns the index in b.file.Groups; finish fills in Rules.
func (b *builder) openGroup(g Group) int {
	b.mention(g.LHS, g.Name, RoleLHS)
	if s := &b.symbols[g.LHS]; !s.hasRules {
		s.class, s.hasRules, s.declared = nonterminalClass, true, true
		s.Definition, s.order = g.Name, g.Name.Start
	}
	b.file.Groups = append(b.file.Groups, g)
	return len(b.file.Groups) - 1
}

// nextRule returns the id of the rule that is added next.
func (b *builder) nextRule() RuleID { return RuleID(max(len(b.rules), 1)) }

// addRule adds a rule and copies its slices, so the caller may reuse them.
// A Prec of NoSymbol asks for the default. Mind that source.Host is NoRule,
// not 0, for an alternative of a group.
func (b *builder) addRule(rule Rule, source *RuleSource) {
	f := b.file
	if len(b.rules) == 0 {
		b.rules, f.Rules = append(b.rules, Rule{}), append(f.Rules, RuleSource{})
	}
	rule.RHS = keep(&b.rhs, rule.RHS)
	b.rules, f.Rules = append(b.rules, rule), append(f.Rules, *source)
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

func (b *builder) textOf(s Span) string { return b.text[s.Start:s.End] }

func (b *builder) word(s Span) Word { return Word{b.textOf(s), s} }
