package lr

import (
	"slices"

	"lrls/grammar"
)

// NeverReduced returns the useful rules, those of $accept aside, that are the
// default action of no cell. cutOff are those that a state which precedence cut
// off would have reduced, and outvoted the others.
func (t *Table) NeverReduced() (outvoted, cutOff []grammar.RuleID) {
	// The states that were cut off come last, so this finds the lowest.
	reducedIn := slices.Repeat([]StateID{NoState}, len(t.Grammar.Rules))
	for s := range StateID(len(t.auto.States)) {
		for i, r := range t.auto.States[s].Reductions {
			if reducedIn[r] == NoState && t.reducesByDefault(s, i) {
				reducedIn[r] = s
			}
		}
	}
	for r, s := range reducedIn {
		switch rule := &t.Grammar.Rules[r]; {
		case rule.Useless || rule.LHS == t.Grammar.Accept():
		case s == NoState:
			outvoted = append(outvoted, grammar.RuleID(r))
		case int(s) >= t.states:
			cutOff = append(cutOff, grammar.RuleID(r))
		}
	}
	return outvoted, cutOff
}

// reducesByDefault reports whether the ith reduction of a state wins any cell.
func (t *Table) reducesByDefault(s StateID, i int) bool {
	if !t.auto.Inadequate(s) {
		return true
	}
	r := t.auto.States[s].Reductions[i]
	for token := range t.reducesOn(s, i).All() {
		if slices.ContainsFunc(t.Defaults(s, []grammar.SymbolID{token}), func(a Action) bool { return a.Rule == r }) {
			return true
		}
	}
	return false
}
