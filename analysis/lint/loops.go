package lint

import (
	"fmt"
	"slices"

	"lrls/analysis/internal/derive"
	"lrls/analysis/lr"
	"lrls/grammar"
)

const (
	codeHiddenRecursion = "hidden-left-recursion"
	codeEndOfStream     = "end-of-stream"
)

// findHiddenRecursion returns the items with something that may be empty before
// the dot, and after it a nonterminal that can start with the rule's left side.
func findHiddenRecursion(g *grammar.Grammar) []lr.Item {
	const mostSearches = 1000 // each is linear
	nullable, _ := derive.Nullable(g)
	startsWith := derive.NewGraph(g)
	for lhs, steps := range derive.Steps(g, derive.Left) {
		for _, step := range steps {
			startsWith.Add(grammar.SymbolID(lhs), step.To)
		}
	}
	var found []lr.Item
	reach := map[grammar.SymbolID][]bool{}
	for r, rule := range g.Rules {
		for dot := 1; dot < len(rule.RHS) && nullable[rule.RHS[dot-1]] && !rule.Useless; dot++ {
			s := rule.RHS[dot]
			if reach[s] == nil && !g.IsTerminal(s) && len(reach) < mostSearches {
				reach[s] = startsWith.Reach(s)
			}
			if s == rule.LHS || reach[s] != nil && reach[s][rule.LHS] {
				found = append(found, lr.Item{Rule: grammar.RuleID(r), Dot: dot})
				break
			}
		}
	}
	return found
}

// reportHiddenRecursion is for a generator that refuses it, whatever precedence
// makes of its conflicts.
func (l *linter) reportHiddenRecursion() {
	if !l.Traits.Checks.LoopsFail || len(l.cycles) > 0 {
		return
	}
	for _, item := range l.hiddenRecursion() {
		rule := &l.g.Rules[item.Rule]
		if at := l.f.Rules[item.Rule].Span; l.admits(codeHiddenRecursion, at) {
			l.report(codeHiddenRecursion, at, grammar.Error, fmt.Sprintf("%s starts with itself when %s is empty, which %s refuses\n"+
				"No lookahead tells how many empty ones come first. Write the empty case as an alternative of its own.",
				l.Name(rule.LHS), l.g.Spell(rule.RHS[:item.Dot]), l.Traits.Generator))
		}
	}
}

// reportEndOfStream reports, once, that a sentence may either end or go on,
// to a generator whose parser is never told that the input has ended.
func (l *linter) reportEndOfStream() {
	if !l.Traits.Checks.NoEndToken || !l.tableIsGenerators() {
		return
	}
	for s := range lr.StateID(l.table.States()) {
		atEnd := l.table.Actions(s, []grammar.SymbolID{grammar.End})
		if len(atEnd) == 0 || l.table.Entering(s) == grammar.End {
			continue
		}
		row := l.table.Row(s)
		i := slices.IndexFunc(row, func(c lr.Cell) bool {
			return len(c.Lookahead) > 0 && c.Lookahead[0] != grammar.End && slices.ContainsFunc(c.Actions, func(a lr.Action) bool { return a != atEnd[0] })
		})
		if i < 0 {
			continue
		}
		ended := l.table.Entering(s)
		if ended == grammar.NoSymbol || l.g.Symbols[ended].Origin == grammar.Builtin {
			ended = l.g.Start
		}
		at := l.f.Symbols[ended].Definition
		if atEnd[0].Kind == lr.Reduce {
			ended, at = l.g.Rules[atEnd[0].Rule].LHS, l.f.Rules[atEnd[0].Rule].Span
		}
		l.report(codeEndOfStream, at, grammar.Warning, fmt.Sprintf("after %s the input may end or go on with %s, and %s's parser always reads on\n"+
			"It is never told that the input has ended. End the start symbol's rules with a token such as EOF.",
			l.Name(ended), l.Name(row[i].Lookahead[0]), l.Traits.Generator))
		return
	}
}
