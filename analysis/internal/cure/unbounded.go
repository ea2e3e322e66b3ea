package cure

import (
	"context"
	"slices"

	"lrls/analysis/internal/compare"
	"lrls/analysis/lr"
)

// Rewrite returns the steps of a rewrite that keeps every tree and removes all
// of a problem's conflicts, or nil. Such conflicts are no ambiguity. It writes no
// text, and pays no heed to when actions run.
func Rewrite(ctx context.Context, p Problem) []string {
	p.KeepTrees = true
	s := newSearch(ctx, p)
	s.lenient = true
	var found []string
	s.explore(func(a *assessment, _ int) bool {
		if a.obstacle == nil && a.isProgress() && !a.decidesMore() {
			found = a.steps
		}
		return found == nil
	})
	return found
}

// decidesMore reports whether precedence settles something in a model that it
// did not in the file, and so may hide a conflict that the steps only moved.
func (m *model) decidesMore() bool {
	known := map[compare.Pair]bool{}
	for _, d := range m.Table.Decisions {
		known[compare.Pair{Rule: d.Rule, Token: d.Token}] = true
	}
	return slices.ContainsFunc(m.table.Decisions, func(d lr.Decision) bool {
		return !known[compare.Pair{Rule: m.rules[m.at[d.Rule].rule].origin, Token: d.Token}]
	})
}
