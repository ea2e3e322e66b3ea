package check

import (
	"context"
	"slices"

	"lrls/analysis/check/internal/fix"
	"lrls/grammar"
)

// Fixes returns the fixes for one of the report's findings, best first. Those
// for a conflict were each tried on a copy of the file: the conflict goes and
// none appears. They rest on its cause, so Fixes first does what is left of
// [Report.Deepen]. It fails only with ctx's error.
func (r *Report) Fixes(ctx context.Context, f Finding) ([]grammar.Fix, error) {
	if len(f.Conflicts) == 0 || r.options.NoExamples {
		return f.Fixes, nil
	}
	if err := r.fixing.take(ctx); err != nil {
		return nil, err
	}
	defer r.fixing.give()
	if fixes, ok := r.fixes[f.Conflicts[0]]; ok {
		return fixes, nil
	}
	deep, err := r.Deepen(ctx)
	if err != nil {
		return nil, err
	}
	members := f.Conflicts
	if i := slices.IndexFunc(deep.Findings, func(d Finding) bool { return slices.Contains(d.Conflicts, members[0]) }); i >= 0 {
		members = deep.Findings[i].Conflicts
	}
	fixes, err := fix.Find(ctx, fix.Subject{
		File: r.File, Set: r.study.conflicts, Proofs: deep.depth.proofs, Remedies: deep.depth.remedies, Expected: r.expected, Case: deep.caseOf,
	}, members)
	if err == nil {
		r.fixes[f.Conflicts[0]] = fixes
	}
	return fixes, err
}

// turn is a lock that a cancelled caller stops waiting for.
type turn chan struct{}

func newTurn() turn { return make(turn, 1) }

func (t turn) take(ctx context.Context) error {
	select {
	case t <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (t turn) give() { <-t }
