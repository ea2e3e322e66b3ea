package edit

import (
	"errors"

	"lrls/grammar"
)

// This file moves an action to a later moment of the parse. Whether that
// changes the order of the actions is the caller's care.

// SubstituteLate is [Plan.Substitute], but the inner action may join the host's
// though more of the host comes between them.
func (p *Plan) SubstituteLate(host Alternative, k int, inner Alternative, lhs grammar.SymbolID) (Alternative, error) {
	s := p.newSubstitution(host, k, inner)
	s.late = true
	return s.run(lhs)
}

// Postpone joins the mid-rule action that is the kth item to the final one.
func (p *Plan) Postpone(a Alternative, k int, lhs grammar.SymbolID) (Alternative, error) {
	inner := Sequence()
	inner.Action = a.Items[k].Action
	result, err := p.SubstituteLate(a, k, inner.Shifted(-k), lhs)
	if err == nil && len(result.Items) == len(a.Items) {
		return a, errors.New("the two actions cannot be joined")
	}
	return result, err
}

// Delayed returns an alternative whose kth item, a mid-rule action, has changed
// places with the next.
func (a Alternative) Delayed(k int) Alternative {
	a = a.Renumbered(func(index int) int {
		switch index {
		case k + 1:
			return k + 2
		case k + 2:
			return k + 1
		}
		return index
	})
	first, second := &a.Items[k], &a.Items[k+1]
	first.Before.space, second.Before.space = second.Before.space, first.Before.space
	*first, *second = *second, *first
	return a
}

// Origins returns the offsets of the written actions that an action, which may
// be nil, carries out, in order.
func (c *Action) Origins() []int {
	if c == nil {
		return nil
	}
	return c.origins
}

// WrittenAction returns the final action of a rule, or the code of a mid-rule
// action's own rule, or nil.
func (src *Source) WrittenAction(r grammar.RuleID) *Action {
	written, rule := &src.File.Rules[r], &src.Grammar.Rules[r]
	if written.Action.Empty() {
		return nil
	}
	if written.Host != grammar.NoRule {
		return src.readAction(written, rule.LHS, src.Grammar.Rules[written.Host].RHS)
	}
	return src.readAction(written, rule.LHS, rule.RHS)
}

func (src *Source) findPassesLater() bool {
	for r := range grammar.RuleID(len(src.File.Rules)) {
		if src.WrittenAction(r).Passed() > 1 {
			return true
		}
	}
	return false
}

// Drop lets the plan lose the written action at an offset, because a twin
// stays or because its rule goes.
func (p *Plan) Drop(origin int) { p.dropped[origin] = true }
