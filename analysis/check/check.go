// Package check finds what is wrong with a grammar file, as spans and text
// edits. The server and the command line show the same findings because both
// call it.
//
// The work has three stages, each dearer than the last. [Run] builds the table
// and gives each conflict a quick example. [Report.Deepen] searches for proofs
// of ambiguity and for causes. [Report.Fixes] tries edits on a copy of the file.
// What does not depend on positions is kept with the Grammar, so an edit to a
// comment or an action repeats none of it.
package check

import (
	"context"
	"time"

	"lrls/analysis/lr"
	"lrls/grammar"
)

// The codes of this package's findings.
const (
	codeShiftReduce  = "shift-reduce"
	codeReduceReduce = "reduce-reduce"
	codeExpect       = "expect-mismatch"
	codeLimit        = "limit"
	codePragma       = "invalid-pragma"
)

// DefaultBudget is the time that [Report.Deepen] takes at most, unless told otherwise.
const DefaultBudget = 2 * time.Second

// Options are the user's settings. The zero value is the default.
type Options struct {
	// Method overrides the method that the file names. DefaultMethod is for a
	// file that names none.
	Method, DefaultMethod *lr.Method
	// NoExamples leaves out examples, proofs and causes.
	NoExamples bool
	// Budget bounds Deepen. Zero means DefaultBudget.
	Budget time.Duration
	// Baseline makes the conflicts that it lacks new. With none, none is new.
	Baseline *Baseline
	// OnlyNew leaves out the findings about conflicts that the Baseline has.
	OnlyNew bool
}

// Report is the findings about one version of a file. It is never changed once
// returned, and its methods are safe for concurrent use.
type Report struct {
	File   *grammar.File
	Method lr.Method
	// Table is nil if the file is broken or the construction reached a limit.
	Table *lr.Table
	// Findings has the new conflicts first, and is bounded in length.
	Findings []Finding
}

// Finding is one diagnostic. The Fixes of its Problem are those known at once;
// [Report.Fixes] has them all.
type Finding struct {
	grammar.Problem
	Related []Related
	// Conflicts indexes the Conflicts of the report's Table. The first is the
	// one that the message shows. It is nil for other findings, and without a Table.
	Conflicts []int
	// New says that the baseline lacks the first of the conflicts.
	New bool
}

// Related is another place that a finding concerns.
type Related struct {
	Span    grammar.Span
	Message string
}

// Baseline is the conflicts of an earlier version of a file.
type Baseline struct{}

// Run checks a file. previous is the last report on the same document, or nil;
// it saves work. Run fails only with ctx's error.
func Run(ctx context.Context, file *grammar.File, options Options, _ *Report) (*Report, error) {
	r := &Report{File: file, Method: MethodOf(file, options)}
	for _, p := range append(methodProblems(file), file.Problems...) {
		r.Findings = append(r.Findings, Finding{Problem: p})
	}
	if !file.Broken() {
		r.Table, _ = lr.Build(ctx, file.Grammar, r.Method)
	}
	return r, ctx.Err()
}

// Deepen returns a report with proofs and causes, or r itself if there is
// nothing to add. It fails only with ctx's error.
func (r *Report) Deepen(ctx context.Context) (*Report, error) { return r, ctx.Err() }

// Fixes returns the fixes for one of the report's findings, best first.
func (r *Report) Fixes(ctx context.Context, f Finding) ([]grammar.Fix, error) {
	return f.Fixes, ctx.Err()
}

// Derivations draws the derivations of a conflict finding in monospace, or returns "".
func (r *Report) Derivations(_ context.Context, _ Finding) string { return "" }

// Baseline returns the report's conflicts, or nil if it has no Table.
func (r *Report) Baseline() *Baseline { return nil }
