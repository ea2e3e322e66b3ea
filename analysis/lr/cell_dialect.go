package lr

import (
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/tokenset"
	"lrls/grammar"
)

// settleByDialect hands a cell to a dialect that settles in a way of its own.
func (t *Table) settleByDialect(at *cell) {
	if len(at.reduces) == 0 {
		return
	}
	c := grammar.Cell{Token: at.token, Shift: at.shift, Reduces: at.reduces}
	if at.shift && len(at.reduces) > 1 {
		for item := range t.auto.ItemsBefore(at.state, at.token) {
			c.Shifters = append(c.Shifters, t.auto.Rule[item])
		}
	}
	t.traits.Settle(t.Grammar, &c)
	at.shift, at.error, at.reduces = c.Shift, c.Error, c.Reduces
	for _, d := range c.Decisions {
		at.decide(d.Rule, Outcome(d.Outcome))
	}
}

// asGenerator returns the lookaheads as the dialect's generator has them, where
// those are more than LALR(1)'s.
func (t *Table) asGenerator(la lookaheads) lookaheads {
	if !t.traits.SameSidesShareLookaheads || t.Method != (Method{Kind: LALR, K: 1}) {
		return la
	}
	return func(s StateID, item automaton.Item) tokenset.Set {
		set, reductions := la(s, item), t.auto.States[s].Reductions
		own := slices.IndexFunc(reductions, func(r grammar.RuleID) bool { return t.auto.Complete(r) == item })
		for i, r := range reductions {
			if own >= 0 && i != own && slices.Equal(t.Grammar.Rules[r].RHS, t.Grammar.Rules[reductions[own]].RHS) {
				set = set.Union(la(s, t.auto.Complete(r)))
			}
		}
		return set
	}
}

// putPreferredFirst moves the reduction that the generator takes before the others.
func (t *Table) putPreferredFirst(actions []Action) {
	first := slices.IndexFunc(actions, func(a Action) bool { return a.Kind == Reduce })
	for i := first + 1; first >= 0 && i < len(actions); i++ {
		if t.traits.PrefersLater(t.Grammar, actions[first].Rule, actions[i].Rule) {
			actions[first], actions[i] = actions[i], actions[first]
		}
	}
}
