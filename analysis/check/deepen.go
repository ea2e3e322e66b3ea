package check

import (
	"cmp"
	"context"
	"time"

	"lrls/analysis/explain"
)

// depth is what a finished Deepen found, by conflict.
type depth struct {
	budget time.Duration
	proofs []*explain.Proof
}

// Deepen returns a report with proofs and causes, or r itself if there is
// nothing to add. It fails only with ctx's error, and what it has found by then
// is kept for the next call.
func (r *Report) Deepen(ctx context.Context) (*Report, error) {
	budget := cmp.Or(r.options.Budget, DefaultBudget)
	if !r.hasConflicts() || len(r.ages) == 0 || r.options.NoExamples || r.depth != nil && r.depth.budget >= budget {
		return r, ctx.Err()
	}
	if known := r.study.depth.Load(); known == nil || known.budget < budget {
		found, err := r.search(ctx, budget)
		if err != nil {
			return nil, err
		}
		r.study.depth.Store(found)
	}
	return Run(ctx, r.File, r.options, r)
}

func (r *Report) search(ctx context.Context, budget time.Duration) (*depth, error) {
	s := r.study
	return &depth{budget, s.explainer.Prove(ctx, s.conflicts.Table.Conflicts, budget)}, ctx.Err()
}

// proofOf returns the proof of ambiguity that is known for a conflict, or nil.
func (r *Report) proofOf(i int) *explain.Proof {
	switch {
	case r.options.NoExamples:
		return nil
	case r.depth != nil:
		return r.depth.proofs[i]
	default:
		return r.study.explainer.Proved(r.study.conflicts.Table.Conflicts[i])
	}
}
