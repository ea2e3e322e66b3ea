package model

// Traits is all that the rest of the program knows of a dialect: what its
// generator can do, counts and objects to, and how its files are written. Code
// asks for a trait, never for a dialect's name. Traits are shared, and must not
// be changed. The zero value of each field is what most generators do.
type Traits struct {
	Dialect Dialect
	// Generator is the program that reads the dialect, as prose names it. It is
	// empty for a textbook's notation.
	Generator string
	// Directives are those of the dialect, in their current spelling.
	Directives []Help
	// Style is how a message spells a rule. The Grammar has it too.
	Style RuleStyle
	// Construction is nil if the Grammar's Resolution says it all.
	Construction *ConstructionTraits

	Methods   MethodTraits
	Conflicts ConflictTraits
	Checks    CheckTraits
	Syntax    SyntaxTraits
	Values    ValueTraits
	Actions   ActionTraits
	Names     NameTraits
	Types     TypeTraits
	Writing   WritingTraits
}

// IsTextbook reports whether no generator reads the dialect, so that nothing
// settles its conflicts by default and any method will do.
func (t *Traits) IsTextbook() bool { return t.Generator == "" }

// RuleStyle is how a message spells a rule.
type RuleStyle struct {
	Arrow string // with the space before it: ":", " ::=" or " →"
	Empty string // stands for no symbols: "%empty", "ε" or nothing
	End   string // closes a rule that is shown without a dot
	// BareTokens says that a token may be any word or mark, and so needs quotes
	// in a sentence.
	BareTokens bool
}

// MethodTraits names methods as --method does.
type MethodTraits struct {
	// Default is what the generator builds unless the file says otherwise.
	Default string
	// Offered are the methods that hide no conflict from the generator, weakest first.
	Offered []string
	// Directive, followed by one of Values, tells the generator a method. A
	// file's own value is in [File.LRType].
	Directive string
	Values    map[string]string // by method
	// Options are, by method, what the generator must be run with, where no file can tell it.
	Options map[string]string
}

// ConflictTraits is how a generator counts conflicts, and how a file declares them.
type ConflictTraits struct {
	Counting Counting
	// Count, if it is set, counts what precedence left of a cell in place of Counting.
	Count func(*Grammar, Cell) (shiftReduce, reduceReduce int)
	// Expect and ExpectRR are the directives that declare the counts of
	// shift/reduce and reduce/reduce conflicts, or "" where there is none.
	Expect, ExpectRR string
	// ExpectRRNeedsGLR says that only a GLR parser heeds ExpectRR.
	ExpectRRNeedsGLR bool
	// OneCountImpliesOther says that declaring one count declares the other as 0.
	OneCountImpliesOther bool
	// Lenient is the dialect that a [File.Plain] file may be for instead, and
	// that takes what this one refuses.
	Lenient Dialect
}

// Counting is a way to count the conflicts of one state and token.
type Counting uint8

// The ways to count.
const (
	// CountOnce counts one shift/reduce conflict if there is a shift, and a
	// reduce/reduce conflict for each reduction after the first.
	CountOnce Counting = iota
	// CountInTurn sets each reduction in turn against the shift, until one
	// beats it by precedence.
	CountInTurn
	// CountInTurnEmptyLast does so too, but takes the empty rules last.
	CountInTurnEmptyLast
)

// CheckTraits is what a generator objects to, beyond syntax and conflicts.
type CheckTraits struct {
	// Unproductive and Unreachable are how it takes such a nonterminal. With 0,
	// it notices only the rules that are in no state, as never reduced.
	Unproductive, Unreachable Severity
	// AliasMeansFork says that a file with a token alias is for a fork of the
	// generator, which may well be silent about useless symbols.
	AliasMeansFork bool
	// NeverReducedFails says that a rule which is never reduced is an error.
	NeverReducedFails bool
	// OverlooksNeverReduced says that it is silent about such a rule.
	OverlooksNeverReduced bool
	// NeverReduceMark is the action that says a rule is meant never to be reduced.
	NeverReduceMark string
	// ReportsCutOff says that it drops the states that precedence cuts off, and
	// so notices the rules that only they reduce.
	ReportsCutOff bool
	// LoopsFail says that it refuses a nonterminal that derives itself, alone or
	// after others that may be empty.
	LoopsFail bool
	// NoEndToken says that its parser never sees the end of the input, and so
	// reads on wherever a sentence may either end or go on.
	NoEndToken bool
	// OverlooksAccept says that it sees no conflict between accepting and reducing.
	OverlooksAccept bool
	// OverlooksEmptyLanguage says that it takes a start symbol that derives nothing.
	OverlooksEmptyLanguage bool
	// TokenChoices says that "A|B" is one symbol of a rule. It is no rule to the
	// generator, and two choices that share a token are in conflict.
	TokenChoices bool
	// Fallbacks says that a token may stand in for others, by %fallback or
	// %wildcard, and so be of use without being in a rule.
	Fallbacks bool
}

// SyntaxTraits is what completion and navigation need to know of the notation.
type SyntaxTraits struct {
	// NameMarks are the characters of a name, besides letters and digits.
	NameMarks string
	// Prec opens a rule's own precedence: "%prec" or "[".
	Prec string
	// RulePerGroup says that each alternative repeats its left side.
	RulePerGroup bool
	// Constructs says that one written alternative may stand for several rules.
	Constructs bool
	// Settings are the keys of "lrls:" comments that only this notation has.
	Settings []string
	// Templates says that a rule may have parameters, or be inline.
	Templates bool
	// AmongRules says which declarations may stand among the rules.
	AmongRules Declarations
}

// Declarations is a class of directives.
type Declarations uint8

// The classes of directives.
const (
	NoDeclarations     Declarations = iota
	SymbolDeclarations              // those that list symbols, such as %token
	AllDeclarations
)

// ValueTraits is what an action may refer to.
type ValueTraits struct {
	Numbers      bool // $1
	Result       bool // $$
	Locations    bool // @1
	Names        bool // $expr, by the name of a symbol of the right side
	ResultName   bool // $expr, by the name of the left side
	BracketNames bool // $[if-stmt]
	BareLabels   bool // a label is a variable of the action, with no '$'
	// Unknown is how the generator takes a reference to no symbol, or 0 if it
	// does not look.
	Unknown Severity
}

// The styles that several dialects share.
var (
	ColonStyle = RuleStyle{Arrow: ":", Empty: "%empty"}
	ArrowStyle = RuleStyle{Arrow: " →", Empty: "ε", BareTokens: true}
)

// UpToLALR is the methods of a generator that builds LALR(1) and nothing else.
var UpToLALR = MethodTraits{Default: "lalr1", Offered: []string{"lr0", "slr1", "lalr1"}}

// AnyMethod is the methods of a textbook's notation.
var AnyMethod = MethodTraits{
	Default: "slr1",
	Offered: []string{"lr0", "slr1", "lalr1", "ielr1", "lr1", "slr2", "lalr2", "lr2", "slr3", "lalr3", "lr3"},
}
