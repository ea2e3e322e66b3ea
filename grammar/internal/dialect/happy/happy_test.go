package happy_test

import (
	"testing"

	"lrls/grammar"
	"lrls/grammar/internal/readtest"
)

const head = "{\nmodule P where\n}\n%name parse\n%tokentype { T }\n%token a { A $$ } '+' { Plus '+' } \"\\\"\" { Quote }\n"

var cases = []readtest.Case{
	{"plain", head + "%%\ns : s '+' a { $1 } | {- empty -} { 0 } -- no more\n{\nf = 1\n}", "s: s '+' a | ε", ""},
	{"types", head + "%%\ns :: { Int }\ns : t { 0 }\nt :: { [Int] } : \"\\\"\" { [] };", `s: t; t: "\""`, ""},
	{"Haskell", head + "%%\ns : a {% f x' '}' '\\'' \"\\\"}\" y'' R { b = 1 } {- c -} } {- a {- b -} -}", "s: a", ""},
	{"parameters", head + "%%\nmany(p) : { [] } | many(p) p { [] }\ns : two(many(a), '+') { 0 }\ntwo(p, q) :: { Int } : p q { 0 }",
		"s: two(many(a),'+'); many(a): ε | many(a) a; two(many(a),'+'): many(a) '+'", ""},
	{"precedence", head + "%left '+'\n%nonassoc NEG\n%%\ns : '+' s %prec NEG { 0 } | a %shift { 0 }", "s: '+' s | a", ""},
	{"several parsers", head + "%name other t\n%partial prefix t\n%monad { M } { >>= } { return }\n%error { e }\n%%\ns : a { 0 }\nt : s s { 0 }",
		"$accept: YY_PARSE_t t $end; s: a; t: s s", ""},
	{"a type of another name", head + "%%\ns :: { Int }\nt : a { 0 }", "s: a", "W invalid-declaration t"},
	{"undefined in an unused rule", head + "%%\ns : a { 0 }\nf(p) : t { 0 }", "s: a", "H undefined-symbol t"},

	{"undefined", head + "%%\ns : t { 0 }", "", "E undefined-symbol t"},
	{"a precedence declares no token", head + "%left P\n%%\ns : P { 0 }", "", "E undefined-symbol P"},
	{"%prec without a level", head + "%%\ns : a %prec a { 0 }", "", "E invalid-declaration a"},
	{"rules in two places", head + "%%\ns : t { 0 }\nt : a { 0 }\ns : a { 0 }", "", "E invalid-declaration s"},
	{"no action", head + "%%\ns : a | a a { 0 }", "s: a | a a", "E syntax a"},
	{"a symbol after %prec", head + "%left P\n%%\ns : a %prec P a { 0 }", "s: a", "E syntax a"},
	{"too many arguments", head + "%%\ns : f(a, a) { 0 }\nf(p) : p { 0 }", "", "E syntax f(a, a)"},
	{"a token twice", head + "%token a { A }\n%%\ns : a { 0 }", "", "E invalid-declaration a"},
	{"undefined start", head + "%name other t\n%%\ns : a { 0 }", "", "E undefined-symbol t"},
	{"a brace in a comment ends the action", head + "%%\ns : a { 0 -- }\n  }", "s: a", "E syntax }"},
	{"unclosed action", head + "%%\ns : a { f\n  | t { 0 }\nt : a a { 0 }", "s: a | t; t: a a", "E syntax {"},
	{"a second %%", head + "%%\ns : a { 0 }\n%%", "s: a", "E syntax %%"},
	{"no token type", "-- lrls: dialect=happy\n%token a { A }\n%%\ns : a { 0 }", "s: a", "E invalid-declaration -- lrls: dialect=happy"},
	{"two token types", head + "%tokentype { U }\n%%\ns : a { 0 }", "", "E invalid-declaration %tokentype"},
}

var literateCases = []readtest.Case{
	{"prose", "It's {prose.\n\n> %tokentype { T }\n> %token a { A }\n> %%\n\n  s : no\n\n> s : a { f\n\nDon't } stop.\n\n>   x }\n>   | s a { 0 }", "s: a | s a", ""},
}

func TestRead(t *testing.T) {
	readtest.Run(t, "g.y", "happy", cases)
	readtest.Run(t, "g.ly", "happy", literateCases)
}

func TestHappyAgreesOnTheCases(t *testing.T) {
	readtest.CheckVerdicts(t, "g.y", cases, "happy")
	readtest.CheckVerdicts(t, "g.ly", literateCases, "happy")
}

func TestRefs(t *testing.T) {
	f := grammar.Parse("g.y", head+"%%\ns : a '+' { f $1 $ g $> \\$2 \"$2\" $x }")
	if got, want := readtest.Refs(f), "$1=a $>='+'"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func FuzzLiterateHappy(f *testing.F) { readtest.Fuzz(f, "g.ly", literateCases) }

func TestReparseEqualsParse(t *testing.T) { readtest.CheckRandomEdits(t, "g.y", cases) }

func FuzzHappy(f *testing.F) { readtest.Fuzz(f, "g.y", cases) }

func TestAnInvisibleCharacterIsNamed(t *testing.T) {
	problems := grammar.Parse("p.y", head+"%%\ns :\u00a0a { 0 }").Problems
	if len(problems) != 1 || problems[0].Message != "unexpected invisible character U+00A0" {
		t.Errorf("%+v", problems)
	}
}
