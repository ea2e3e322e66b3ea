package automaton

import (
	"iter"
	"slices"

	"lrls/grammar"
)

// Predecessors walks an automaton backwards. A move that the members of a closure
// share is stored once, as it is in the automaton.
type Predecessors struct {
	auto    *Automaton
	members [][]StateID
	latest  []int32 // by state: the head of its list in edges, or 0
	edges   []backEdge
}

type backEdge struct {
	from int32 // a state, or the complement of a closure
	next int32
}

// Predecessors indexes the transitions by their targets.
func (a *Automaton) Predecessors() *Predecessors {
	if a.back != nil {
		return a.back()
	}
	return newPredecessors(a)
}

func newPredecessors(auto *Automaton) *Predecessors {
	edges := 1
	for c := range auto.Closures {
		edges += len(auto.Closures[c].Moves)
	}
	for s := range auto.States {
		edges += len(auto.States[s].Own)
	}
	p := &Predecessors{auto: auto, members: auto.Members(), latest: make([]int32, len(auto.States)), edges: make([]backEdge, 1, edges)}
	add := func(from int32, transitions []Transition) {
		for _, t := range transitions {
			if t.Target != NoState {
				p.edges = append(p.edges, backEdge{from, p.latest[t.Target]})
				p.latest[t.Target] = int32(len(p.edges) - 1)
			}
		}
	}
	for c := len(auto.Closures) - 1; c >= 0; c-- {
		add(^int32(c), auto.Closures[c].Moves)
	}
	for s := len(auto.States) - 1; s >= 0; s-- {
		add(int32(s), auto.States[s].Own)
	}
	return p
}

// Of yields the states that have a transition to s.
func (p *Predecessors) Of(s StateID) iter.Seq[StateID] {
	return func(yield func(StateID) bool) {
		symbol := p.auto.Entering(s)
		for e := p.latest[s]; e != 0; e = p.edges[e].next {
			from := p.edges[e].from
			if from >= 0 {
				if !yield(StateID(from)) {
					return
				}
				continue
			}
			for _, member := range p.members[^from] {
				if Find(p.auto.States[member].Own, symbol) < 0 && !yield(member) {
					return
				}
			}
		}
	}
}

// KernelIndex returns the place of an item in the kernel of s, or -1 if it is
// in the closure.
func (a *Automaton) KernelIndex(s StateID, item Item) int {
	if i, found := slices.BinarySearch(a.States[s].Kernel, item); found {
		return i
	}
	return -1
}

// ItemsBefore yields the items of s that have symbol after the dot, the kernel's first.
func (a *Automaton) ItemsBefore(s StateID, symbol grammar.SymbolID) iter.Seq[Item] {
	return func(yield func(Item) bool) {
		for _, item := range a.States[s].Kernel {
			if a.Next[item] == symbol && !yield(item) {
				return
			}
		}
		closure := a.ClosureOf(s)
		if move := Find(closure.Moves, symbol); move >= 0 {
			for _, advanced := range closure.Advanced(move) {
				if !yield(advanced - 1) {
					return
				}
			}
		}
	}
}
