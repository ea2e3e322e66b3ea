// Package fix proposes edits that remove a conflict, and tries each on a copy
// of the file. It offers one only if the conflict goes and none appears.
package fix

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"lrls/analysis/check/internal/conflict"
	"lrls/analysis/check/internal/wording"
	"lrls/analysis/explain"
	"lrls/analysis/internal/edit"
	"lrls/analysis/lr"
	"lrls/analysis/render"
	"lrls/grammar"
)

const (
	// maxTrials is the most tables that are built for the fixes of one diagnostic.
	maxTrials = 8
	// maxRewrittenConflicts is the most conflicts of a file in which precedence
	// and inlining are tried: each trial goes through them all.
	maxRewrittenConflicts = 10_000
)

// Subject is a file with what is known of its conflicts.
type Subject struct {
	File *grammar.File
	Set  *conflict.Set
	// By conflict.
	Proofs   []*explain.Proof
	Remedies []*lr.Remedy
	Expected []bool
	Case     func(ctx context.Context, conflict int) (*wording.Case, error)
}

// finder gathers the fixes of one diagnostic.
type finder struct {
	Subject
	ctx    context.Context
	g      *grammar.Grammar
	lead   *wording.Case // the conflict that the message shows
	trials int
	fixes  []grammar.Fix
}

// Find returns the fixes for a group of conflicts, best first. It fails only
// with ctx's error.
func Find(ctx context.Context, s Subject, members []int) ([]grammar.Fix, error) {
	lead, err := s.Case(ctx, members[0])
	if err != nil {
		return nil, err
	}
	f := &finder{Subject: s, ctx: ctx, g: s.File.Grammar, lead: lead}
	f.switchMethod(members)
	switch {
	case len(s.Set.Table.Conflicts) > maxRewrittenConflicts:
	case lead.Proof != nil:
		f.declarePrecedence(members)
	default:
		f.inline()
	}
	if slices.ContainsFunc(members, func(i int) bool { return !s.Expected[i] }) {
		f.expect()
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return f.fixes, nil
}

// trial is a copy of the file after some edits, analysed.
type trial struct {
	edits []grammar.Edit
	file  *grammar.File
	set   *conflict.Set
	// removed are the file's conflicts that the copy lacks, and added the
	// copy's that the file lacks.
	removed, added []int
}

// try returns nil if the edits break the file, or if there is no time to try them.
func (f *finder) try(edits []grammar.Edit, method lr.Method) *trial {
	if len(edits) == 0 || f.trials == maxTrials {
		return nil
	}
	t := &trial{edits: edits, file: f.File.Reparse(grammar.Apply(f.File.Text, edits))}
	if t.file.Broken() || t.file.Traits != f.File.Traits || errorsAndWarnings(t.file) > errorsAndWarnings(f.File) {
		return nil
	}
	f.trials++
	table, err := lr.Build(f.ctx, t.file.Grammar, method)
	if err != nil {
		return nil
	}
	t.set = conflict.NewSet(table)
	before, after := f.Set.Index(), t.set.Index()
	for i := range f.Set.Table.Conflicts {
		if !after.Remains(f.Set, i) {
			t.removed = append(t.removed, i)
		}
	}
	for i := range table.Conflicts {
		if _, ok := before.Covering(t.set, i); !ok {
			t.added = append(t.added, i)
		}
	}
	return t
}

func errorsAndWarnings(f *grammar.File) int {
	n := 0
	for _, p := range f.Problems {
		if p.Severity <= grammar.Warning {
			n++
		}
	}
	return n
}

// cures reports whether a conflict goes and none appears.
func (t *trial) cures(conflict int) bool {
	return t != nil && len(t.added) == 0 && slices.Contains(t.removed, conflict)
}

// offer adds a fix, whose title gains its effect.
func (f *finder) offer(title string, t *trial) {
	before, after := f.Set.Table, t.set.Table
	n := before.ShiftReduce + before.ReduceReduce - after.ShiftReduce - after.ReduceReduce
	if before.Method != after.Method {
		// Another method may count one conflict that stays several times.
		n = 0
		for _, i := range t.removed {
			n += conflict.Weight(before.Conflicts[i])
		}
	}
	if n > 0 {
		title = fmt.Sprintf("%s (removes %s)", title, render.Count(n, "conflict"))
		f.fixes = append(f.fixes, grammar.Fix{Title: title, Edits: edit.Compose(f.File.Text, t.edits, f.recount(t))})
	}
}

// recount returns the edits to a trial that keep its %expect true, so that a
// fix does not trade a conflict for an error.
func (f *finder) recount(t *trial) []grammar.Edit {
	if !t.set.IsGenerators(t.file) {
		return nil
	}
	wasTrue := !slices.ContainsFunc(f.Set.Claims(f.File), func(c conflict.Claim) bool { return c.Found != c.Expected })
	var edits []grammar.Edit
	for _, claim := range t.set.Claims(t.file) {
		if !claim.Implied && (claim.Found < claim.Expected || claim.Found > claim.Expected && wasTrue) {
			edits = append(edits, grammar.Edit{Span: claim.Source.Number, Text: strconv.Itoa(claim.Found)})
		}
	}
	return edits
}
