package grammar_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lrls/grammar"
	"lrls/grammar/internal/readtest"
)

// Between them these have every kind of position that an edit moves.
var splicedGrammars = []string{`%{
#include "long enough that an edit here leaves the declarations alone"
/* and a second line of that kind, for the same reason as the first */
%}
%define lr.type ielr
%pure-parser
%expect 0
%union { int n; }
%token <n> NUM "number" /* a literal */
%left '+'
%type <n> sum
%%
top: list;
// A list.
list: /* empty */ | list item { use($2); } ;
item /* one line */ : sum[s] ';' { print($s, @1); } | '{' { enter(); }[m] list '}' { leave($<n>m); } ;
unused: NUM { never(); };
sum[total]: sum[a] '+' sum { $total = $a + $3; } | "number" | '-' sum %prec '+' { $$ = -$2; } %expect 0 ;
// lrls: accept NUM ; off=cycle
%token LATE_ONE <n> LATE;
%term OLD;
item: LATE '?' | error;
%%
int main(void) { return yyparse(); } /* and here the code goes on for a while */
`, `%glr-parser
%token A
%%
top: a %dprec 1 | b %dprec 2;
a: %empty { one(); } | a A { $$ = $1; } | 'x' { two(); } 'y';
c: | A { three(); };
b: c { four(); } | b 'z' { five(); };
`, `%union { char *s; }
%token <s> ID
%type <s> name
%destructor { free($$); } <s>
%%
top: name { print($1); };
name: ID { $$ = $1; } | name '.' ID { $$ = join($1, $3); };
`, `%define api.value.automove
%%
top: name { print($1); };
name: 'a' { $$ = $1; } | name '.' 'a' { $$ = join($1, $3); };
`, "%{\npackage p\n%}\n%token ID\n%%\ntop: list;\nlist: { $$ = nil } | list ID { $$ = append($1, `}`) } { more() };\nother: ID { $$ = $ID };\n%%\nfunc f() {}\n"}

var typedPieces = []string{"", "", " ", "\n", "\n\n", "x", "$1", "$$", "$2", "@1", "$", "$a", "/**/", "/* c */\n", "// c\n", "{}", "%empty", ";", "|", "lrls: off=x"}

// wasSpliced reports whether the first rule was not lowered again.
func wasSpliced(f, next *grammar.File) bool {
	return f != next && f.Grammar == next.Grammar && len(f.Rules[1].RHS) > 0 && &f.Rules[1].RHS[0] == &next.Rules[1].RHS[0]
}

// checkTyping makes small edits, keeps those that leave the file whole, and counts those that were spliced.
func checkTyping(t *testing.T, name, text string, edits int) (spliced int) {
	r := rand.New(rand.NewPCG(1, 2))
	first := grammar.Parse(name, text)
	f := first
	for i := range edits {
		at := r.IntN(len(f.Text) + 1)
		piece, end := typedPieces[r.IntN(len(typedPieces))], at
		if piece == "" {
			end = min(at+1+r.IntN(4), len(f.Text))
		}
		next := readtest.CheckReparse(t, f, f.Text[:at]+piece+f.Text[end:])
		if !f.Broken() && wasSpliced(f, next) {
			spliced++
		}
		if i%20 == 0 {
			f = first
		} else if !next.Broken() {
			f = next
		}
	}
	return spliced
}

func TestSplicedFileEqualsAFreshOne(t *testing.T) {
	spliced := 0
	for _, text := range splicedGrammars {
		spliced += checkTyping(t, "g.y", text, 3000)
	}
	if spliced < 500 {
		t.Errorf("only %d edits were spliced", spliced)
	}
	paths, _ := filepath.Glob(os.Getenv("LRLS_ORACLE_FILES"))
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		t.Logf("%s: %d of 300 edits were spliced", path, checkTyping(t, path, string(data), 300))
	}
}

func TestEditsInCodeAndCommentsAreSpliced(t *testing.T) {
	f := grammar.Parse("g.y", generatedGrammar(50)+"%%\nint main(void) { return 0; } /* and a long comment */\n")
	for old, next := range map[string]string{"node(20,": "node($1, 20,", "/* List 20. */": "", "long": "longer"} {
		if !wasSpliced(f, readtest.CheckReparse(t, f, strings.Replace(f.Text, old, next, 1))) {
			t.Errorf("changing %q lowered the whole file", old)
		}
	}
}
