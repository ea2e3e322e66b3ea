package menhir_test

import (
	"slices"
	"strings"
	"testing"

	"lrls/grammar"
	"lrls/grammar/internal/readtest"
)

const head = "%token A B C\n%start s\n%type <int> s\n"

var menhirCases = []readtest.Case{
	{"labels and shared actions", head + "%%\ns: a = A; B { a } | B | C { 0 }", "s: A B | B | C", ""},
	{"aliases", "%token A \"a\" B \"(\"\n%start <int> s\n%%\ns: \"a\" \"(\" A { 0 }", "s: A B A", ""},
	{"library", head + "%%\ns: separated_list(A, B) C? { 0 }",
		"s: loption(separated_nonempty_list(A,B)) C?; loption(separated_nonempty_list(A,B)): ε | separated_nonempty_list(A,B); C?: ε | C; " +
			"separated_nonempty_list(A,B): B | B A separated_nonempty_list(A,B)", ""},
	{"a suffix and its rule are one", head + "%%\ns: A* B list(A) C { 0 }", "s: A* B A* C; A*: ε | A A*", ""},
	{"parameters", head + "%%\ntwo(X): X X { 0 }\ns: two(A) two(two(B)) { 0 }", "two(A): A A; two(two(B)): two(B) two(B); two(B): B B; s: two(A) two(two(B))", ""},
	{"a rule as an argument", head + "%%\ns: app(option, A) B { 0 }\napp(F, X): F(X) { 0 }", "s: app(option,A) B; app(option,A): option(A); option(A): ε | A", ""},
	{"the user's rule hides the library's", head + "%%\ns: list(A) { 0 }\nlist(X): X B { 0 }", "s: list(A); list(A): A B", ""},
	{"inline", head + "%%\ns: op op C { 0 }\n%inline op: A { 0 } | B B { 0 }", "s: A A C | A B B C | B B A C | B B B B C", ""},
	{"anonymous", head + "%%\ns: option(A B { 0 } | C { 1 }) A { 0 }", "s: option((A B | C)) A; option((A B | C)): ε | A B | C", ""},
	{"newer syntax", head + "%%\nlet s := (a, _) = t; ~ = A; <f> | B; u\nlet t == A | B; { 1 }\nlet u := | C; option(x = A; B; { x }); C",
		"s: A A | B A | B u; u: C option((A B)) C; option((A B)): ε | A B", ""},
	{"attributes", "%[@all]\n%token A [@cost [1]]\n%attribute A [@x]\n%start <int> s\n%%\ns [@name s]: A [@y] { 0 }", "s: A", ""},
	{"OCaml", "%{ (* %} *) let s = \"%}\" %}\n" + head + "%%\ns: a = A { f '}' '\\'' (x : 'a) \"}\" (* } \"*)\" (* *) *) { a with b } } (* a (* b *) *)\n%%\nlet x = 1", "s: A", ""},
	{"types", "%token <[ `A | `B ] list> A\n%token <int -> int> B\n%start <[> `A ]> s\n%%\ns: A B { `A }", "s: A B", ""},
	{"rules in two places", head + "%%\ns: a = A { 0 }\ns: B { 0 }", "s: A | B", ""},
	{"a precedence from an inline rule", head + "%left P\n%%\ns: A op { 0 }\n%inline op: B %prec P { 0 }", "s: A B", ""},

	{"undefined", head + "%%\ns: x = t { 0 }", "", "E undefined-symbol t"},
	{"undefined in an unused rule", head + "%%\ns: A { 0 }\nf(X): t { 0 }", "", "E undefined-symbol t"},
	{"a precedence declares no token", head + "%left P\n%%\ns: x = P { 0 }", "", "E undefined-symbol P"},
	{"too many arguments", head + "%%\ns: list(A, B) { 0 }", "", "E syntax list(A, B)"},
	{"no arguments", head + "%%\ns: f { 0 }\nf(X): X { 0 }", "", "E syntax f"},
	{"arguments of a plain rule", head + "%%\ns: t(A) { 0 }\nt: A { 0 }", "", "E syntax t(A)"},
	{"endless", head + "%%\ns: f(A) { 0 }\nf(X): X { 0 } | f(pair(X, X)) { 0 }", "", "E limit pair(X, X)"},
	{"inline uses itself", head + "%%\ns: t { 0 }\n%inline t: A t { 0 } | B { 0 }", "", "E syntax t"},
	{"inline start", head + "%%\n%inline s: A { 0 }\nt: s { 0 }", "", "E syntax s"},
	{"inline %prec not last", head + "%left P\n%%\ns: op A { 0 }\n%inline op: B %prec P { 0 }", "", "E invalid-declaration op"},
	{"inline %prec in a %prec", head + "%left P\n%%\ns: op %prec P { 0 }\n%inline op: B %prec P { 0 }", "", "E invalid-declaration op"},
	{"a keyword for a name", head + "%%\ns: val = A { 0 }", "", "E invalid-declaration val"},
	{"a label twice", head + "%%\ns: x = A y = B x = C { 0 }", "", "E invalid-declaration x"},
	{"small token", head + "%token d\n%%\ns: a = A { 0 }", "", "E invalid-declaration d"},
	{"two levels", head + "%left A\n%left A\n%%\ns: a = A { 0 }", "", "E invalid-declaration A"},
	{"start without a type", "%token A\n%start s\n%%\ns: a = A { 0 }", "", "E invalid-declaration s"},
	{"mid-rule action", head + "%%\ns: a = A { 0 } B { 1 }", "", "E syntax B"},
	{"no action", head + "%%\ns: a = A\nt: B { 0 }", "s: A; t: B", "E syntax A"},
	{"no semicolon", head + "%%\nlet s := a = A B; { 0 }", "s: A B", "E syntax A"},
	{"unclosed action", head + "%%\ns: a = A { f\n  | B t { 0 }\nt: C { 0 }", "s: A | B t; t: C", "E syntax {"},
	{"unclosed bracket", head + "%%\ns: list(A { 0 }\nt: C { 0 }", "", "E syntax { 0 }"},
	{"misspelt directive", head + "%lft A\n%%\ns: a = A { 0 }", "s: A", "E syntax %lft"},
}

// partCases are files that Menhir is given together with others.
var partCases = []readtest.Case{
	{"tokens from elsewhere", "%start <int> s\n%%\ns: A \"b\" { 0 }", `s: A "b"`, ""},
	{"rules from elsewhere", head + "%%\n%public s: A t { 0 }", "s: A t", "I undefined-symbol t"},
	{"no start", "%token A\n%%\ns: a = A { 0 }", "s: A", "I invalid-declaration s"},
	{"only tokens", "%token A\n%%", "", "I unsupported-dialect %token A"},
	{"only templates", "%%\n%public f(X): X { 0 }", "", "I unsupported-dialect %%"},
}

var ocamlyaccCases = []readtest.Case{
	{"plain", "%{ let f x = x %}\n" + head + "%left A\n%%\ns: /* nothing */ { 0 } | s A %prec A { $1 };\n%%\nlet g = 1", "s: ε | s A", ""},
	{"a first bar", head + "%%\ns: | A { 0 }", "s: A", ""},
	{"a precedence declares a token", head + "%left P\n%token small\n%%\ns: P small { 0 }", "s: P small", ""},
	{"quoted string", head + "%%\ns: A { {x|}|x} }", "s: A", ""},
	{"two levels", head + "%left A\n%left A\n%%\ns: A { 0 }", "s: A", "W invalid-declaration A"},
	{"undefined", head + "%%\ns: t { 0 }", "", "E undefined-symbol t"},
	{"undefined precedence", head + "%%\ns: A %prec P { 0 }", "", "E undefined-symbol P"},
	{"no start", "%token A\n%%\ns: A { 0 }", "", "E invalid-declaration s"},
	{"token with rules", head + "%%\ns: A { 0 }\nA: B { 0 }", "", "E token-with-rules A"},
	{"no %%", head + "s: A { 0 }", "s: A", "E syntax s"},
	{"Menhir's forms", "/* lrls: dialect=ocamlyacc */\n" + head + "%%\ns: a = A { 0 }", "s: A", "E syntax a"},
}

func TestReadMenhir(t *testing.T) {
	readtest.Run(t, "g.mly", "menhir", slices.Concat(menhirCases, partCases))
}

func TestReadOcamlyacc(t *testing.T) { readtest.Run(t, "g.mly", "ocamlyacc", ocamlyaccCases) }

func TestMenhirAgreesOnTheCases(t *testing.T) {
	readtest.CheckVerdicts(t, "g.mly", menhirCases, "menhir", "--table")
}

func TestOcamlyaccAgreesOnTheCases(t *testing.T) {
	readtest.CheckVerdicts(t, "g.mly", ocamlyaccCases, "ocamlyacc")
}

func TestRefsCountWhatIsWrittenOut(t *testing.T) {
	f := grammar.Parse("g.mly", head+"%%\ns: two c = C { c.c + $2 + $1 (* c *) }\n%inline two: A B { 0 }")
	if got, want := readtest.Refs(f), "c=C $2=C"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestExpansionHasLimits(t *testing.T) {
	for limit, rules := range map[string]string{
		"written out": "s: " + strings.Repeat("op ", 40) + "{ 0 }\n%inline op: A { 0 } | B { 0 }",
		"never ends":  "s: f(A) { 0 }\nf(X): X { 0 } | f(option(X)) { 0 }",
		"nest deeper": "s: " + strings.Repeat("list(", 10_000),
	} {
		f := grammar.Parse("g.mly", head+"%%\n"+rules)
		readtest.CheckFile(t, f)
		if !slices.ContainsFunc(f.Problems, func(p grammar.Problem) bool { return p.Code == "limit" && strings.Contains(p.Message, limit) }) {
			t.Errorf("%s: got %.200s", limit, readtest.Problems(f))
		}
	}
}

var allCases = slices.Concat(menhirCases, partCases, ocamlyaccCases)

func TestReparseEqualsParse(t *testing.T) { readtest.CheckRandomEdits(t, "g.mly", allCases) }

func FuzzMenhir(f *testing.F) { readtest.Fuzz(f, "g.mly", allCases) }
