package grammar

var textbookStyleOfRules = RuleStyle{Arrow: " →", Empty: "ε", BareTokens: true}

var bnfTraits = Traits{
	Dialect: BNF, Directives: bnfDirectives, Style: textbookStyleOfRules,
	Methods: MethodTraits{
		Default: "slr1",
		Offered: []string{"lr0", "slr1", "lalr1", "ielr1", "lr1", "slr2", "lalr2", "lr2", "slr3", "lalr3", "lr3"},
	},
	Conflicts: ConflictTraits{Expect: "%expect", ExpectRR: "%expect-rr"},
	Checks:    CheckTraits{Unproductive: Warning, Unreachable: Warning, ReportsCutOff: true},
	Syntax:    SyntaxTraits{NameMarks: "_'", Prec: "%prec", AmongRules: AllDeclarations},
}

var ebnfTraits = func() Traits {
	t := bnfTraits
	t.Dialect = EBNF
	t.Checks.Unreachable = Hint // a standard's grammar has several entry points
	t.Syntax.Constructs = true
	return t
}()
