package sets

import (
	"slices"

	"lrls/grammar"
)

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

// usedFirst orders the nonterminals so that, cycles aside, each comes before
// those whose rules use it.
func (s *Sets) usedFirst() []grammar.SymbolID {
	type visit struct {
		symbol grammar.SymbolID
		uses   []use
	}
	var order []grammar.SymbolID
	var calls []visit
	seen := make([]bool, len(s.g.Symbols))
	enter := func(symbol grammar.SymbolID) {
		if !seen[symbol] {
			seen[symbol], calls = true, append(calls, visit{symbol, s.uses.of(symbol)})
		}
	}
	for root := len(seen) - 1; root >= s.g.Terminals; root-- {
		enter(grammar.SymbolID(root))
		for len(calls) > 0 {
			call := &calls[len(calls)-1]
			if len(call.uses) == 0 {
				order, calls = append(order, call.symbol), calls[:len(calls)-1]
				continue
			}
			user := s.g.Rules[call.uses[0].rule].LHS
			call.uses = call.uses[1:]
			enter(user)
		}
	}
	slices.Reverse(order)
	return order
}
