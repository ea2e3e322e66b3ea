package bnf

import (
	"lrls/grammar/internal/build"
	"lrls/grammar/internal/dialect/abnf"
	"lrls/grammar/internal/dialect/other"
	"lrls/grammar/internal/model"
)

// Notation is that of BNF and EBNF.
var Notation = &build.Notation{
	Dialects:   []*model.Traits{&bnfTraits, &ebnfTraits},
	Extensions: map[string]model.Dialect{".ebnf": model.EBNF, ".gbnf": model.EBNF},
	Usual:      []string{".bnf", ".grammar"},
	Rivals:     append(build.Notations{abnf.Notation}, other.LikeBNF...),
	Parse:      ParseLine,
	Lower:      lower,
	Pieces:     piecesOf,
}

var bnfTraits = model.Traits{
	Dialect: model.BNF, Directives: directives, Style: model.ArrowStyle,
	Methods:   model.AnyMethod,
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
