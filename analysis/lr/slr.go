package lr

import (
	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/tokenset"
)

// useSLR reduces a rule on FOLLOW of its left side (DeRemer 1971).
func (t *Table) useSLR() error {
	follow, err := t.Sets.Follow()
	if err != nil {
		return err
	}
	return t.useFixed(func(_ StateID, item automaton.Item) tokenset.Set { return follow[t.auto.LHS(item)] })
}
