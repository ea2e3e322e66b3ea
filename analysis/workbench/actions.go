package workbench

import (
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/lr"
	"lrls/analysis/render"
	"lrls/grammar"
)

// cell is an entry of ACTION with the decisions that shaped it.
type cell struct {
	lr.Cell
	decisions []lr.Decision
}

func (a *Automaton) cells(s lr.StateID) []cell {
	decisions := map[grammar.SymbolID][]lr.Decision{}
	for _, d := range a.decisions(s) {
		decisions[d.Token] = append(decisions[d.Token], d)
	}
	var cells []cell
	for _, c := range a.table.Row(s) {
		if len(c.Actions) > 0 {
			cells = append(cells, cell{c, decisions[c.Lookahead[0]]})
		}
	}
	return cells
}

// isConflict does not count the error that %nonassoc leaves as an action.
func isConflict(actions []lr.Action) bool {
	return len(actions) > 2 || len(actions) == 2 && actions[0].Kind != lr.Reject
}

func (a *Automaton) accepts(action lr.Action) bool {
	return action.Kind == lr.Reduce && a.g.Rules[action.Rule].LHS == a.g.Accept()
}

// code abbreviates a cell for a grid: "s4", "s4/r2!" or "r2 (s)".
func (a *Automaton) code(c cell) string {
	var kept, removed []string
	for _, action := range c.Actions {
		switch {
		case action.Kind == lr.Reject:
			kept = append(kept, "err")
		case action.Kind == lr.Shift && a.named:
			kept = append(kept, "s:"+a.name(action.Target))
		case action.Kind == lr.Shift:
			kept = append(kept, "s"+a.name(action.Target))
		case a.accepts(action):
			kept = append(kept, "acc")
		default:
			kept = append(kept, fmt.Sprint("r", action.Rule))
		}
	}
	for _, d := range c.decisions {
		if (d.Outcome == lr.ReduceWins || d.Outcome == lr.NeitherWins) && !slices.Contains(removed, "s") {
			removed = append(removed, "s")
		}
		if d.Outcome != lr.ReduceWins {
			removed = append(removed, fmt.Sprint("r", d.Rule))
		}
	}
	code := strings.Join(kept, "/")
	if isConflict(c.Actions) {
		code += "!"
	}
	if len(removed) > 0 {
		code += " (" + strings.Join(removed, " ") + ")"
	}
	return code
}

func (a *Automaton) describe(action lr.Action) string {
	switch {
	case action.Kind == lr.Reject:
		return "error"
	case action.Kind == lr.Shift:
		return "shift " + a.name(action.Target)
	case a.accepts(action):
		return "accept"
	}
	return fmt.Sprintf("reduce %d (%s)", action.Rule, a.g.RuleText(action.Rule, -1))
}

func (a *Automaton) describeAll(actions []lr.Action) string {
	words := make([]string, len(actions))
	for i, action := range actions {
		words[i] = a.describe(action)
	}
	return strings.Join(words, " or ")
}

// Reason says why precedence decided as it did.
func Reason(g *grammar.Grammar, d lr.Decision) string {
	token, rule := g.Symbols[d.Token], g.Symbols[g.Rules[d.Rule].Prec]
	switch {
	case d.Outcome == lr.OtherRuleWins:
		return fmt.Sprintf("another rule binds tighter than rule %d", d.Rule)
	case token.Level > rule.Level:
		return fmt.Sprintf("the token binds tighter than rule %d", d.Rule)
	case token.Level < rule.Level:
		return fmt.Sprintf("rule %d binds tighter than the token", d.Rule)
	}
	declared := map[lr.Outcome]string{lr.ShiftWins: "%right", lr.ReduceWins: "%left", lr.NeitherWins: "%nonassoc"}
	return fmt.Sprintf("the token is %s at the level of rule %d", declared[d.Outcome], d.Rule)
}

func (a *Automaton) describeCell(c cell) string {
	text := a.describeAll(c.Actions)
	if isConflict(c.Actions) {
		text = "CONFLICT: " + text
	}
	for _, d := range c.decisions {
		text += "; " + Reason(a.g, d)
	}
	return text
}

// printActions lists the row of a state: what needs attention first, and the
// lookaheads of each reduction together.
func (a *Automaton) printActions(p *render.Printer, s lr.StateID) {
	var conflicts, shifts, others, gotos [][]string
	lookaheads := map[string][][]grammar.SymbolID{}
	for _, c := range a.cells(s) {
		text := a.describeCell(c)
		switch row := []string{"", text}; {
		case lookaheads[text] != nil:
		case isConflict(c.Actions):
			conflicts = append(conflicts, row)
		case c.Actions[0].Kind == lr.Shift && len(c.decisions) == 0:
			shifts = append(shifts, row)
		default:
			others = append(others, row)
		}
		lookaheads[text] = append(lookaheads[text], c.Lookahead)
	}
	most := listLength(p, a.Full)
	for _, row := range slices.Concat(conflicts, shifts, others) {
		row[0] = spellSet(a.g, lookaheads[row[1]], a.table.Method.K, most)
	}
	for symbol, target := range a.table.Transitions(s) {
		if !a.g.IsTerminal(symbol) {
			gotos = append(gotos, []string{a.g.Symbols[symbol].Name, "go to " + a.name(target)})
		}
	}
	cut := func(rows [][]string, what string) [][]string {
		if len(rows) <= most {
			return rows
		}
		return append(rows[:most], []string{"…", fmt.Sprintf("%d more %s; --full shows them", len(rows)-most, what)})
	}
	p.Table([]render.Column{{Title: "On", Wrap: true}, {Title: "Action", Wrap: true}},
		slices.Concat(conflicts, cut(shifts, "shifts"), others, cut(gotos, "gotos")))
}

func (a *Automaton) actionsJSON(actions []lr.Action) []map[string]any {
	list := []map[string]any{}
	for _, action := range actions {
		switch {
		case action.Kind == lr.Reject:
			list = append(list, map[string]any{"kind": "error"})
		case action.Kind == lr.Shift:
			list = append(list, map[string]any{"kind": "shift", "state": action.Target})
		case a.accepts(action):
			list = append(list, map[string]any{"kind": "accept"})
		default:
			list = append(list, map[string]any{"kind": "reduce", "rule": action.Rule})
		}
	}
	return list
}
