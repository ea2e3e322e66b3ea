package lemon

import "lrls/grammar/internal/model"

var traits = model.Traits{
	Dialect: model.Lemon, Generator: "Lemon", Directives: directives,
	Style:   model.RuleStyle{Arrow: " ::=", End: "."},
	Methods: model.UpToLALR,
	Checks:  model.CheckTraits{NeverReducedFails: true, NeverReduceMark: "{NEVER-REDUCE}", TokenChoices: true, Fallbacks: true},
	Syntax:  model.SyntaxTraits{NameMarks: "_", Prec: "[", RulePerGroup: true, AmongRules: model.AllDeclarations},
	Values:  model.ValueTraits{BareLabels: true},
	Actions: lemonActions, Names: lemonNames, Writing: lemonWriting,
}
