// Package ll builds the predictive table of a grammar, and tests whether it is
// LL(k). Precedence plays no part in either.
package ll

import (
	"maps"
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/tokenset"
	"lrls/analysis/limit"
	"lrls/analysis/sets"
	"lrls/grammar"
)

// maxEntries bounds the rules in the cells of a table, counted once per cell.
const maxEntries = 10_000_000

// Table is the LL(1) table of the useful rules of a grammar. It is never
// changed once built.
type Table struct {
	Grammar *grammar.Grammar
	Sets    *sets.Sets
	// Conflicts are ordered by nonterminal, then by token.
	Conflicts []Conflict

	items    *automaton.Items
	predicts []tokenset.Set // by rule
}

// Conflict is a lookahead that predicts more than one rule of a nonterminal.
type Conflict struct {
	Nonterminal grammar.SymbolID
	// Lookahead has at most k tokens, and ends in $end when it has fewer.
	Lookahead []grammar.SymbolID
	Rules     []grammar.RuleID // in rising order
}

// Cell is the rules that one token predicts, in rising order.
type Cell struct {
	Token grammar.SymbolID
	Rules []grammar.RuleID
}

// Build returns the table of g. It fails only with a *limit.Error.
func Build(g *grammar.Grammar) (*Table, error) {
	facts, err := sets.New(g)
	if err != nil {
		return nil, err
	}
	follow, err := facts.Follow()
	if err != nil {
		return nil, err
	}
	t := &Table{Grammar: g, Sets: facts, items: automaton.NewItems(g), predicts: make([]tokenset.Set, len(g.Rules))}
	union, entries := tokenset.NewBuilder(g.Terminals), 0
	for r, rule := range g.Rules {
		if rule.Useless {
			continue
		}
		first, nullable := facts.FirstOf(rule.RHS)
		if nullable {
			union.AddSet(first)
			union.AddSet(follow[rule.LHS])
			first = union.Take(nil)
		}
		t.predicts[r] = first
		entries += first.Len()
		if entries > maxEntries {
			return nil, &limit.Error{What: "LL(1) table entries", Max: maxEntries}
		}
	}
	for symbol := grammar.SymbolID(g.Terminals); int(symbol) < len(g.Symbols); symbol++ {
		t.addConflicts(symbol)
	}
	return t, nil
}

func (t *Table) addConflicts(nonterminal grammar.SymbolID) {
	if len(t.items.RulesOf(nonterminal)) < 2 {
		return
	}
	for _, cell := range t.Row(nonterminal) {
		if len(cell.Rules) > 1 {
			t.Conflicts = append(t.Conflicts, Conflict{nonterminal, []grammar.SymbolID{cell.Token}, cell.Rules})
		}
	}
}

// Rules returns the rules of a nonterminal that a token predicts, in rising
// order. No rules means a syntax error.
func (t *Table) Rules(nonterminal, token grammar.SymbolID) []grammar.RuleID {
	var rules []grammar.RuleID
	for _, r := range t.items.RulesOf(nonterminal) {
		if t.predicts[r].Has(token) {
			rules = append(rules, r)
		}
	}
	return rules
}

// Row returns the cells of a nonterminal that are not empty, ordered by token.
func (t *Table) Row(nonterminal grammar.SymbolID) []Cell {
	byToken := map[grammar.SymbolID][]grammar.RuleID{}
	for _, r := range t.items.RulesOf(nonterminal) {
		for token := range t.predicts[r].All() {
			byToken[token] = append(byToken[token], r)
		}
	}
	row := make([]Cell, 0, len(byToken))
	for _, token := range slices.Sorted(maps.Keys(byToken)) {
		row = append(row, Cell{token, byToken[token]})
	}
	return row
}
