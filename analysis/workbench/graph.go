package workbench

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"lrls/analysis/lr"
	"lrls/analysis/render"
)

// What a picture holds before the rest is only counted.
const (
	mostNeighbours     = 10 // on each side of a state
	mostNodeItems      = 12
	mostNodeLookaheads = 6
)

// Graph is the automaton, or a part of it, as a picture.
type Graph struct {
	nodes []graphNode
	edges []graphEdge
}

type graphNode struct {
	id                        string
	lines                     []string
	conflict, accepts, others bool // others stands for the states left out
}

type graphEdge struct{ from, to, label string }

func nodeID(s lr.StateID) string { return fmt.Sprint("s", s) }

// Graph draws the states shown, and those up to depth transitions before or
// after them. It fails with a *limit.Error or ctx's error.
func (a *Automaton) Graph(ctx context.Context, depth int) (*Graph, error) {
	graph, drawn := &Graph{}, map[lr.StateID]bool{}
	states := slices.Clone(a.shown)
	for _, s := range states {
		drawn[s] = true
	}
	if len(states) < a.table.States() {
		states = append(states, a.spread(graph, drawn, depth, a.successors, edgeTo)...)
		states = append(states, a.spread(graph, drawn, depth, a.predecessors(), edgeFrom)...)
		slices.Sort(states)
	}
	if err := a.table.CheckListing(ctx, states); err != nil {
		return nil, err
	}
	for _, s := range states {
		graph.nodes = append(graph.nodes, a.graphNode(s))
		for symbol, target := range a.table.Transitions(s) {
			if drawn[target] {
				graph.edges = append(graph.edges, graphEdge{nodeID(s), nodeID(target), a.g.Symbols[symbol].Name})
			}
		}
	}
	return graph, nil
}

// spread adds neighbours to drawn, level by level, and returns them.
func (a *Automaton) spread(graph *Graph, drawn map[lr.StateID]bool, depth int, neighbours func(lr.StateID) []lr.StateID, edge func(state, others string) graphEdge) []lr.StateID {
	var added []lr.StateID
	for level := a.shown; depth > 0 && len(level) > 0; depth-- {
		start := len(added)
		for _, s := range level {
			fresh := slices.DeleteFunc(slices.Clone(neighbours(s)), func(n lr.StateID) bool { return drawn[n] })
			if len(fresh) > mostNeighbours && !a.Full {
				id := fmt.Sprint("more", len(graph.nodes))
				graph.nodes = append(graph.nodes, graphNode{id: id, lines: []string{render.Count(len(fresh)-mostNeighbours, "more state")}, others: true})
				graph.edges = append(graph.edges, edge(nodeID(s), id))
				fresh = fresh[:mostNeighbours]
			}
			for _, n := range fresh {
				drawn[n], added = true, append(added, n)
			}
		}
		level = added[start:]
	}
	return added
}

func edgeTo(state, others string) graphEdge   { return graphEdge{from: state, to: others} }
func edgeFrom(state, others string) graphEdge { return graphEdge{from: others, to: state} }

// successors puts first those that continue the kernel, which tell the most.
func (a *Automaton) successors(s lr.StateID) []lr.StateID {
	kernel, _ := a.table.Items(s)
	var near, far []lr.StateID
	for symbol, target := range a.table.Transitions(s) {
		if slices.ContainsFunc(kernel, func(item lr.Item) bool {
			rhs := a.g.Rules[item.Rule].RHS
			return item.Dot < len(rhs) && rhs[item.Dot] == symbol
		}) {
			near = append(near, target)
		} else {
			far = append(far, target)
		}
	}
	return append(near, far...)
}

func (a *Automaton) predecessors() func(lr.StateID) []lr.StateID {
	sources := make([][]lr.StateID, a.table.States())
	for s := range lr.StateID(len(sources)) {
		for _, target := range a.table.Transitions(s) {
			sources[target] = append(sources[target], s)
		}
	}
	return func(s lr.StateID) []lr.StateID { return sources[s] }
}

func (a *Automaton) graphNode(s lr.StateID) graphNode {
	node := graphNode{id: nodeID(s), lines: []string{a.heading(s)}, conflict: len(a.conflicts(s)) > 0}
	kernel, _ := a.table.Items(s)
	first := kernel[0]
	node.accepts = a.g.Rules[first.Rule].LHS == a.g.Accept() && first.Dot == len(a.g.Rules[first.Rule].RHS)
	lines, most := a.itemLines(s), mostNodeLookaheads
	if a.Full {
		most = maxListedStrings
	}
	for i, line := range lines {
		if i == mostNodeItems && !a.Full {
			node.lines = append(node.lines, "…")
			break
		}
		text := line.text
		if !line.kernel {
			text = "+ " + text
		}
		// Lookaheads tell canonical states apart; elsewhere they matter only in a reduction.
		if len(line.lookaheads) > 0 && (a.table.Method.Kind == lr.Canonical || strings.HasSuffix(line.text, "•")) {
			text += "  { " + spellSet(a.g, line.lookaheads, a.table.Method.K, most) + " }"
		}
		node.lines = append(node.lines, text)
	}
	return node
}

// Edges returns the number of arrows.
func (graph *Graph) Edges() int { return len(graph.edges) }

var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

// What dot can take: it refuses a quoted string of 16 KB, and a node that is
// wider or taller than 65,535 points.
const (
	longestDOTString = 8000 // bytes, before the last line
	longestDOTLine   = 500  // characters, of up to 5 bytes once escaped
	mostDOTLines     = 1000
)

// dotLabel quotes lines, each closed by end, as strings joined by '+'.
func dotLabel(lines []string, end string) string {
	if len(lines) > mostDOTLines {
		lines = append(lines[:mostDOTLines:mostDOTLines], "… "+render.Count(len(lines)-mostDOTLines, "more item"))
	}
	parts := []string{""}
	for _, line := range lines {
		runes := []rune(render.Printable(line))
		if len(runes) > longestDOTLine {
			runes = aroundDot(runes)
		}
		if len(parts[len(parts)-1]) > longestDOTString {
			parts = append(parts, "")
		}
		parts[len(parts)-1] += dotEscapes.Replace(string(runes)) + end
	}
	return `"` + strings.Join(parts, `" + "`) + `"`
}

// aroundDot cuts a long item down to its start and the symbols around its dot.
func aroundDot(item []rune) []rune {
	const reach = longestDOTLine / 3
	dot := max(slices.Index(item, '•'), 0)
	if end := max(dot, 2*reach) + reach; end < len(item) {
		item = append(item[:end], '…')
	}
	if dot > 2*reach {
		item = slices.Replace(item, reach, dot-reach, '…')
	}
	return item
}

// WriteDOT writes the graph for Graphviz. The node of state N has the id "sN".
func (graph *Graph) WriteDOT(w io.Writer) {
	fmt.Fprint(w, "digraph automaton {\n  rankdir=LR\n",
		"  node [shape=box, style=rounded, fontname=Courier, fontsize=11]\n  edge [fontname=Courier, fontsize=11]\n")
	for _, node := range graph.nodes {
		fmt.Fprintf(w, `  %s [id=%[1]s, label=%s`, node.id, dotLabel(node.lines, `\l`))
		if node.conflict {
			fmt.Fprint(w, ", class=conflict, color=red, penwidth=2.5")
		}
		if node.accepts {
			fmt.Fprint(w, ", peripheries=2")
		}
		if node.others {
			fmt.Fprint(w, `, style="rounded,dashed"`)
		}
		fmt.Fprintln(w, "]")
	}
	for _, edge := range graph.edges {
		fmt.Fprintf(w, "  %s -> %s [label=%s]\n", edge.from, edge.to, dotLabel([]string{edge.label}, ""))
	}
	fmt.Fprintln(w, "}")
}

// WriteMermaid writes the graph as a Mermaid flowchart.
func (graph *Graph) WriteMermaid(w io.Writer) {
	fmt.Fprintln(w, "flowchart LR")
	for _, node := range graph.nodes {
		lines := make([]string, len(node.lines))
		for i, line := range node.lines {
			lines[i] = escapeMermaid(line)
		}
		fmt.Fprintf(w, "  %s[\"%s\"]\n", node.id, strings.Join(lines, "<br>"))
		if node.conflict {
			fmt.Fprintf(w, "  style %s stroke:red,stroke-width:3px\n", node.id)
		}
	}
	for _, edge := range graph.edges {
		if edge.label == "" {
			fmt.Fprintf(w, "  %s -.-> %s\n", edge.from, edge.to)
		} else {
			fmt.Fprintf(w, "  %s -->|\"%s\"| %s\n", edge.from, escapeMermaid(edge.label), edge.to)
		}
	}
}

// escapeMermaid writes all ASCII punctuation as entities, since a label is read
// as Markdown, HTML and Mermaid's own syntax at once.
func escapeMermaid(s string) string {
	var b strings.Builder
	for _, r := range render.Printable(s) {
		if r <= unicode.MaxASCII && (unicode.IsPunct(r) || unicode.IsSymbol(r)) {
			fmt.Fprintf(&b, "#%d;", r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
