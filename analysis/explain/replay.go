package explain

import (
	"slices"

	"lrls/analysis/internal/replay"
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
	result := replay.Tree(ix.table, root, dot, nil)
	taken = slices.ContainsFunc(result.AtDot, func(step replay.Step) bool {
		return step.Rule == c.action.Rule && slices.Contains(c.states, step.State)
	})
	return taken && result.Sound, result.Overruled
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
