package cure

import (
	"lrls/analysis/lr"
	"lrls/grammar"
)

// Unusual is a pair of familiar operators that precedence groups against convention.
type Unusual struct {
	Left, Right grammar.SymbolID
	Rule        grammar.RuleID // of Left
	// ToTheLeft says how "a Left b Right c" does group.
	ToTheLeft bool
}

// UnusualGroupings returns what a table's precedence does to arithmetic and to
// "and" and "or" that nobody expects. Languages differ on all other operators.
func UnusualGroupings(t *lr.Table) []Unusual {
	if len(t.Decisions) == 0 {
		return nil
	}
	g, ranks := t.Grammar, conventions(t.Grammar)
	var found []Unusual
	seen := map[Unusual]bool{}
	for _, d := range t.Decisions {
		rhs := g.Rules[d.Rule].RHS
		if len(rhs) != 3 || rhs[0] != rhs[2] || !g.IsTerminal(rhs[1]) || d.Outcome > lr.ReduceWins {
			continue
		}
		u := Unusual{rhs[1], d.Token, d.Rule, d.Outcome == lr.ReduceWins}
		if usual, known := usualGrouping(g, ranks, u.Left, u.Right); known && usual != u.ToTheLeft && !seen[u] && isInfixAfter(t, d) {
			seen[u] = true
			found = append(found, u)
		}
	}
	return found
}

// usualGrouping reports whether "a left b right c" groups to the left, if everyone agrees and it matters.
func usualGrouping(g *grammar.Grammar, ranks []rank, left, right grammar.SymbolID) (toTheLeft, known bool) {
	a, b := ranks[left], ranks[right]
	within := func(looser, tighter rank) bool { return (a == looser || a == tighter) && (b == looser || b == tighter) }
	if a != b {
		return a > b, within(rankAdd, rankMultiply) || within(rankOr, rankAnd)
	}
	// a + (b - c) has the value of (a + b) - c, but a - (b + c) has not.
	for _, word := range []string{bare(g.Symbols[left].Name), bare(g.Symbols[left].Alias)} {
		switch word {
		case "-", "−", "minus", "sub", "/", "÷", "div", "divide", "slash":
			return true, true
		}
	}
	return false, false
}

// isInfixAfter reports whether the token of a decision stands between two operands there.
func isInfixAfter(t *lr.Table, d lr.Decision) bool {
	auto := t.Automaton()
	for item := range auto.ItemsBefore(d.State, d.Token) {
		if rhs := t.Grammar.Rules[auto.Rule[item]].RHS; auto.Dot(item) == 1 && len(rhs) == 3 && rhs[0] == rhs[2] {
			return true
		}
	}
	return false
}
