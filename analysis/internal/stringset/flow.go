package stringset

import (
	"cmp"
	"context"
	"slices"

	"lrls/analysis/internal/digraph"
)

// Node is a set that a [Flow] solves for.
type Node int32

// NoNode stands for the set that holds the empty string alone.
const NoNode Node = -1

// Equations calls include for each part of a node: the strings of prefix
// followed by those of another node.
type Equations func(node Node, include func(prefix *Set, then Node))

// Flow solves Equations on demand, without iterating. After a prefix that is
// not empty, fewer than k tokens of the next node matter. So a cycle among the
// pairs of a node and a length has only empty prefixes, all its members are
// equal, and the digraph algorithm of DeRemer and Pennello 1982 applies.
type Flow struct {
	store     *Store
	equations Equations
	index     map[goal]digraph.Node
	graph     digraph.Graph
	vertices  []vertex // as the nodes of graph
	parts     []part   // of the vertices that are not yet solved, as the edges of graph
}

// goal is the first k tokens of a node's strings.
type goal struct {
	node Node
	k    int32
}

type vertex struct {
	goal
	set       *Set
	firstPart int
}

const vertexSteps = 12

// part is the strings of prefix that are not empty followed by those of a
// vertex or, without a prefix, the strings of the vertex.
type part struct {
	prefix *Set
	vertex digraph.Node // -1 if the prefix needs none
}

// NewFlow returns a Flow whose prefixes and results belong to store.
func NewFlow(store *Store, equations Equations) *Flow {
	f := &Flow{store: store, equations: equations, index: map[goal]digraph.Node{}}
	f.graph.Reset(0)
	return f
}

// Solve returns the first k tokens of the strings of node. It fails with a
// *limit.Error or ctx's error, and a later call carries on from there.
func (f *Flow) Solve(ctx context.Context, node Node, k int) (*Set, error) {
	if k == 0 {
		return Epsilon, nil
	}
	root := f.vertexOf(goal{node, int32(k)})
	var stopped error
	f.graph.Search(root, func(v digraph.Node) bool {
		if f.store.spent() || v%64 == 0 {
			stopped = cmp.Or(f.store.Err(), ctx.Err())
		}
		if stopped == nil {
			f.addParts(v)
		}
		return stopped == nil
	}, f.close)
	if err := cmp.Or(stopped, f.store.Err()); err != nil {
		return nil, err
	}
	return f.vertices[root].set, nil
}

func (f *Flow) vertexOf(g goal) digraph.Node {
	v, found := f.index[g]
	if !found {
		v = f.graph.AddNode()
		f.index[g], f.vertices = v, append(f.vertices, vertex{goal: g})
		f.store.steps += vertexSteps
	}
	return v
}

func (f *Flow) addParts(v digraph.Node) {
	g, from := f.vertices[v].goal, len(f.parts)
	f.vertices[v].firstPart = from
	f.equations(g.node, func(prefix *Set, then Node) {
		f.store.steps += 3
		switch {
		case then == NoNode || prefix == nil:
			f.parts = append(f.parts, part{f.store.Concat(prefix, Epsilon, int(g.k)), -1})
			return
		case prefix.shortest < g.k:
			f.parts = append(f.parts, part{prefix, f.vertexOf(goal{then, g.k - prefix.shortest})})
		case prefix != Epsilon:
			f.parts = append(f.parts, part{f.store.concatNonEmpty(prefix, nil, int(g.k)), -1})
		}
		if prefix.nullable {
			f.parts = append(f.parts, part{nil, f.vertexOf(goal{then, g.k})})
		}
	})
	for _, p := range slices.Backward(f.parts[from:]) {
		f.graph.AddEdge(v, p.vertex)
	}
}

// close solves a component, whose parts are the last ones.
func (f *Flow) close(component []digraph.Node) {
	first := f.vertices[component[0]]
	set := f.unite(f.parts[first.firstPart:], int(first.k))
	for _, member := range component {
		f.vertices[member].set = set
	}
	f.parts = f.parts[:first.firstPart]
	f.graph.KeepEdges(first.firstPart)
	f.graph.Close(component, 0)
}

func (f *Flow) unite(parts []part, k int) *Set {
	sets := make([]*Set, 0, len(parts))
	for _, p := range parts {
		switch {
		case p.vertex < 0:
			sets = append(sets, p.prefix)
		case p.prefix == nil:
			sets = append(sets, f.vertices[p.vertex].set)
		case p.prefix.nullable:
			sets = append(sets, f.store.concatNonEmpty(p.prefix, f.vertices[p.vertex].set, k))
		default:
			sets = append(sets, f.store.Concat(p.prefix, f.vertices[p.vertex].set, k))
		}
	}
	return f.store.UnionOf(sets)
}
