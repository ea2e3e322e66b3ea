package check

import (
	"cmp"
	"context"
	"slices"
	"time"

	"lrls/analysis/check/internal/conflict"
	"lrls/analysis/check/internal/fix"
	"lrls/analysis/internal/edit"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// These divide the budget among the searches for one group of conflicts. Every
// group gets a short one before any gets a long one.
const shortCureShare, longCureShare = 100, 20

// Cured is a file after all its safe fixes.
type Cured struct {
	Edits  []grammar.Edit
	Titles []string // of the fixes, in order
	// Report is on the file after the edits.
	Report *Report
	// OutOfTime says that the budget ended the search.
	OutOfTime bool
}

// Cure applies the best safe fix for each conflict, until none is left to apply
// or the budget is spent. It never adds %expect. It fails only with ctx's error.
func (r *Report) Cure(ctx context.Context) (Cured, error) {
	budget := cmp.Or(r.options.Budget, DefaultBudget)
	timed, cancel := withDeadline(ctx, budget)
	defer cancel()
	return r.cure(ctx, timed, []int{workIn(budget / shortCureShare), workIn(budget / longCureShare)})
}

// cure goes through the conflicts once for each amount of work. Its searches end with timed.
func (r *Report) cure(ctx, timed context.Context, passes []int) (Cured, error) {
	file, options := r.File, r.options
	options.NoExamples, options.Baseline, options.OnlyNew = true, nil, false
	cured := Cured{Report: r}
	for _, work := range passes {
		tried := map[uint64]bool{}
		for {
			best, found := cured.Report.nextCure(timed, work, tried)
			if !found {
				break
			}
			before := cured.Report.File
			after, err := Run(ctx, before.Reparse(grammar.Apply(before.Text, best.Edits)), options, nil)
			if err != nil {
				return Cured{}, err
			}
			cured.Report = after
			cured.Edits = edit.Compose(file.Text, cured.Edits, best.Edits)
			cured.Titles = append(cured.Titles, best.Title)
		}
	}
	cured.OutOfTime = timed.Err() != nil
	return cured, ctx.Err()
}

// workIn returns the work of a search for a cure that takes about so long.
func workIn(d time.Duration) int { return int(d.Microseconds()) }

// nextCure returns a safe fix for the first group of conflicts that has one. It
// passes over the groups that were tried in vain, and adds to them.
func (r *Report) nextCure(ctx context.Context, work int, tried map[uint64]bool) (fix.Fix, bool) {
	if r.Table == nil {
		return fix.Fix{}, false
	}
	set := r.analysis.conflicts
	for _, group := range rewritesFirst(set.Groups) {
		key := set.Fingerprint(group.Members...)
		if tried[key] || ctx.Err() != nil {
			continue
		}
		subject := fix.Subject{File: r.File, Set: set, Remedies: r.usableRemedies(ctx, group), Work: work}
		if best, found := fix.Best(ctx, subject, group.Members); found {
			return best, true
		}
		tried[key] = true
	}
	return fix.Fix{}, false
}

// rewritesFirst puts the reduce/reduce conflicts before the others. Only a
// rewrite cures them, and precedence that is declared first can stand in its way.
func rewritesFirst(groups []conflict.Group) []conflict.Group {
	shifts := func(g conflict.Group) bool { return g.Shift }
	reduces := func(g conflict.Group) bool { return !g.Shift }
	return slices.Concat(slices.DeleteFunc(slices.Clone(groups), shifts), slices.DeleteFunc(slices.Clone(groups), reduces))
}

// usableRemedies tries, on the first conflict of a group, the methods that the
// file could switch to. A method that the caller chose is not the file's to change.
func (r *Report) usableRemedies(ctx context.Context, group conflict.Group) []*lr.Remedy {
	remedies := make([]*lr.Remedy, len(r.Table.Conflicts))
	k := 0
	for _, method := range Methods(r.File) {
		if method.K > r.Method.K || method.Kind > r.Method.Kind {
			k = max(k, method.K)
		}
	}
	if k == 0 || r.options.Method != nil {
		return remedies
	}
	first := group.Members[0]
	if found, err := lr.Remedies(ctx, r.Table, r.Table.Conflicts[first:first+1], k); err == nil {
		remedies[first] = &found[0]
	}
	return remedies
}
