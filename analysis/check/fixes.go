package check

import (
	"cmp"
	"context"
	"slices"
	"time"

	"lrls/analysis/check/internal/fix"
	"lrls/analysis/explain"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// How long the fixes of one report wait, in all, for a search that has not
// ended: as a rule, and when there is a switch of method to offer already.
const (
	fixPatience    = 3 * time.Second
	switchPatience = 500 * time.Millisecond
)

// fixWorkShare divides the budget into the work of one search for a cure.
const fixWorkShare = 8

// Fixes returns the fixes for one of the report's findings, best first. Those
// for a conflict were each tried on a copy of the file: the conflict goes and
// none appears. The safe ones come first, and any other says in its title what
// it changes. They rest on its cause, so on a report that has not been searched
// Fixes looks for that first, briefly. It fails only with ctx's error.
func (r *Report) Fixes(ctx context.Context, f Finding) ([]grammar.Fix, error) {
	if len(f.Conflicts) == 0 || r.options.NoExamples {
		return f.Fixes, nil
	}
	found, err := r.conflictFixes(ctx, f)
	var fixes []grammar.Fix
	for _, fix := range found {
		fixes = append(fixes, fix.Fix)
	}
	return fixes, err
}

// PrefersFirst reports whether the first of a finding's [Report.Fixes] can be
// taken without a second look. For a conflict, that is so if it is safe.
func (r *Report) PrefersFirst(ctx context.Context, f Finding) bool {
	if f.Code == "untyped-value" {
		return len(f.Fixes) == 1 // or the type is a guess
	}
	if len(f.Conflicts) == 0 || r.options.NoExamples {
		return true
	}
	found, _ := r.conflictFixes(ctx, f)
	return len(found) > 0 && found[0].Safe
}

// Advice says what the author could do about a conflict that has no safe fix
// and is not expected. It fails only with ctx's error.
func (r *Report) Advice(ctx context.Context, f Finding) ([]string, error) {
	if len(f.Conflicts) == 0 || r.options.NoExamples || r.File.GLR || r.expected[f.Conflicts[0]] || r.PrefersFirst(ctx, f) {
		return nil, ctx.Err()
	}
	c, err := r.caseOf(ctx, f.Conflicts[0])
	if err != nil {
		return nil, err
	}
	return c.Advice(r.File.Traits), nil
}

func (r *Report) conflictFixes(ctx context.Context, f Finding) ([]fix.Fix, error) {
	if err := r.fixing.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer r.fixing.Release(1)
	if fixes, ok := r.fixes[f.Conflicts[0]]; ok {
		return fixes, nil
	}
	explained, err := r.causesOf(ctx, f.Conflicts)
	if err != nil {
		return nil, err
	}
	members := f.Conflicts
	if i := slices.IndexFunc(explained.Findings, func(d Finding) bool { return slices.Contains(d.Conflicts, members[0]) }); i >= 0 {
		members = explained.Findings[i].Conflicts
	}
	lead, err := explained.caseOf(ctx, members[0])
	if err != nil {
		return nil, err
	}
	budget := cmp.Or(r.options.Budget, DefaultBudget)
	timed, cancel := withDeadline(ctx, max(budget, leastRemedyTime))
	defer cancel()
	fixes := fix.Find(timed, fix.Subject{
		File: r.File, Set: r.analysis.conflicts, Remedies: explained.causes.remedies, Expected: r.expected,
		Lead: lead, Speller: lead.Speller, Loss: explained.anyLoss(members), Work: workIn(budget / fixWorkShare),
	}, members)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	fixes = slices.DeleteFunc(fixes, func(found fix.Fix) bool { return r.breaksLexer(found.Fix) })
	r.fixes[f.Conflicts[0]] = fixes
	return fixes, nil
}

// causesOf returns a report that knows the causes of some conflicts, as far as
// they can be had while a user waits. The caller holds r.fixing.
func (r *Report) causesOf(ctx context.Context, members []int) (*Report, error) {
	if r.causes != nil || r.analysis.causes.Load() != nil {
		return r.Deepen(ctx)
	}
	if r.firstAsked.IsZero() {
		r.firstAsked = time.Now()
	}
	early, cured, err := r.analysis.tryOwnLookahead(ctx, members)
	if err != nil {
		return nil, err
	}
	if cured < len(members) {
		patience := fixPatience
		if cured > 0 {
			patience = switchPatience
		}
		waiting, cancel := context.WithDeadline(ctx, r.firstAsked.Add(patience))
		defer cancel()
		if explained, err := r.Deepen(waiting); err == nil || ctx.Err() != nil {
			return explained, err
		}
	}
	for i := range early.proofs {
		early.proofs[i] = r.proofOf(i)
	}
	provisional := *r
	provisional.causes = early
	return &provisional, nil
}

// tryOwnLookahead tries the methods with no more lookahead on some conflicts,
// and counts those that one removes. It shares nothing with a search under way.
func (a *analysis) tryOwnLookahead(ctx context.Context, members []int) (d *causes, cured int, err error) {
	table := a.conflicts.Table
	conflicts := make([]lr.Conflict, len(members))
	for j, i := range members {
		conflicts[j] = table.Conflicts[i]
	}
	remedies, err := lr.Remedies(ctx, table, conflicts, max(a.method.K, 1))
	d = &causes{proofs: make([]*explain.Proof, len(table.Conflicts)), remedies: make([]*lr.Remedy, len(table.Conflicts))}
	for j, i := range members {
		d.remedies[i] = &remedies[j]
		if remedies[j].Found {
			cured++
		}
	}
	return d, cured, err
}
