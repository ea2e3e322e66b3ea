package workbench

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"lrls/analysis/lr"
	"lrls/analysis/render"
	"lrls/grammar"
)

// Automaton is an LR table with the choice of which states to show, and how.
type Automaton struct {
	// Full shows long sets and closures whole.
	Full bool

	table  *lr.Table
	g      *grammar.Grammar
	named  bool
	labels []string     // the textbook names
	shown  []lr.StateID // all, or the one picked
}

// NewAutomaton shows every state of a table. If named is set, a state goes by
// the symbol that enters it (#, a, b1, b2) instead of its number.
func NewAutomaton(table *lr.Table, named bool) *Automaton {
	a := &Automaton{table: table, g: table.Grammar, named: named, labels: textbookNames(table)}
	for s := range lr.StateID(table.States()) {
		a.shown = append(a.shown, s)
	}
	return a
}

func textbookNames(t *lr.Table) []string {
	entered, seen := map[grammar.SymbolID]int{}, map[grammar.SymbolID]int{}
	for s := range lr.StateID(t.States()) {
		entered[t.Entering(s)]++
	}
	labels, taken := []string{"#"}, map[string]bool{"#": true}
	for s := lr.StateID(1); int(s) < t.States(); s++ {
		symbol := t.Entering(s)
		label := t.Grammar.Symbols[symbol].Name
		seen[symbol]++
		if entered[symbol] > 1 {
			label += strconv.Itoa(seen[symbol])
		}
		for taken[label] {
			label += "′"
		}
		labels, taken[label] = append(labels, label), true
	}
	return labels
}

// Pick narrows the views to one state, given by its number or its name.
func (a *Automaton) Pick(state string) error {
	s := slices.Index(a.labels, state)
	if number, err := strconv.Atoi(state); err == nil && (s < 0 || !a.named) {
		s = number
	}
	if s < 0 || s >= len(a.labels) {
		return fmt.Errorf("there is no state %s: %v has the states 0 to %d", state, a.table.Method, len(a.labels)-1)
	}
	a.shown = []lr.StateID{lr.StateID(s)}
	return nil
}

func (a *Automaton) name(s lr.StateID) string {
	if a.named {
		return a.labels[s]
	}
	return strconv.Itoa(int(s))
}

func (a *Automaton) checkListing(ctx context.Context) error {
	return a.table.CheckListing(ctx, a.shown)
}

func (a *Automaton) summary() string {
	t, conflicts := a.table, "no conflicts"
	if len(t.Conflicts) > 0 {
		conflicts = fmt.Sprintf("%d shift/reduce and %d reduce/reduce conflicts", t.ShiftReduce, t.ReduceReduce)
	}
	if len(t.Decisions) > 0 {
		conflicts += ", " + render.Count(len(t.Decisions), "decision") + " by precedence"
	}
	return fmt.Sprintf("%v: %s, %s", t.Method, render.Count(t.States(), "state"), conflicts)
}

func (a *Automaton) heading(s lr.StateID) string {
	if n := len(a.conflicts(s)); n > 0 {
		return fmt.Sprintf("State %s (%s)", a.name(s), render.Count(n, "conflict"))
	}
	return "State " + a.name(s)
}

func (a *Automaton) conflicts(s lr.StateID) []lr.Conflict {
	return ofState(a.table.Conflicts, s, func(c lr.Conflict) lr.StateID { return c.State })
}

func (a *Automaton) decisions(s lr.StateID) []lr.Decision {
	return ofState(a.table.Decisions, s, func(d lr.Decision) lr.StateID { return d.State })
}

// ofState returns the run of a list, sorted by state, that belongs to s.
func ofState[T any](list []T, s lr.StateID, stateOf func(T) lr.StateID) []T {
	compare := func(x T, s lr.StateID) int { return cmp.Compare(stateOf(x), s) }
	from, _ := slices.BinarySearchFunc(list, s, compare)
	to, _ := slices.BinarySearchFunc(list, s+1, compare)
	return list[from:to]
}

// statesJSON lists the states shown, each with the fields that describe gives it.
func (a *Automaton) statesJSON(describe func(lr.StateID) object) object {
	t := a.table
	return object{
		{"method", t.Method.String()}, {"shiftReduce", t.ShiftReduce}, {"reduceReduce", t.ReduceReduce}, {"rules", rulesJSON(a.g)},
		{"states", streamOf(a.shown, func(s lr.StateID) any {
			return append(object{{"state", s}, {"name", a.labels[s]}}, describe(s)...)
		})},
	}
}
