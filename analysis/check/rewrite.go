package check

import (
	"context"
	"slices"
	"time"

	"lrls/analysis/internal/cure"
	"lrls/analysis/internal/parallel"
	"lrls/grammar"
)

// rewriteShare divides the budget.
const rewriteShare = 4

// findRewrites returns, by conflict, the steps of a rewrite that keeps every tree
// and removes it. It looks only where no other cause is known, a group at a time.
func (a *analysis) findRewrites(ctx context.Context, file *grammar.File, open []int, budget time.Duration) map[int][]string {
	if file.Grammar != a.grammar || len(open) == 0 { // a broken file cannot be rewritten
		return nil
	}
	var groups [][]int
	for _, group := range a.conflicts.Groups {
		members := slices.DeleteFunc(slices.Clone(group.Members), func(i int) bool {
			_, isOpen := slices.BinarySearch(open, i)
			return !isOpen
		})
		if len(members) > 0 {
			groups = append(groups, members)
		}
	}
	steps := make([][]string, len(groups))
	// No group gets more work than the search for its fixes will.
	work := int(budget.Microseconds()) / max(rewriteShare*len(groups), fixWorkShare)
	parallel.Each(len(groups), func(j int) {
		if ctx.Err() == nil {
			steps[j] = cure.Rewrite(ctx, cure.Problem{File: file, Table: a.conflicts.Table, Conflicts: groups[j], Work: work})
		}
	})
	rewrites := map[int][]string{}
	for j, members := range groups {
		for _, i := range members {
			rewrites[i] = steps[j]
		}
	}
	return rewrites
}
