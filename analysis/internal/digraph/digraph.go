// Package digraph finds strongly connected components by Tarjan's algorithm
// (1972), each after all that it depends on. That is the order in which the
// digraph algorithm of DeRemer and Pennello 1982 gives them their sets.
package digraph

import "slices"

// Node is a vertex, counted from 0. The search passes over an edge to a negative
// one, so the owner of a graph may let those stand for constants.
type Node int32

// Graph is the edges, and a search through them that can be left and resumed.
// Its stack is its own, since chains can be long. It holds no pointers.
type Graph struct {
	nodes []node
	edges []edge // edges[0] ends every list
	open  []Node // visited, and in a component that is not yet closed; from 1
	calls []call
}

type node struct {
	edges int32 // the first of its list
	// mark is 0 before the visit, the lowest place in open that the node is
	// known to reach during it, and the complement of its value after.
	mark int32
}

type edge struct {
	to   Node
	next int32
}

type call struct {
	node        Node
	edge, place int32
}

// usualEdges is the room made for each node's edges, so that they are seldom moved.
const usualEdges = 3

// Reset makes a graph of nodes without edges, and keeps the room that it has.
func (g *Graph) Reset(nodes int) {
	g.nodes = slices.Grow(g.nodes[:0], nodes)[:nodes]
	clear(g.nodes)
	g.edges = append(slices.Grow(g.edges[:0], usualEdges*nodes), edge{})
	g.open, g.calls = append(g.open[:0], 0), g.calls[:0]
}

// AddNode returns a new node.
func (g *Graph) AddNode() Node {
	g.nodes = append(g.nodes, node{})
	return Node(len(g.nodes) - 1)
}

// AddEdge says that a node depends on another. The latest edge is followed first.
func (g *Graph) AddEdge(from, to Node) {
	g.edges = append(g.edges, edge{to, g.nodes[from].edges})
	g.nodes[from].edges = int32(len(g.edges) - 1)
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return len(g.nodes) }

// Edges returns the number of edges.
func (g *Graph) Edges() int { return len(g.edges) - 1 }

// KeepEdges forgets all but the first n edges. The others must be of closed nodes.
func (g *Graph) KeepEdges(n int) { g.edges = g.edges[:n+1] }

// Successors calls visit for each node that a node depends on.
func (g *Graph) Successors(from Node, visit func(Node)) {
	for e := g.nodes[from].edges; e != 0; e = g.edges[e].next {
		visit(g.edges[e].to)
	}
}

// Value returns what Close gave a node, or a negative number until then.
func (g *Graph) Value(n Node) int32 { return ^g.nodes[n].mark }

// Close gives a component its value, which is not negative.
func (g *Graph) Close(component []Node, value int32) {
	for _, n := range component {
		g.nodes[n].mark = ^value
	}
}

// Search goes on until root has a value. It calls found for each component, the
// first of it that was entered in front, and found must Close it. entering, unless
// nil, may add the edges of each new node, and stops the search by returning false.
func (g *Graph) Search(root Node, entering func(Node) bool, found func(component []Node)) {
search:
	for g.nodes[root].mark >= 0 {
		if len(g.calls) == 0 && !g.enter(root, entering) {
			return
		}
		top := &g.calls[len(g.calls)-1]
		at := &g.nodes[top.node]
		for ; top.edge != 0; top.edge = g.edges[top.edge].next {
			switch to := g.edges[top.edge].to; {
			case to < 0:
			case g.nodes[to].mark > 0:
				at.mark = min(at.mark, g.nodes[to].mark)
			case g.nodes[to].mark == 0:
				if !g.enter(to, entering) {
					return
				}
				continue search
			}
		}
		if at.mark == top.place {
			found(g.open[top.place:])
			g.open = g.open[:top.place]
		}
		g.calls = g.calls[:len(g.calls)-1]
	}
}

func (g *Graph) enter(n Node, entering func(Node) bool) bool {
	if entering != nil && !entering(n) {
		return false
	}
	place := int32(len(g.open))
	g.nodes[n].mark = place
	g.open, g.calls = append(g.open, n), append(g.calls, call{n, g.nodes[n].edges, place})
	return true
}
