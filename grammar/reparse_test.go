package grammar_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"lrls/grammar"
	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/readtest"

	"lrls/grammar/internal/syntax"
)

func TestReparseReusesWhatDidNotChange(t *testing.T) {
	f := grammar.Parse("g.y", generatedGrammar(50))
	for _, c := range []struct {
		old, new    string
		sameGrammar bool
	}{
		{"node(20,", "other(20, 1,", true},
		{"/* List 20. */", "/* The list. */\n\n", true},
		{"%token <n> K20", "%token <m> K20", true},
		{"K20 '('", "K21 '('", false},
		{"%left '+'", "%right '+'", false},
	} {
		next := readtest.CheckReparse(t, f, strings.Replace(f.Text, c.old, c.new, 1))
		if next == f || (next.Grammar == f.Grammar) != c.sameGrammar {
			t.Errorf("%q: the grammar is shared: %t", c.new, next.Grammar == f.Grammar)
		}
		parsed := slices.DeleteFunc(slices.Clone(model.ParsedOf(next).Tree.Nodes), func(n *syntax.Node) bool { return slices.Contains(model.ParsedOf(f).Tree.Nodes, n) })
		if len(parsed) > 3 {
			t.Errorf("%q: %d nodes were parsed again", c.new, len(parsed))
		}
	}
}

func TestReadingLimits(t *testing.T) {
	for limit, text := range map[string]string{
		"32 MiB":        strings.Repeat("a", 32<<20+1),
		"more problems": "%%\ns: " + strings.Repeat("u ", 2*build.MaxProblems),
		"100 arguments": "%type t(<n>)\n%%\ns: t(" + strings.Repeat("1,", 100) + "1);\nt: ;",
	} {
		problems := grammar.Parse("g.y", text).Problems
		if last := problems[len(problems)-1]; len(problems) > build.MaxProblems+1 || last.Code != model.CodeLimit || !strings.Contains(last.Message, limit) {
			t.Errorf("%s: %d problems, the last being %+v", limit, len(problems), last)
		}
	}
}

func TestLongChainAndDeepNesting(t *testing.T) {
	const n = 100_000
	var b strings.Builder
	b.WriteString("%%\n")
	for i := range n {
		fmt.Fprintf(&b, "a%d: a%d;\n", i, i+1)
	}
	fmt.Fprintf(&b, "a%d: %s%s;", n, strings.Repeat("{", n), strings.Repeat("}", n))
	if f := grammar.Parse("g.y", b.String()); f.Broken() || len(f.Grammar.Rules) != n+2 || f.Grammar.Rules[n+1].Useless {
		t.Errorf("got %s", readtest.Problems(f))
	}
}

// generatedGrammar returns a Bison grammar with six rules for each step.
func generatedGrammar(steps int) string {
	var b strings.Builder
	b.WriteString("%{\n#include \"tree.h\"\n%}\n%left '+'\n")
	for i := range steps {
		fmt.Fprintf(&b, "%%token <n> K%d\n", i)
	}
	b.WriteString("%%\n")
	for i := range steps {
		fmt.Fprintf(&b, `
/* List %[1]d. */
list%[1]d: item%[1]d { $$ = list($1); }
  | list%[1]d ',' item%[1]d { $$ = append($1, $3); }
  ;
item%[1]d: K%[1]d '(' list%[2]d ')'
    {
      Node *n = node(%[1]d, "item {%[1]d}"); /* the caller frees it */
      n->children = $3;
      n->location = @1;
      $$ = n;
    }
  | item%[1]d '+' item%[1]d { $$ = sum($1, $3); }
  | K%[1]d
  | error { $$ = NULL; }
  ;
`, i, (i+1)%steps)
	}
	return b.String()
}

// benchmarkText returns the file that $LRLS_BENCH_FILE names, or a generated
// grammar with as many rules as PostgreSQL's.
func benchmarkText(b *testing.B) string {
	path := os.Getenv("LRLS_BENCH_FILE")
	if path == "" {
		return generatedGrammar(570)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		b.Fatal(err)
	}
	return string(data)
}

func BenchmarkRead(b *testing.B) {
	text := benchmarkText(b)
	b.ReportAllocs()
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		grammar.Parse("g.y", text)
	}
}

func BenchmarkReparse(b *testing.B) {
	f := grammar.Parse("g.y", benchmarkText(b))
	at := f.Rules[len(f.Rules)/2].Extent.Start
	for _, edit := range [][2]string{{"comment", "/* a note */ "}, {"rule", "error error "}} {
		b.Run(edit[0], func(b *testing.B) {
			texts, current := [2]string{f.Text[:at] + edit[1] + f.Text[at:], f.Text}, f
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				current = current.Reparse(texts[i%2])
			}
		})
	}
}

// BenchmarkReadDamaged shows that text which makes the parser search and give
// up is still read in linear time.
func BenchmarkReadDamaged(b *testing.B) {
	for _, unit := range []string{"|{\n", "/*\n", "a[", "a<", "a(", "A_B(", "\"a\\", "= ", "%{\n%a ", "{`\n;", "a: u; ", "// lrls: a=b\n", "%a b "} {
		b.Run(strings.Join(strings.Fields(unit), ""), func(b *testing.B) {
			text := "%%\ns: " + strings.Repeat(unit, 1<<20/len(unit))
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				grammar.Parse("g.y", text)
			}
		})
	}
}

func TestReparseOfBNFAndLemonReusesTheRest(t *testing.T) {
	const pause = "// a comment that is longer than any parser looks ahead\n"
	for name, text := range map[string]string{
		"g.bnf":   "S -> A\n" + pause + pause + "A -> a\n",
		"g.lemon": "s ::= a.\n" + pause + "a ::= B.\n" + pause + "a ::= A.\n",
	} {
		f := grammar.Parse(name, text)
		next := f.Reparse(text + "// more\n")
		if model.ParsedOf(next).Tree.Nodes[0] != model.ParsedOf(f).Tree.Nodes[0] || next.Grammar != f.Grammar {
			t.Errorf("%s: a comment at the end replaced the first node or the grammar", name)
		}
	}
}
