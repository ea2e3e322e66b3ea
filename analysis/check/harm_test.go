package check

import (
	"strings"
	"testing"

	"lrls/grammar"
)

// Each grammar has an obvious cure that would change what its program does, or
// break its build. Whatever Cure does instead must keep the text in kept, and
// may not write the text in harm.
func TestCureLeavesAloneWhatItWouldHarm(t *testing.T) {
	const optional = "%%\ns: o 'a' 'b' | p 'a' 'c' | 'd' o 'a' 'b' | 'd' p 'a' 'c';\np: 'k';\n"
	delayed := func(action string) [3]string {
		return [3]string{"%token A B C D\n%%\ns: A " + action + " B C | A B D;", "A " + action + " B C", ""}
	}
	for name, c := range map[string][3]string{
		"a passed value":     {"%%\ntop: s { show($1); };\ns: 'a' 'b' { $$ = $2; } | y 'b' | 'z' y;\ny: 'a' | 'c';", "{ $$ = $2; }", ""},
		"twins with statics": {"%%\ns: a 'x' 'y' | b 'x' 'z';\na: 'w' { static int n; show(++n); };\nb: 'w' { static int n; show(++n); };", "", "a 'x' 'z'"},
		"a symbol's kind":    {"%%\ns: a 'x' | b 'x' 'y';\na: 'w';\nb: 'w';\n%%\nint kind = YYSYMBOL_b;", "\nb: ", ""},
		"a nested member": {"%union { double v; struct { int k; int v; } pair; }\n%type <v> o\n%%\n" +
			"s: o 'a' 'b' { show($1); } | p 'a' 'c';\no: 'k' { $$ = 2.5; };\np: 'k';", "", "int o_value"},
		"spaces in a literal": {"%%\ns: a 'x' 'y' | b 'x' 'z';\na: 'w' { f(\"[ ]\"); };\nb: 'w' { f(\"[  ]\"); };", "[  ]", ""},
		"a variable in capitals": {"%%\ns: o 'a' x { show($1); } | p 'a' 'c';\no: 'k' { $$ = N; };\np: 'k';\nx: 'b' { N++; };",
			"", "x { YYSTYPE o_value = N"},
		"an element":           delayed("{ flags[0] = 1; }"),
		"an else":              delayed("{ if (x) f(); else mode = 1; }"),
		"a member":             delayed("{ c->stack[c->n].raw = 1; }"),
		"the end of the parse": delayed("{ YYACCEPT; }"),
		"its own location":     delayed("{ show(@$); }"),
		"the host's location":  {"%token A B C D\n%%\ns: o A B { show(@$); } | A C;\no: %empty | D;", "", "s: A B {"},
	} {
		text, kept, harm := c[0], c[1], c[2]
		got := cured(t, grammar.Parse("g.y", text)).Report.File.Text
		if !strings.Contains(got, kept) || harm != "" && strings.Contains(got, harm) {
			t.Errorf("%s: the result is\n%s", name, got)
		}
	}
	for word, action := range map[string]string{"static": "{ static int k; show(++k); }", "done:": "{ if (n) goto done; f(); done: ; }"} {
		if got := cured(t, grammar.Parse("g.y", optional+"o: 'k' "+action+";")).Report.File.Text; strings.Count(got, word) != 1 {
			t.Errorf("%s is copied in\n%s", word, got)
		}
	}
}

func TestAnActionThatSetsOnlyItsOwnMayWait(t *testing.T) {
	for _, action := range []string{"{ int n = f(); g(n); }", "{ Node *p = f(a == b); g(p); }", "{ $1->count++; }"} {
		if left := cured(t, grammar.Parse("g.y", "%token A B C D\n%%\ns: A "+action+" B C | A B D;")).Report.Table.Conflicts; len(left) > 0 {
			t.Errorf("%s was not moved", action)
		}
	}
}

func TestNoFalseWordOfAMissingMember(t *testing.T) {
	for _, declarations := range []string{
		"%union { int n ALIGNED(8); int m; }", "%union { int m; MY_MEMBERS int k; }", "%union { int n = 0; }", "%{\n#define n u.m\n%}\n%union { U u; }",
	} {
		if found := run(t, grammar.Parse("g.y", declarations+"\n%token <n> A\n%%\ns: A { f($1); };"), Options{}, nil).Findings; len(found) > 0 {
			t.Errorf("%s: %s", declarations, found[0].Message)
		}
	}
}
