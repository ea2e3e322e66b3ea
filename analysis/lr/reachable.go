package lr

import (
	"cmp"
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/grammar"
)

// dropCutOffStates gives the states their final numbers. Those that no input
// reaches once precedence has removed shifts go last, outside the table: they
// stay in the automaton because they still contribute lookaheads.
func (t *Table) dropCutOffStates() {
	total := len(t.auto.States)
	t.states = total
	keepsConflicts := t.Grammar.KeepUnreachable && t.traits.ReportsCutOffConflicts
	drop := keepsConflicts || !t.Grammar.KeepUnreachable
	cut := drop && t.mayCutOff()
	// IELR can leave a state behind when it turns a transition to another copy.
	if stranded := drop && t.Method.Kind == IELR; !cut && !stranded && !t.traits.Textbook {
		return
	}
	live := t.breadthFirst(t.ShiftRemoved)
	if !drop || keepsConflicts && t.conflictsOutside(live) {
		live = t.breadthFirst(func(StateID, grammar.SymbolID) bool { return false })
	}
	t.states = len(live)
	if !t.traits.Textbook {
		if t.states == total {
			return
		}
		slices.Sort(live)
	}
	numbers := make([]StateID, total)
	for number, s := range live {
		numbers[s] = StateID(number)
	}
	spare := StateID(t.states)
	for s := 1; s < total; s++ {
		if numbers[s] == 0 {
			numbers[s] = spare
			spare++
		}
	}
	t.renumber(numbers)
}

// mayCutOff is a quick test that is mostly false. States are numbered as they are
// found, so each has an edge from an earlier one. If that still holds for the
// targets of the removed shifts, all can be reached.
func (t *Table) mayCutOff() bool {
	var back *automaton.Predecessors
	fine := make([]bool, len(t.auto.States))
	for s, c := range t.choices {
		if c == nil || c.noShift == nil {
			continue
		}
		if t.Method.Kind == IELR || t.Method.Kind == Canonical {
			return true // the predecessors of split states cost more than the search
		}
		if back == nil {
			back = t.auto.Predecessors()
		}
		for token := range c.noShift.All() {
			target := t.auto.Goto(StateID(s), token)
			fine[target] = fine[target] || t.hasEarlierSource(back, target)
			if !fine[target] {
				return true
			}
		}
	}
	return false
}

func (t *Table) hasEarlierSource(back *automaton.Predecessors, s StateID) bool {
	for from := range back.Of(s) {
		if from < s && !t.ShiftRemoved(from, t.auto.Entering(s)) {
			return true
		}
	}
	return false
}

func (t *Table) conflictsOutside(states []StateID) bool {
	inside := make([]bool, len(t.auto.States))
	for _, s := range states {
		inside[s] = true
	}
	return slices.ContainsFunc(t.Conflicts, func(c Conflict) bool { return !inside[c.State] })
}

// breadthFirst lists the states that can be reached without the removed shifts.
// For a textbook's numbers it follows nonterminals before tokens.
func (t *Table) breadthFirst(removed func(StateID, grammar.SymbolID) bool) []StateID {
	order, seen := make([]StateID, 1, len(t.auto.States)), make([]bool, len(t.auto.States))
	seen[0] = true
	// The moves of each closure that no member has yet been able to take.
	untaken, entered := make([][]automaton.Transition, len(t.auto.Closures)), make([]bool, len(t.auto.Closures))
	var found []automaton.Transition
	for i := 0; i < len(order); i++ {
		s, state := order[i], &t.auto.States[order[i]]
		moves := untaken[state.Closure]
		if !entered[state.Closure] {
			moves, entered[state.Closure] = t.auto.Closures[state.Closure].Moves, true
		}
		var left []automaton.Transition
		found = found[:0]
		for _, move := range moves {
			switch {
			case move.Target == NoState || seen[move.Target]:
			case automaton.Find(state.Own, move.Symbol) >= 0 || removed(s, move.Symbol):
				left = append(left, move)
			default:
				found = append(found, move)
			}
		}
		untaken[state.Closure] = left
		for _, own := range state.Own {
			if !seen[own.Target] && !removed(s, own.Symbol) {
				found = append(found, own)
			}
		}
		if t.traits.Textbook {
			slices.SortFunc(found, func(a, b automaton.Transition) int { return cmp.Compare(t.rank(a.Symbol), t.rank(b.Symbol)) })
		}
		for _, move := range found {
			seen[move.Target], order = true, append(order, move.Target)
		}
	}
	return order
}

func (t *Table) rank(symbol grammar.SymbolID) int {
	if t.Grammar.IsTerminal(symbol) {
		return int(symbol) + len(t.Grammar.Symbols)
	}
	return int(symbol)
}

func (t *Table) renumber(numbers []StateID) {
	t.auto.Renumber(numbers)
	t.choices = permuted(t.choices, numbers)
	if t.exact != nil {
		t.exact.kernels = permuted(t.exact.kernels, numbers)
	}
	t.Conflicts = renumbered(t.Conflicts, numbers, t.states, func(c *Conflict) *StateID { return &c.State })
	t.Decisions = renumbered(t.Decisions, numbers, t.states, func(d *Decision) *StateID { return &d.State })
}

func permuted[T any](byState []T, numbers []StateID) []T {
	moved := make([]T, len(byState))
	for s, value := range byState {
		moved[numbers[s]] = value
	}
	return moved
}

// renumbered keeps the entries of the first live states, in their new order.
func renumbered[T any](entries []T, numbers []StateID, live int, state func(*T) *StateID) []T {
	kept := entries[:0]
	for i := range entries {
		s := state(&entries[i])
		*s = numbers[*s]
		if int(*s) < live {
			kept = append(kept, entries[i])
		}
	}
	slices.SortStableFunc(kept, func(a, b T) int { return cmp.Compare(*state(&a), *state(&b)) })
	return kept
}
