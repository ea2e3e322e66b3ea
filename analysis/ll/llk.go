package ll

import (
	"cmp"
	"context"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/stringset"
	"lrls/analysis/sets"
	"lrls/grammar"
)

// placeSteps is the price of keeping a place, in the steps of a store.
const placeSteps = 12

// place is a nonterminal with what may follow it in one left-sentential form.
type place struct {
	nonterminal grammar.SymbolID
	follow      *sets.Strings
}

type tester struct {
	items *automaton.Items
	store *stringset.Store
	sets  *sets.K
	k     int
}

// FindConflict returns a conflict that keeps g from being LL(k), or nil if it is
// LL(k). This is the full definition, in which the parser knows where the
// nonterminal stands (Aho and Ullman 1972), not the strong one, which has only
// FOLLOW_k. It fails with a *limit.Error or ctx's error.
func FindConflict(ctx context.Context, g *grammar.Grammar, k int) (*Conflict, error) {
	facts, err := sets.New(g)
	if err != nil {
		return nil, err
	}
	t := &tester{items: automaton.NewItems(g), store: stringset.NewStore(g.Terminals, stringset.MaxSteps), k: k}
	t.sets, err = facts.ForKIn(ctx, k, t.store)
	if err != nil {
		return nil, err
	}
	follow, err := t.sets.Follow(ctx)
	if err != nil {
		return nil, err
	}
	// A nonterminal that FOLLOW_k serves is served in each of its places.
	strong := true
	for symbol := g.Terminals; symbol < len(g.Symbols) && strong; symbol++ {
		conflict := t.conflictAt(place{grammar.SymbolID(symbol), follow[symbol]})
		strong = conflict == nil
		if !strong && k == 1 {
			return conflict, t.store.Err()
		}
	}
	if strong {
		return nil, t.store.Err()
	}
	return t.searchPlaces(ctx, place{g.Accept(), follow[g.Accept()]})
}

// searchPlaces tests each place that a leftmost derivation reaches.
func (t *tester) searchPlaces(ctx context.Context, start place) (*Conflict, error) {
	g := t.items.Grammar
	seen := map[place]bool{start: true}
	for todo := []place{start}; len(todo) > 0; todo = todo[1:] {
		at := todo[0]
		conflict := t.conflictAt(at)
		if err := cmp.Or(t.store.Err(), ctx.Err()); err != nil {
			return nil, err
		}
		if conflict != nil {
			return conflict, nil
		}
		for _, r := range t.items.RulesOf(at.nonterminal) {
			t.store.Spend(len(g.Rules[r].RHS))
			for i, symbol := range g.Rules[r].RHS {
				if g.IsTerminal(symbol) {
					continue
				}
				if next := (place{symbol, t.store.Concat(t.sets.Suffixes(r)[i+1], at.follow, t.k)}); !seen[next] {
					seen[next], todo = true, append(todo, next)
					t.store.Spend(placeSteps)
				}
			}
		}
	}
	return nil, t.store.Err()
}

func (t *tester) conflictAt(at place) *Conflict {
	rules := t.items.RulesOf(at.nonterminal)
	predicts := func(r grammar.RuleID) *sets.Strings { return t.store.Concat(t.sets.Suffixes(r)[0], at.follow, t.k) }
	var earlier *sets.Strings
	for _, r := range rules {
		own := predicts(r)
		if shared := t.store.Intersect(earlier, own); shared != nil {
			conflict := &Conflict{Nonterminal: at.nonterminal, Lookahead: shared.Least()}
			for _, rival := range rules {
				if predicts(rival).Begins(conflict.Lookahead) {
					conflict.Rules = append(conflict.Rules, rival)
				}
			}
			return conflict
		}
		earlier = t.store.Union(earlier, own)
	}
	return nil
}
