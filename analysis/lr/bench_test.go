package lr

import (
	"testing"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/grammartest"
	"lrls/analysis/sets"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// BenchmarkPhase times the parts of an LALR(1) table, on a generated grammar or
// on the file that $LRLS_BENCH_FILE names.
func BenchmarkPhase(b *testing.B) {
	g, ctx := grammartest.Large(b), b.Context()
	t := &Table{Grammar: g, Sets: must(sets.New(g)), auto: must(automaton.Build(ctx, g))}
	solve := func() *lookaheadGraph {
		graph := must(newLookaheadGraph(ctx, t.auto, t.Sets))
		for s := range StateID(len(t.auto.States)) {
			for _, r := range t.auto.States[s].Reductions {
				if t.auto.Inadequate(s) {
					graph.lookaheads(s, t.auto.Complete(r))
				}
			}
		}
		return graph
	}
	solved := solve()
	measure(b, "sets", func() { must(sets.New(g)) })
	measure(b, "automaton", func() { must(automaton.Build(ctx, g)) })
	measure(b, "lookaheads", func() { solve().flow.Release() })
	measure(b, "conflicts", func() { must(0, t.settle(solved.lookaheads)) })
}

// BenchmarkBuild times whole tables.
func BenchmarkBuild(b *testing.B) {
	g := grammartest.Large(b)
	for _, method := range []Method{{Kind: SLR, K: 1}, {Kind: LALR, K: 1}, {Kind: IELR, K: 1}, {Kind: LALR, K: 2}, {Kind: LALR, K: 3}, {Kind: Canonical, K: 1}} {
		b.Run(method.Flag(), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Build(b.Context(), g, method); err != nil {
					b.Skip(err)
				}
			}
		})
	}
}

func measure(b *testing.B, name string, phase func()) {
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			phase()
		}
	})
}
