// Package derive answers the questions about derivations that are too small to
// be worth computing FIRST sets for. Each takes linear time, and counts useless
// rules too.
package derive

import (
	"slices"

	"lrls/grammar"
)

// Nullable reports, by symbol, which ones derive the empty string. It also
// returns one rule for each that shows it, after those of its right side.
func Nullable(g *grammar.Grammar) (nullable []bool, proofs []grammar.RuleID) {
	nullable = make([]bool, len(g.Symbols))
	waiting := make([]int32, len(g.Rules))
	// The uses of a symbol are a list, of indices plus one, through latest and earlier.
	type use struct{ rule, earlier int32 }
	uses, latest := make([]use, 0, len(g.Rules)), make([]int32, len(g.Symbols))
	settle := func(r int32) {
		if lhs := g.Rules[r].LHS; waiting[r] == 0 && !nullable[lhs] {
			nullable[lhs], proofs = true, append(proofs, grammar.RuleID(r))
		}
	}
	for r := range g.Rules {
		if rhs := g.Rules[r].RHS; !slices.ContainsFunc(rhs, g.IsTerminal) {
			for _, s := range rhs {
				uses = append(uses, use{int32(r), latest[s]})
				latest[s] = int32(len(uses))
			}
			waiting[r] = int32(len(rhs))
			settle(int32(r))
		}
	}
	for i := 0; i < len(proofs); i++ {
		for u := latest[g.Rules[proofs[i]].LHS]; u > 0; u = uses[u-1].earlier {
			waiting[uses[u-1].rule]--
			settle(uses[u-1].rule)
		}
	}
	return nullable, proofs
}

// Graph is a relation between symbols.
type Graph struct {
	edges  []edge
	latest []int32 // by symbol: its last edge, plus one
}

type edge struct {
	to      grammar.SymbolID
	earlier int32
}

// NewGraph returns the empty relation on the symbols of g.
func NewGraph(g *grammar.Grammar) *Graph {
	return &Graph{make([]edge, 0, len(g.Rules)/2), make([]int32, len(g.Symbols))}
}

// Reversed returns the relation the other way round.
func (gr *Graph) Reversed() *Graph {
	reversed := &Graph{make([]edge, 0, len(gr.edges)), make([]int32, len(gr.latest))}
	for from, e := range gr.latest {
		for ; e > 0; e = gr.edges[e-1].earlier {
			reversed.Add(gr.edges[e-1].to, grammar.SymbolID(from))
		}
	}
	return reversed
}

// Add relates one symbol to another.
func (gr *Graph) Add(from, to grammar.SymbolID) {
	gr.edges = append(gr.edges, edge{to, gr.latest[from]})
	gr.latest[from] = int32(len(gr.edges))
}

// Reach reports, by symbol, which ones the roots lead to in one step or more.
func (gr *Graph) Reach(roots ...grammar.SymbolID) []bool {
	reached, work := make([]bool, len(gr.latest)), slices.Clone(roots)
	for i := 0; i < len(work); i++ {
		for e := gr.latest[work[i]]; e > 0; e = gr.edges[e-1].earlier {
			if to := gr.edges[e-1].to; !reached[to] {
				reached[to], work = true, append(work, to)
			}
		}
	}
	return reached
}
