package racc_test

import (
	"slices"
	"testing"

	"lrls/grammar"
	"lrls/grammar/internal/readtest"
)

const head = "class Calc::P < Base\n"

var cases = []readtest.Case{
	{"plain", head + "rule\n  s: s '+' A { result = val[0] } | # none\n  t: \"+\" /* c */;\nend\n---- inner\n  def x = 1 }", "s: s '+' A | ε; t: '+'", ""},
	{"declarations", head + "token A\n  B\nprechigh\n  nonassoc NEG\n  left '+'\npreclow\nconvert\n  A ':a'\nend\noptions no_result_var\nstart t\nexpect 0\nrule\n" +
		"s: '+' B =NEG\nt: s A", "s: '+' B; t: s A", ""},
	{"keywords are names among the rules", head + "rule\ns:\nleft token\nstart: s", "s: left token; start: s", ""},
	{"mid-rule actions", head + "rule\ns: A { a } B { b } { c }", "$@1: ε; $@2: ε; s: A $@1 B $@2", ""},
	{"Ruby", head + "rule\ns: A { x = /}/; a / b; y = %(}); a % b; \"}\\\"\"; '}'; $'; h { |k| k } # }\n }", "s: A", ""},
	{"a colon twice", head + "rule\ns:\n : A", "s: A", ""},

	{"unknown option", head + "options bogus\nrule\ns: A", "", "E invalid-declaration bogus"},
	{"undeclared", head + "token A\nrule\ns: A B '+'", "", "E undefined-symbol B"},
	{"token with rules", head + "token A\nrule\ns: A\nA: 'a'", "", "E token-with-rules A"},
	{"two tables", head + "prechigh\nleft A\npreclow\nprechigh\nleft B\npreclow\nrule\ns: A B", "", "E invalid-declaration prechigh"},
	{"empty table", head + "prechigh\npreclow\nrule\ns: A", "", "E syntax prechigh"},
	{"unclosed table", head + "prechigh\nleft A\nrule\ns: A", "s: A", "E syntax prechigh"},
	{"a literal that Racc does not know", head + "rule\ns: A { x = %i[a] }", "s: A", "E syntax %"},
	{"code after the end", head + "rule\ns: A\nend\nputs", "s: A", "E syntax puts"},
	{"unclosed action", head + "rule\ns: A { f\n  | t\nt: B { g }", "s: A | t; t: B", "E syntax {"},
}

// newerCases need Racc 1.8.
var newerCases = []readtest.Case{
	{"suffixes", head + "rule\ns: A? B* A?", "A?: ε | A; B*: ε | B B*; s: A? B* A?", ""},
	{"groups", head + "rule\ns: (A B | C) (A B | C)+", "(A B | C): A B | C; (A B | C)+: (A B | C) | (A B | C) (A B | C)+; s: (A B | C) (A B | C)+", ""},
}

func TestRead(t *testing.T) { readtest.Run(t, "g.y", "racc", allCases) }

func TestRaccAgreesOnTheCases(t *testing.T) {
	readtest.CheckVerdicts(t, "g.y", cases, "ruby", "--disable-gems", "-rracc", "-rracc/grammarfileparser",
		"-e", "Racc::States.new(Racc::GrammarFileParser.new.parse(ARGF.read).grammar).nfa")
}

func TestTheTableRunsEitherWay(t *testing.T) {
	for _, table := range []string{"prechigh\nleft '*'\nright '+'\npreclow", "preclow\nright '+'\nleft '*'\nprechigh"} {
		g := grammar.Parse("g.y", head+table+"\nrule\ne: e '+' e | e '*' e | '+' e ='*' | N").Grammar
		if got := []int{g.Level(1), g.Level(2), g.Level(3)}; !slices.Equal(got, []int{1, 2, 2}) {
			t.Errorf("%q gives the rules the levels %v", table, got)
		}
	}
}

func TestRefs(t *testing.T) {
	f := grammar.Parse("g.y", head+"rule\ns: A B { result = val[1] + x.val[0] + @result + \"val[0]\" }")
	if got, want := readtest.Refs(f), "result=s val[1]=B"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

var allCases = slices.Concat(cases, newerCases)

func TestReparseEqualsParse(t *testing.T) { readtest.CheckRandomEdits(t, "g.y", allCases) }

func FuzzRacc(f *testing.F) { readtest.Fuzz(f, "g.y", allCases) }
