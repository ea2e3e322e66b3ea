package tokenset

import (
	"slices"
	"sync"

	"lrls/analysis/limit"
	"lrls/grammar"
)

// maxWords bounds the distinct sets of one Flow to 128 MB.
const maxWords = 16_000_000

// usualEdges is the room made for each node's edges, so that they are seldom moved.
const usualEdges = 3

// Node is a set that a [Flow] solves for.
type Node int32

// Flow solves equations "this set includes that one" in one pass over the
// strongly connected components, as the digraph algorithm of DeRemer and
// Pennello 1982 does. It solves only the nodes that the wanted ones depend on.
type Flow struct {
	*flowBuffers
	pool    *Pool
	union   *Builder
	scratch Set
}

// flowBuffers are large, hold no pointers, and are reused by the next Flow.
type flowBuffers struct {
	nodes []flowNode
	edges []flowEdge
	open  []Node // visited, and in a component that is not yet closed
	calls []visit
}

type flowNode struct {
	edges int32 // the first of its list; 0 ends a list
	// mark is 0 before the visit, the lowest place in open that the node is
	// known to reach during it, and the complement of its set's ID after.
	mark int32
}

type flowEdge struct {
	from int32 // a Node, or the complement of a given set's ID
	next int32
}

type visit struct {
	node        Node
	edge, place int32
}

var spareBuffers = sync.Pool{New: func() any { return new(flowBuffers) }}

// NewFlow returns a Flow of empty sets. given holds a fixed set per symbol.
func NewFlow(nodes, terminals int, given []Set) *Flow {
	buffers := spareBuffers.Get().(*flowBuffers)
	buffers.nodes = slices.Grow(buffers.nodes[:0], nodes)[:nodes]
	clear(buffers.nodes)
	buffers.edges = append(slices.Grow(buffers.edges[:0], usualEdges*nodes), flowEdge{})
	buffers.open = append(buffers.open[:0], 0)
	return &Flow{flowBuffers: buffers, pool: NewPool(given), union: NewBuilder(terminals)}
}

// Release ends the use of the Flow. The sets that it returned stay valid.
func (f *Flow) Release() {
	spareBuffers.Put(f.flowBuffers)
	f.flowBuffers = nil
}

// Edges returns the number of equations.
func (f *Flow) Edges() int { return len(f.edges) - 1 }

// Include says that node includes all of from.
func (f *Flow) Include(node, from Node) {
	f.edges = append(f.edges, flowEdge{int32(from), f.nodes[node].edges})
	f.nodes[node].edges = int32(len(f.edges) - 1)
}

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
	if f.nodes[node].mark == 0 {
		f.search(node)
	}
	return f.pool.Set(ID(^f.nodes[node].mark))
}

// SolveAll returns the set of every node, and releases the Flow.
func (f *Flow) SolveAll() ([]Set, error) {
	defer f.Release()
	sets := make([]Set, len(f.nodes))
	for node := range sets {
		sets[node] = f.Solve(Node(node))
	}
	return sets, f.Err()
}

// search is Tarjan's algorithm on a stack of its own, since chains can be long.
func (f *Flow) search(root Node) {
	f.enter(root)
calls:
	for len(f.calls) > 0 {
		call := &f.calls[len(f.calls)-1]
		node := &f.nodes[call.node]
		for ; call.edge != 0; call.edge = f.edges[call.edge].next {
			from := f.edges[call.edge].from
			if from < 0 {
				continue
			}
			if mark := f.nodes[from].mark; mark == 0 {
				f.enter(Node(from))
				continue calls
			} else if mark > 0 {
				node.mark = min(node.mark, mark)
			}
		}
		if node.mark == call.place {
			f.close(f.open[call.place:])
			f.open = f.open[:call.place]
		}
		f.calls = f.calls[:len(f.calls)-1]
	}
}

func (f *Flow) enter(node Node) {
	place := int32(len(f.open))
	f.nodes[node].mark = place
	f.open = append(f.open, node)
	f.calls = append(f.calls, visit{node, f.nodes[node].edges, place})
}

// close gives a component the union of what flows into it. Most components
// have one input, and share its set untouched.
func (f *Flow) close(component []Node) {
	const none ID = -1
	first, last, mixed := none, none, false
	full := f.pool.words > maxWords
	for _, node := range component {
		for e := f.nodes[node].edges; e != 0; e = f.edges[e].next {
			mark := f.edges[e].from
			if mark >= 0 {
				mark = f.nodes[mark].mark
			}
			switch id := ID(^mark); {
			case mark > 0 || id == first || id == last:
			case first == none:
				first = id
			case !full:
				f.union.AddSet(f.pool.Set(id))
				last, mixed = id, true
			}
		}
	}
	if mixed {
		f.union.AddSet(f.pool.Set(first))
	}
	if mixed || first == none {
		f.scratch = f.union.Take(f.scratch[:0])
		first = f.pool.Intern(f.scratch)
	}
	for _, node := range component {
		f.nodes[node].mark = ^int32(first)
	}
}
