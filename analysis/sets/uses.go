package sets

import "lrls/grammar"

// use is one place on a right side.
type use struct {
	rule  grammar.RuleID
	index int32
}

// uses lists, for each symbol, the places where it stands.
type uses struct {
	start []int32
	all   []use
}

func indexUses(g *grammar.Grammar) uses {
	// Counts go in two places up, so that filling moves each start to its own place.
	start := make([]int32, len(g.Symbols)+2)
	for _, rule := range g.Rules {
		for _, symbol := range rule.RHS {
			start[symbol+2]++
		}
	}
	for i := 1; i < len(start); i++ {
		start[i] += start[i-1]
	}
	all := make([]use, start[len(start)-1])
	for r, rule := range g.Rules {
		for i, symbol := range rule.RHS {
			all[start[symbol+1]] = use{grammar.RuleID(r), int32(i)}
			start[symbol+1]++
		}
	}
	return uses{start, all}
}

func (u uses) of(symbol grammar.SymbolID) []use { return u.all[u.start[symbol]:u.start[symbol+1]] }
