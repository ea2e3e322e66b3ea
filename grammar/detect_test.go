package grammar_test

import (
	"fmt"
	"strings"
	"testing"

	"lrls/grammar"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/readtest"
)

func TestDetectNotation(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       grammar.Dialect
	}{
		{"g.y", "{\nmodule P where\nf x' = x'\n}\n%name p\n%tokentype { T }\n%token a { A }\n%%\nS : a { $1 }", "happy"},
		{"g.y", "class Calc::P\n  token A\nrule\n  s: A { result = 1 }\nend", "racc"},
		{"g.y", "%lex\n%%\n\"a\" return 'A'\n/lex\n%%\ns: A;", "jison"},
		{"g.yy", "%ebnf\n%%\ns: A* -> $1;", "jison"},
		{"g.y", "%%\ns: A { $$ = [$1]; };", "jison"},
		{"g.mly", "%token A\n%%\ns: A { () }", "ocamlyacc"},
		{"g.y", "%token A\n%%\n%inline s: a = A { a }", "menhir"},
		{"g.y", "%token A\n%rule two(X): X X;\n%%\ns: two(A);", "lrama"},
		{"g.y", "%token A\n%%\ns: option(A);", "lrama"},
		{"g.y", "/* Not for %tokentype { T }. */\n%lex-param { int a }\n%%\ns: 'a';", "bison"},
		{"g.y", "%token A", grammar.Bison},
		{"g.bnf", "%token A\n%%\ns: A;", grammar.Bison},
		{"-", "%%\ns: 'a';", grammar.Bison},
		{"-", "S -> a S | b", grammar.BNF},
		{"g.y", "S -> a S | b", grammar.BNF},
		{"g.y", "s ::= A s.\ns ::= .", grammar.Lemon},
		{"g.y", "%token_type {int}\n", grammar.Lemon},
		{"g.go.y", "%%\ns: 'a';", grammar.Goyacc},
		{"g.y", "// lrls: dialect=lemon\ns ::= A", grammar.Lemon},
		{"g.y", "%ebnf\n%%\ns: 'a'; /* lrls: dialect=bison */", grammar.Bison},
	} {
		if got := grammar.Parse(c.name, c.text).Dialect; got != c.want {
			t.Errorf("%s %q: got %s, want %s", c.name, c.text, got, c.want)
		}
	}
}

func TestOtherToolsGetOneNote(t *testing.T) {
	for _, c := range []struct{ name, text, tool string }{
		{"g.y", "%start S\n%%\nS -> Result<u8, ()>: 'A' { Ok(1) };", "grmtools"},
		{"g.y", "%avoid_insert \"A\"\n%%\nS: \"A\";", "grmtools"},
		{"g.bnf", "Add. E ::= E \"+\" T ;\nOne. E ::= T ;", "BNFC"},
		{"g.bnf", "!space : ' ' ;\nS : \"a\" << nil, nil >> ;", "gocc"},
		{"g.ebnf.txt", "?start: item\nitem: WORD\n%import common.WORD", "Lark"},
		{"g.ebnf", "start: WORD\n%import common.WORD", "Lark"},
		{"-", "grammar G;\ns: A -> skip;", "ANTLR"},
		{"g.bnf", "s <- !'a' t / t\nt <- .", "PEG"},
		{"g.bnf", "s -> \"a\" {% id %}", "nearley"},
		{"g.abnf", "s = !a &b !c 1*d", "PEG"},
		{"g.abnf", "#ABNF 1.0;\n$s = a | b;", "SRGS"},
		{"g.bnf", strings.Repeat("(define (f x) (g x))\n", 9), "nor another notation"},
		{"g.bnf", "x = 1\n" + strings.Repeat("Some words about the grammar.\n", 9), "nor another notation"},
		{"g.bnf", "{\n  parserClass=\"P\"\n}\ns ::= a {pin=1}", "Grammar-Kit"},
	} {
		f := grammar.Parse(c.name, c.text)
		if len(f.Problems) != 1 || f.Problems[0].Code != model.CodeUnsupported || !strings.Contains(f.Problems[0].Message, c.tool) || f.Grammar != nil {
			t.Errorf("%q: got %+v, want one note on %s", c.text, f.Problems, c.tool)
		}
	}
}

func TestPragmas(t *testing.T) {
	for comment, want := range map[string]string{
		"/* lrls: method=slr1*/":                    "method[slr1]",
		"// lrls: method = LALR(1), off=a,b, c":     "method[LALR(1)] off[a b c]",
		"/*\n * lrls: off=a\n * lrls: accept\n */":  "off[a] accept[]",
		`/* lrls: reject "a b" = '*' "c d" */`:      `reject["a b" = '*' "c d"]`,
		"%code { /* lrls: method=lr1 */ int x=1; }": "method[lr1]",
		`%code { f("see lrls: method=lr1"); }`:      "",
		"// lrls: a language server":                "",
		"// lrls: metod=lr1 dialect=cobol":          "metod[lr1] dialect[cobol] W invalid-pragma metod; W invalid-pragma cobol",
	} {
		f := grammar.Parse("g.y", comment+"\n%%\nlrls: \"a b\";")
		var got []string
		for _, p := range f.Pragmas {
			var args []string
			for _, arg := range p.Args {
				args = append(args, f.Text[arg.Span.Start:arg.Span.End])
			}
			got = append(got, fmt.Sprint(p.Key.Text, args))
		}
		if got := strings.TrimSpace(strings.Join(append(got, readtest.Problems(f)), " ")); strings.ReplaceAll(got, " [", "[") != want {
			t.Errorf("%q: got %s, want %s", comment, got, want)
		}
	}
}
