package racc

import (
	"math"

	"lrls/grammar/internal/model"
	"lrls/grammar/lazy"
)

var traits = model.Traits{
	Dialect: "racc", Generator: "Racc", Directives: directives,
	Style:        model.RuleStyle{Arrow: ":", Empty: "/* empty */"},
	Methods:      model.UpToLALR,
	Construction: &model.ConstructionTraits{Settle: settle},
	Conflicts:    model.ConflictTraits{Count: count, Expect: "expect"},
	Checks:       model.CheckTraits{Unproductive: model.Warning, Unreachable: model.Warning},
	Syntax:       model.SyntaxTraits{NameMarks: "_", Prec: "="},
	Names:        model.NameTraits{Pattern: lazy.Regexp(`^[A-Za-z_]\w*$`), Words: "ASCII letters, digits and _, and does not start with a digit"},
	Actions:      model.ActionTraits{MidRule: true, Below: math.MaxInt},
	Writing: model.WritingTraits{
		Prec: model.Brackets{Open: "="}, Start: "start",
		Comment:    func(string) model.Brackets { return model.Brackets{Open: "# "} },
		LevelTable: model.Brackets{Open: "preclow", Close: "prechigh"},
		Declined:   "lrls cannot carry Ruby's actions from one rule to another",
	},
}

// settle first gives the cell to the earliest reduction, whatever the
// precedences. Only that one meets the shift.
func settle(g *model.Grammar, c *model.Cell) {
	outcome := g.Compare(c.Reduces[0], c.Token)
	if !c.Shift || outcome == model.Undecided {
		return
	}
	c.Decide(c.Reduces[0], outcome)
	c.Shift, c.Error = outcome == model.ShiftWins, outcome == model.NeitherWins
	if outcome != model.ReduceWins && len(c.Reduces) == 1 {
		c.Reduces = nil
	}
}

// count takes a cell for at most one conflict of each kind.
func count(g *model.Grammar, c model.Cell) (shiftReduce, reduceReduce int) {
	if c.Shift && g.Compare(c.Reduces[0], c.Token) == model.Undecided {
		shiftReduce = 1
	}
	return shiftReduce, min(len(c.Reduces)-1, 1)
}

var directives = []model.Help{
	{Name: "class", Text: "Names the Ruby class of the parser."},
	{Name: "token", Text: "Declares tokens. Once a file has it, each token must be declared."},
	{Name: "prechigh", Text: "Stands at the end of the table of precedence where tokens bind tightest."},
	{Name: "preclow", Text: "Stands at the end of the table of precedence where tokens bind loosest."},
	{Name: "left", Text: "Declares tokens that group to the left, (a + b) + c."},
	{Name: "right", Text: "Declares tokens that group to the right, a = (b = c)."},
	{Name: "nonassoc", Text: "Declares tokens that cannot be chained, so a < b < c is an error."},
	{Name: "=", InRule: true, Text: model.PrecHelp.Text},
	{Name: "start", Text: "Names the start symbol, which is otherwise the left side of the first rule."},
	{Name: "expect", Text: "States how many shift/reduce conflicts are known, and keeps Racc silent about them."},
	{Name: "error_on_expect_mismatch", Text: "Makes Racc fail when the count of expect is wrong."},
	{Name: "convert", Text: "Gives the Ruby value by which the lexer names each listed token."},
	{Name: "options", Text: "Sets options; with no_result_var, an action's last expression is its value."},
}
