package workbench

import (
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/ll"
	"lrls/analysis/render"
	"lrls/grammar"
)

type predictiveView struct {
	table *ll.Table
	g     *grammar.Grammar
	full  bool
}

// PredictiveTable shows an LL(1) table. Unless it is full, long sets are cut.
func PredictiveTable(table *ll.Table, full bool) View {
	return predictiveView{table, table.Grammar, full}
}

func (v predictiveView) Print(p *render.Printer) {
	p.Note("LL(1): " + render.Count(len(v.table.Conflicts), "conflict"))
	used := make([]bool, v.g.Terminals)
	for _, symbol := range nonterminals(v.g) {
		for _, c := range v.table.Row(symbol) {
			used[c.Token] = true
		}
	}
	var tokens []grammar.SymbolID
	for i := range used {
		if token := (i + 1) % len(used); used[token] { // $end comes last
			tokens = append(tokens, grammar.SymbolID(token))
		}
	}
	if !gridFits(p, len(tokens)) {
		v.printList(p)
		return
	}
	v.printGrid(p, tokens)
	if len(v.table.Conflicts) > 0 {
		p.Note("A cell holds the rule to expand by. ! marks a conflict, where a parser takes the first.")
	}
	printRules(p, v.g)
}

func (v predictiveView) printGrid(p *render.Printer, tokens []grammar.SymbolID) {
	columns := []render.Column{{Title: "Nonterminal"}}
	for _, name := range names(v.g, tokens) {
		columns = append(columns, render.Column{Title: name})
	}
	var rows [][]string
	for _, symbol := range nonterminals(v.g) {
		row := make([]string, len(columns))
		row[0] = v.g.Symbols[symbol].Name
		for _, c := range v.table.Row(symbol) {
			row[1+slices.Index(tokens, c.Token)] = ruleCode(c.Rules)
		}
		rows = append(rows, row)
	}
	p.Table(columns, rows)
}

func ruleCode(rules []grammar.RuleID) string {
	if len(rules) == 1 {
		return fmt.Sprint(rules[0])
	}
	return joinNumbers(rules, "/") + "!"
}

func joinNumbers(rules []grammar.RuleID, separator string) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(rules), "[]"), " ", separator)
}

func (v predictiveView) printList(p *render.Printer) {
	var rows [][]string
	for _, symbol := range nonterminals(v.g) {
		first, tokens := len(rows), map[string][][]grammar.SymbolID{}
		for _, c := range v.table.Row(symbol) {
			text := fmt.Sprintf("%d (%s)", c.Rules[0], v.g.RuleText(c.Rules[0], -1))
			if len(c.Rules) > 1 {
				text = "CONFLICT: " + joinNumbers(c.Rules, " or ")
			}
			if tokens[text] == nil {
				rows = append(rows, []string{v.g.Symbols[symbol].Name, "", text})
			}
			tokens[text] = append(tokens[text], []grammar.SymbolID{c.Token})
		}
		for _, row := range rows[first:] {
			row[1] = spellSet(v.g, tokens[row[2]], 1, listLength(p, v.full))
		}
	}
	p.Table([]render.Column{{Title: "Nonterminal"}, {Title: "On", Wrap: true}, {Title: "Rule", Wrap: true}}, rows)
}

func (v predictiveView) fields() object {
	var rows object
	for _, symbol := range nonterminals(v.g) {
		row := map[string][]grammar.RuleID{}
		for _, c := range v.table.Row(symbol) {
			row[v.g.Symbols[c.Token].Name] = c.Rules
		}
		rows = append(rows, field{v.g.Symbols[symbol].Name, row})
	}
	return object{{"method", "LL(1)"}, {"conflicts", len(v.table.Conflicts)}, {"rules", rulesJSON(v.g)}, {"table", rows}}
}
