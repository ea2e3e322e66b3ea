package menhir

import (
	"slices"
	"strings"

	"lrls/grammar/internal/model"
	"lrls/grammar/lazy"
)

var ocamlyaccTraits = model.Traits{
	Dialect: "ocamlyacc", Generator: "ocamlyacc", Directives: directives[:sharedDirectives],
	Style:     model.RuleStyle{Arrow: ":", Empty: "/* empty */"},
	Methods:   model.UpToLALR,
	Conflicts: model.ConflictTraits{Counting: model.CountInTurn},
	Checks:    model.CheckTraits{OverlooksEmptyLanguage: true},
	Syntax:    model.SyntaxTraits{NameMarks: "_", Prec: "%prec"},
	Values:    model.ValueTraits{Numbers: true, Unknown: model.Error},
	Names:     names,
	Writing:   writing,
}

// Menhir builds Pager's automaton, which has the conflicts of LR(1), as IELR's does.
var menhirTraits = model.Traits{
	Dialect: "menhir", Generator: "Menhir", Directives: directives,
	Style: model.RuleStyle{Arrow: ":", Empty: "(* empty *)"},
	Methods: model.MethodTraits{
		Default: "ielr1", Offered: []string{"lr0", "slr1", "lalr1", "ielr1", "lr1"},
		Options: map[string]string{"lalr1": "--lalr", "lr1": "--canonical"},
	},
	Construction: &model.ConstructionTraits{Settle: settle},
	Conflicts:    model.ConflictTraits{Counting: model.CountInTurn},
	Checks:       model.CheckTraits{Unproductive: model.Warning, Unreachable: model.Warning, ReportsCutOff: true, LoopsFail: true, NoEndToken: true},
	Syntax:       model.SyntaxTraits{NameMarks: "_", Prec: "%prec", Templates: true},
	Values:       model.ValueTraits{Numbers: true, BareLabels: true, Unknown: model.Error},
	Names:        names,
	Writing:      writing,
}

var names = model.NameTraits{
	Pattern: lazy.Regexp(`^[A-Za-z]\w*$`), Words: "ASCII letters, digits and _, and starts with a letter", CapitalTokens: true, StartsAreFunctions: true,
	Reserved: slices.Concat(ocamlKeywords, strings.Fields(`option boption loption ioption list nonempty_list separated_list separated_nonempty_list
		midrule embedded endrule anonymous epsilon pair separated_pair preceded terminated delimited rev flatten append`)),
}

var ocamlKeywords = strings.Fields(`and as assert begin class constraint do done downto else end exception external false for fun function
	functor if in include inherit initializer lazy let match method module mutable new object of open or parser private rec sig struct
	then to true try type val virtual when while with mod land lor lxor lsl lsr asr`)

var writing = model.WritingTraits{
	Prec: model.Brackets{Open: "%prec "}, Start: "%start", Sections: true, Tags: true,
	Declined: "lrls cannot carry OCaml's actions from one rule to another",
}

// settle uses precedence only where it gives every reduction the same answer,
// and so never to choose among reductions.
func settle(g *model.Grammar, c *model.Cell) {
	if !c.Shift {
		return
	}
	outcome := g.Compare(c.Reduces[0], c.Token)
	differs := func(r model.RuleID) bool { return g.Compare(r, c.Token) != outcome }
	if outcome == model.Undecided || slices.ContainsFunc(c.Reduces, differs) || outcome == model.ReduceWins && len(c.Reduces) > 1 {
		return
	}
	for _, r := range c.Reduces {
		c.Decide(r, outcome)
	}
	c.Shift, c.Error = outcome == model.ShiftWins, outcome == model.NeitherWins
	if outcome != model.ReduceWins {
		c.Reduces = nil
	}
}

// sharedDirectives is how many of the directives ocamlyacc has too.
const sharedDirectives = 7

var directives = []model.Help{
	{Name: "%token", Text: "Declares tokens, with the type of the value that they carry."},
	{Name: "%type", Text: "Gives nonterminals the type of their value; a start symbol needs one."},
	{Name: "%start", Text: "Names start symbols, each of which becomes a function of the parser."},
	model.LeftHelp, model.RightHelp, model.NonassocHelp, model.PrecHelp,
	{Name: "%inline", InRule: true, Text: "Has a rule written out wherever it is used, so that the parser need not reduce it."},
	{Name: "%public", InRule: true, Text: "Lets the other files of the grammar use a rule, and add alternatives to it."},
	{Name: "%parameter", Text: "Makes the parser a functor over a module."},
	{Name: "%on_error_reduce", Text: "Reduces these nonterminals before a syntax error is reported, for a better message."},
	{Name: "%attribute", Text: "Attaches attributes to symbols, for tools that read the .cmly file."},
}
