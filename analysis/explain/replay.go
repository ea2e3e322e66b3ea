package explain

import (
	"slices"

	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/grammar"
)

// replay parses a tree of rule 0 on the automaton. It reports whether the parse
// makes a choice after dot tokens, and whether precedence removed any of its steps.
func (ix *index) replay(root *parse.Tree, dot int, c choice) (taken, overruled bool) {
	tokens := append(root.Tokens(), grammar.End)
	if dot+len(c.lookahead) > len(tokens) || !slices.Equal(tokens[dot:dot+len(c.lookahead)], c.lookahead) {
		return false, false
	}
	position, sound := 0, true
	var walk func(node *parse.Tree, from lr.StateID) lr.StateID
	walk = func(node *parse.Tree, from lr.StateID) lr.StateID {
		s := from
		for _, child := range node.Children {
			if s = walk(child, s); s == lr.NoState {
				sound = false
				return s
			}
		}
		taken = taken || position == dot && node.Rule == c.action.Rule && slices.Contains(c.states, s)
		switch {
		case node.Rule == grammar.NoRule:
			overruled = overruled || ix.table.ShiftRemoved(s, node.Symbol)
			position++
		case slices.Contains(ix.auto.States[s].Reductions, node.Rule):
			overruled = overruled || ix.table.ReduceRemoved(s, node.Rule).Has(tokens[position])
		default:
			sound = false
		}
		return ix.auto.Goto(from, node.Symbol)
	}
	walk(root, 0)
	return taken && sound, overruled
}

// partBy reports whether the first steps in which two parses differ are two given actions.
func partBy(roots [2]*parse.Tree, first, second lr.Action) bool {
	a, b := appendSteps(nil, roots[0]), appendSteps(nil, roots[1])
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			return a[i] == first.Rule && b[i] == second.Rule
		}
	}
	return false
}

// appendSteps appends the rule of each reduction of a parse, and NoRule for each shift.
func appendSteps(steps []grammar.RuleID, node *parse.Tree) []grammar.RuleID {
	for _, child := range node.Children {
		steps = appendSteps(steps, child)
	}
	return append(steps, node.Rule)
}
