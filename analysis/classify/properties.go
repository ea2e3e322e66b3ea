package classify

import (
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/sets"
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

// edges says on which sides of a nonterminal a derivation must leave nothing.
type edges struct {
	name, verb  string
	left, right bool
}

var (
	leftEdge  = edges{"left recursive", "can begin with", true, false}
	rightEdge = edges{"right recursive", "can end in", false, true}
	bothEdges = edges{"cyclic", "derives", true, true}
)

// step leads from the left side of a rule to a nonterminal at its edge.
type step struct {
	rule grammar.RuleID
	to   grammar.SymbolID
}

// recursion tests whether a nonterminal derives itself at the given edges.
func recursion(g *grammar.Grammar, facts *sets.Sets, at edges) Answer {
	const mostRules = 4
	cycle := findCycle(edgeSteps(g, facts, at))
	if cycle == nil {
		return Answer{Name: at.name, Verdict: No}
	}
	var rules []string
	for _, r := range cycle[:min(len(cycle), mostRules)] {
		rules = append(rules, quoteRule(g, r, -1))
	}
	through := strings.Join(rules, ", ")
	if len(cycle) > mostRules {
		through += fmt.Sprintf(" and %d more", len(cycle)-mostRules)
	}
	return Answer{at.name, Yes, fmt.Sprintf("%s %s itself, by %s", g.Symbols[g.Rules[cycle[0]].LHS].Name, at.verb, through)}
}

// edgeSteps returns the steps from each symbol.
func edgeSteps(g *grammar.Grammar, facts *sets.Sets, at edges) [][]step {
	steps := make([][]step, len(g.Symbols))
	for r, rule := range g.Rules {
		firstSolid, lastSolid := len(rule.RHS), -1
		for i, symbol := range rule.RHS {
			if !facts.Nullable(symbol) {
				firstSolid, lastSolid = min(firstSolid, i), i
			}
		}
		for i, symbol := range rule.RHS {
			if !rule.Useless && !g.IsTerminal(symbol) && (!at.left || i <= firstSolid) && (!at.right || i >= lastSolid) {
				steps[rule.LHS] = append(steps[rule.LHS], step{grammar.RuleID(r), symbol})
			}
		}
	}
	return steps
}

// findCycle returns the rules of a cycle, or nil. It prefers a cycle of one
// rule, which is the easiest to see, and uses up steps.
func findCycle(steps [][]step) []grammar.RuleID {
	for symbol, from := range steps {
		if i := slices.IndexFunc(from, func(s step) bool { return int(s.to) == symbol }); i >= 0 {
			return []grammar.RuleID{from[i].rule}
		}
	}
	depth := make([]int, len(steps)) // by symbol: its place on the path, from 1
	for root := range steps {
		path := []step{{grammar.NoRule, grammar.SymbolID(root)}}
		for depth[root] = 1; len(path) > 0; {
			at := path[len(path)-1].to
			if len(steps[at]) == 0 {
				depth[at], path = 0, path[:len(path)-1]
				continue
			}
			next := steps[at][0]
			steps[at], path = steps[at][1:], append(path, next)
			if depth[next.to] > 0 {
				var cycle []grammar.RuleID
				for _, s := range path[depth[next.to]:] {
					cycle = append(cycle, s.rule)
				}
				return cycle
			}
			depth[next.to] = len(path)
		}
	}
	return nil
}
