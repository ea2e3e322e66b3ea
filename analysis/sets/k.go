package sets

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"lrls/analysis/internal/stringset"
	"lrls/analysis/limit"
	"lrls/grammar"
)

// Strings is an immutable set of strings of at most k tokens; nil is empty. It
// can hold billions of them in a few bytes, so ask for its Len before All.
type Strings = stringset.Set

// K holds FIRST_k and FOLLOW_k (Knuth 1965). First, FirstOf and Follow are
// safe for concurrent use.
type K struct {
	sets  *Sets
	k     int
	first []*Strings // by symbol

	working  sync.Mutex
	store    *stringset.Store
	suffixes [][]*Strings // by rule, once asked for
	follow   *stringset.Flow
}

// ForK computes FIRST_k, and leaves FOLLOW_k until it is asked for. It fails
// with a *limit.Error or ctx's error.
func (s *Sets) ForK(ctx context.Context, k int) (*K, error) {
	return s.ForKIn(ctx, k, stringset.NewStore(s.g.Terminals, stringset.MaxSteps))
}

// ForKIn is ForK for an analysis that makes more sets in the same store.
//
// Deprecated: only for the packages of lrls, as it exposes an internal type.
func (s *Sets) ForKIn(ctx context.Context, k int, store *stringset.Store) (*K, error) {
	switch {
	case k < 1:
		return nil, fmt.Errorf("k is %d, and must be at least 1", k)
	case k > stringset.MaxK:
		return nil, &limit.Error{What: "tokens of lookahead", Max: stringset.MaxK}
	}
	sk := &K{sets: s, k: k, store: store, first: make([]*Strings, len(s.g.Symbols)), suffixes: make([][]*Strings, len(s.g.Rules))}
	sk.follow = stringset.NewFlow(store, sk.followEquations)
	if err := sk.findFirst(ctx); err != nil {
		return nil, err
	}
	return sk, nil
}

// First returns the first k tokens of each string that symbol derives.
func (sk *K) First(symbol grammar.SymbolID) *Strings { return sk.first[symbol] }

// FirstOf returns the first k tokens of each string that symbols derive. It
// fails only with a *limit.Error.
func (sk *K) FirstOf(symbols []grammar.SymbolID) (*Strings, error) {
	if slices.ContainsFunc(symbols, sk.sets.unproductive) {
		return nil, nil
	}
	sk.working.Lock()
	defer sk.working.Unlock()
	return sk.concat(symbols), sk.store.Err()
}

// Follow returns, by nonterminal, the next k tokens after it in each sentence,
// closed by $end where there are fewer. It fails with a *limit.Error or ctx's error.
func (sk *K) Follow(ctx context.Context) ([]*Strings, error) {
	sk.working.Lock()
	defer sk.working.Unlock()
	follow := make([]*Strings, len(sk.first))
	for symbol := sk.sets.g.Terminals; symbol < len(follow); symbol++ {
		var err error
		follow[symbol], err = sk.FollowUpTo(ctx, grammar.SymbolID(symbol), sk.k)
		if err != nil {
			return nil, err
		}
	}
	return follow, nil
}

// FollowUpTo returns FOLLOW_n of one nonterminal, for n ≤ k. It is for the
// owner of the store, as Suffixes is.
//
// Deprecated: only for the packages of lrls, as it exposes an internal type.
func (sk *K) FollowUpTo(ctx context.Context, symbol grammar.SymbolID, n int) (*Strings, error) {
	return sk.follow.Solve(ctx, stringset.Node(symbol), n)
}

// Suffixes returns FIRST_k of a useful rule's right side from each index on.
//
// Deprecated: only for the packages of lrls, as it exposes an internal type.
func (sk *K) Suffixes(r grammar.RuleID) []*Strings {
	if sk.suffixes[r] == nil {
		rhs := sk.sets.g.Rules[r].RHS
		suffixes := make([]*Strings, len(rhs)+1)
		suffixes[len(rhs)] = stringset.Epsilon
		for i, symbol := range slices.Backward(rhs) {
			suffixes[i] = sk.store.Concat(sk.first[symbol], suffixes[i+1], sk.k)
		}
		sk.suffixes[r] = suffixes
	}
	return sk.suffixes[r]
}

func (sk *K) followEquations(node stringset.Node, include func(*Strings, stringset.Node)) {
	g := sk.sets.g
	if grammar.SymbolID(node) == g.Accept() {
		include(sk.first[grammar.End], stringset.NoNode)
	}
	for _, use := range sk.sets.uses.of(grammar.SymbolID(node)) {
		if rule := &g.Rules[use.rule]; !rule.Useless {
			include(sk.Suffixes(use.rule)[use.index+1], stringset.Node(rule.LHS))
		}
	}
}

func (sk *K) concat(symbols []grammar.SymbolID) *Strings {
	sk.store.Spend(len(symbols))
	first := stringset.Epsilon
	for _, symbol := range symbols {
		first = sk.store.Concat(first, sk.first[symbol], sk.k)
	}
	return first
}

// findFirst goes round the nonterminals, the used before their users, until no
// set grows.
func (sk *K) findFirst(ctx context.Context) error {
	g := sk.sets.g
	for t := range grammar.SymbolID(g.Terminals) {
		sk.first[t] = sk.store.Token(t, sk.k)
	}
	rules, stale := make([][]grammar.RuleID, len(g.Symbols)), make([]bool, len(g.Symbols))
	for r, rule := range g.Rules {
		if !slices.ContainsFunc(rule.RHS, sk.sets.unproductive) {
			rules[rule.LHS], stale[rule.LHS] = append(rules[rule.LHS], grammar.RuleID(r)), true
		}
	}
	order := sk.sets.usedFirst()
	var parts []*Strings
	for grew := true; grew; {
		grew = false
		sk.store.Spend(len(order))
		for _, symbol := range order {
			if !stale[symbol] {
				continue
			}
			stale[symbol], parts = false, parts[:0]
			for _, r := range rules[symbol] {
				parts = append(parts, sk.concat(g.Rules[r].RHS))
			}
			if first := sk.store.UnionOf(parts); first != sk.first[symbol] {
				sk.first[symbol], grew = first, true
				for _, use := range sk.sets.uses.of(symbol) {
					stale[g.Rules[use.rule].LHS] = true
				}
			}
			if err := cmp.Or(sk.store.Err(), ctx.Err()); err != nil {
				return err
			}
		}
	}
	return nil
}
