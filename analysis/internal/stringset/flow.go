package stringset

import "context"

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
	index     map[goal]int32
	vertices  []vertex

	open  []int32 // visited, and in a component that is not yet closed
	parts []part  // of the open vertices
	calls []visit
}

// goal is the first k tokens of a node's strings.
type goal struct {
	node Node
	k    int32
}

type vertex struct {
	goal
	set *Set
	// mark is 0 before the visit, the lowest place in open (from 1) that the
	// vertex is known to reach during it, and solved after.
	mark int32
}

const (
	solved      = -1
	vertexSteps = 12
)

// part is the strings of prefix that are not empty followed by those of a
// vertex or, without a prefix, the strings of the vertex.
type part struct {
	prefix *Set
	vertex int32 // -1 if the prefix needs none
}

type visit struct {
	vertex, place       int32
	firstPart, nextPart int
	endPart             int
}

// NewFlow returns a Flow whose prefixes and results belong to store.
func NewFlow(store *Store, equations Equations) *Flow {
	return &Flow{store: store, equations: equations, index: map[goal]int32{}}
}

// Solve returns the first k tokens of the strings of node. It fails with a
// *limit.Error or ctx's error, and a later call carries on from there.
func (f *Flow) Solve(ctx context.Context, node Node, k int) (*Set, error) {
	if k == 0 {
		return Epsilon, nil
	}
	root := f.vertexOf(goal{node, int32(k)})
	for step := 1; f.vertices[root].mark != solved; step++ {
		switch {
		case f.store.spent():
			return nil, f.store.Err()
		case step%256 == 0 && ctx.Err() != nil:
			return nil, ctx.Err()
		case len(f.calls) == 0:
			f.enter(root)
		default:
			f.advance()
		}
	}
	return f.vertices[root].set, f.store.Err()
}

func (f *Flow) vertexOf(g goal) int32 {
	v, found := f.index[g]
	if !found {
		v = int32(len(f.vertices))
		f.index[g], f.vertices = v, append(f.vertices, vertex{goal: g})
		f.store.steps += vertexSteps
	}
	return v
}

func (f *Flow) enter(v int32) {
	f.open = append(f.open, v)
	g, place, from := f.vertices[v].goal, int32(len(f.open)), len(f.parts)
	f.vertices[v].mark = place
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
	f.calls = append(f.calls, visit{v, place, from, from, len(f.parts)})
}

// advance is one step of Tarjan's algorithm, on a stack of its own.
func (f *Flow) advance() {
	call := &f.calls[len(f.calls)-1]
	at := &f.vertices[call.vertex]
	for ; call.nextPart < call.endPart; call.nextPart++ {
		next := f.parts[call.nextPart].vertex
		if next < 0 {
			continue
		}
		if mark := f.vertices[next].mark; mark == 0 {
			f.enter(next)
			return
		} else if mark != solved {
			at.mark = min(at.mark, mark)
		}
	}
	if at.mark == call.place {
		set := f.unite(f.parts[call.firstPart:], int(at.k))
		for _, member := range f.open[call.place-1:] {
			f.vertices[member].set, f.vertices[member].mark = set, solved
		}
		f.open, f.parts = f.open[:call.place-1], f.parts[:call.firstPart]
	}
	f.calls = f.calls[:len(f.calls)-1]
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
