package explain

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/tokenset"
	"lrls/analysis/lr"
	"lrls/analysis/sets"
	"lrls/grammar"
)

// index is what all searches on one table share: chiefly, the automaton backwards.
type index struct {
	g        *grammar.Grammar
	table    *lr.Table
	auto     *automaton.Automaton
	sets     *sets.Sets
	first    []tokenset.Set
	shortest *sets.Shortest
	every    tokenset.Set

	// distance is, by state, about the cost of the cheapest input that reaches it.
	distance   []sets.Cost
	back       *automaton.Predecessors
	sources    []atomic.Pointer[[]lr.StateID] // by state, filled on demand
	openings   sync.Map                       // token → map[grammar.SymbolID]sets.Opening
	remainders func() [][]remainder
}

func newIndex(t *lr.Table) *index {
	auto := t.Automaton()
	ix := &index{
		g: t.Grammar, table: t, auto: auto, sets: t.Sets, first: t.Sets.First(), shortest: t.Sets.Shortest(),
		every: tokenset.Full(t.Grammar.Terminals), back: auto.Predecessors(),
		sources: make([]atomic.Pointer[[]lr.StateID], len(auto.States)),
	}
	ix.remainders = sync.OnceValue(ix.findRemainders)
	ix.findDistances()
	return ix
}

// findDistances only guides the searches, so one pass in breadth-first order,
// with each closure's moves taken from its nearest members, is near enough.
func (ix *index) findDistances() {
	// Every edge into a state has the same symbol, so the nearest source decides.
	nearest := slices.Repeat([]sets.Cost{sets.NoCost}, len(ix.auto.States))
	closureDistance := slices.Repeat([]sets.Cost{sets.NoCost}, len(ix.auto.Closures))
	ix.distance = make([]sets.Cost, len(nearest))
	for s := range ix.auto.States {
		state := &ix.auto.States[s]
		if s > 0 {
			cost := ix.shortest.Cost(ix.auto.Entering(lr.StateID(s)))
			ix.distance[s] = min(sets.Sum(nearest[s], cost), sets.NoCost/(2*distanceWeight))
		}
		distance := ix.distance[s]
		for _, own := range state.Own {
			nearest[own.Target] = min(nearest[own.Target], distance)
		}
		if distance < closureDistance[state.Closure] {
			closureDistance[state.Closure] = distance
			for _, move := range ix.auto.Closures[state.Closure].Moves {
				if move.Target != lr.NoState {
					nearest[move.Target] = min(nearest[move.Target], distance)
				}
			}
		}
	}
}

// predecessors returns the states with a transition to s, nearest the start first.
func (ix *index) predecessors(s lr.StateID) []lr.StateID {
	if known := ix.sources[s].Load(); known != nil {
		return *known
	}
	found := slices.Collect(ix.back.Of(s))
	slices.SortFunc(found, func(a, b lr.StateID) int {
		return cmp.Or(cmp.Compare(ix.distance[a], ix.distance[b]), cmp.Compare(a, b))
	})
	ix.sources[s].Store(&found)
	return found
}

// fromClosureAlone reports whether every kernel item of s has just left a closure.
func (ix *index) fromClosureAlone(s lr.StateID) bool {
	return !slices.ContainsFunc(ix.auto.States[s].Kernel, func(item automaton.Item) bool { return ix.auto.Dot(item) != 1 })
}

// opening returns how symbol most cheaply begins with a token of next. It knows
// only when next leaves one token of several; otherwise the shortest derivation
// is as good a guess as any.
func (ix *index) opening(symbol grammar.SymbolID, next tokenset.Set) sets.Opening {
	token, alone := ix.first[symbol].Only(next)
	if !alone || ix.first[symbol].Len() == 1 && !ix.sets.Nullable(symbol) {
		return sets.Opening{Cost: ix.shortest.Cost(symbol), Rule: ix.shortest.Rule(symbol)}
	}
	known, found := ix.openings.Load(token)
	if !found {
		known, _ = ix.openings.LoadOrStore(token, ix.shortest.Openings(token))
	}
	return known.(map[grammar.SymbolID]sets.Opening)[symbol]
}

// nonEmptyCost estimates the cost of symbols when they yield a first token among next.
func (ix *index) nonEmptyCost(symbols []grammar.SymbolID, next tokenset.Set) sets.Cost {
	best := sets.NoCost
	for i, symbol := range symbols {
		if ix.first[symbol].Meets(next) {
			others := sets.Sum(ix.shortest.Cost(symbols[:i]...), ix.shortest.Cost(symbols[i+1:]...))
			best = min(best, sets.Sum(others, max(ix.opening(symbol, next).Cost, sets.TokenCost)))
		}
		if !ix.sets.Nullable(symbol) {
			break
		}
	}
	return best
}

// emptyCost returns the cost of symbols when they yield nothing.
func (ix *index) emptyCost(symbols []grammar.SymbolID) sets.Cost {
	for _, symbol := range symbols {
		if !ix.sets.Nullable(symbol) {
			return sets.NoCost
		}
	}
	return ix.shortest.Cost(symbols...)
}
