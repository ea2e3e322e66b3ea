package grammar_test

import (
	"errors"
	"strings"
	"testing"

	"lrls/grammar"
	"lrls/grammar/internal/readtest"

	"github.com/google/go-cmp/cmp"
)

func formatted(t *testing.T, name, text string) string {
	t.Helper()
	edits, err := grammar.Parse(name, text).Format(grammar.Span{Start: 0, End: len(text)})
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return grammar.Apply(text, edits)
}

// In formatCases an empty want means that the text is laid out already.
var formatCases = []struct{ name, file, text, want string }{
	{
		"declarations", "g.y",
		"\n\n  %token   <n>   NUM   \n%left'+''-'\n%name-prefix=\"x\"\n\n\n\n\n%%\ns: NUM;",
		"%token <n> NUM\n%left '+' '-'\n%name-prefix=\"x\"\n\n\n%%\ns: NUM;\n",
	},
	{
		"a rule a line", "g.y",
		"%%\ns:a|b;a:'a'  ;b  :  'b'[x]   'c';",
		"%%\ns: a | b;\na: 'a';\nb: 'b'[x] 'c';\n",
	},
	{
		"an action a line", "g.y",
		"%%\ns:s'a'{ f( 1 ); }|'b'{g();};t:'c';",
		"%%\ns: s 'a' { f( 1 ); }\n    | 'b' {g();}\n    ;\n\nt: 'c';\n",
	},
	{
		"the file's indentation", "g.y",
		"%%\ns:\n  a\n| b\n;\n\na:\n  'a'\n| 'b'\n;\n\nb:\n      'c'\n    | 'd'\n        'e' /* e */\n    ;\n",
		"%%\ns:\n  a\n| b\n;\n\na:\n  'a'\n| 'b'\n;\n\nb:\n  'c'\n| 'd'\n    'e' /* e */\n;\n",
	},
	{
		"no habit", "g.y",
		"%%\ns\n : 'a'\n       | 'b'\n   |'c'\n   ;\n",
		"%%\ns\n    : 'a'\n    | 'b'\n    | 'c'\n   ;\n",
	},
	{"bars under the colon", "g.y", "%%\nlist : list item\n     | item\n     ;\n\ne : 'a'\n  | 'b'\n  ;\n\nitem : e;\n", ""},
	{"bars at the ends", "g.y", "%%\ns:\n\t'a' {\n\t\tf();\n\t} |\n\t'b';\n", ""},
	{"aligned by hand", "g.y", "%token A     \"a\"\n%token LONG  \"l\"\n%%\ns: A        { f(); }\n | A LONG   { g(); }\n | LONG\t{ h(); }\n ;\n", ""},
	{"code stays", "g.y", "%{\n  int  x;  \n%}\n%%\ns:\n        'a' {\n   f( );  \n\n\n\n\n        }\n      | 'b'\n      ;\n%%\n  int  y;  ", ""},
	{"form feed", "g.y", "%token A\n\f\n%%\ns: A; // a  \n", ""},
	{
		"Lemon", "g.y",
		"  %left   PLUS .\ns::=e.  e(A)::=e(B)   PLUS|MINUS e .[PLUS]{A=B;}\ne ::=.\n%ifdef X\ne   ::=  Y .\n%endif\n",
		"%left PLUS .\ns ::= e.\ne(A) ::= e(B) PLUS|MINUS e. [PLUS] {A=B;}\ne ::= .\n%ifdef X\ne   ::=  Y .\n%endif\n",
	},
	{
		"BNF", "g.bnf",
		"\uFEFFE->E+T|T   # sum\n  T\u00a0→T*F\n|F\nF ::=(E)\n        |   id",
		"\uFEFFE -> E + T | T   # sum\nT → T * F\n  | F\nF ::= ( E )\n    | id\n",
	},
	{"BNF aligned", "g.bnf", " 9. S    -> List #\n10. List -> List x   (2)\n          | ε\n", ""},
	{"run together", "g.bnf", "S->aSb|ab", "S -> a S b | a b\n"},
	{
		"EBNF", "g.ebnf",
		"s::='a'?   ( b|'c' )*|b\nb::=[a-z]   /* c */",
		"s ::= 'a'? ( b|'c' )* | b\nb ::= [a-z]   /* c */\n",
	},
}

func TestFormat(t *testing.T) {
	for _, c := range formatCases {
		t.Run(c.name, func(t *testing.T) {
			if c.want == "" {
				c.want = c.text
			}
			for _, lineBreak := range []string{"\n", "\r\n", "\r"} {
				if !strings.Contains(c.text, "\n") && lineBreak != "\n" {
					break
				}
				want := strings.ReplaceAll(c.want, "\n", lineBreak)
				for _, text := range []string{strings.ReplaceAll(c.text, "\n", lineBreak), want} {
					if diff := cmp.Diff(want, formatted(t, c.file, text)); diff != "" {
						t.Fatalf("formatting %q (-want +got):\n%s", text, diff)
					}
				}
			}
		})
	}
}

func TestFormatRange(t *testing.T) {
	text := "A->B\nB->C|b  \n|d\nC->c"
	line := strings.Index(text, "B->")
	edits, err := grammar.Parse("g.bnf", text).Format(grammar.Span{Start: line + 1, End: line + 2})
	if got, want := grammar.Apply(text, edits), "A->B\nB -> C | b\n|d\nC->c"; err != nil || got != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestFormatRefusesSyntaxErrors(t *testing.T) {
	for name, text := range map[string]string{"g.y": "%%\ns:  'a' {", "g.bnf": "S  -> a\nS", "g.lemon": "s  ::= A", "e.y": ""} {
		edits, err := grammar.Parse(name, text).Format(grammar.Span{Start: 0, End: len(text)})
		if _, refused := errors.AsType[*grammar.FormatError](err); !refused || edits != nil {
			t.Errorf("%s: got %v, %v", name, edits, err)
		}
	}
}

// FuzzFormat reads each text in each notation.
func FuzzFormat(f *testing.F) {
	names := []string{"g.y", "g.bnf", "g.ebnf", "g.lemon"}
	for _, c := range formatCases {
		for i := range names {
			f.Add(uint8(i), c.text)
		}
	}
	f.Fuzz(func(t *testing.T, kind uint8, text string) {
		readtest.CheckFormat(t, grammar.Parse(names[int(kind)%len(names)], text))
	})
}
