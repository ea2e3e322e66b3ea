package workbench

import (
	"context"
	"fmt"
	"slices"

	"lrls/analysis/lr"
	"lrls/analysis/render"
	"lrls/grammar"
)

// A table with more columns than these is listed row by row instead.
const (
	widestGrid        = 32
	widestSpreadsheet = 4000
)

func gridFits(p *render.Printer, columns int) bool {
	return columns <= widestGrid || p.Format == render.CSV && columns <= widestSpreadsheet
}

type tableView struct{ *Automaton }

// Table shows ACTION and GOTO. It fails with a *limit.Error or ctx's error.
func (a *Automaton) Table(ctx context.Context) (View, error) {
	return tableView{a}, a.checkListing(ctx)
}

func (v tableView) Print(p *render.Printer) {
	p.Note(v.summary())
	keys, fits := v.columnKeys(p)
	for _, s := range v.shown {
		switch {
		case fits:
		case p.Format == render.CSV:
			v.printCellList(p, s)
		default:
			p.Heading(v.heading(s))
			v.printActions(p, s)
		}
	}
	if fits {
		v.printGrid(p, keys)
		v.printLegend(p)
		printRules(p, v.g)
	}
}

// columnKeys returns the lookaheads and then the nonterminals that have a cell,
// unless they are too many for a grid.
func (v tableView) columnKeys(p *render.Printer) (keys [][]grammar.SymbolID, fits bool) {
	seen := map[string]bool{}
	add := func(key []grammar.SymbolID) {
		if id := keyOf(key); !seen[id] {
			seen[id], keys = true, append(keys, key)
		}
	}
	for _, s := range v.shown {
		for _, c := range v.cells(s) {
			add(c.Lookahead)
		}
		for symbol := range v.table.Transitions(s) {
			if !v.g.IsTerminal(symbol) {
				add([]grammar.SymbolID{symbol})
			}
		}
		if !gridFits(p, len(keys)) {
			return nil, false
		}
	}
	slices.SortFunc(keys, func(a, b []grammar.SymbolID) int {
		return slices.CompareFunc(a, b, func(x, y grammar.SymbolID) int { return columnRank(v.g, x) - columnRank(v.g, y) })
	})
	return keys, true
}

func keyOf(symbols []grammar.SymbolID) string {
	var key []byte
	for _, s := range symbols {
		key = append(key, byte(s), byte(s>>8), byte(s>>16), byte(s>>24))
	}
	return string(key)
}

// columnRank puts $end after the other tokens, as textbooks do.
func columnRank(g *grammar.Grammar, symbol grammar.SymbolID) int {
	if symbol == grammar.End {
		return 2*g.Terminals - 1
	}
	return 2 * int(symbol)
}

func (v tableView) printGrid(p *render.Printer, keys [][]grammar.SymbolID) {
	columns, index := []render.Column{{Title: "State", Right: !v.named}}, map[string]int{}
	for i, key := range keys {
		column := render.Column{Title: v.g.Spell(key)}
		if i == 0 {
			column.Group = "ACTION"
		} else if !v.g.IsTerminal(key[0]) && v.g.IsTerminal(keys[i-1][0]) {
			column.Group = "GOTO"
		}
		index[keyOf(key)], columns = len(columns), append(columns, column)
	}
	var rows [][]string
	for _, s := range v.shown {
		row := make([]string, len(columns))
		row[0] = v.name(s)
		for _, c := range v.cells(s) {
			row[index[keyOf(c.Lookahead)]] = v.code(c)
		}
		for symbol, target := range v.table.Transitions(s) {
			if !v.g.IsTerminal(symbol) {
				row[index[keyOf([]grammar.SymbolID{symbol})]] = v.name(target)
			}
		}
		rows = append(rows, row)
		if p.Format == render.CSV {
			p.Table(columns, rows)
			rows = nil
		}
	}
	p.Table(columns, rows)
}

func (v tableView) printLegend(p *render.Printer) {
	legend := []string{"s shifts to a state, r reduces by a rule, and acc accepts."}
	if len(v.table.Conflicts) > 0 {
		legend = append(legend, "! marks a conflict, where a parser takes the first action.")
	}
	if len(v.table.Decisions) > 0 {
		legend = append(legend, "Precedence removed the actions in parentheses.")
	}
	p.Note(legend...)
}

func (v tableView) printCellList(p *render.Printer, s lr.StateID) {
	var rows [][]string
	for _, c := range v.cells(s) {
		rows = append(rows, []string{v.name(s), v.g.Spell(c.Lookahead), v.code(c)})
	}
	for symbol, target := range v.table.Transitions(s) {
		if !v.g.IsTerminal(symbol) {
			rows = append(rows, []string{v.name(s), v.g.Symbols[symbol].Name, v.name(target)})
		}
	}
	p.Table([]render.Column{{Title: "State"}, {Title: "On"}, {Title: "Action"}}, rows)
}

func (v tableView) fields() object {
	outcomes := map[lr.Outcome]string{lr.ShiftWins: "shift", lr.ReduceWins: "reduce", lr.NeitherWins: "error", lr.OtherRuleWins: "other-rule"}
	return v.statesJSON(func(s lr.StateID) object {
		return object{
			{"action", streamOf(v.cells(s), func(c cell) any {
				return raw(fmt.Sprintf(`{"lookahead":%s,"actions":%s,"conflict":%t}`,
					compact(names(v.g, c.Lookahead)), compact(v.actionsJSON(c.Actions)), isConflict(c.Actions)))
			})},
			{"goto", v.transitionsJSON(s, v.g.Terminals)},
			{"decisions", streamOf(v.decisions(s), func(d lr.Decision) any {
				return map[string]any{"token": v.g.Symbols[d.Token].Name, "rule": d.Rule, "winner": outcomes[d.Outcome]}
			})},
		}
	})
}
