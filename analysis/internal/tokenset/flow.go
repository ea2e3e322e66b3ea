package tokenset

import (
	"sync"

	"lrls/analysis/internal/digraph"
	"lrls/analysis/limit"
	"lrls/grammar"
)

// maxWords bounds the distinct sets of one Flow to 128 MB.
const maxWords = 16_000_000

// Node is a set that a [Flow] solves for.
type Node = digraph.Node

// Flow solves equations "this set includes that one" in one pass over the
// strongly connected components, as the digraph algorithm of DeRemer and
// Pennello 1982 does. It solves only the nodes that the wanted ones depend on.
type Flow struct {
	graph   *digraph.Graph // a value is the ID of a set, and a negative node its complement
	pool    *Pool
	union   *Builder
	scratch Set
}

// spareGraphs are large, and are reused by the next Flow.
var spareGraphs = sync.Pool{New: func() any { return new(digraph.Graph) }}

// NewFlow returns a Flow of empty sets. given holds a fixed set per symbol.
func NewFlow(nodes, terminals int, given []Set) *Flow {
	graph := spareGraphs.Get().(*digraph.Graph)
	graph.Reset(nodes)
	return &Flow{graph: graph, pool: NewPool(given), union: NewBuilder(terminals)}
}

// Release ends the use of the Flow. The sets that it returned stay valid.
func (f *Flow) Release() {
	spareGraphs.Put(f.graph)
	f.graph = nil
}

// Edges returns the number of equations.
func (f *Flow) Edges() int { return f.graph.Edges() }

// Include says that node includes all of from.
func (f *Flow) Include(node, from Node) { f.graph.AddEdge(node, from) }

// IncludeGiven says that node includes the given set of symbol.
func (f *Flow) IncludeGiven(node Node, symbol grammar.SymbolID) { f.Include(node, ^Node(symbol)) }

// Err reports whether the sets outgrew their limit, after which they are wrong.
func (f *Flow) Err() error {
	if f.pool.words > maxWords {
		return &limit.Error{What: "words of token sets", Max: maxWords}
	}
	return nil
}

// Solve returns the least set of node. No equation may be added afterwards.
// For a node that is solved already it only reads.
func (f *Flow) Solve(node Node) Set {
	f.graph.Search(node, nil, f.close)
	return f.pool.Set(ID(f.graph.Value(node)))
}

// SolveAll returns the set of every node, and releases the Flow.
func (f *Flow) SolveAll() ([]Set, error) {
	defer f.Release()
	sets := make([]Set, f.graph.Nodes())
	for node := range sets {
		sets[node] = f.Solve(Node(node))
	}
	return sets, f.Err()
}

// close gives a component the union of what flows into it. Most components
// have one input, and share its set untouched.
func (f *Flow) close(component []Node) {
	const none ID = -1
	first, last, mixed := none, none, false
	full := f.pool.words > maxWords
	for _, node := range component {
		f.graph.Successors(node, func(from Node) {
			id := ID(^from)
			if from >= 0 {
				id = ID(f.graph.Value(from))
			}
			switch {
			case id < 0 || id == first || id == last:
			case first == none:
				first = id
			case !full:
				f.union.AddSet(f.pool.Set(id))
				last, mixed = id, true
			}
		})
	}
	if mixed {
		f.union.AddSet(f.pool.Set(first))
	}
	if mixed || first == none {
		f.scratch = f.union.Take(f.scratch[:0])
		first = f.pool.Intern(f.scratch)
	}
	f.graph.Close(component, int32(first))
}
