package lr

import (
	"slices"

	"lrls/analysis/internal/tokenset"
	"lrls/grammar"
)

// NeverReduced returns the useful rules, those of $accept aside, that are the
// default action of no cell. cutOff are those that a state which precedence cut
// off would have reduced, and outvoted the others.
func (t *Table) NeverReduced() (outvoted, cutOff []grammar.RuleID) {
	// The states that were cut off come last, so this finds the lowest.
	reducedIn := slices.Repeat([]StateID{NoState}, len(t.Grammar.Rules))
	for s := range StateID(len(t.auto.States)) {
		t.markReduced(s, reducedIn)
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

// markReduced notes s for each rule that has no state yet and wins a cell of s.
func (t *Table) markReduced(s StateID, reducedIn []StateID) {
	reductions := t.auto.States[s].Reductions
	if len(reductions) == 1 && !t.auto.Inadequate(s) && reducedIn[reductions[0]] == NoState {
		reducedIn[reductions[0]] = s
	}
	var asked tokenset.Set
	for i, r := range reductions {
		if reducedIn[r] != NoState {
			continue
		}
		// A rule mostly wins its first token, and no token is asked about twice.
		for token := range t.reducesOn(s, i).Minus(asked).All() {
			for _, action := range t.Defaults(s, []grammar.SymbolID{token}) {
				if action.Kind == Reduce && reducedIn[action.Rule] == NoState {
					reducedIn[action.Rule] = s
				}
			}
			asked = asked.Union(tokenset.Of(token))
			if reducedIn[r] != NoState {
				break
			}
		}
	}
}
