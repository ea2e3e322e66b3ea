package check

import (
	"cmp"
	"context"
	"slices"
	"time"

	"lrls/analysis/check/internal/conflict"
	"lrls/analysis/explain"
	"lrls/analysis/lr"
	"lrls/grammar"
)

const (
	// maxRemedyK is the most tokens of lookahead that are tried on a conflict,
	// unless the file's method has that many already.
	maxRemedyK = 8
	// maxSearched is the most conflicts whose cause is sought.
	maxSearched = 10_000
	// These divide the budget.
	firstSearchShare = 10
	remedyShare      = 2
	// leastRemedyTime keeps a tiny budget from costing a file its switch to a larger K.
	leastRemedyTime = 500 * time.Millisecond
)

// causes is what a finished Deepen found, by conflict.
type causes struct {
	budget   time.Duration
	proofs   []*explain.Proof
	remedies []*lr.Remedy // nil where no other method was tried
	verdicts verdicts
	rewrites map[int][]string
}

// Deepen returns a report with proofs and causes, or r itself if there is
// nothing to add. It fails only with ctx's error, and what it has found by then
// is kept for the next call.
func (r *Report) Deepen(ctx context.Context) (*Report, error) {
	budget := cmp.Or(r.options.Budget, DefaultBudget)
	if !r.hasConflicts() || !r.analysis.hasChoices() || r.options.NoExamples || r.causes != nil && r.causes.budget >= budget && r.untried == nil {
		return r, ctx.Err()
	}
	if err := r.analysis.findCauses(ctx, r.File, budget); err != nil {
		return nil, err
	}
	explained, err := Run(ctx, r.File, r.options, r)
	if err != nil || explained.untried == nil {
		return explained, err
	}
	if err := r.analysis.tryRemovals(ctx, explained.untried, max(budget/remedyShare, leastRemedyTime)); err != nil {
		return nil, err
	}
	return Run(ctx, r.File, r.options, explained)
}

// findCauses finds the cause of each conflict. Most ambiguities are proved in a
// small part of the budget. Stronger methods are tried on the other conflicts,
// and the rest of the budget goes to those that none of them removes: to
// a proof, and then to a rewrite.
func (a *analysis) findCauses(ctx context.Context, file *grammar.File, budget time.Duration) error {
	if err := a.searching.Acquire(ctx, 1); err != nil {
		return err
	}
	defer a.searching.Release(1)
	if known := a.causes.Load(); known != nil && known.budget >= budget {
		return nil
	}
	timed, cancel := withDeadline(ctx, budget)
	defer cancel()
	n := len(a.conflicts.Table.Conflicts)
	if a.remedies == nil {
		a.remedies = make([]*lr.Remedy, n)
	}
	proofs := make([]*explain.Proof, n)
	verdicts := a.judge(timed, budget)
	a.prove(timed, proofs, budget/firstSearchShare)
	if err := a.findRemedies(ctx, proofs, budget); err != nil {
		return err
	}
	a.prove(timed, proofs, budget)
	open, _ := a.unexplained(proofs)
	rewrites := a.findRewrites(timed, file, open, budget)
	if err := ctx.Err(); err != nil {
		return err
	}
	a.causes.Store(&causes{budget, proofs, slices.Clone(a.remedies), verdicts, rewrites})
	return nil
}

// prove searches for the proofs that are missing, where no method is known to help.
func (a *analysis) prove(ctx context.Context, proofs []*explain.Proof, budget time.Duration) {
	open, conflicts := a.unexplained(proofs)
	if len(open) == 0 {
		return
	}
	for j, proof := range a.explainer.Prove(ctx, conflicts, budget) {
		proofs[open[j]] = proof
	}
}

// findRemedies tries stronger methods on the conflicts that have no proof. Those
// with no more lookahead take a small, fixed amount of work, and the switch of
// method rests on them, so the clock limits only the others.
func (a *analysis) findRemedies(ctx context.Context, proofs []*explain.Proof, budget time.Duration) error {
	own := max(a.method.K, 1)
	a.tryMethods(ctx, proofs, own)
	timed, cancel := withDeadline(ctx, max(budget/remedyShare, leastRemedyTime))
	defer cancel()
	a.tryMethods(timed, proofs, max(maxRemedyK, own+1))
	return ctx.Err()
}

// tryMethods records what the methods with up to k tokens do, until ctx ends.
func (a *analysis) tryMethods(ctx context.Context, proofs []*explain.Proof, k int) {
	open, conflicts := a.pick(func(i int) bool {
		known := a.remedies[i]
		return proofs[i] == nil && (known == nil || !resolves(known) && known.Limit == nil && known.Tried.K < k)
	})
	if len(open) == 0 {
		return
	}
	remedies, _ := lr.Remedies(ctx, a.conflicts.Table, conflicts, k) // what it found before ctx ended still holds
	for j, i := range open {
		if known := a.remedies[i]; ctx.Err() == nil || resolves(&remedies[j]) || known != nil && remedies[j].Tried.K > known.Tried.K {
			a.remedies[i] = &remedies[j]
		}
	}
}

// unexplained picks the conflicts that have neither a proof nor a method that helps.
func (a *analysis) unexplained(proofs []*explain.Proof) (numbers []int, conflicts []lr.Conflict) {
	return a.pick(func(i int) bool { return proofs[i] == nil && !resolves(a.remedies[i]) })
}

func resolves(r *lr.Remedy) bool { return r != nil && (r.Found || r.Enough.K > 0) }

// pick returns some of the searched conflicts, with their numbers.
func (a *analysis) pick(wanted func(i int) bool) (numbers []int, conflicts []lr.Conflict) {
	for _, i := range a.searched() {
		if wanted(i) {
			numbers = append(numbers, i)
			conflicts = append(conflicts, a.conflicts.Table.Conflicts[i])
		}
	}
	return numbers, conflicts
}

// conflictsToSearch returns up to maxSearched conflicts in order, taken from the groups in
// turn so that every diagnostic gets some.
func conflictsToSearch(groups []conflict.Group) []int {
	var chosen []int
	groups = slices.Clone(groups)
	for round := 0; len(groups) > 0 && len(chosen) < maxSearched; round++ {
		for _, group := range groups[:min(len(groups), maxSearched-len(chosen))] {
			chosen = append(chosen, group.Members[round])
		}
		groups = slices.DeleteFunc(groups, func(g conflict.Group) bool { return len(g.Members) == round+1 })
	}
	slices.Sort(chosen)
	return chosen
}

// proofOf returns the proof of ambiguity that is known for a conflict, or nil.
func (r *Report) proofOf(i int) *explain.Proof {
	switch {
	case r.options.NoExamples:
		return nil
	case r.causes != nil:
		return r.causes.proofs[i]
	default:
		return r.analysis.explainer.Proved(r.analysis.conflicts.Table.Conflicts[i])
	}
}
