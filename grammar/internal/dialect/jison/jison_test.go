package jison_test

import (
	"testing"

	"lrls/grammar"
	"lrls/grammar/internal/readtest"
)

var cases = []readtest.Case{
	{"lexer", "%lex\n%%\n\"{\" return '{'\n\\s+ /* skip */\n/lex\n%start s\n%%\nt: A;\ns: '{' t \"A\" | ;\n%%\nlet x = '", "t: A; s: '{' t A | ε", ""},
	{"actions", "%{ let a; %}\n%%\ns: A { f('}', \"}\", /'/, a / b) /* } */ } | B {{ } }} | C %{ } %} | D -> {\n;", "s: A | B | C | D", ""},
	{"skipped lines", "%token A\n%expect 1\n%options x\n%parse-param a b\n%left <t> A\n%%\ns: A %prec A;", "s: A", ""},
	{"labels", "%%\ns: A[a] B\\[b] a-b;", "s: A B a-b", ""},
	{"each suffix has its own rule", "%ebnf\n%%\ns: A* B A* C+ D?;", "s: A* B A*@2 C+ D?; A*: ε | A* A; A*@2: ε | A*@2 A; C+: C | C+ C; D?: ε | D", ""},
	{"groups", "%ebnf\n%%\ns: (A B) (C | D) (A B)*;", "s: A B (C | D) (A B)*; (C | D): C | D; (A B)*: ε | (A B)* A B", ""},
	{"rules in two places", "%%\ns: A;\ns: B;", "s: A | B", ""},
	{"a suffix without %ebnf", "%%\ns: A*;", "s: A*", "W syntax A*"},
	{"a mark without quotes", "%%\ns: A , B;", "s: A B", "H syntax ,"},
	{"empty quotes", "%%\ns: A '';", "s: A", "H syntax '; H syntax '"},

	{"no semicolon", "%%\ns: t\nt: A;", "s: t; t: A", "E syntax t"},
	{"mid-rule action", "%%\ns: A { a } B;", "s: A B", "E syntax B"},
	{"%prec after the action", "%%\ns: A { a } %prec A;", "", "E syntax %prec"},
	{"undefined start", "%start t\n%%\ns: A;", "", "E undefined-symbol t"},
	{"empty level", "%left\n%%\ns: A;", "s: A", "E syntax %left"},
	{"unclosed action", "%%\ns: A { f\n  | t\n  ;\nt: B { g };", "s: A | t; t: B", "E syntax {"},
}

func TestRead(t *testing.T) { readtest.Run(t, "g.jison", "jison", cases) }

func TestJisonAgreesOnTheCases(t *testing.T) { readtest.CheckVerdicts(t, "g.jison", cases, "jison") }

func TestRefs(t *testing.T) {
	f := grammar.Parse("g.jison", "%%\ns: e A[a] e { $$ = $e + $e2 + $a + @1 + $other + x$1 + `$1` + '$1' };\ne: B;")
	if got, want := readtest.Refs(f), "$$=s $e=e $e2=e $a=A @1=e $1=e"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestReparseEqualsParse(t *testing.T) { readtest.CheckRandomEdits(t, "g.jison", cases) }

func FuzzJison(f *testing.F) { readtest.Fuzz(f, "g.jison", cases) }
