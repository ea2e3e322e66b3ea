package cure

import (
	"slices"

	"lrls/analysis/internal/edit"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// deleteCovered deletes an alternative that the others derive as well.
//
//	e: '-' NUM | '-' e | NUM ;   →   e: '-' e | NUM ;
func (m *model) deleteCovered(c lr.Conflict) []*draft {
	candidates := m.rivals(c)
	for _, r := range c.Reduces {
		if hosts := m.hosts(c, r); len(hosts) <= maxRivals {
			for _, host := range hosts {
				candidates = append(candidates, m.ruleAt(host.rule))
			}
		}
	}
	var drafts []*draft
	for _, r := range candidates {
		if _, isMidRule := m.midRule(r); isMidRule || !m.isCovered(r) || m.isUsedOperator(r) {
			continue
		}
		alt, ok := m.read(m.at[r].rule)
		if !ok {
			continue
		}
		d := m.next("delete " + m.spell(r) + ", which other rules cover")
		if alt.HasCode() {
			d.steps[len(d.steps)-1] += ", with its action"
			d.size += sizeLostAction
		}
		if !m.isNeverReduced(r) && m.choosesValue(alt, m.rules[m.at[r].rule].lhs) {
			d.revalued = append(slices.Clip(d.revalued), m.rules[m.at[r].rule].origin)
		}
		d.replace(map[int][]edit.Alternative{m.at[r].rule: nil})
		drafts = append(drafts, d)
	}
	return drafts
}

// isUsedOperator reports whether a rule is an operator that the parser reduces.
// "e: e e | '-' e" covers "e: e '-' e", but means something else by it.
func (m *model) isUsedOperator(r grammar.RuleID) bool {
	return newOperators(m.table).ofRule(r) != nil && !m.isNeverReduced(r)
}

func (m *model) isNeverReduced(r grammar.RuleID) bool {
	if m.unreduced == nil {
		m.unreduced = map[grammar.RuleID]bool{}
		for _, rule := range slices.Concat(m.table.NeverReduced()) {
			m.unreduced[rule] = true
		}
	}
	return m.unreduced[r]
}

// choosesValue reports whether it may matter which values an alternative takes,
// which a comparison of the code that runs would not show.
func (m *model) choosesValue(alt edit.Alternative, lhs grammar.SymbolID) bool {
	if alt.Action.Passed() != 1 && alt.Refers(func(r edit.Ref) bool { return !r.IsResult() }) {
		return true
	}
	if written := m.written(lhs); written != grammar.NoSymbol && !m.src.HasValue(written) {
		return false
	}
	// It has the value of its first token. So do the others, unless one passes on another.
	return m.src.PassesLater()
}

// ruleAt returns the model's rule for one of the draft.
func (m *model) ruleAt(i int) grammar.RuleID {
	r := i
	for m.at[r] != (place{i, -1}) {
		r++
	}
	return grammar.RuleID(r)
}

// isCovered reports whether the other rules derive a rule's right side from its
// left side. It is Earley's algorithm, on an input that may hold nonterminals.
func (m *model) isCovered(r grammar.RuleID) bool {
	type item struct {
		rule      grammar.RuleID
		dot, from int
	}
	g, auto := m.grammar, m.table.Automaton()
	var input []grammar.SymbolID
	for _, s := range g.Rules[r].RHS {
		if g.Symbols[s].Origin != grammar.MidRule {
			input = append(input, s)
		}
	}
	if len(input) == 1 && input[0] == g.Rules[r].LHS {
		return true
	}
	waiting := make([]map[grammar.SymbolID][]item, len(input)+1)
	var todo []item
	predict := func(s grammar.SymbolID, at int) {
		for _, other := range auto.RulesOf(s) {
			if other != r {
				todo = append(todo, item{other, 0, at})
			}
		}
	}
	predict(g.Rules[r].LHS, 0)
	for at := range waiting {
		waiting[at] = map[grammar.SymbolID][]item{}
		seen, empty := map[item]bool{}, map[grammar.SymbolID]bool{}
		for i := 0; i < len(todo); i++ {
			it := todo[i]
			if seen[it] {
				continue
			}
			seen[it] = true
			rule := &g.Rules[it.rule]
			if it.dot == len(rule.RHS) {
				if at == len(input) && it.from == 0 && rule.LHS == g.Rules[r].LHS {
					return true
				}
				empty[rule.LHS] = empty[rule.LHS] || it.from == at
				todo = append(todo, waiting[it.from][rule.LHS]...)
				continue
			}
			next, moved := rule.RHS[it.dot], item{it.rule, it.dot + 1, it.from}
			if waiting[at][next] == nil && !g.IsTerminal(next) {
				predict(next, at)
			}
			waiting[at][next] = append(waiting[at][next], moved)
			if empty[next] {
				todo = append(todo, moved)
			}
		}
		if at < len(input) {
			todo = append(todo[:0], waiting[at][input[at]]...)
		}
	}
	return false
}
