package refactor

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"lrls/analysis/internal/edit"
	"lrls/grammar"
)

// BenchmarkAt moves the cursor over the mentions of the file that LRLS_BENCH_FILE
// names, or of a large made-up one.
func BenchmarkAt(b *testing.B) {
	var text strings.Builder
	if written, err := os.ReadFile(os.Getenv("LRLS_BENCH_FILE")); err == nil {
		text.Write(written)
	} else {
		text.WriteString("%%\n")
		for i := range 1000 {
			fmt.Fprintf(&text, "n%d: n%[1]d ',' n%d { $$ = f($1, $3); } | 'a' n%[2]d | 'a' | %%empty;\n", i, (i+1)%1000)
		}
	}
	f := grammar.Parse("large.y", text.String())
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		at := f.Mentions[i*7919%len(f.Mentions)].Span.Start
		At(f, edit.Between(at, at))
	}
}
