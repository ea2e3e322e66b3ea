package trial_test

import (
	"context"
	"slices"
	"testing"

	gt "lrls/analysis/internal/grammartest"
	"lrls/analysis/internal/trial"
	"lrls/analysis/limit"
	"lrls/analysis/lr"
	"lrls/grammar"
)

func tooLarge(context.Context, *grammar.Grammar, lr.Method, int) (*trial.Draft, error) {
	return nil, &limit.Error{What: "anything"}
}

func TestProbeAgreesWithTheTables(t *testing.T) {
	const maxK = 3
	texts := []string{"S -> l X m l | l Y m r | r X m r | r Y m l\nX -> x\nY -> x"}
	for sample := range gt.Samples(120) {
		texts = append(texts, sample.BNF())
	}
	found := map[lr.Method]int{}
	for _, text := range texts {
		g, tables := gt.Read(t, "g.bnf", text), map[lr.Method]*lr.Table{}
		tableOf := func(m lr.Method) *lr.Table {
			if tables[m] == nil {
				table, err := lr.Build(t.Context(), g, m)
				if err != nil {
					t.Fatal(err)
				}
				tables[m] = table
			}
			return tables[m]
		}
		from := tableOf(lr.Method{Kind: lr.LALR, K: 1})
		remedies, _ := trial.Remedies(t.Context(), tooLarge, from.Automaton(), from.Method, from.Conflicts, maxK)
		for i, c := range from.Conflicts {
			core, _ := from.Items(c.State)
			keeps := func(m lr.Method) bool {
				return slices.ContainsFunc(tableOf(m).Conflicts, func(other lr.Conflict) bool {
					kernel, _ := tableOf(m).Items(other.State)
					return other.Lookahead[0] == c.Lookahead[0] && slices.Equal(kernel, core)
				})
			}
			enough := remedies[i].Enough
			found[enough]++
			weaker := lr.Method{Kind: lr.LALR, K: maxK}
			if enough.Kind == lr.LALR {
				weaker.K = enough.K - 1
			}
			if enough.K > 0 && (keeps(enough) || !keeps(weaker)) {
				t.Fatalf("%v is said to need %v in\n%s", c, enough, text)
			}
			if enough.K == 0 && !keeps(weaker) {
				found[lr.Method{K: -1}]++ // a run of empty rules can use up a probe
			}
		}
	}
	if len(found) < 4 || found[lr.Method{K: -1}] > found[lr.Method{Kind: lr.LALR, K: 2}]/5 {
		t.Errorf("conflicts by the method that is enough: %v", found)
	}
}
