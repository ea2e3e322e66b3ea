// Package fix gathers the edits that are offered for a conflict, and gives them
// titles: a switch of method, the cures of package cure, and %expect.
package fix

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"lrls/analysis/check/internal/conflict"
	"lrls/analysis/check/internal/wording"
	"lrls/analysis/internal/compare"
	"lrls/analysis/internal/cure"
	"lrls/analysis/internal/edit"
	"lrls/analysis/lr"
	"lrls/analysis/render"
	"lrls/grammar"
)

// maxCuredConflicts is the most conflicts of a file in which cures are sought:
// each draft goes through them all.
const maxCuredConflicts = 10_000

// Subject is a file with what is known of its conflicts.
type Subject struct {
	File *grammar.File
	Set  *conflict.Set
	// By conflict.
	Remedies []*lr.Remedy
	Expected []bool
	// Lead is the conflict that the message shows, or nil if there is no message.
	Lead    *wording.Case
	Speller wording.Speller
	// Loss is an input that some conflict of the file costs, or nil.
	Loss *compare.Loss
	// Work bounds the search for a cure, as in [cure.Problem].
	Work int
}

// Fix is an edit for a conflict.
type Fix struct {
	grammar.Fix
	// Safe says that it removes the conflict, and is safe as package cure defines it.
	Safe bool
}

// finder gathers the fixes of one diagnostic.
type finder struct {
	Subject
	ctx   context.Context
	fixes []Fix
}

// Find returns the fixes for a group of conflicts, best first. If ctx ends, it
// returns those found by then.
func Find(ctx context.Context, s Subject, members []int) []Fix {
	f := &finder{Subject: s, ctx: ctx}
	f.switchMethod(members)
	if problem, ok := f.problem(members); ok {
		for _, c := range cure.Find(ctx, problem) {
			f.offerCure(c)
		}
	}
	slices.SortStableFunc(f.fixes, safeFirst)
	if slices.ContainsFunc(members, func(i int) bool { return !s.Expected[i] }) {
		f.expect()
	}
	return f.fixes
}

// Best returns the best safe fix for a group of conflicts, if there is one.
func Best(ctx context.Context, s Subject, members []int) (Fix, bool) {
	f := &finder{Subject: s, ctx: ctx}
	f.switchMethod(members)
	f.fixes = slices.DeleteFunc(f.fixes, func(fix Fix) bool { return !fix.Safe })
	if problem, ok := f.problem(members); ok && len(f.fixes) == 0 {
		if c := cure.Safe(ctx, problem); c != nil {
			f.offerCure(c)
		}
	}
	if len(f.fixes) == 0 || !f.fixes[0].Safe {
		return Fix{}, false
	}
	return f.fixes[0], true
}

func safeFirst(a, b Fix) int {
	switch {
	case a.Safe == b.Safe:
		return 0
	case a.Safe:
		return -1
	}
	return 1
}

// problem reports false if the file is not one to search for cures in. Where a
// method removes the conflict there is one reading only, and precedence would just hide that.
func (f *finder) problem(members []int) (cure.Problem, bool) {
	p := cure.Problem{File: f.File, Table: f.Set.Table, Conflicts: members, Work: f.Work, KeepTrees: len(f.fixes) > 0}
	return p, len(f.Set.Table.Conflicts) <= maxCuredConflicts
}

// offerCure adds a cure. A GLR parser tries each action, so taking one away is not safe there.
func (f *finder) offerCure(c *cure.Cure) {
	title, safe := edit.AsWritten(f.File, f.titleOf(c)), c.Harm == nil
	if f.File.GLR && !c.KeepsTrees {
		title, safe = title+"; the GLR parser then tries one reading only", false
	}
	f.offer(Fix{Safe: safe}, title, c.Removed, c.Edits, c.File, conflict.NewSet(c.Table))
}

// offer adds a fix, given what the file and its conflicts become.
func (f *finder) offer(fix Fix, title string, removed int, edits []grammar.Edit, file *grammar.File, set *conflict.Set) {
	fix.Title = fmt.Sprintf("%s (removes %s)", title, render.Count(removed, "conflict"))
	fix.Edits = edit.Compose(f.File.Text, edits, f.recount(file, set))
	if grammar.CheckBytes(f.File.Text, fix.Edits) == nil {
		f.fixes = append(f.fixes, fix)
	}
}

// recount returns the edits to a fixed file that keep its %expect true, so that
// a fix does not trade a conflict for an error.
func (f *finder) recount(file *grammar.File, set *conflict.Set) []grammar.Edit {
	if !set.IsGenerators(file) {
		return nil
	}
	wasTrue := !slices.ContainsFunc(f.Set.Claims(f.File), func(c conflict.Claim) bool { return c.Found != c.Expected })
	var edits []grammar.Edit
	for _, claim := range set.Claims(file) {
		if !claim.Implied && (claim.Found < claim.Expected || claim.Found > claim.Expected && wasTrue) {
			edits = append(edits, grammar.Edit{Span: claim.Source.Number, Text: strconv.Itoa(claim.Found)})
		}
	}
	return edits
}
