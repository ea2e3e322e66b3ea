package lint

import (
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/internal/derive"
	"lrls/grammar"
)

// step is a rule by which its left side derives one of its symbols alone.
type step struct {
	rule grammar.RuleID
	to   grammar.SymbolID
}

// cycle is the steps of a derivation A ⇒+ A. A long one keeps its ends only.
type cycle struct {
	steps []step
	whole bool
}

// unitSteps returns the steps of each nonterminal.
func unitSteps(g *grammar.Grammar) [][]step {
	nullable, _ := derive.Nullable(g)
	hasTokens := func(s grammar.SymbolID) bool { return !nullable[s] }
	steps := make([][]step, len(g.Symbols))
	for r := range g.Rules {
		rule := &g.Rules[r]
		candidates := rule.RHS
		if i := slices.IndexFunc(candidates, hasTokens); i >= 0 {
			if g.IsTerminal(candidates[i]) || slices.ContainsFunc(candidates[i+1:], hasTokens) {
				continue
			}
			candidates = candidates[i : i+1]
		}
		for _, s := range candidates {
			if !rule.Useless {
				steps[rule.LHS] = append(steps[rule.LHS], step{grammar.RuleID(r), s})
			}
		}
	}
	return steps
}

// findCycles searches depth first. Each step back onto the path closes a cycle.
func findCycles(g *grammar.Grammar) []cycle {
	const unseen, finished = 0, -1
	untried := unitSteps(g)
	depth := make([]int32, len(g.Symbols)) // on the path, from 1
	var cycles []cycle
	var path []step
	for root := g.Terminals; root < len(g.Symbols); root++ {
		if depth[root] == unseen {
			path, depth[root] = append(path, step{grammar.NoRule, grammar.SymbolID(root)}), 1
		}
		for len(path) > 0 && len(cycles) <= maxFindings {
			at := path[len(path)-1].to
			if len(untried[at]) == 0 {
				path, depth[at] = path[:len(path)-1], finished
				continue
			}
			next := untried[at][0]
			untried[at] = untried[at][1:]
			switch depth[next.to] {
			case finished:
			case unseen:
				path = append(path, next)
				depth[next.to] = int32(len(path))
			default:
				loop := path[depth[next.to]:]
				shown := loop[:min(len(loop), mostListed)]
				cycles = append(cycles, cycle{slices.Concat(shown, []step{next}), len(shown) == len(loop)})
			}
		}
	}
	return cycles
}

func (l *linter) reportCycles() {
	var previous grammar.Span
	for _, c := range l.cycles {
		closing := c.steps[len(c.steps)-1]
		at := l.f.Rules[closing.rule].Span
		if at == previous || !l.admits(codeCycle, at) {
			continue
		}
		previous = at
		var fix grammar.Fix
		if len(c.steps) == 1 && len(l.g.Rules[closing.rule].RHS) == 1 {
			fix = l.removal("Remove the alternative "+l.ruleText(closing.rule), closing.rule)
		}
		l.report(codeCycle, at, l.cycleSeverity(c), l.describeCycle(c), fix)
	}
}

// cycleSeverity is a warning where the generator reports the conflicts that a
// cycle causes. No generator looks for the cycle itself, and some overlook a
// conflict with accepting.
func (l *linter) cycleSeverity(c cycle) grammar.Severity {
	if l.f.Traits.IsTextbook() {
		return grammar.Warning
	}
	expects := slices.ContainsFunc(l.f.Directives, func(d grammar.Directive) bool { return strings.HasPrefix(d.Name.Text, "%expect") })
	overlooked := l.f.Traits.Checks.OverlooksAccept && slices.ContainsFunc(c.steps, func(s step) bool { return s.to == l.g.Start })
	if !l.tableIsGenerators() || len(l.table.Conflicts) == 0 || expects || overlooked {
		return grammar.Hint
	}
	return grammar.Warning
}

func (l *linter) describeCycle(c cycle) string {
	const consequence = "So some input has endlessly many parse trees, and no LR method can settle that."
	closing := c.steps[len(c.steps)-1]
	name := l.name(closing.to)
	if len(c.steps) == 1 && l.g.Symbols[closing.to].Origin == grammar.Construct {
		return fmt.Sprintf("%s repeats something that may be empty\n%s", l.text(l.f.Rules[closing.rule].Span), consequence)
	}
	names := []string{name}
	var empty []string
	for i, s := range c.steps {
		if i == len(c.steps)-1 && !c.whole {
			names = append(names, "…")
		}
		names = append(names, l.name(s.to))
		rhs := l.g.Rules[s.rule].RHS
		kept := slices.Index(rhs, s.to)
		for j, other := range rhs {
			if j != kept && len(empty) <= mostListed && l.g.Symbols[other].Origin != grammar.MidRule && !slices.Contains(empty, l.name(other)) {
				empty = append(empty, l.name(other))
			}
		}
	}
	reason := ""
	if len(empty) > 0 {
		reason = ", since " + list(empty, "and") + " may be empty"
	}
	return fmt.Sprintf("%s derives itself: %s%s\n%s", name, strings.Join(names, " ⇒ "), reason, consequence)
}
