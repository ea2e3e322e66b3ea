package lrama_test

import (
	"testing"

	"lrls/grammar"
	"lrls/grammar/internal/readtest"
)

const head = "%{\n#include \"%}.h\"\n%}\n%union { int i; }\n%token <i> A \"a\" B 300 C\n"

var cases = []readtest.Case{
	{"parameters", head + "%rule two(X, Y) <i>: X Y { $$ = $X; };\n%%\ns: two(\"a\", B)[p] <i> two(A, B) '+';\n%%\nint x = '", "two(A,B): A B; s: two(A,B) two(A,B) '+'", ""},
	{"among the rules", head + "%%\ns: two(A)\n%rule two(X): X X;\n%type <i> s;\nt[r]: s", "two(A): A A; s: two(A); t: s", ""},
	{"library", head + "%%\ns: separated_list(A, B) C;",
		"separated_list(A,B): option(separated_nonempty_list(A,B)); option(separated_nonempty_list(A,B)): ε | separated_nonempty_list(A,B); " +
			"separated_nonempty_list(A,B): B | separated_nonempty_list(A,B) A B; s: separated_list(A,B) C", ""},
	{"suffixes", head + "%after-shift f\n%%\ns: A? B* C+;", "A?: ε | A; B*: ε | B* B; C+: C | C+ C; s: A? B* C+", ""},
	{"inline", head + "%rule %inline op: A | B { f(); };\n%%\ns: C op C;", "s: C A C | C B C", ""},
	{"one name, with and without parameters", head + "%rule f(X): X;\n%rule f(X, Y): X Y;\n%%\ns: list f(A) f(A, B) list(C);\nlist: A;",
		"f(A): A; f(A,B): A B; list(C): ε | list(C) C; s: list f(A) f(A,B) list(C); list: A", ""},
	{"mid-rule actions", head + "%rule f(X): X { a(); }[m] <i> X;\n%%\ns: f(A) { b(); } %empty B;", "", ""},
	{"the end of the input", head + "%token END 0 \"end\"\n%after-shift f\n%%\ns: A \"end\";", "s: A END", ""},
	{"a macro for a number", head + "%token D ID(D) \"d\" E ID(E)\n%after-shift f\n%%\ns: \"d\" E;", "s: D E", "I template-placeholder ID(D)"},

	{"undefined", head + "%%\ns: list(t);", "", "E undefined-symbol t"},
	{"too many arguments", head + "%%\ns: list(A, B);", "", "E syntax list(A, B)"},
	{"no library", head + "%no-stdlib\n%%\ns: list(A);", "", "E undefined-symbol list"},
	{"Bison's directive", head + "%glr-parser\n%after-shift f\n%%\ns: A;", "s: A", "E syntax %glr-parser"},
	{"two levels", head + "%left A\n%left A\n%%\ns: list(A);", "", "E invalid-declaration A"},
	{"endless", head + "%rule f(X): X | f(option(X));\n%%\ns: f(A);", "", "E limit option(X)"},
	{"unclosed action", head + "%after-shift f\n%%\ns: A { f(\n  | t;\nt: B { g(); };", "s: A | t; t: B", "E syntax {"},
}

func TestRead(t *testing.T) { readtest.Run(t, "g.y", "lrama", cases) }

func TestRefs(t *testing.T) {
	f := grammar.Parse("g.y", head+"%%\ns: A list(B)[bs] { $s = $A + $<i>2 + $bs + $:1 + @[A] /* $1 */; };")
	if got, want := readtest.Refs(f), "$s=s $A=A $<i>2=list(B) $bs=list(B) $:1=A @[A]=A"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestReparseEqualsParse(t *testing.T) { readtest.CheckRandomEdits(t, "g.y", cases) }

func FuzzLrama(f *testing.F) { readtest.Fuzz(f, "g.y", cases) }
