package lrama

import (
	"math"

	"lrls/grammar/internal/model"
	"lrls/grammar/lazy"
)

var traits = model.Traits{
	Dialect: "lrama", Generator: "Lrama", Directives: directives, Style: model.ColonStyle,
	Methods: model.MethodTraits{
		Default: "lalr1", Offered: []string{"lr0", "slr1", "lalr1", "ielr1"},
		Directive: "%define lr.type", Values: map[string]string{"lalr1": "lalr", "ielr1": "ielr"},
	},
	Construction: &model.ConstructionTraits{Settle: settle},
	Conflicts:    model.ConflictTraits{Count: count, Expect: "%expect", OneCountImpliesOther: true},
	Checks:       model.CheckTraits{Unproductive: model.Hint, Unreachable: model.Hint, OverlooksEmptyLanguage: true, OverlooksNeverReduced: true},
	Syntax:       model.SyntaxTraits{NameMarks: "_.-", Prec: "%prec", Templates: true, AmongRules: model.SymbolDeclarations},
	Values:       model.ValueTraits{Numbers: true, Result: true, Locations: true, Names: true, ResultName: true, BracketNames: true, Unknown: model.Error},
	Names:        model.NameTraits{Pattern: lazy.Regexp(`^[A-Za-z_][\w.-]*$`), Words: "ASCII letters, digits, _, . and -, and starts with a letter or _"},
	Actions:      model.ActionTraits{MidRule: true, Below: math.MaxInt},
	Writing: model.WritingTraits{
		Label: model.Brackets{Open: "[", Close: "]"}, Prec: model.Brackets{Open: "%prec "},
		Empty: "/* empty */", Marks: []string{"%empty"}, Start: "%start", Sections: true, Tags: true, OrderOnly: true,
		Type: func(name, typ string) string { return "%type <" + typ + "> " + name },
	},
}

// settle sets each reduction against the shift, even after another has beaten it.
func settle(g *model.Grammar, c *model.Cell) {
	if !c.Shift {
		return
	}
	var kept []model.RuleID
	undecided := false
	for _, r := range c.Reduces {
		outcome := g.Compare(r, c.Token)
		if outcome != model.Undecided {
			c.Decide(r, outcome)
		}
		if outcome == model.Undecided || outcome == model.ReduceWins {
			kept = append(kept, r)
		}
		undecided = undecided || outcome == model.Undecided
		c.Shift = c.Shift && outcome != model.ReduceWins && outcome != model.NeitherWins
		c.Error = c.Error || outcome == model.NeitherWins
	}
	c.Shift, c.Reduces = c.Shift || undecided, kept
}

// count takes each pair of actions for a conflict.
func count(g *model.Grammar, c model.Cell) (shiftReduce, reduceReduce int) {
	for i, r := range c.Reduces {
		if c.Shift && g.Compare(r, c.Token) == model.Undecided {
			shiftReduce++
		}
		reduceReduce += i
	}
	return shiftReduce, reduceReduce
}

var directives = []model.Help{
	{Name: "%token", Text: "Declares tokens, each with an optional type, number and alias."},
	{Name: "%type", Text: "Gives symbols the type of their semantic value."},
	{Name: "%nterm", Text: "Declares nonterminals, with an optional type."},
	model.LeftHelp, model.RightHelp, model.NonassocHelp, model.PrecHelp,
	{Name: "%precedence", Text: "Declares tokens that bind tighter than those on earlier lines, and leaves their grouping open."},
	{Name: "%empty", InRule: true, Text: "Marks an alternative that has no symbols on purpose."},
	{Name: "%rule", Text: "Defines a rule with parameters, as in pair(X, Y): X Y."},
	{Name: "%inline", Text: "After %rule, has the rule written out wherever it is used."},
	{Name: "%no-stdlib", Text: "Leaves out the standard rules, such as option and list."},
	{Name: "%start", Text: "Names the start symbol, which is otherwise the left side of the first rule."},
	{Name: "%union", Text: "Lists the types that a semantic value can have; <name> picks one."},
	{Name: "%expect", Text: "States how many shift/reduce conflicts are known and accepted, and allows no reduce/reduce conflict."},
	{Name: "%define", Text: "Sets a variable that shapes the parser; \"lr.type ielr\" builds IELR(1)."},
	{Name: "%code", Text: "Copies code into the parser; the name before it says where."},
	{Name: "%require", Text: "Names a version of Bison, which Lrama ignores."},
	{Name: "%locations", Text: "Tracks where each symbol stands in the input, for @$ and @1."},
	{Name: "%initial-action", Text: "Gives code that runs each time parsing starts."},
	{Name: "%param", Text: "Adds parameters to both the parser and the lexer function."},
	{Name: "%parse-param", Text: "Adds parameters to the parser function."},
	{Name: "%lex-param", Text: "Adds arguments to each call of the lexer."},
	{Name: "%destructor", Text: "Gives the code that frees the value of the listed symbols or types when the parser discards one."},
	{Name: "%printer", Text: "Gives the code that prints the value of the listed symbols or types in traces."},
	{Name: "%error-token", Text: "Gives the code that makes a value for a token which error recovery inserts."},
	{Name: "%after-shift", Text: "Names a function that is called after each shift."},
	{Name: "%before-reduce", Text: "Names a function that is called before each reduction."},
	{Name: "%after-reduce", Text: "Names a function that is called after each reduction."},
	{Name: "%after-shift-error-token", Text: "Names a function that is called after the error token is shifted."},
	{Name: "%after-pop-stack", Text: "Names a function that is called when error recovery pops the stack."},
}
