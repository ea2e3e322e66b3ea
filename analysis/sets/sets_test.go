package sets_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	gt "lrls/analysis/internal/grammartest"
	"lrls/analysis/internal/tokenset"
	"lrls/analysis/limit"
	"lrls/analysis/sets"
	"lrls/grammar"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func words(set *sets.Strings) (all []string) {
	for tokens := range set.All() {
		all = append(all, gt.Word(tokens))
	}
	return all
}

func tokenWords(set tokenset.Set, nullable bool) (all []string) {
	if nullable {
		all = append(all, "")
	}
	for token := range set.All() {
		all = append(all, gt.Word([]grammar.SymbolID{token}))
	}
	return all
}

func TestSetsEqualTheirDefinitions(t *testing.T) {
	round := 0
	for sample := range gt.Samples(150) {
		g := gt.BNF(t, sample.BNF())
		round++
		if round%2 == 0 {
			g = gt.Read(t, "g.y", sample.Write(grammar.Bison))
		}
		check := func(what string, got []string, want gt.Words) {
			if !slices.Equal(got, want.Sorted()) {
				t.Fatalf("%s is %q, want %q, in\n%s", what, got, want.Sorted(), sample.BNF())
			}
		}
		facts := must(sets.New(g))
		for k := 1; k <= 3; k++ {
			deep, naive := must(facts.ForK(t.Context(), k)), gt.NewNaive(g, k)
			follow := must(deep.Follow(t.Context()))
			for _, rule := range g.Rules {
				if rule.Useless {
					continue
				}
				a, name := rule.LHS, fmt.Sprintf("_%d(%s)", k, g.Symbols[rule.LHS].Name)
				check("FIRST"+name, words(deep.First(a)), naive.First[a])
				check("FOLLOW"+name, words(follow[a]), naive.Follow[a])
				check("FIRST of a rule"+name, words(must(deep.FirstOf(rule.RHS))), naive.FirstOf(rule.RHS, gt.Words{"": true}))
				if follow[a].Len() != len(naive.Follow[a]) {
					t.Fatalf("FOLLOW%s has the length %d in\n%s", name, follow[a].Len(), sample.BNF())
				}
				if k == 1 {
					check("FIRST", tokenWords(facts.First()[a], facts.Nullable(a)), naive.First[a])
					check("FOLLOW", tokenWords(must(facts.Follow())[a], false), naive.Follow[a])
				}
			}
		}
	}
}

func TestUselessNonterminals(t *testing.T) {
	g := grammar.Parse("g.bnf", "S -> a | b Endless\nEndless -> c c Endless\nUnused -> d S").Grammar
	deep := must(must(sets.New(g)).ForK(t.Context(), 2))
	for name, want := range map[string]int{"S": 1, "Endless": 0, "Unused": 1} {
		if got := deep.First(gt.Symbol(t, g, name)).Len(); got != want {
			t.Errorf("FIRST_2(%s) has %d strings, want %d", name, got, want)
		}
	}
	if first := must(deep.FirstOf(g.Rules[3].RHS)); first != nil {
		t.Errorf("a rule that derives nothing begins with %q", words(first))
	}
}

func TestHugeSetsAreCounted(t *testing.T) {
	g := gt.BNF(t, "S -> D S | ε; D -> a | b | c | d | e | f | g | h | i | j")
	for k, want := range map[int]int{9: 1_111_111_111, 30: math.MaxInt} {
		if got := must(must(sets.New(g)).ForK(t.Context(), k)).First(g.Start).Len(); got != want {
			t.Errorf("FIRST_%d has %d strings, want %d", k, got, want)
		}
	}
}

func TestForKStops(t *testing.T) {
	facts := must(sets.New(gt.BNF(t, "S -> a S a | b S b | ε")))
	if _, err := facts.ForK(t.Context(), 0); err == nil {
		t.Error("k may be 0")
	}
	if _, err := facts.ForK(t.Context(), 1001); !errors.As(err, new(*limit.Error)) {
		t.Errorf("k = 1001 gives %v", err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := facts.ForK(cancelled, 2); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled context gives %v", err)
	}
}

func TestShortestSentence(t *testing.T) {
	g := gt.Read(t, "g.y", "%token A B\n%%\ns: error | long | A opt B; long: A A A; opt: B | %empty;")
	shortest := must(sets.New(g)).Shortest()
	for most, want := range map[int]string{5: "A B true", 1: "A false"} {
		if tokens, whole := shortest.Sentence([]grammar.SymbolID{g.Start}, most); fmt.Sprint(g.Spell(tokens), " ", whole) != want {
			t.Errorf("up to %d tokens: got %q, %t, want %s", most, g.Spell(tokens), whole, want)
		}
	}
}

func TestLongChain(t *testing.T) {
	g := gt.BNF(t, "S -> N0 z; "+gt.Chain(100_000, "a | ε"))
	facts, last := must(sets.New(g)), gt.Symbol(t, g, "N100000")
	deep := must(facts.ForK(t.Context(), 2))
	if first := deep.First(g.Start); first.Len() != 2 || !facts.Nullable(gt.Symbol(t, g, "N0")) {
		t.Errorf("FIRST_2 of the start is %q", words(first))
	}
	if follow := must(deep.Follow(t.Context()))[last]; g.Spell(follow.Least()) != "z $end" || must(facts.Follow())[last].Len() != 1 {
		t.Errorf("FOLLOW_2 of the end is %q", words(follow))
	}
}

func BenchmarkForK(b *testing.B) {
	facts := must(sets.New(gt.Large(b)))
	for k := 1; k <= 3; k++ {
		b.Run(fmt.Sprint(k), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				must(must(facts.ForK(b.Context(), k)).Follow(b.Context()))
			}
		})
	}
}

func TestSentencesAgreeWithSentence(t *testing.T) {
	for sample := range gt.Samples(100) {
		g := gt.Read(t, "g.bnf", sample.BNF())
		facts, err := sets.New(g)
		if err != nil {
			t.Fatal(err)
		}
		for symbol, got := range facts.Shortest().Sentences(2)[g.Terminals:] {
			if want, _ := facts.Shortest().Sentence([]grammar.SymbolID{grammar.SymbolID(g.Terminals + symbol)}, 2); !slices.Equal(got, want) {
				t.Errorf("%s\nnonterminal %d: got %v, want %v", sample.BNF(), symbol, got, want)
			}
		}
	}
}
