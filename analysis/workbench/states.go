package workbench

import (
	"context"
	"fmt"
	"slices"

	"lrls/analysis/lr"
	"lrls/analysis/render"
	"lrls/grammar"
)

// mostClosureRules is the most rules of a nonterminal that a closure lists one
// by one, once it has more than longestList items in all.
const mostClosureRules = 3

// itemLine is one item, or the closure items of one nonterminal folded together.
type itemLine struct {
	text       string
	kernel     bool
	lookaheads [][]grammar.SymbolID
}

// closureGroups splits a closure by left side. The items of a group have the
// same lookaheads.
func (a *Automaton) closureGroups(closure []lr.Item) [][]lr.Item {
	var groups [][]lr.Item
	index := map[grammar.SymbolID]int{}
	for _, item := range closure {
		lhs := a.g.Rules[item.Rule].LHS
		if _, seen := index[lhs]; !seen {
			index[lhs], groups = len(groups), append(groups, nil)
		}
		groups[index[lhs]] = append(groups[index[lhs]], item)
	}
	return groups
}

func (a *Automaton) itemLines(s lr.StateID) []itemLine {
	kernel, closure := a.table.Items(s)
	var lines []itemLine
	for _, item := range kernel {
		lines = append(lines, itemLine{a.g.RuleText(item.Rule, item.Dot), true, a.table.Lookaheads(s, item)})
	}
	for _, group := range a.closureGroups(closure) {
		lookaheads := a.table.Lookaheads(s, group[0])
		if !a.Full && len(closure) > longestList && len(group) > mostClosureRules {
			lhs := a.g.Symbols[a.g.Rules[group[0].Rule].LHS].Name
			lines = append(lines, itemLine{fmt.Sprintf("%s (all %d rules)", lhs, len(group)), false, lookaheads})
			continue
		}
		for _, item := range group {
			lines = append(lines, itemLine{a.g.RuleText(item.Rule, 0), false, lookaheads})
		}
	}
	return lines
}

type statesView struct{ *Automaton }

// States shows the items of each state with their lookaheads, and its actions.
// It fails with a *limit.Error or ctx's error.
func (a *Automaton) States(ctx context.Context) (View, error) {
	return statesView{a}, a.checkListing(ctx)
}

func (v statesView) Print(p *render.Printer) {
	p.Note(v.summary(), "An item marked + comes from the closure.")
	for _, s := range v.shown {
		columns := []render.Column{{Title: "Item", Wrap: true}, {Title: "Lookaheads", Wrap: true}}
		if v.table.Method.Kind == lr.LR0 {
			columns = columns[:1]
		}
		var rows [][]string
		for _, line := range v.itemLines(s) {
			row := []string{line.text, spellSet(v.g, line.lookaheads, v.table.Method.K, listLength(p, v.Full))}[:len(columns)]
			if p.Format == render.CSV {
				row = slices.Concat([]string{v.name(s), yesNo(line.kernel)}, row)
			} else if !line.kernel {
				row[0] = "+ " + row[0]
			}
			rows = append(rows, row)
		}
		if p.Format == render.CSV {
			p.Table(slices.Concat([]render.Column{{Title: "State"}, {Title: "Kernel"}}, columns), rows)
			continue
		}
		p.Heading(v.heading(s))
		p.Table(columns, rows)
		v.printActions(p, s)
	}
}

func (v statesView) fields() object {
	return v.statesJSON(func(s lr.StateID) object {
		kernel, closure := v.table.Items(s)
		lookaheads := func(item lr.Item) [][]string { return nameLists(v.g, v.table.Lookaheads(s, item)) }
		return object{
			{"kernel", streamOf(kernel, func(item lr.Item) any {
				return map[string]any{"item": v.g.RuleText(item.Rule, item.Dot), "rule": item.Rule, "dot": item.Dot, "lookaheads": lookaheads(item)}
			})},
			{"closure", streamOf(v.closureGroups(closure), func(group []lr.Item) any {
				rules := make([]grammar.RuleID, len(group))
				for i, item := range group {
					rules[i] = item.Rule
				}
				return map[string]any{"nonterminal": v.g.Symbols[v.g.Rules[rules[0]].LHS].Name, "rules": rules, "lookaheads": lookaheads(group[0])}
			})},
			{"transitions", v.transitionsJSON(s, 0)},
		}
	})
}

// transitionsJSON maps each symbol from first on to the state after it.
func (a *Automaton) transitionsJSON(s lr.StateID, first int) map[string]lr.StateID {
	targets := map[string]lr.StateID{}
	for symbol, target := range a.table.Transitions(s) {
		if int(symbol) >= first {
			targets[a.g.Symbols[symbol].Name] = target
		}
	}
	return targets
}
