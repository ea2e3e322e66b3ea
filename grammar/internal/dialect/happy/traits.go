package happy

import (
	"lrls/grammar/internal/model"
	"lrls/grammar/lazy"
)

var traits = model.Traits{
	Dialect: "happy", Generator: "Happy", Directives: directives,
	Style:        model.RuleStyle{Arrow: ":", Empty: "{- empty -}"},
	Methods:      model.UpToLALR,
	Construction: &model.ConstructionTraits{Settle: settle, PrefersLater: prefersLater},
	Conflicts:    model.ConflictTraits{Count: count, Expect: "%expect", OneCountImpliesOther: true},
	Checks:       model.CheckTraits{Unproductive: model.Hint, Unreachable: model.Warning, OverlooksEmptyLanguage: true, OverlooksNeverReduced: true},
	Syntax:       model.SyntaxTraits{NameMarks: "_", Prec: "%prec", Templates: true},
	Values:       model.ValueTraits{Numbers: true, Unknown: model.Error},
	Names:        model.NameTraits{Pattern: lazy.Regexp(`^[A-Za-z]\w*$`), Words: "ASCII letters, digits and _, and starts with a letter", Local: true},
	Writing: model.WritingTraits{
		Prec: model.Brackets{Open: "%prec "}, Sections: true,
		Comment:  func(string) model.Brackets { return model.Brackets{Open: "-- "} },
		Declined: "lrls cannot carry Haskell's actions from one rule to another",
	},
}

var literateTraits = func() model.Traits {
	t := traits
	t.Writing.Margin = "> "
	return t
}()

var directives = []model.Help{
	{Name: "%token", Text: "Declares tokens, each with the Haskell pattern that matches it."},
	{Name: "%tokentype", Text: "Gives the Haskell type of the tokens."},
	{Name: "%name", Text: "Names a function of the parser, and its start symbol, which is otherwise the first rule's left side."},
	{Name: "%partial", Text: "Like %name, for a function that parses a prefix of its input."},
	model.LeftHelp, model.RightHelp, model.NonassocHelp, model.PrecHelp,
	{Name: "%shift", InRule: true, Text: "Makes this alternative lose each conflict, so that the parser shifts or reduces by another rule."},
	{Name: "%expect", Text: "States how many shift/reduce conflicts are known and accepted, and allows no reduce/reduce conflict."},
	{Name: "%monad", Text: "Runs the parser in a monad, in which {% } actions work."},
	{Name: "%lexer", Text: "Names the function that gives the next token, and the token that ends the input."},
	{Name: "%error", Text: "Names the function that is called at a syntax error."},
	{Name: "%errorhandlertype", Text: "With explist, also passes the expected tokens to the error function."},
	{Name: "%attributetype", Text: "Makes this an attribute grammar, and names the type that holds the attributes."},
	{Name: "%attribute", Text: "Declares an attribute with its type; the first is the parser's result."},
	{Name: "%importedidentity", Text: "Uses an imported identity monad in place of the parser's own."},
}
