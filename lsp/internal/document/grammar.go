package document

import (
	"context"
	"maps"
	"sync"
	"sync/atomic"

	"go.lsp.dev/protocol"
	"golang.org/x/sync/semaphore"

	"lrls/analysis/check"
	"lrls/analysis/lexer"
	"lrls/analysis/lr"
	"lrls/grammar"
	"lrls/lsp/internal/query"
)

// Grammar is one version of a grammar file.
type Grammar struct {
	*Snapshot
	*history
	// File returns the text as read. The first caller does the reading.
	File func() *grammar.File
}

// history is what the versions of a grammar share.
type history struct {
	// The latest results, from which the next ones are made.
	lastFile   atomic.Pointer[grammar.File]
	lastFacts  atomic.Pointer[query.Facts]
	lastReport atomic.Pointer[check.Report]

	analysing *semaphore.Weighted // one quick phase at a time; guards baseline and lexerName
	baseline  baseline
	fixing    *semaphore.Weighted

	// These are as last found.
	lexer       atomic.Pointer[lexer.Lexer]
	otherLexers atomic.Pointer[map[string]*lexer.Lexer]
	// lexerName is what "lrls: lexer=" said at the last search by a job, or nil before the first.
	lexerName *string
}

// NewGrammar makes the first version of a grammar.
func NewGrammar(first *Snapshot) Document {
	h := &history{analysing: semaphore.NewWeighted(1), fixing: semaphore.NewWeighted(1)}
	return h.next(first)
}

func (h *history) next(s *Snapshot) Document {
	return &Grammar{Snapshot: s, history: h, File: sync.OnceValue(func() *grammar.File {
		file := h.lastFile.Load()
		if file == nil {
			file = grammar.Parse(s.Name, s.Text.String())
		} else {
			file = file.Reparse(s.Text.String())
		}
		h.lastFile.Store(file)
		return file
	})}
}

func (g *Grammar) findPartner(s *Store) (changed bool) {
	files := s.files()
	_, found := files.lexerOf(g)
	others := files.othersOf(g, found)
	before := g.otherLexers.Swap(&others)
	return g.lexer.Swap(found) != found || before != nil && !maps.Equal(*before, others)
}

// Method returns the method that this version is analysed with.
func (g *Grammar) Method() lr.Method {
	return check.MethodOf(g.File(), g.job.Load().options.forCheck())
}

// Facts returns the sets of the grammar, which outlive edits that leave it alone.
func (g *Grammar) Facts() *query.Facts {
	_, table := g.Ready()
	facts := g.lastFacts.Load().For(g.File().Grammar, g.Method().K, table)
	g.lastFacts.Store(facts)
	return facts
}

// Ready returns what is known without waiting: the report on this version, and
// the table of its grammar, which an earlier version may have. Either may be nil.
func (g *Grammar) Ready() (*check.Report, *lr.Table) {
	if report := g.job.Load().report.Load(); report != nil {
		return report, report.Table
	}
	if last := g.lastReport.Load(); last != nil && last.File.Grammar == g.File().Grammar && last.Method == g.Method() {
		return nil, last.Table
	}
	return nil, nil
}

type fixKey struct {
	report  *check.Report
	finding int
}

// Fixes returns the fixes for a finding in a report on this version. Those of a
// conflict take several analyses, so they are found once, and an edit stops that.
func (g *Grammar) Fixes(ctx context.Context, report *check.Report, finding int) ([]grammar.Fix, error) {
	j, key := g.job.Load(), fixKey{report, finding}
	trying, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(j.ctx, cancel)()
	fixes, err := during(trying, g.fixing, func() ([]grammar.Fix, error) {
		if known, ok := j.fixes.Load(key); ok {
			return known.([]grammar.Fix), nil
		}
		fixes, err := report.Fixes(trying, report.Findings[finding])
		if err == nil {
			j.fixes.Store(key, fixes)
		}
		return fixes, err
	})
	if err != nil && ctx.Err() == nil && j.ctx.Err() != nil {
		return nil, protocol.ErrContentModified
	}
	return fixes, err
}
