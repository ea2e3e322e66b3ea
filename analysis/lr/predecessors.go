package lr

import (
	"iter"
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/grammar"
)

// predecessors walks an automaton backwards. A move that the members of a class
// share is stored once, as it is in the automaton.
type predecessors struct {
	auto    *automaton.Automaton
	members [][]StateID
	latest  []int32 // by state: the head of its list in edges, or 0
	edges   []backEdge
}

type backEdge struct {
	from int32 // a state, or the complement of a class
	next int32
}

func newPredecessors(auto *automaton.Automaton) *predecessors {
	edges := 1
	for c := range auto.Classes {
		edges += len(auto.Classes[c].Moves)
	}
	for s := range auto.States {
		edges += len(auto.States[s].Own)
	}
	p := &predecessors{auto: auto, members: auto.Members(), latest: make([]int32, len(auto.States)), edges: make([]backEdge, 1, edges)}
	add := func(from int32, transitions []automaton.Transition) {
		for _, t := range transitions {
			if t.Target != NoState {
				p.edges = append(p.edges, backEdge{from, p.latest[t.Target]})
				p.latest[t.Target] = int32(len(p.edges) - 1)
			}
		}
	}
	for c := len(auto.Classes) - 1; c >= 0; c-- {
		add(^int32(c), auto.Classes[c].Moves)
	}
	for s := len(auto.States) - 1; s >= 0; s-- {
		add(int32(s), auto.States[s].Own)
	}
	return p
}

// of yields the states that have a transition to s.
func (p *predecessors) of(s StateID) iter.Seq[StateID] {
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
				if automaton.Find(p.auto.States[member].Own, symbol) < 0 && !yield(member) {
					return
				}
			}
		}
	}
}

// kernelIndex returns the place of an item in the kernel of s, or -1 if it is
// in the closure.
func kernelIndex(auto *automaton.Automaton, s StateID, item automaton.Item) int {
	if i, found := slices.BinarySearch(auto.States[s].Kernel, item); found {
		return i
	}
	return -1
}

// itemsBefore yields the items of s that have symbol after the dot, the kernel's first.
func itemsBefore(auto *automaton.Automaton, s StateID, symbol grammar.SymbolID) iter.Seq[automaton.Item] {
	return func(yield func(automaton.Item) bool) {
		for _, item := range auto.States[s].Kernel {
			if auto.Next[item] == symbol && !yield(item) {
				return
			}
		}
		class := auto.ClassOf(s)
		if move := automaton.Find(class.Moves, symbol); move >= 0 {
			for _, advanced := range class.Advanced(move) {
				if !yield(advanced - 1) {
					return
				}
			}
		}
	}
}
