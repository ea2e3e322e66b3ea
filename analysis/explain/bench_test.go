package explain_test

import (
	"slices"
	"testing"
	"time"

	"lrls/analysis/explain"
	"lrls/analysis/internal/grammartest"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// conflicting returns the table of a large grammar without its precedence.
func conflicting(b *testing.B) *lr.Table {
	g := *grammartest.Large(b)
	g.Rules = slices.Clone(g.Rules)
	for r := range g.Rules {
		g.Rules[r].Prec = grammar.NoSymbol
	}
	table, err := lr.Build(b.Context(), &g, lr.Method{Kind: lr.LALR, K: 1})
	if err != nil || len(table.Conflicts) == 0 {
		b.Skip("no conflicts to explain: ", err)
	}
	b.ReportAllocs()
	return table
}

// BenchmarkExamples times the first conflict after an edit, and each later one.
func BenchmarkExamples(b *testing.B) {
	table := conflicting(b)
	warm := explain.New(table)
	for name, explainer := range map[string]func() *explain.Explainer{
		"first": func() *explain.Explainer { return explain.New(table) },
		"later": func() *explain.Explainer { return warm },
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				e, c := explainer(), table.Conflicts[i*37%len(table.Conflicts)]
				for _, action := range c.Actions() {
					if _, err := e.Example(b.Context(), c, action); err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
}

func BenchmarkProofs(b *testing.B) {
	table := conflicting(b)
	for b.Loop() {
		proofs := explain.New(table).Prove(b.Context(), table.Conflicts, 2*time.Second)
		b.ReportMetric(float64(len(slices.DeleteFunc(proofs, func(p *explain.Proof) bool { return p == nil }))), "proofs")
	}
}
