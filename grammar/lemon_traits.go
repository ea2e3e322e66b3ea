package grammar

var lemonTraits = Traits{
	Dialect: Lemon, Generator: "Lemon", Directives: lemonDirectives,
	Style:   RuleStyle{Arrow: " ::=", End: "."},
	Methods: upToLALR,
	Checks:  CheckTraits{NeverReducedFails: true, NeverReduceMark: "{NEVER-REDUCE}", TokenChoices: true, Fallbacks: true},
	Syntax:  SyntaxTraits{NameMarks: "_", Prec: "[", RulePerGroup: true, AmongRules: AllDeclarations},
	Values:  ValueTraits{BareLabels: true},
}
