package yacc

import "lrls/grammar/internal/model"

var bisonTraits = model.Traits{
	Dialect: model.Bison, Generator: "Bison", Directives: bisonDirectives, Style: model.ColonStyle,
	Methods: model.MethodTraits{
		Default: "lalr1", Offered: []string{"lr0", "slr1", "lalr1", "ielr1", "lr1"},
		Directive: "%define lr.type", Values: map[string]string{"lalr1": "lalr", "ielr1": "ielr", "lr1": "canonical-lr"},
	},
	Conflicts: model.ConflictTraits{Expect: "%expect", ExpectRR: "%expect-rr", ExpectRRNeedsGLR: true, OneCountImpliesOther: true, Lenient: model.Byacc},
	Checks:    model.CheckTraits{Unproductive: model.Warning, Unreachable: model.Warning, ReportsCutOff: true},
	Syntax:    model.SyntaxTraits{NameMarks: "_.-", Prec: "%prec", AmongRules: model.SymbolDeclarations},
	Values:    model.ValueTraits{Numbers: true, Result: true, Locations: true, Names: true, ResultName: true, BracketNames: true, Unknown: model.Error},
	Actions:   bisonActions, Names: bisonNames, Writing: bisonWriting,
	Types: model.TypeTraits{DefaultAction: model.Warning, FromUnion: true, NoLateStart: true},
}

var byaccTraits = model.Traits{
	Dialect: model.Byacc, Generator: "byacc", Directives: byaccDirectives, Style: model.ColonStyle,
	Methods:   model.UpToLALR,
	Conflicts: model.ConflictTraits{Counting: model.CountInTurn, Expect: "%expect", ExpectRR: "%expect-rr"},
	Checks:    model.CheckTraits{OverlooksAccept: true, OverlooksEmptyLanguage: true},
	Syntax:    model.SyntaxTraits{NameMarks: "_.-", Prec: "%prec"},
	Values:    model.ValueTraits{Numbers: true, Result: true, Locations: true, Unknown: model.Warning},
	Actions:   byaccActions, Names: byaccNames, Writing: byaccWriting,
	Types: model.TypeTraits{DefaultAction: model.Warning, MidRuleResult: true, MidRuleValue: true},
}

var goyaccTraits = model.Traits{
	Dialect: model.Goyacc, Generator: "goyacc", Directives: goyaccDirectives, Style: model.ColonStyle,
	Methods:   model.UpToLALR,
	Conflicts: model.ConflictTraits{Counting: model.CountInTurnEmptyLast},
	Checks:    model.CheckTraits{Unproductive: model.Error, AliasMeansFork: true},
	Syntax:    model.SyntaxTraits{NameMarks: "_", Prec: "%prec"},
	Values:    model.ValueTraits{Numbers: true, Result: true, Names: true, Unknown: model.Error},
	Actions:   goyaccActions, Names: goyaccNames, Writing: goyaccWriting,
	Types: model.TypeTraits{DefaultAction: model.Error, MidRuleResult: true},
}
