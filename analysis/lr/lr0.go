package lr

import (
	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/tokenset"
	"lrls/grammar"
)

// useLR0 reduces whatever comes next. Precedence plays no part, since it needs
// a lookahead to compare with.
func (t *Table) useLR0() {
	every, end := tokenset.Full(t.Grammar.Terminals), tokenset.Of(grammar.End)
	t.all = func() lookaheads {
		return func(_ StateID, item automaton.Item) tokenset.Set {
			if t.auto.LHS(item) == t.Grammar.Accept() {
				return end
			}
			return every
		}
	}
	t.choices = make([]*choice, len(t.auto.States))
	for i, state := range t.auto.States {
		if s := StateID(i); t.auto.Inadequate(s) {
			t.Conflicts = append(t.Conflicts, Conflict{State: s, Shift: t.auto.Shifts(s), Reduces: state.Reductions})
		}
	}
}
