package classify

import (
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/internal/derive"
	"lrls/grammar"
)

// trivial tests for LR(0) with no symbol twice on the right sides.
func trivial(g *grammar.Grammar, lr0 Answer) Answer {
	const name = "trivial LR"
	usedIn := map[grammar.SymbolID]grammar.RuleID{}
	for i, rule := range g.Rules {
		if rule.Useless {
			continue
		}
		r := grammar.RuleID(i)
		for _, symbol := range rule.RHS {
			switch earlier, used := usedIn[symbol]; {
			case used && earlier == r:
				return Answer{name, No, fmt.Sprintf("%s stands twice in %s", g.Symbols[symbol].Name, quoteRule(g, r, -1))}
			case used:
				return Answer{name, No, fmt.Sprintf("%s stands in both %s and %s", g.Symbols[symbol].Name, quoteRule(g, earlier, -1), quoteRule(g, r, -1))}
			}
			usedIn[symbol] = r
		}
	}
	if lr0.Verdict == No {
		return Answer{name, No, "it is not LR(0)"}
	}
	return Answer{name, lr0.Verdict, lr0.Reason}
}

// epsilonFree allows an empty rule only to a start symbol that no rule uses, as
// Aho and Ullman 1972 do.
func epsilonFree(g *grammar.Grammar) Answer {
	const name = "ε-free"
	used := make([]bool, len(g.Symbols))
	for _, rule := range g.Rules {
		for _, symbol := range rule.RHS {
			used[symbol] = used[symbol] || !rule.Useless && rule.LHS != g.Accept()
		}
	}
	for r, rule := range g.Rules {
		if !rule.Useless && len(rule.RHS) == 0 && used[rule.LHS] {
			return Answer{name, No, "it has the empty rule " + quoteRule(g, grammar.RuleID(r), -1)}
		}
	}
	return Answer{Name: name, Verdict: Yes}
}

// recursion tests whether a nonterminal derives itself at an edge.
func recursion(g *grammar.Grammar, at derive.Edge, name, verb string) Answer {
	const mostRules = 4
	cycle := findCycle(derive.Steps(g, at))
	if cycle == nil {
		return Answer{Name: name, Verdict: No}
	}
	var rules []string
	for _, step := range cycle[:min(len(cycle), mostRules)] {
		rules = append(rules, quoteRule(g, step.Rule, -1))
	}
	through := strings.Join(rules, ", ")
	if len(cycle) > mostRules {
		through += fmt.Sprintf(" and %d more", len(cycle)-mostRules)
	}
	return Answer{name, Yes, fmt.Sprintf("%s %s itself, by %s", g.Symbols[g.Rules[cycle[0].Rule].LHS].Name, verb, through)}
}

// findCycle returns a cycle, or nil. It prefers a cycle of one rule, which is
// the easiest to see.
func findCycle(steps [][]derive.Step) []derive.Step {
	for symbol, from := range steps {
		if i := slices.IndexFunc(from, func(s derive.Step) bool { return int(s.To) == symbol }); i >= 0 {
			return from[i : i+1]
		}
	}
	for cycle := range derive.Cycles(steps) {
		return cycle
	}
	return nil
}
