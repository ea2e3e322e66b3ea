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
		if node.Rule == grammar.NoRule {
			overruled = overruled || ix.table.ShiftRemoved(s, node.Symbol)
			position++
		} else if slices.Contains(ix.auto.States[s].Reductions, node.Rule) {
			overruled = overruled || ix.table.ReduceRemoved(s, node.Rule).Has(tokens[position])
		} else {
			sound = false
		}
		return ix.auto.Goto(from, node.Symbol)
	}
	walk(root, 0)
	return taken && sound, overruled
}
