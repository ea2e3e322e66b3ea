package automaton

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"lrls/grammar"
)

// listGrammar mixes long lists with short ones, over tokens that they share.
func listGrammar(r *rand.Rand) string {
	const nonterminals, tokens = 6, 30
	symbol := func() string {
		if r.IntN(5) == 0 {
			return fmt.Sprint("n", r.IntN(nonterminals))
		}
		return fmt.Sprint("t", r.IntN(tokens))
	}
	var text strings.Builder
	for n := range nonterminals {
		fmt.Fprintf(&text, "n%d -> t0", n)
		for range []int{1, 3, leastLong, 2 * leastLong}[r.IntN(4)] {
			text.WriteString(" | " + symbol())
			if r.IntN(3) == 0 {
				text.WriteString(" " + symbol())
			}
		}
		text.WriteString("\n")
	}
	return text.String()
}

func TestTransitionsAdvanceTheItems(t *testing.T) {
	for seed := range uint64(100) {
		text := listGrammar(rand.New(rand.NewPCG(seed, 1)))
		a, err := Build(t.Context(), grammar.Parse("g.bnf", text).Grammar)
		if err != nil {
			t.Fatal(err)
		}
		for s := range StateID(len(a.States)) {
			want := map[grammar.SymbolID][]Item{}
			for _, item := range slices.Sorted(slices.Values(slices.Concat(a.States[s].Kernel, a.Closure(s)))) {
				if symbol := a.Next[item]; symbol != grammar.NoSymbol {
					want[symbol] = append(want[symbol], item+1)
				}
			}
			for symbol, target := range a.Transitions(s) {
				inTokens := a.ClosureOf(s).Tokens.Has(symbol)
				if !slices.Equal(a.States[target].Kernel, want[symbol]) || inTokens != (a.Grammar.IsTerminal(symbol) && Find(a.ClosureOf(s).Moves, symbol) >= 0) {
					t.Fatalf("state %d on %d has the kernel %v, want %v, in\n%s", s, symbol, a.States[target].Kernel, want[symbol], text)
				}
				delete(want, symbol)
			}
			if len(want) > 0 {
				t.Fatalf("state %d lacks the moves %v, in\n%s", s, want, text)
			}
		}
	}
}
