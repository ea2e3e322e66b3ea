package automaton

import (
	"iter"
	"slices"

	"lrls/grammar"
)

// Predecessors walks an automaton backwards. A move that the members of a closure
// share is stored once, as it is in the automaton. Most of those lead to a
// keyword's state, from which nothing goes on and which is seldom asked about:
// they are not stored, but searched for.
type Predecessors struct {
	auto    *Automaton
	members [][]StateID
	latest  []int32 // by state: the head of its list in edges, or 0
	edges   []backEdge
	isLeaf  []bool // by state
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
	states := len(auto.States)
	p := &Predecessors{auto: auto, members: auto.Members(), latest: make([]int32, states), edges: make([]backEdge, 1, 4*states), isLeaf: make([]bool, states)}
	for s := range auto.States {
		p.isLeaf[s] = auto.States[s].IsLeaf()
	}
	add := func(from int32, transitions []Transition) {
		for _, t := range transitions {
			if t.Target != NoState && (from >= 0 || !p.isLeaf[t.Target]) {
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
		yieldMembers := func(closure int32) bool {
			return !slices.ContainsFunc(p.members[closure], func(member StateID) bool {
				return Find(p.auto.States[member].Own, symbol) < 0 && !yield(member)
			})
		}
		for e := p.latest[s]; e != 0; e = p.edges[e].next {
			if from := p.edges[e].from; from >= 0 && !yield(StateID(from)) || from < 0 && !yieldMembers(^from) {
				return
			}
		}
		// Only a move of a closure alone leads to an item that has read one symbol.
		if !p.isLeaf[s] || p.auto.Dot(p.auto.States[s].Kernel[0]) != 1 {
			return
		}
		for c := range p.auto.Closures {
			moves := p.auto.Closures[c].Moves
			if i := Find(moves, symbol); i >= 0 && moves[i].Target == s && !yieldMembers(int32(c)) {
				return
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
