package check

import (
	"fmt"
	"os"
	"strings"
	"testing"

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
	group := f.Groups[len(f.Groups)/2]
	rules := f.Grammar.Symbols[group.LHS].Name + ": \"probe\" | twin ;\ntwin: \"probe\" ;\n"
	return f.Reparse(f.Text[:group.Span.Start] + rules + f.Text[group.Span.Start:])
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
