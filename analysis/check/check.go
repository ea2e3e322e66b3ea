// Package check finds what is wrong with a grammar file, as spans and text
// edits. The server and the command line show the same findings because both
// call it.
//
// The work has three stages, each dearer than the last. [Run] builds the table
// and gives each conflict a quick example. [Report.Deepen] searches for proofs
// of ambiguity, for causes and for the inputs that a conflict costs.
// [Report.Fixes] searches for cures.
// What does not depend on positions is kept with the Grammar, so an edit to a
// comment or an action repeats none of it.
package check

import (
	"context"
	"errors"
	"fmt"
	"time"

	"golang.org/x/sync/semaphore"

	"lrls/analysis/check/internal/conflict"
	"lrls/analysis/check/internal/fix"
	"lrls/analysis/internal/parallel"
	"lrls/analysis/lexer"
	"lrls/analysis/limit"
	"lrls/analysis/lint"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// The codes of this package's findings.
const (
	codeShiftReduce   = "shift-reduce"
	codeReduceReduce  = "reduce-reduce"
	codeExpect        = "expect-mismatch"
	codeExpectIgnored = "expect-ignored"
	codeNeverReduced  = "never-reduced"
	codeLimit         = "limit"
	codePragma        = "invalid-pragma"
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
	// Budget bounds Deepen, and again Cure or the search for fixes. Zero means DefaultBudget.
	Budget time.Duration
	// Baseline makes the conflicts that it lacks new. With none, none is new.
	Baseline *Baseline
	// OnlyNew leaves out the findings about conflicts that the Baseline has.
	OnlyNew bool
	// Lexer is the grammar's lexer, or nil.
	Lexer *lexer.Lexer
	// OtherLexers use its tokens too, so no fix takes one of those away. It may
	// be nil, and is a pointer so that Options can be compared.
	OtherLexers *map[string]*lexer.Lexer
	// NoLexer says that none was looked for, so that none is missed.
	NoLexer bool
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

	options  Options
	analysis *analysis   // nil if there is no grammar to go by
	causes   *causes     // nil until a Deepen of the analysis has finished
	pair     *lexer.Pair // nil without a lexer
	off      map[string]bool
	failed   bool
	// lastWithTable keeps the latest examples and proofs while the file has no table.
	lastWithTable *analysis
	fixing        *semaphore.Weighted // guards fixes and firstAsked
	fixes         map[int][]fix.Fix   // by the conflict that a finding shows
	firstAsked    time.Time           // for fixes
	// untried are the suspects that Deepen has yet to build a table without.
	untried []grammar.RuleID
	// By conflict.
	ages     []age
	expected []bool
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

	// An editor shows one of these in place of the Message, if there is one.
	brief *brief
	short string
}

// Related is another place that a finding concerns.
type Related struct {
	Span    grammar.Span
	Message string
}

// Run checks a file. previous is the last report on the same document, or nil;
// it saves work, and its proofs are kept where they still hold. Run fails only with
// ctx's error.
func Run(ctx context.Context, file *grammar.File, options Options, previous *Report) (*Report, error) {
	r := &Report{File: file, Method: MethodOf(file, options), options: options, off: codesOff(file), pair: pairOf(file, options)}
	r.fixing, r.fixes = semaphore.NewWeighted(1), map[int][]fix.Fix{}
	if previous == nil {
		previous = &Report{}
	}
	g := file.Grammar
	if file.Broken() {
		g = intactGrammar(file)
	}
	switch old := previous.analysis; {
	case g == nil:
	case old != nil && old.grammar == g && old.method == r.Method:
		r.analysis = old
	default:
		built, err := newAnalysis(ctx, g, r.Method, previous.lastWithTable)
		if err != nil {
			return nil, err
		}
		r.analysis = built
	}
	r.lastWithTable = previous.lastWithTable
	if r.hasConflicts() {
		r.lastWithTable = r.analysis
		if !options.NoExamples {
			r.causes = r.analysis.causes.Load()
		}
		if !file.Broken() {
			r.Table = r.analysis.conflicts.Table
		}
		r.ages = previous.ages
		if r.analysis != previous.analysis || options.Baseline != previous.options.Baseline {
			r.ages = options.Baseline.ages(r.analysis.conflicts)
		}
	}
	if err := r.addFindings(ctx); err != nil {
		return nil, err
	}
	return r, nil
}

// hasConflicts reports whether there is a table, if only of the intact rules.
func (r *Report) hasConflicts() bool { return r.analysis != nil && r.analysis.conflicts != nil }

func (r *Report) addFindings(ctx context.Context) error {
	linted := func() []grammar.Problem { return r.lintFacts().Problems(ctx, r.File) }
	if r.analysis != nil && r.analysis.isNew() {
		linted = parallel.Ahead(len(r.File.Rules), linted) // while the examples are found
	}
	var claims []conflict.Claim
	if r.hasConflicts() {
		claims = r.analysis.conflicts.Claims(r.File)
		if r.Table == nil {
			claims = lenient(claims)
		}
		r.expected = r.analysis.conflicts.Expected(r.File, claims, func(i int) bool { return r.ages[i] == oldCovered })
		if err := r.addConflicts(ctx); err != nil {
			return err
		}
	}
	r.addLostInputs(ctx)
	r.add(r.File.Problems)
	r.add(methodProblems(r.File))
	r.add(r.tableProblems())
	r.add(r.expectProblems(claims))
	r.add(linted())
	r.add(r.lintFacts().TextExamples(ctx, r.File, r.pair))
	r.shortenNeverReduced()
	if err := r.addPairFindings(ctx); err != nil {
		return err
	}
	return ctx.Err()
}

func (r *Report) lintFacts() *lint.Facts {
	if r.analysis == nil || r.File.Broken() {
		return lint.Analyse(nil, nil)
	}
	return r.analysis.facts()
}

// add appends the problems that the file has not turned off.
func (r *Report) add(problems []grammar.Problem) {
	for _, p := range problems {
		if !r.off[p.Code] {
			r.Findings = append(r.Findings, Finding{Problem: p})
			r.failed = r.failed || p.Severity == grammar.Error
		}
	}
}

// codesOff returns the codes in the file's "lrls: off=" comments.
func codesOff(file *grammar.File) map[string]bool {
	off := map[string]bool{}
	for _, p := range file.Pragmas {
		if p.Key.Text == "off" {
			for _, code := range p.Args {
				off[code.Text] = true
			}
		}
	}
	return off
}

// tableProblems reports a construction that stopped at a limit.
func (r *Report) tableProblems() []grammar.Problem {
	if r.analysis == nil || r.analysis.failure == nil || r.File.Broken() {
		return nil
	}
	_, at := chooseMethod(r.File, r.options)
	if at.Empty() {
		at = r.spanOf(0)
	}
	p := grammar.Problem{Span: at, Severity: grammar.Error, Code: codeLimit}
	p.Message = fmt.Sprintf("conflicts are not checked: %v %v", r.Method, r.analysis.failure)
	if g := r.File.Grammar; g.Symbols[g.Start].Unproductive {
		p.Severity = grammar.Hint // or the reader would have made it an error
	}
	if _, ok := errors.AsType[*limit.Error](r.analysis.failure); ok {
		if cheaper, ok := cheaperMethod(r.Method); ok {
			p.Message += fmt.Sprintf("\nTry %v, which is cheaper to build.", cheaper)
		}
	}
	return []grammar.Problem{p}
}

// Failed reports whether the file has an error or a conflict that %expect does
// not cover or, under OnlyNew, an error or a new conflict.
func (r *Report) Failed() bool { return r.failed }
