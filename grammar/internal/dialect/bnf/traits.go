package bnf

import (
	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
)

// Notation is that of BNF and EBNF.
var Notation = &build.Notation{
	Dialects:   []*model.Traits{&bnfTraits, &ebnfTraits},
	Extensions: map[string]model.Dialect{".ebnf": model.EBNF},
	Usual:      []string{".bnf", ".grammar"},
	Parse:      ParseLine,
	Lower:      lower,
	Pieces:     piecesOf,
}

var bnfTraits = model.Traits{
	Dialect: model.BNF, Directives: directives, Style: model.ArrowStyle,
	Methods: model.MethodTraits{
		Default: "slr1",
		Offered: []string{"lr0", "slr1", "lalr1", "ielr1", "lr1", "slr2", "lalr2", "lr2", "slr3", "lalr3", "lr3"},
	},
	Conflicts: model.ConflictTraits{Expect: "%expect", ExpectRR: "%expect-rr"},
	Checks:    model.CheckTraits{Unproductive: model.Warning, Unreachable: model.Warning, ReportsCutOff: true},
	Syntax:    model.SyntaxTraits{NameMarks: "_'", Prec: "%prec", AmongRules: model.AllDeclarations},
	Writing:   bnfWriting,
}

var ebnfTraits = func() model.Traits {
	t := bnfTraits
	t.Dialect = model.EBNF
	t.Checks.Unreachable = model.Hint // a standard's grammar has several entry points
	t.Syntax.Constructs = true
	t.Writing = ebnfWriting
	return t
}()
