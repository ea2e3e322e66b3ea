package check

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"lrls/analysis/internal/grammartest"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// benchGrammar reads the file that $LRLS_BENCH_FILE names, or makes one.
func benchGrammar(b *testing.B) *grammar.File {
	b.ReportAllocs()
	if path := os.Getenv("LRLS_BENCH_FILE"); path != "" {
		data, err := os.ReadFile(path)
		if err != nil {
			b.Fatal(err)
		}
		return grammar.Parse(path, string(data))
	}
	var text strings.Builder
	text.WriteString("%%\ns: 'x'")
	for i := range 1000 {
		fmt.Fprintf(&text, "\n| \"do%d\" '(' s ')' { $$ = $3; }", i)
	}
	return grammar.Parse("large.y", text.String()+"\n| \"if\" s | \"if\" s \"else\" s;\n")
}

// withConflict gives a nonterminal a second way to derive a new token.
func withConflict(f *grammar.File) *grammar.File {
	return withRules(f, "%s: \"probe\" | twin ;\ntwin: \"probe\" ;\n")
}

// withRules adds rules, given as a format for the name of a nonterminal.
func withRules(f *grammar.File, format string) *grammar.File {
	group := f.Groups[len(f.Groups)/2]
	rules := fmt.Sprintf(format, f.Grammar.Symbols[group.LHS].Name)
	return f.Reparse(f.Text[:group.Span.Start] + rules + f.Text[group.Span.Start:])
}

// BenchmarkCure times the verdict and the fixes for one new conflict, and Bison
// on the same text, turn by turn.
func BenchmarkCure(b *testing.B) {
	grammartest.NeedTool(b, "bison")
	file := benchGrammar(b)
	for name, rules := range map[string]string{
		"ambiguous": "%s: \"probe\" | twin ;\ntwin: \"probe\" ;\n",
		"else":      "%[1]s: \"if\" twin | \"if\" twin \"else\" ;\ntwin: \"probe\" | \"if\" twin \"else\" | \"if\" twin ;\n",
		"lookahead": "%s: twin \"a\" \"b\" | \"probe\" \"a\" \"c\" ;\ntwin: \"probe\" ;\n",
		"incurable": "%s: \"probe\" twin \"end\" ;\ntwin: \"a\" twin \"a\" | \"b\" ;\ntwin: \"a\" \"a\" ;\n",
	} {
		changed := withRules(file, rules)
		path := filepath.Join(b.TempDir(), "g.y")
		if err := os.WriteFile(path, []byte(changed.Text), 0o600); err != nil {
			b.Fatal(err)
		}
		b.Run(name, func(b *testing.B) {
			var ours, theirs time.Duration
			for b.Loop() {
				began := time.Now()
				r := deepen(b, run(b, changed, Options{}, nil))
				fixesOf(b, r, conflictsOf(r)[0])
				between := time.Now()
				_ = exec.Command("bison", "-fsyntax-only", "-Wnone", path).Run() // it fails on %expect 0
				ours, theirs = ours+between.Sub(began), theirs+time.Since(between)
			}
			b.ReportMetric(float64(ours.Milliseconds())/float64(b.N), "ms/lrls")
			b.ReportMetric(float64(ours)/float64(theirs), "times-bison")
		})
	}
}

// BenchmarkEdit times Run after an edit, beside the table alone.
func BenchmarkEdit(b *testing.B) {
	file := benchGrammar(b)
	saved := deepen(b, run(b, file, Options{}, nil))
	options, changed := Options{Baseline: saved.Baseline()}, withConflict(file)
	b.Run("table", func(b *testing.B) {
		for b.Loop() {
			if _, err := lr.Build(b.Context(), changed.Grammar, saved.Method); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("rule", func(b *testing.B) {
		for b.Loop() {
			run(b, changed, options, saved)
		}
	})
	previous, commented := run(b, changed, options, saved), changed.Reparse("/**/"+changed.Text)
	b.Run("comment", func(b *testing.B) {
		for b.Loop() {
			run(b, commented, options, previous)
		}
	})
}
