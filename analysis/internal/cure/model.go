package cure

import (
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/compare"
	"lrls/analysis/internal/edit"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// model is a draft as a Grammar, with its table. Its symbols keep their numbers.
type model struct {
	*draft
	grammar *grammar.Grammar
	// at is, by rule, the draft's rule. For a mid-rule action it is the action's
	// place, and otherwise the index is -1.
	at     []place
	table  *lr.Table
	parser *compare.Parser
	// These are nil until they are needed.
	back      *automaton.Predecessors
	unreduced map[grammar.RuleID]bool
}

// newModel lays out the rules as a generator would, each mid-rule action before its host.
func (d *draft) newModel() *model {
	g := *d.g
	g.Symbols, g.Rules = slices.Clone(g.Symbols), make([]grammar.Rule, 0, len(d.rules))
	for _, n := range d.added {
		g.Symbols = append(g.Symbols, grammar.Symbol{Name: n.use.Text})
	}
	m := &model{draft: d, grammar: &g, at: make([]place, 0, len(d.rules))}
	for i, r := range d.rules {
		made := d.g.Rules[r.origin]
		if r.alt != nil {
			made = grammar.Rule{LHS: r.lhs, RHS: d.symbols(r), Prec: d.precOf(*r.alt)}
			for k, s := range made.RHS {
				if s == grammar.NoSymbol {
					made.RHS[k] = grammar.SymbolID(len(g.Symbols))
					g.Symbols = append(g.Symbols, grammar.Symbol{Name: "$@", Origin: grammar.MidRule})
					g.Rules = append(g.Rules, grammar.Rule{LHS: made.RHS[k], Prec: grammar.NoSymbol})
					m.at = append(m.at, place{i, k})
				}
			}
		}
		g.Rules = append(g.Rules, made)
		m.at = append(m.at, place{i, -1})
	}
	g.MarkUseless()
	return m
}

// precOf returns the token that an alternative will take its precedence from.
func (d *draft) precOf(alt edit.Alternative) grammar.SymbolID {
	if alt.Prec != grammar.NoSymbol {
		return alt.Prec
	}
	prec := grammar.NoSymbol
	for _, it := range alt.Items {
		isToken := it.Symbol != grammar.NoSymbol && d.g.IsTerminal(it.Symbol)
		if isToken && (prec == grammar.NoSymbol || !d.file.Traits.Writing.FirstPrec || d.g.Symbols[prec].Level == 0) {
			prec = it.Symbol
		}
	}
	return prec
}

// dropCutOffCopies removes from the draft the rules of new nonterminals that
// precedence leaves no way to, and reports whether there was one.
func (m *model) dropCutOffCopies() bool {
	if len(m.added) == 0 || len(m.table.Decisions) == 0 {
		return false
	}
	gone := map[int][]edit.Alternative{}
	_, cutOff := m.table.NeverReduced()
	for _, r := range cutOff {
		if at := m.at[r]; at.index < 0 && m.isAdded(m.rules[at.rule].lhs) {
			gone[at.rule] = nil
		}
	}
	m.replace(gone)
	return len(gone) > 0
}

// midRule returns the place of the mid-rule action that a rule stands for, if it does.
func (m *model) midRule(r grammar.RuleID) (place, bool) {
	lhs := m.grammar.Rules[r].LHS
	switch {
	case m.grammar.Symbols[lhs].Origin != grammar.MidRule:
		return place{}, false
	case m.at[r].index >= 0:
		return m.at[r], true
	}
	return m.usesOf(lhs)[0], true
}

// lookback returns the states in which the rule that s reduces may have begun.
func (m *model) lookback(s lr.StateID, r grammar.RuleID) []lr.StateID {
	if m.back == nil {
		m.back = m.table.Automaton().Predecessors()
	}
	states := []lr.StateID{s}
	for range m.grammar.Rules[r].RHS {
		var before []lr.StateID
		for _, state := range states {
			before = slices.AppendSeq(before, m.back.Of(state))
		}
		slices.Sort(before)
		states = slices.Compact(before)
	}
	return states
}

// hosts returns the uses of a rule's left side for which a conflict reduces it.
func (m *model) hosts(c lr.Conflict, r grammar.RuleID) []place {
	auto, lhs := m.table.Automaton(), m.grammar.Rules[r].LHS
	follow, err := m.table.Sets.Follow()
	if err != nil {
		return nil
	}
	var items []automaton.Item
	for _, s := range m.lookback(c.State, r) {
		items = append(items, auto.States[auto.Goto(s, lhs)].Kernel...)
	}
	slices.Sort(items)
	var hosts []place
	for _, item := range slices.Compact(items) {
		first, nullable := m.table.Sets.FirstOf(auto.Rest(item))
		if len(c.Lookahead) == 0 || first.Has(c.Lookahead[0]) || nullable && follow[auto.LHS(item)].Has(c.Lookahead[0]) {
			hosts = append(hosts, m.placeOf(item-1))
		}
	}
	return hosts
}

// placeOf returns the place of the symbol after an item's dot.
func (m *model) placeOf(item automaton.Item) place {
	auto := m.table.Automaton()
	return place{m.at[auto.Rule[item]].rule, auto.Dot(item)}
}

// rivals returns the rules that compete in a conflict, those that it reduces first.
func (m *model) rivals(c lr.Conflict) []grammar.RuleID {
	rules := slices.Clone(c.Reduces)
	if !c.Shift || len(c.Lookahead) == 0 {
		return rules
	}
	auto := m.table.Automaton()
	for item := range auto.ItemsBefore(c.State, c.Lookahead[0]) {
		if r := auto.Rule[item]; !slices.Contains(rules, r) && len(rules) < maxRivals {
			rules = append(rules, r)
		}
	}
	return rules
}

// maxRivals bounds the rules of one conflict that steps are tried on.
const maxRivals = 6

// identity tells a conflict from others, in the file and in every draft alike.
type identity struct {
	first, last grammar.RuleID // the origins of what it reduces
	token       string
	shift       bool
}

func (m *model) identify(c lr.Conflict) identity { return m.identifyIn(m.grammar, nil, c) }

// identifyIn identifies a conflict of a grammar whose rules have counterparts
// in the model. With none given, they are the model's.
func (m *model) identifyIn(g *grammar.Grammar, counterparts []grammar.RuleID, c lr.Conflict) identity {
	origin := func(r grammar.RuleID) grammar.RuleID {
		if counterparts != nil {
			r = counterparts[r]
		}
		return m.rules[m.at[r].rule].origin
	}
	id := identity{origin(c.Reduces[0]), origin(c.Reduces[len(c.Reduces)-1]), "", c.Shift}
	if len(c.Lookahead) > 0 {
		id.token = g.Symbols[c.Lookahead[0]].Name
	}
	return id
}

// spell writes a rule for a title.
func (m *model) spell(r grammar.RuleID) string { return "“" + m.grammar.RuleText(r, -1) + "”" }
