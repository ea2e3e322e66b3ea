package compare

import (
	"cmp"
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/queue"
	"lrls/analysis/lr"
	"lrls/analysis/sets"
	"lrls/grammar"
)

// routes knows the cheapest way into each state and out of each stack. It is
// filled in when first used.
type routes struct {
	table    *lr.Table
	back     *automaton.Predecessors
	distance []sets.Cost
	via      []lr.StateID
	sources  map[lr.StateID][]lr.StateID
}

// find is Dijkstra's algorithm. States with one closure share its moves, so the
// nearest one that can take a move is the only one that tries.
func (r *routes) find() {
	auto, shortest := r.table.Automaton(), r.table.Sets.Shortest()
	r.back, r.sources = auto.Predecessors(), map[lr.StateID][]lr.StateID{}
	r.distance = slices.Repeat([]sets.Cost{sets.NoCost}, len(auto.States))
	r.via = make([]lr.StateID, len(auto.States))
	untaken := make([][]automaton.Transition, len(auto.Closures))
	for c := range auto.Closures {
		untaken[c] = auto.Closures[c].Moves
	}
	var ready queue.Queue[lr.StateID]
	r.distance[0] = 0
	ready.Push(0, 0)
	for ready.Len() > 0 {
		s, distance := ready.Pop()
		if distance != r.distance[s] {
			continue
		}
		take := func(move automaton.Transition) bool {
			if r.table.ShiftRemoved(s, move.Symbol) {
				return false
			}
			if cost := sets.Sum(distance, shortest.Cost(move.Symbol)); cost < r.distance[move.Target] {
				r.distance[move.Target], r.via[move.Target] = cost, s
				ready.Push(cost, move.Target)
			}
			return true
		}
		state := &auto.States[s]
		var left []automaton.Transition
		for _, move := range untaken[state.Closure] {
			if move.Target != lr.NoState && (automaton.Find(state.Own, move.Symbol) >= 0 || !take(move)) {
				left = append(left, move)
			}
		}
		untaken[state.Closure] = left
		for _, own := range state.Own {
			take(own)
		}
	}
}

// reach reports whether any input leads to a state. Some generators count the
// conflicts of those that precedence cut off. It comes before the other methods.
func (r *routes) reach(s lr.StateID) bool {
	if r.back == nil {
		r.find()
	}
	return r.distance[s] != sets.NoCost
}

// before returns the states that an input can pass just before s, nearest the start first.
func (r *routes) before(s lr.StateID) []lr.StateID {
	sources, known := r.sources[s]
	if known {
		return sources
	}
	symbol := r.table.Entering(s)
	for source := range r.back.Of(s) {
		if r.distance[source] != sets.NoCost && !r.table.ShiftRemoved(source, symbol) {
			sources = append(sources, source)
		}
	}
	slices.SortFunc(sources, func(a, b lr.StateID) int { return cmp.Or(cmp.Compare(r.distance[a], r.distance[b]), cmp.Compare(a, b)) })
	r.sources[s] = sources
	return sources
}

// below returns the cheapest stack under a state, bottom first.
func (r *routes) below(s lr.StateID) []lr.StateID {
	var stack []lr.StateID
	for s != 0 {
		s = r.via[s]
		stack = append(stack, s)
	}
	slices.Reverse(stack)
	return stack
}

// finish returns the cheapest symbols that complete every rule which a stack has begun.
func (r *routes) finish(stack []lr.StateID) []grammar.SymbolID {
	type place struct {
		height int // of the stack under top
		top    lr.StateID
	}
	type path struct {
		place
		symbols []grammar.SymbolID
		done    bool
	}
	auto, shortest := r.table.Automaton(), r.table.Sets.Shortest()
	seen := map[place]bool{}
	var ready queue.Queue[path]
	ready.Push(0, path{place: place{len(stack) - 1, stack[len(stack)-1]}})
	for ready.Len() > 0 {
		at, cost := ready.Pop()
		if at.done {
			return at.symbols
		}
		if seen[at.place] {
			continue
		}
		seen[at.place] = true
		for _, item := range auto.States[at.top].Kernel {
			next := path{symbols: slices.Concat(at.symbols, auto.Rest(item)), done: auto.LHS(item) == auto.Grammar.Accept()}
			if !next.done {
				next.height = at.height - auto.Dot(item) + 1
				next.top = auto.Goto(stack[next.height-1], auto.LHS(item))
			}
			ready.Push(sets.Sum(cost, shortest.Cost(auto.Rest(item)...)), next)
		}
	}
	return nil
}
