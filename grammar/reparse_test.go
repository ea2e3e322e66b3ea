package grammar

import (
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode"

	"lrls/grammar/internal/syntax"
)

func yaccSeeds() []string {
	var texts []string
	for _, c := range slices.Concat(bisonCases, hostLanguageCases, bisonErrorCases, byaccCases, btyaccCases, goyaccCases, otherGoyaccCases) {
		texts = append(texts, c.text)
	}
	return texts
}

// printTree writes a tree back from its tokens and the white space between them.
func printTree(tree *syntax.Tree) string {
	var b strings.Builder
	space := func(from, to int) {
		for _, r := range tree.Text[from:to] {
			if unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) {
				b.WriteRune(r)
			}
		}
	}
	for start, n := range tree.All() {
		at := start
		for _, t := range n.Tokens {
			space(at, start+int(t.Start))
			at = start + int(t.End)
			b.WriteString(tree.Text[start+int(t.Start) : at])
		}
		space(at, start+int(n.Len))
	}
	return b.String()
}

// checkSpans fails on a Span anywhere in v that does not lie in the text.
func checkSpans(t *testing.T, v reflect.Value, text string) {
	switch v.Kind() {
	case reflect.Struct:
		if v.Type() == reflect.TypeFor[Span]() {
			if start, end := v.Field(0).Int(), v.Field(1).Int(); start < 0 || start > end || int(end) > len(text) {
				t.Fatalf("span [%d, %d) in %q", start, end, text)
			}
			return
		}
		for i := range v.NumField() {
			checkSpans(t, v.Field(i), text)
		}
	case reflect.Slice:
		for i := range v.Len() {
			checkSpans(t, v.Index(i), text)
		}
	default:
	}
}

// checkFile checks what the model promises of every File.
func checkFile(t *testing.T, f *File) {
	t.Helper()
	if f.tree != nil && printTree(f.tree) != f.Text {
		t.Fatalf("the tree of %q prints as %q", f.Text, printTree(f.tree))
	}
	checkSpans(t, reflect.ValueOf(*f), f.Text)
	g := f.Grammar
	if g == nil {
		if len(f.Problems) == 0 {
			t.Fatalf("neither a grammar nor a problem in %q", f.Text)
		}
		return
	}
	if len(f.Symbols) != len(g.Symbols) || len(f.Rules) != len(g.Rules) || g.IsTerminal(g.Start) {
		t.Fatalf("sources and grammar differ in %q", f.Text)
	}
	for i, r := range g.Rules {
		source := f.Rules[i]
		if g.IsTerminal(r.LHS) || !g.IsTerminal(r.Prec) || len(source.RHS) != len(r.RHS) || source.Group >= 0 && source.Span.Empty() {
			t.Fatalf("rule %d is %+v, %+v in %q", i, r, source, f.Text)
		}
	}
}

// checkReparse checks that a new version is read as it would be afresh.
func checkReparse(t *testing.T, f *File, text string) *File {
	t.Helper()
	next, fresh := f.Reparse(text), Parse(f.Name, text)
	if !reflect.DeepEqual(next, fresh) {
		t.Fatalf("%s: reparsing\n%q as\n%q differs from parsing it", f.Name, f.Text, text)
	}
	checkFile(t, next)
	return next
}

var editFragments = strings.Fields(`{ } { } %{ %} %% /* */ // " ' ` + "`" + ` : ; | [ ] ( ) < > = , \ $ @ $$ $1 $x R"( )" @A@ #if
	%token %left %prec %empty %start %type %define a B s: 0 "b" 'c' _( -> ::= . * + ? ε é lrls: dialect=goyacc dialect=bnf off=a`)

func randomEdit(r *rand.Rand, text string) string {
	start := r.IntN(len(text) + 1)
	end, insert := start, ""
	switch r.IntN(8) {
	case 0, 1:
		end = min(start+1+r.IntN(12), len(text))
	case 2:
		from := r.IntN(len(text) + 1)
		insert = text[from:min(from+r.IntN(60), len(text))]
	case 3:
		insert = []string{"\n", "\r\n", " ", strings.Repeat(" ", 2*syntax.Peek), strings.Repeat("x", 2*syntax.Peek)}[r.IntN(5)]
	default:
		insert = editFragments[r.IntN(len(editFragments))]
	}
	return text[:start] + insert + text[end:]
}

func TestReparseEqualsParse(t *testing.T) {
	texts := append(yaccSeeds(), generatedGrammar(2))
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 2))
		text := texts[r.IntN(len(texts))]
		for range r.IntN(5) {
			text += "\n" + strings.ReplaceAll(texts[r.IntN(len(texts))], "%%", "")
		}
		f := Parse("g.y", text)
		for range 30 {
			f = checkReparse(t, f, randomEdit(r, f.Text))
		}
	}
}

func TestReparseReusesWhatDidNotChange(t *testing.T) {
	f := Parse("g.y", generatedGrammar(50))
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
		next := checkReparse(t, f, strings.Replace(f.Text, c.old, c.new, 1))
		if next == f || (next.Grammar == f.Grammar) != c.sameGrammar {
			t.Errorf("%q: the grammar is shared: %t", c.new, next.Grammar == f.Grammar)
		}
		parsed := slices.DeleteFunc(slices.Clone(next.tree.Nodes), func(n *syntax.Node) bool { return slices.Contains(f.tree.Nodes, n) })
		if len(parsed) > 3 {
			t.Errorf("%q: %d nodes were parsed again", c.new, len(parsed))
		}
	}
}

func TestReadingLimits(t *testing.T) {
	for limit, text := range map[string]string{
		"maxFileSize":  strings.Repeat("a", maxFileSize+1),
		"maxProblems":  "%%\ns: " + strings.Repeat("u ", 2*maxProblems),
		"maxArguments": "%type t(<n>)\n%%\ns: t(" + strings.Repeat("1,", maxArguments) + "1);\nt: ;",
	} {
		problems := Parse("g.y", text).Problems
		if last := problems[len(problems)-1]; len(problems) > maxProblems+1 || last.Code != codeLimit || !strings.Contains(last.Message, limit) {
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
	if f := Parse("g.y", b.String()); f.Broken() || len(f.Grammar.Rules) != n+2 || f.Grammar.Rules[n+1].Useless {
		t.Errorf("got %s", problemsOf(f))
	}
}

func FuzzYacc(f *testing.F) {
	for _, text := range yaccSeeds() {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) { checkFile(t, Parse("g.y", text)) })
}

func FuzzReparse(f *testing.F) {
	for i, text := range yaccSeeds() {
		f.Add(text, uint16(len(text)/2), uint8(i%3), editFragments[i%len(editFragments)])
	}
	f.Fuzz(func(t *testing.T, text string, offset uint16, length uint8, insert string) {
		start := min(int(offset), len(text))
		edited := text[:start] + insert + text[min(start+int(length), len(text)):]
		checkReparse(t, checkReparse(t, Parse("g.y", text), edited), text)
	})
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
		Parse("g.y", text)
	}
}

func BenchmarkReparse(b *testing.B) {
	f := Parse("g.y", benchmarkText(b))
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
				Parse("g.y", text)
			}
		})
	}
}
