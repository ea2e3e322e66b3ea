package lint

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"lrls/analysis/lr"
	"lrls/grammar"
)

var update = flag.Bool("update", false, "rewrite the expected results in testdata")

func tableOf(tb testing.TB, f *grammar.File) *lr.Table {
	tb.Helper()
	if f.Broken() {
		return nil
	}
	method, _ := lr.ParseMethod(cmp.Or(f.LRType.Text, "lalr"))
	table, err := lr.Build(tb.Context(), f.Grammar, method)
	if err != nil {
		tb.Fatal(err)
	}
	return table
}

func problemsOf(tb testing.TB, name, text string) []grammar.Problem {
	tb.Helper()
	f := grammar.Parse(name, text)
	return slices.Concat(f.Problems, Analyse(f.Grammar, tableOf(tb, f)).Problems(tb.Context(), f))
}

// describe writes each problem with the text that it marks, and the lines that its fixes change.
func describe(t *testing.T, name, text string) string {
	t.Helper()
	var b strings.Builder
	problems := problemsOf(t, name, text)
	for _, p := range problems {
		severity := []string{"", "error", "warning", "information", "hint"}[p.Severity]
		fmt.Fprintf(&b, "%d «%s» %s %s: %s\n", 1+strings.Count(text[:p.Span.Start], "\n"), text[p.Span.Start:p.Span.End],
			severity, p.Code, strings.ReplaceAll(p.Message, "\n", "\n    "))
		if p.Severity == grammar.Hint && !slices.Contains(HintCodes(), p.Code) {
			t.Errorf("%s is no code of a hint", p.Code)
		}
		for _, fix := range p.Fixes {
			fixed := grammar.Apply(text, fix.Edits)
			fmt.Fprintf(&b, "    fix: %s\n", fix.Title)
			old, now := strings.Split(text, "\n"), strings.Split(fixed, "\n")
			for _, line := range now {
				if !slices.Contains(old, line) {
					fmt.Fprintf(&b, "    + %s\n", line)
				}
			}
			if grammar.Parse(name, fixed).Broken() && !grammar.Parse(name, text).Broken() || len(problemsOf(t, name, fixed)) > len(problems) {
				t.Errorf("%s makes it worse:\n%s", fix.Title, fixed)
			}
		}
	}
	return b.String()
}

func readCases(t *testing.T, path string) *txtar.Archive {
	t.Helper()
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return archive
}

func TestCases(t *testing.T) {
	for _, path := range []string{"testdata/cases.txtar", "testdata/verdicts.txtar"} {
		runCases(t, path)
	}
}

func runCases(t *testing.T, path string) {
	archive := readCases(t, path)
	var updated []txtar.File
	for i, file := range archive.Files {
		if file.Name == "gives" {
			continue
		}
		t.Run(file.Name, func(t *testing.T) {
			got := describe(t, file.Name, string(file.Data))
			updated = append(updated, file, txtar.File{Name: "gives", Data: []byte(got)})
			if *update {
				return
			}
			if diff := gocmp.Diff(string(archive.Files[i+1].Data), got); diff != "" {
				t.Error(diff)
			}
		})
	}
	archive.Files = updated
	if *update {
		if err := os.WriteFile(path, txtar.Format(archive), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// TestNoGraverThanTheGenerator runs each case through its generator: a warning
// needs it to say something, and an error needs it to fail.
func TestNoGraverThanTheGenerator(t *testing.T) {
	for _, file := range readCases(t, "testdata/cases.txtar").Files {
		f := grammar.Parse(file.Name, string(file.Data))
		if file.Name == "gives" || f.Dialect.IsTextbook() || f.Broken() {
			continue
		}
		t.Run(file.Name, func(t *testing.T) {
			said, refused := generate(t, f)
			for _, p := range Analyse(f.Grammar, tableOf(t, f)).Problems(t.Context(), f) {
				if p.Code != codeExample && (p.Severity == grammar.Error && !refused || p.Severity == grammar.Warning && said == "") {
					t.Errorf("%s is graver than %s makes it: %s", p.Code, f.Dialect, said)
				}
			}
		})
	}
}

func TestFactsOutliveAnEditToAnAction(t *testing.T) {
	f := grammar.Parse("g.y", "%%\ns: 'a' { f($1); };\nu: 'b';\n")
	facts := Analyse(f.Grammar, tableOf(t, f))
	next := f.Reparse("%%\ns: 'a' { f($1, $2); };\nu: 'b';\n")
	got := facts.Problems(t.Context(), next)
	if diff := gocmp.Diff(problemsOf(t, "g.y", next.Text), got); diff != "" || len(got) != 2 {
		t.Error(got, diff)
	}
}

func TestLongChainsAndManyFindings(t *testing.T) {
	const n = 100_000
	var b strings.Builder
	b.WriteString("%%\n")
	for i := range n {
		fmt.Fprintf(&b, "n%d: n%d | 'x' | 'x';\n", i, (i+1)%n)
	}
	counts := map[string]int{}
	f := grammar.Parse("g.y", b.String())
	for _, p := range Analyse(f.Grammar, nil).Problems(t.Context(), f) {
		counts[p.Code]++
	}
	if diff := gocmp.Diff(map[string]int{codeCycle: 1, codeDuplicate: maxFindings, codeLimit: 1}, counts); diff != "" {
		t.Error(diff)
	}
}

// BenchmarkLint times both steps on the file that LRLS_BENCH_FILE names, or on a large made-up one.
func BenchmarkLint(b *testing.B) {
	text, err := os.ReadFile(os.Getenv("LRLS_BENCH_FILE"))
	if err != nil {
		text = []byte("%%\nn0: 'x';\n")
		for i := range 1000 {
			text = fmt.Appendf(text, "n%d: 'a' n%d { $$ = f($2); } | 'b' n%[2]d 'c' | 'd';\n", i, (i+1)%1000)
		}
	}
	f := grammar.Parse("large.y", string(text))
	table := tableOf(b, f)
	facts := Analyse(f.Grammar, table)
	b.Run("Analyse", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			Analyse(f.Grammar, table)
		}
	})
	b.Run("Problems", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			facts.Problems(b.Context(), f)
		}
	})
}

func TestTemplateHasNoFindings(t *testing.T) {
	if got := describe(t, "g.y", "#if NEW\n%token A\n#endif\n%%\ns: A { $this->f($3); };"); strings.Contains(got, "reference") {
		t.Error(got)
	}
}
