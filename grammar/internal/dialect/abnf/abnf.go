// Package abnf reads the Augmented BNF of RFC 5234 and RFC 7405.
//
// ABNF describes characters, not tokens, and its literals overlap: "0" is also
// a DIGIT. So the reader first cuts them into terminals that do not (see
// [alphabet]), and then writes the constructs out as for EBNF.
package abnf

import (
	"maps"
	"slices"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
	"lrls/grammar/lazy"
)

// Notation is that of ABNF.
var Notation = &build.Notation{
	Dialects:   []*model.Traits{&traits},
	Usual:      []string{".abnf"},
	Recognises: recognises,
	Parse:      parseLine,
	Lower:      lower,
	Pieces:     piecesOf,
}

var traits = model.Traits{
	Dialect: "abnf", Style: model.RuleStyle{Arrow: " →", Empty: "ε"}, Methods: model.AnyMethod,
	Checks: model.CheckTraits{Unproductive: model.Warning, Unreachable: model.Hint, ReportsCutOff: true},
	Syntax: model.SyntaxTraits{NameMarks: "-_", Constructs: true, Settings: []string{"start"}},
	Names: model.NameTraits{
		Pattern: lazy.Regexp(`^[A-Za-z][A-Za-z0-9-]*$`), Words: "letters, digits and hyphens, and starts with a letter",
		AnyCase: true, Predefined: append(slices.Sorted(maps.Keys(coreRules)), "LWSP"),
	},
	Writing: model.WritingTraits{
		Declined: "lrls does not rewrite the rules of ABNF",
		Comment:  func(string) model.Brackets { return model.Brackets{Open: "; "} },
	},
}
