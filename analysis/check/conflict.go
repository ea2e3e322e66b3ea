package check

import (
	"context"
	"slices"

	"lrls/analysis/check/internal/conflict"
	"lrls/analysis/check/internal/fix"
	"lrls/analysis/check/internal/wording"
	"lrls/analysis/explain"
	"lrls/analysis/limit"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// The most conflicts that get examples, and the most actions of each. With more
// than one token of lookahead an example is dearer, and maxSearched holds instead.
const (
	maxExemplified        = 200_000
	maxExemplifiedActions = 200
)

// Cause is why a conflict is there.
type Cause string

// The causes of a conflict.
const (
	Ambiguous        Cause = "ambiguous"  // two examples are one sentence with two trees
	MadeByMethod     Cause = "method"     // a stronger method has no such conflict
	NeedsLookahead   Cause = "lookahead"  // a larger K has none
	Unbounded        Cause = "unbounded"  // no K that was tried helps, but a rewrite that keeps every tree does
	LeftByPrecedence Cause = "precedence" // after every action but one, precedence makes the lookahead an error
	Unknown          Cause = "unknown"
)

// Conflict is what a report knows about one conflict of its Table.
type Conflict struct {
	Expected, New bool
	Cause         Cause
	// ResolvedBy is the weakest method without the conflict, or nil.
	ResolvedBy *lr.Method
	// Explanation is the cause in the sentences of the message.
	Explanation []string
	Actions     []Action
	// Rejects is a valid input that the default action costs, or nil if none was found.
	Rejects []grammar.SymbolID
}

// Action is one side of a conflict.
type Action struct {
	lr.Action
	// Example is nil under NoExamples, if Limit is set, or if no sentence needs the action.
	Example *explain.Example
	Limit   error
}

// Conflict describes Table.Conflicts[i], and finds its examples. It fails only
// with ctx's error.
func (r *Report) Conflict(ctx context.Context, i int) (Conflict, error) {
	sought, beyond := r.examplesFor(i)
	c, err := r.gather(ctx, i, sought)
	if err != nil {
		return Conflict{}, err
	}
	described := Conflict{Expected: r.expected[i], New: r.ages[i] == fresh, Cause: Unknown, Explanation: c.Causes()}
	if c.Loss != nil {
		described.Rejects = append([]grammar.SymbolID{}, c.Loss.Input...)
	}
	switch {
	case c.Proof != nil:
		described.Cause = Ambiguous
	case c.NeedsLookahead():
		described.Cause, described.ResolvedBy = NeedsLookahead, c.ResolvedBy()
	case c.ResolvedBy() != nil:
		described.Cause, described.ResolvedBy = MadeByMethod, c.ResolvedBy()
	case c.OnlyOneLeadsOn():
		described.Cause = LeftByPrecedence
	case c.Rewrite != nil:
		described.Cause = Unbounded
	}
	for j, action := range r.Table.Conflicts[i].Actions() {
		a := Action{Action: action}
		if c.Evidence != nil {
			a.Example, a.Limit = c.Evidence[j].Example, c.Evidence[j].Missing
			if j >= sought && a.Example == nil {
				a.Limit = beyond
			}
		}
		described.Actions = append(described.Actions, a)
	}
	return described, nil
}

// examplesFor returns how many actions of a conflict get an example, and why
// the others do not. The conflicts whose cause is sought are never passed over.
func (r *Report) examplesFor(i int) (int, error) {
	switch _, searched := slices.BinarySearch(r.analysis.searched(), i); {
	case !searched && r.Method.K > 1:
		return 0, &limit.Error{What: "conflicts with examples", Max: maxSearched}
	case !searched && i >= maxExemplified:
		return 0, &limit.Error{What: "conflicts with examples", Max: maxExemplified}
	default:
		return maxExemplifiedActions, &limit.Error{What: "examples for one conflict", Max: maxExemplifiedActions}
	}
}

// Derivations draws, in monospace, how the examples of a conflict finding are
// derived. For any other finding, and without examples, it returns "".
func (r *Report) Derivations(ctx context.Context, f Finding) string {
	if len(f.Conflicts) == 0 {
		return ""
	}
	c, err := r.caseOf(ctx, f.Conflicts[0])
	if err != nil {
		return ""
	}
	return c.Draw()
}

// caseOf returns what it takes to write about a conflict.
func (r *Report) caseOf(ctx context.Context, i int) (*wording.Case, error) {
	return r.gather(ctx, i, wording.ShownActions)
}

// gather collects what is known about a conflict, and finds examples for its first n actions.
func (r *Report) gather(ctx context.Context, i, n int) (*wording.Case, error) {
	s := r.analysis
	c := &wording.Case{Set: s.conflicts, Conflict: i, Speller: r.speller(ctx)}
	if r.options.NoExamples {
		return c, nil
	}
	if r.causes != nil {
		c.Remedy, c.Loss = r.causes.remedies[i], r.verdictOf(i).Loss
		c.Rewrite = r.causes.rewrites[i]
		_, c.Searched = slices.BinarySearch(s.searched(), i)
	}
	if method := c.ResolvedBy(); method != nil && !fix.CanUse(r.File, *method) {
		c.Barrier = r.File.Traits.Generator
	}
	cell := s.conflicts.Table.Conflicts[i]
	actions := cell.Actions()
	c.Evidence = make([]wording.Evidence, len(actions))
	if proof := r.proofOf(i); proof != nil {
		c.Proof = new([2]int)
		for side, action := range proof.Actions {
			j := slices.IndexFunc(actions, func(a lr.Action) bool { return a.Rule == action.Rule })
			c.Proof[side], c.Evidence[j].Example = j, proof.Examples[side]
		}
	} else if c.Searched && c.ResolvedBy() == nil && len(s.conflicts.Table.Decisions) > 0 && len(actions) <= wording.ShownActions {
		c.DeadEnds = slices.DeleteFunc(cell.Actions(), func(a lr.Action) bool { return !s.explainer.DeadEnd(cell, a) })
	}
	for j, action := range actions[:min(n, len(actions))] {
		e := &c.Evidence[j]
		if e.Example == nil {
			e.Example, e.Missing = s.explainer.Example(ctx, cell, action)
		}
		e.Spurious = e.Example == nil && e.Missing == nil
		if e.Spurious && action.Kind == lr.Reduce {
			e.Elsewhere, _ = s.explainer.FollowExample(ctx, action.Rule, cell.Lookahead) // the message does without
		}
	}
	return c, ctx.Err()
}

// GeneratorCounts returns the two counts as the file's generator prints them. It
// reports false unless the Table is the generator's and its counts are different.
func (r *Report) GeneratorCounts() (shiftReduce, reduceReduce int, differ bool) {
	if r.Table == nil || !r.analysis.conflicts.IsGenerators(r.File) {
		return 0, 0, false
	}
	shiftReduce = r.analysis.conflicts.Count(r.File, conflict.ShiftReduce, grammar.NoRule)
	reduceReduce = r.analysis.conflicts.Count(r.File, conflict.ReduceReduce, grammar.NoRule)
	return shiftReduce, reduceReduce, shiftReduce != r.Table.ShiftReduce || reduceReduce != r.Table.ReduceReduce
}

// Tally counts the conflicts that are new, and those that %expect does not cover.
func (r *Report) Tally() (isNew, unexpected int) {
	for i, age := range r.ages {
		if age == fresh {
			isNew++
		}
		if !r.expected[i] {
			unexpected++
		}
	}
	return isNew, unexpected
}
