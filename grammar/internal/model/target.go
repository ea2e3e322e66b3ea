package model

// Target is what a file's declarations say of the code that is generated from it.
type Target struct {
	// Language is such as "C", "C++", "D", "Java" or "Go". It is empty for a textbook's notation.
	Language string
	// TokenPrefix comes before a token's name in the name of its constant.
	TokenPrefix string
	// SymbolPrefix comes before any symbol's name in the name of its kind, as in
	// YYSYMBOL_expr. It is empty where there are no such names.
	SymbolPrefix string
	// Unions are the bodies of %union, without their braces.
	Unions []Span
	// Tags are the <type>s that declarations give to symbols, without their brackets.
	Tags []Word
	// Variants says that the result of an action starts empty, and not as $1.
	Variants bool
}

// TypeTraits is how a generator checks the types of values. It does so once a
// file has a <type>.
type TypeTraits struct {
	// DefaultAction is how it takes a rule without an action that leaves its
	// typed left side without a value of that type. It is 0 if it checks no types.
	DefaultAction Severity
	// FromUnion says that %union starts the checks too.
	FromUnion bool
	// NoLateStart says that the first <type> may not be in an action that comes
	// after values without one.
	NoLateStart bool
	// MidRuleResult says that $$ in a mid-rule action has the type of the rule's
	// left side, and MidRuleValue that the action's value has it for later ones too.
	MidRuleResult, MidRuleValue bool
}

// The codes of the readers' problems about what generators only warn of.
const (
	CodeDeprecated  = "deprecated"
	CodeUnusedValue = "unused-value"
	CodeUnsetValue  = "unset-value"
	CodeActionCode  = "invalid-action"
)
