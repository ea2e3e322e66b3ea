package lr

import (
	"context"
	"slices"
	"sort"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/stringset"
	"lrls/grammar"
)

// stringGraph gives the LALR(k) lookaheads (Kristensen and Madsen 1981): what
// follows an item on any path to its state. It has a node for each kernel item
// and each nonterminal of each state's closure, but its edges are never stored,
// and only the part that a question depends on is walked.
type stringGraph struct {
	*kSets
	auto  *automaton.Automaton
	back  *automaton.Predecessors
	first []stringset.Node             // by state: its first node
	slots []map[grammar.SymbolID]int32 // by closure, once asked for
	flow  *stringset.Flow
}

func newStringGraph(d *kSets, auto *automaton.Automaton) *stringGraph {
	sg := &stringGraph{
		kSets: d, auto: auto, back: auto.Predecessors(),
		first: make([]stringset.Node, len(auto.States)+1), slots: make([]map[grammar.SymbolID]int32, len(auto.Closures)),
	}
	for s, state := range auto.States {
		sg.first[s+1] = sg.first[s] + stringset.Node(len(state.Kernel)+len(auto.Closures[state.Closure].Nonterminals))
	}
	sg.flow = stringset.NewFlow(d.store, sg.Equations)
	return sg
}

func (sg *stringGraph) Solve(ctx context.Context, node stringset.Node, n int) (*stringset.Set, error) {
	return sg.flow.Solve(ctx, node, n)
}

func (sg *stringGraph) Predecessors() *automaton.Predecessors { return sg.back }

// Node returns the node of the lookaheads of an item.
func (sg *stringGraph) Node(s StateID, item automaton.Item) stringset.Node {
	state := &sg.auto.States[s]
	if i, inKernel := slices.BinarySearch(state.Kernel, item); inKernel {
		return sg.first[s] + stringset.Node(i)
	}
	if sg.slots[state.Closure] == nil {
		sg.slots[state.Closure] = slotsOf(sg.auto.ClosureOf(s))
		sg.store.Spend(3 * len(sg.slots[state.Closure]))
	}
	return sg.first[s] + stringset.Node(len(state.Kernel)) + stringset.Node(sg.slots[state.Closure][sg.auto.LHS(item)])
}

// Locate returns the state of a node, and its kernel item if it has one.
func (sg *stringGraph) Locate(node stringset.Node) (s StateID, item automaton.Item, inKernel bool) {
	s = StateID(sort.Search(len(sg.first), func(i int) bool { return sg.first[i] > node }) - 1)
	if kernel, i := sg.auto.States[s].Kernel, int(node-sg.first[s]); i < len(kernel) {
		return s, kernel[i], true
	}
	return s, 0, false
}

func (sg *stringGraph) Equations(node stringset.Node, include func(*stringset.Set, stringset.Node)) {
	s, item, inKernel := sg.Locate(node)
	kernel := sg.auto.States[s].Kernel
	switch {
	case !inKernel:
		sg.store.Spend(len(kernel) / 8)
		for parent := range sg.auto.ItemsBefore(s, sg.auto.ClosureOf(s).Nonterminals[int(node-sg.first[s])-len(kernel)]) {
			include(sg.rest(parent+1), sg.Node(s, parent))
		}
	case s == 0:
		include(sg.sets.First(grammar.End), stringset.NoNode)
	default:
		for from := range sg.back.Of(s) {
			include(stringset.Epsilon, sg.Node(from, item-1))
		}
	}
}

// slotsOf returns the index of each of a closure's nonterminals.
func slotsOf(closure *automaton.Closure) map[grammar.SymbolID]int32 {
	slots := make(map[grammar.SymbolID]int32, len(closure.Nonterminals))
	for slot, symbol := range closure.Nonterminals {
		slots[symbol] = int32(slot)
	}
	return slots
}
