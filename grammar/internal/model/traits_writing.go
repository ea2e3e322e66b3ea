package model

import "regexp"

// WritingTraits is what an edit needs to know of the notation, beyond the
// habits of one file.
type WritingTraits struct {
	// Declined is the sentence that says why rules are not rewritten, or "".
	Declined string
	// Label and Prec surround the label of a symbol, and the token of a rule's
	// own precedence.
	Label, Prec Brackets
	// Empty stands for an empty alternative, unless the file has a way of its own.
	Empty string
	// Marks may stand between the parts of an alternative, and say nothing that
	// is lost when it is written anew.
	Marks []string
	// Comment returns what surrounds a comment in a text. It is nil for /* and */.
	Comment func(text string) Brackets

	// Margin starts each line of the grammar, as in a literate file.
	Margin string
	// LevelTable is the words around all the lines of precedence, loosest first,
	// if there are such. A line then starts without a '%'.
	LevelTable Brackets

	// Start is the directive that names the start symbol.
	Start string
	// Type writes the declaration of a nonterminal's type. With TypeAtRule, it
	// belongs just above the nonterminal's rules.
	Type       func(name, typ string) string
	TypeAtRule bool
	// Sections says that %% parts the declarations from the rules, and that a
	// token's name must be declared.
	Sections bool
	// Tags says that a list of symbols may have <type>s and numbers among them.
	Tags bool
	// Descriptions says that a string in %type describes the name before it.
	Descriptions bool
	// OrderOnly says that there is %precedence.
	OrderOnly bool
	// FirstPrec says that a rule takes the precedence of its first token that
	// has one, and not that of its last token.
	FirstPrec bool
	// Arguments says that a nonterminal may have arguments in parentheses.
	Arguments bool
	// Conditionals says that %ifdef may leave out rules.
	Conditionals bool
}

// Brackets is what stands on the two sides of something.
type Brackets struct{ Open, Close string }

// Around returns a text in the brackets, or nothing for nothing.
func (b Brackets) Around(text string) string {
	if text == "" {
		return ""
	}
	return b.Open + text + b.Close
}

// NameTraits is what a generator takes for the name of a symbol.
type NameTraits struct {
	Pattern func() *regexp.Regexp // nil if any word will do
	Words   string                // the pattern, after "a name has only"
	// Local says that no code outside the grammar knows a symbol by its name.
	Local bool
	// StartsAreFunctions says that each start symbol is a function of that name.
	StartsAreFunctions bool
	// CapitalTokens says that a name is a token's if it starts with a capital.
	CapitalTokens bool
	// AnyCase says that names which differ only in case are the same.
	AnyCase bool
	// Predefined are the names that mean something without a rule.
	Predefined []string
	// Reserved are those that a symbol should not be given, since some generator of the notation keeps them.
	Reserved []string
	// ReturnedQuoted says that the file may hold its lexer, which returns a token's name as a string.
	ReturnedQuoted bool
}

// ActionTraits is where an action may stand, and what its code is.
type ActionTraits struct {
	// Go says that the code is Go. Otherwise it is C, unless the file says so.
	Go bool
	// TagsAreTypes says that a symbol's type is one of the code's, and no member of a %union.
	TagsAreTypes bool
	// MidRule says that an action may stand between symbols. With
	// MidRuleNeedsSymbol only right before one, and with TypedMidRule after a <type>.
	MidRule, MidRuleNeedsSymbol, TypedMidRule bool
	// Below is how many values to the left of its rule an action can read: 1 for $0 alone.
	Below int
}
