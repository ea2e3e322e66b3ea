package grammar

var yaccStyle = RuleStyle{Arrow: ":", Empty: "%empty"}

var upToLALR = MethodTraits{Default: "lalr1", Offered: []string{"lr0", "slr1", "lalr1"}}

var bisonTraits = Traits{
	Dialect: Bison, Generator: "Bison", Directives: bisonDirectives, Style: yaccStyle,
	Methods: MethodTraits{
		Default: "lalr1", Offered: []string{"lr0", "slr1", "lalr1", "ielr1", "lr1"},
		Directive: "%define lr.type", Values: map[string]string{"lalr1": "lalr", "ielr1": "ielr", "lr1": "canonical-lr"},
	},
	Conflicts: ConflictTraits{Expect: "%expect", ExpectRR: "%expect-rr", ExpectRRNeedsGLR: true, OneCountImpliesOther: true, Lenient: Byacc},
	Checks:    CheckTraits{Unproductive: Warning, Unreachable: Warning, ReportsCutOff: true},
	Syntax:    SyntaxTraits{NameMarks: "_.-", Prec: "%prec", AmongRules: SymbolDeclarations},
	Values:    ValueTraits{Numbers: true, Result: true, Locations: true, Names: true, ResultName: true, BracketNames: true, Unknown: Error},
}

var byaccTraits = Traits{
	Dialect: Byacc, Generator: "byacc", Directives: byaccDirectives, Style: yaccStyle,
	Methods:   upToLALR,
	Conflicts: ConflictTraits{Counting: CountInTurn, Expect: "%expect", ExpectRR: "%expect-rr"},
	Checks:    CheckTraits{OverlooksAccept: true},
	Syntax:    SyntaxTraits{NameMarks: "_.-", Prec: "%prec"},
	Values:    ValueTraits{Numbers: true, Result: true, Locations: true, Unknown: Warning},
}

var goyaccTraits = Traits{
	Dialect: Goyacc, Generator: "goyacc", Directives: goyaccDirectives, Style: yaccStyle,
	Methods:   upToLALR,
	Conflicts: ConflictTraits{Counting: CountInTurnEmptyLast},
	Checks:    CheckTraits{Unproductive: Error, AliasMeansFork: true},
	Syntax:    SyntaxTraits{NameMarks: "_", Prec: "%prec"},
	Values:    ValueTraits{Numbers: true, Result: true, Names: true, Unknown: Error},
}
