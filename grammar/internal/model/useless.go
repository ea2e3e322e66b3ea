package model

// MarkUseless sets Unproductive, Unreachable and Useless anew. It is for a copy
// of a grammar whose rules were changed, before that is shared.
func (g *Grammar) MarkUseless() {
	symbols := make([]*Symbol, len(g.Symbols))
	for i := range g.Symbols {
		symbols[i] = &g.Symbols[i]
		symbols[i].Unproductive = i >= g.Terminals
	}
	MarkUseless(symbols, g.Rules, func(n int) []int32 { return make([]int32, n) })
}

// MarkUseless finds the unproductive and the unreachable symbols, and the rules
// that hold them, in linear time. The nonterminals come marked Unproductive.
// The rules of $accept are never useless.
func MarkUseless(symbols []*Symbol, rules []Rule, zeros func(n int) []int32) {
	uses := 1
	for i := range rules {
		uses += len(rules[i].RHS)
	}
	memory := zeros(3*len(symbols) + 2*len(rules) + 2*uses)
	take := func(n int) []int32 {
		part := memory[:n:n]
		memory = memory[n:]
		return part
	}
	m := marker{symbols: symbols, rules: rules, work: take(len(symbols))[:0], waiting: take(len(rules))}
	m.markUnproductive(take(len(symbols)), take(uses), take(uses))
	m.markUnreachable(take(len(symbols)), take(len(rules)))
}

type marker struct {
	symbols []*Symbol
	rules   []Rule
	work    []int32 // room for a queue of symbols
	waiting []int32 // how many unproductive symbols each rule holds
}

// markUnproductive keeps the uses of a nonterminal as a list through firstUse and nextUse.
func (m *marker) markUnproductive(firstUse, nextUse, ruleOfUse []int32) {
	use, work := int32(0), m.work
	for r := range m.rules {
		for _, s := range m.rules[r].RHS {
			if m.symbols[s].Unproductive {
				use++
				m.waiting[r]++
				ruleOfUse[use], nextUse[use], firstUse[s] = int32(r), firstUse[s], use
			}
		}
	}
	produce := func(r int32) {
		if lhs := m.rules[r].LHS; m.waiting[r] == 0 && m.symbols[lhs].Unproductive {
			m.symbols[lhs].Unproductive = false
			work = append(work, int32(lhs))
		}
	}
	for r := range m.rules {
		produce(int32(r))
	}
	for i := 0; i < len(work); i++ {
		for use := firstUse[work[i]]; use != 0; use = nextUse[use] {
			m.waiting[ruleOfUse[use]]--
			produce(ruleOfUse[use])
		}
	}
}

// markUnreachable follows the productive rules from rule 0. The rules of a
// nonterminal are a list, of ids plus one, through firstRule and nextRule.
func (m *marker) markUnreachable(firstRule, nextRule []int32) {
	accept := m.rules[0].LHS
	for _, s := range m.symbols {
		s.Unreachable = !s.Unproductive
	}
	for r := range m.rules {
		rule := &m.rules[r]
		rule.Useless = rule.LHS != accept
		if m.waiting[r] == 0 {
			nextRule[r], firstRule[rule.LHS] = firstRule[rule.LHS], int32(r+1)
		}
	}
	m.symbols[End].Unreachable, m.symbols[accept].Unreachable = false, false
	work := m.work
	work = append(work, int32(accept))
	for i := 0; i < len(work); i++ {
		for r := firstRule[work[i]]; r != 0; r = nextRule[r-1] {
			m.rules[r-1].Useless = false
			for _, s := range m.rules[r-1].RHS {
				if m.symbols[s].Unreachable {
					m.symbols[s].Unreachable = false
					work = append(work, int32(s))
				}
			}
		}
	}
}
