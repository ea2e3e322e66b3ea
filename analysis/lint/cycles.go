package lint

import (
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/internal/derive"
	"lrls/analysis/internal/edit"
	"lrls/grammar"
)

// cycle is the steps of a derivation A ⇒+ A. A long one keeps its ends only.
type cycle struct {
	steps []derive.Step
	whole bool
}

func findCycles(g *grammar.Grammar) []cycle {
	var cycles []cycle
	for steps := range derive.Cycles(derive.Steps(g, derive.Both)) {
		last := len(steps) - 1
		cycles = append(cycles, cycle{slices.Concat(steps[:min(last, mostListed)], steps[last:]), last <= mostListed})
		if len(cycles) > maxFindings {
			break
		}
	}
	return cycles
}

func (l *linter) reportCycles() {
	var previous grammar.Span
	for _, c := range l.cycles {
		closing := c.steps[len(c.steps)-1]
		at := l.f.Rules[closing.Rule].Span
		if at == previous || !l.admits(codeCycle, at) {
			continue
		}
		previous = at
		var fix grammar.Fix
		if len(c.steps) == 1 && len(l.g.Rules[closing.Rule].RHS) == 1 {
			fix = l.removal("Remove the alternative "+l.ruleText(closing.Rule), closing.Rule)
		}
		l.report(codeCycle, at, l.cycleSeverity(c), l.describeCycle(c), fix)
	}
}

// cycleSeverity is a warning where the generator reports the conflicts that a
// cycle causes. Few generators look for the cycle itself, and some overlook a
// conflict with accepting.
func (l *linter) cycleSeverity(c cycle) grammar.Severity {
	if l.Traits.Checks.LoopsFail {
		return grammar.Error
	}
	if l.Traits.IsTextbook() {
		return grammar.Warning
	}
	expects := slices.ContainsFunc(l.f.Directives, func(d grammar.Directive) bool { return strings.HasPrefix(d.Name.Text, "%expect") })
	overlooked := l.Traits.Checks.OverlooksAccept && slices.ContainsFunc(c.steps, func(s derive.Step) bool { return s.To == l.g.Start })
	if !l.tableIsGenerators() || len(l.table.Conflicts) == 0 || expects || overlooked {
		return grammar.Hint
	}
	return grammar.Warning
}

func (l *linter) describeCycle(c cycle) string {
	const consequence = "So some input has endlessly many parse trees, and no LR method can settle that."
	closing := c.steps[len(c.steps)-1]
	name := l.Name(closing.To)
	if len(c.steps) == 1 && l.g.Symbols[closing.To].Origin == grammar.Construct {
		written := edit.SingleSpaced(l.Text(l.f.Rules[closing.Rule].Span))
		return fmt.Sprintf("%s repeats something that may be empty\n%s", written, consequence)
	}
	names := []string{name}
	var empty []string
	for i, s := range c.steps {
		if i == len(c.steps)-1 && !c.whole {
			names = append(names, "…")
		}
		names = append(names, l.Name(s.To))
		rhs := l.g.Rules[s.Rule].RHS
		kept := slices.Index(rhs, s.To)
		for j, other := range rhs {
			if j != kept && len(empty) <= mostListed && l.g.Symbols[other].Origin != grammar.MidRule && !slices.Contains(empty, l.Name(other)) {
				empty = append(empty, l.Name(other))
			}
		}
	}
	reason := ""
	if len(empty) > 0 {
		reason = ", since " + list(empty, "and") + " may be empty"
	}
	return fmt.Sprintf("%s derives itself: %s%s\n%s", name, strings.Join(names, " ⇒ "), reason, consequence)
}
