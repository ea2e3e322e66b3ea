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
	distance []sets.Cost
	members  [][]lr.StateID
	sources  []atomic.Pointer[[]lr.StateID] // by state, filled on demand
	openings sync.Map                       // token → map[grammar.SymbolID]sets.Opening
	owners   func() (from []int32, states []lr.StateID)
	debts    func() [][]debt
}

func newIndex(t *lr.Table) *index {
	auto := t.Automaton()
	ix := &index{
		g: t.Grammar, table: t, auto: auto, sets: t.Sets, first: t.Sets.First(), shortest: t.Sets.Shortest(),
		every: tokenset.Full(t.Grammar.Terminals), members: auto.Members(),
		sources: make([]atomic.Pointer[[]lr.StateID], len(auto.States)),
	}
	ix.owners, ix.debts = sync.OnceValues(ix.findOwners), sync.OnceValue(ix.findDebts)
	ix.findDistances()
	return ix
}

// findDistances only guides the searches, so one pass in breadth-first order,
// with each class's moves taken from its nearest members, is near enough.
func (ix *index) findDistances() {
	// Every edge into a state has the same symbol, so the nearest source decides.
	nearest := slices.Repeat([]sets.Cost{sets.NoCost}, len(ix.auto.States))
	classDistance := slices.Repeat([]sets.Cost{sets.NoCost}, len(ix.auto.Classes))
	ix.distance = make([]sets.Cost, len(nearest))
	for s := range ix.auto.States {
		state := &ix.auto.States[s]
		if s > 0 {
			cost := ix.shortest.Cost(ix.auto.Entering(lr.StateID(s)))
			ix.distance[s] = min(sets.Sum(nearest[s], cost), sets.NoCost/(2*haste))
		}
		distance := ix.distance[s]
		for _, own := range state.Own {
			nearest[own.Target] = min(nearest[own.Target], distance)
		}
		if distance < classDistance[state.Class] {
			classDistance[state.Class] = distance
			for _, move := range ix.auto.Classes[state.Class].Moves {
				if move.Target != lr.NoState {
					nearest[move.Target] = min(nearest[move.Target], distance)
				}
			}
		}
	}
}

// findOwners lists, by target, the states that have a transition of their own to it.
func (ix *index) findOwners() (from []int32, states []lr.StateID) {
	from = make([]int32, len(ix.auto.States)+2)
	for s := range ix.auto.States {
		for _, own := range ix.auto.States[s].Own {
			from[own.Target+2]++
		}
	}
	for i := 1; i < len(from); i++ {
		from[i] += from[i-1]
	}
	states = make([]lr.StateID, from[len(from)-1])
	for s := range ix.auto.States {
		for _, own := range ix.auto.States[s].Own {
			states[from[own.Target+1]] = lr.StateID(s)
			from[own.Target+1]++
		}
	}
	return from, states
}

// predecessors returns the states with a transition to s, nearest the start first.
func (ix *index) predecessors(s lr.StateID) []lr.StateID {
	if known := ix.sources[s].Load(); known != nil {
		return *known
	}
	from, owners := ix.owners()
	found := slices.Clone(owners[from[s]:from[s+1]])
	if ix.fromClosureAlone(s) {
		symbol := ix.auto.Entering(s)
		for c := range ix.auto.Classes {
			moves := ix.auto.Classes[c].Moves
			if i := automaton.Find(moves, symbol); i < 0 || moves[i].Target != s {
				continue
			}
			for _, member := range ix.members[c] {
				if automaton.Find(ix.auto.States[member].Own, symbol) < 0 {
					found = append(found, member)
				}
			}
		}
	}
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

// appendItemsBefore appends the items of a state that have symbol after the dot.
func (ix *index) appendItemsBefore(items []automaton.Item, s lr.StateID, symbol grammar.SymbolID) []automaton.Item {
	if target := ix.auto.Goto(s, symbol); target != lr.NoState {
		for _, item := range ix.auto.States[target].Kernel {
			items = append(items, item-1)
		}
	}
	return items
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

// solidCost estimates the cost of symbols when they yield a first token among next.
func (ix *index) solidCost(symbols []grammar.SymbolID, next tokenset.Set) sets.Cost {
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
