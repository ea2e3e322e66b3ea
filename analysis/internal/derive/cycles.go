package derive

import (
	"iter"

	"lrls/grammar"
)

// Edge says on which sides of a nonterminal a derivation must leave nothing.
type Edge uint8

// The edges. With Both, the nonterminal is derived alone.
const (
	Left Edge = 1 << iota
	Right
	Both = Left | Right
)

// Step leads from the left side of a rule to a nonterminal at its edge.
type Step struct {
	Rule grammar.RuleID
	To   grammar.SymbolID
}

// Steps returns, by left side, the steps that the useful rules make at an edge.
func Steps(g *grammar.Grammar, at Edge) [][]Step {
	nullable, _ := Nullable(g)
	steps := make([][]Step, len(g.Symbols))
	for r := range g.Rules {
		rule := &g.Rules[r]
		first, last := len(rule.RHS), -1 // the symbols that cannot be empty
		for i, symbol := range rule.RHS {
			if !nullable[symbol] {
				first, last = min(first, i), i
			}
		}
		for i, symbol := range rule.RHS {
			if !rule.Useless && !g.IsTerminal(symbol) && (at&Left == 0 || i <= first) && (at&Right == 0 || i >= last) {
				steps[rule.LHS] = append(steps[rule.LHS], Step{grammar.RuleID(r), symbol})
			}
		}
	}
	return steps
}

// Cycles searches depth first, using up steps, and yields a cycle for each step
// back onto the path. That step comes last. A cycle is valid until the next.
func Cycles(steps [][]Step) iter.Seq[[]Step] {
	return func(yield func([]Step) bool) {
		depth := make([]int32, len(steps)) // by symbol: its place on the path, from 1
		var path []Step
		for root := range steps {
			path, depth[root] = append(path, Step{grammar.NoRule, grammar.SymbolID(root)}), 1
			for len(path) > 0 {
				at := path[len(path)-1].To
				if len(steps[at]) == 0 {
					path, depth[at] = path[:len(path)-1], 0
					continue
				}
				next := steps[at][0]
				steps[at] = steps[at][1:]
				if depth[next.To] == 0 {
					path = append(path, next)
					depth[next.To] = int32(len(path))
				} else if !yield(append(path[depth[next.To]:], next)) {
					return
				}
			}
		}
	}
}
