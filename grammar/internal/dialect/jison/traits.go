package jison

import (
	"slices"

	"lrls/grammar/internal/model"
	"lrls/grammar/lazy"
)

var traits = model.Traits{
	Dialect: "jison", Generator: "Jison", Directives: directives,
	Style: model.RuleStyle{Arrow: ":", Empty: "/* empty */"},
	Methods: model.MethodTraits{
		Default: "lalr1", Offered: []string{"lr0", "slr1", "lalr1", "lr1"},
		Options: map[string]string{"lr0": "-p lr0", "slr1": "-p slr", "lr1": "-p lr"},
	},
	Construction: &model.ConstructionTraits{Settle: settle, NoIELR: true, SameSidesShareLookaheads: true},
	Conflicts:    model.ConflictTraits{Counting: model.CountInTurnEmptyLast},
	Checks:       model.CheckTraits{Unproductive: model.Hint, Unreachable: model.Hint, OverlooksEmptyLanguage: true, OverlooksNeverReduced: true},
	Syntax:       model.SyntaxTraits{NameMarks: "_-", Prec: "%prec"},
	Values:       model.ValueTraits{Numbers: true, Result: true, Locations: true, Names: true},
	Names:        model.NameTraits{Pattern: lazy.Regexp(`^[A-Za-z][\w-]*$`), Words: "ASCII letters, digits, _ and -, and starts with a letter", ReturnedQuoted: true},
	Writing: model.WritingTraits{
		Prec: model.Brackets{Open: "%prec "}, Start: "%start", Sections: true, FirstPrec: true,
		Declined: "lrls cannot carry JavaScript's actions from one rule to another",
	},
}

// settle lets each reduction meet the action that holds the cell, the empty
// rules last. What precedence cannot place stays, as a conflict. %nonassoc
// empties the cell for the next reduction to take.
func settle(g *model.Grammar, c *model.Cell) {
	order := slices.Clone(c.Reduces)
	slices.SortStableFunc(order, func(a, b model.RuleID) int { return min(len(g.Rules[b].RHS), 1) - min(len(g.Rules[a].RHS), 1) })
	c.Reduces = c.Reduces[:0]
	for _, r := range order {
		outcome := g.Compare(r, c.Token)
		if !c.Shift || outcome == model.Undecided {
			c.Reduces, c.Error = append(c.Reduces, r), false
			continue
		}
		c.Decide(r, outcome)
		c.Shift, c.Error = outcome == model.ShiftWins, outcome == model.NeitherWins
		if outcome == model.ReduceWins {
			c.Reduces = append(c.Reduces, r)
		}
	}
	c.Shift = c.Shift || c.Error && len(c.Reduces) > 0 // the conflicts before the error were reported
	slices.Sort(c.Reduces)
}

var directives = []model.Help{
	{Name: "%start", Text: "Names the start symbol, which is otherwise the left side of the first rule."},
	model.LeftHelp, model.RightHelp, model.NonassocHelp,
	{Name: "%prec", InRule: true, Text: "Gives this alternative the precedence of a token, in place of that of its first token that has one."},
	{Name: "%ebnf", Text: "Allows groups in parentheses, and ?, * and + after a symbol or a group."},
	{Name: "%lex", Text: "Starts the rules of the lexer, which end with /lex."},
	{Name: "%options", Text: "Switches on options of the generator."},
	{Name: "%parse-param", Text: "Names more parameters of parse(), which every action can use."},
}
