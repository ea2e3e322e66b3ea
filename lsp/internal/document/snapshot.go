package document

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lrls/analysis/check"
	"lrls/analysis/lr"
	"lrls/grammar"
	"lrls/lsp/internal/query"
	"lrls/lsp/internal/text"
)

var errFailed = errors.New("the analysis failed; the log has the details")

// document is what the versions of an open file share.
type document struct {
	Key  uri.URI // in normal form
	URI  uri.URI // as the client spelled it
	Path string  // "" unless it is a file
	name string

	saved *text.Text // as opened or last saved; guarded by Store.mu

	// The latest results, from which the next ones are made.
	lastFile   atomic.Pointer[grammar.File]
	lastFacts  atomic.Pointer[query.Facts]
	lastReport atomic.Pointer[check.Report]

	analysing turn // one quick phase at a time; guards baseline
	baseline  baseline
	fixing    turn
}

// Snapshot is one version of a document. It is safe for concurrent use.
type Snapshot struct {
	*document
	Version int32
	Text    *text.Text
	// File returns the text as read. The first caller does the reading.
	File func() *grammar.File

	job atomic.Pointer[job] // replaced when the options change or the file is saved
}

func (d *document) snapshot(version int32, content *text.Text) *Snapshot {
	return &Snapshot{document: d, Version: version, Text: content, File: sync.OnceValue(func() *grammar.File {
		file := d.lastFile.Load()
		if file == nil {
			file = grammar.Parse(d.name, content.String())
		} else {
			file = file.Reparse(content.String())
		}
		d.lastFile.Store(file)
		return file
	})}
}

// Location returns the location of a span of this version.
func (s *Snapshot) Location(span grammar.Span) protocol.Location {
	return protocol.Location{URI: s.URI, Range: s.Text.Range(span)}
}

// Method returns the method that this version is analysed with.
func (s *Snapshot) Method() lr.Method {
	return check.MethodOf(s.File(), s.job.Load().options.forCheck())
}

// Facts returns the sets of the grammar, which outlive edits that leave it alone.
func (s *Snapshot) Facts() *query.Facts {
	_, table := s.Ready()
	facts := s.lastFacts.Load().For(s.File().Grammar, s.Method().K, table)
	s.lastFacts.Store(facts)
	return facts
}

// Ready returns what is known without waiting: the report on this version, and
// the table of its grammar, which an earlier version may have. Either may be nil.
func (s *Snapshot) Ready() (*check.Report, *lr.Table) {
	if report := s.job.Load().report.Load(); report != nil {
		return report, report.Table
	}
	if last := s.lastReport.Load(); last != nil && last.File.Grammar == s.File().Grammar && last.Method == s.Method() {
		return nil, last.Table
	}
	return nil, nil
}

// Report waits for the quick phase of this version, and returns the best report
// so far. It fails with protocol.ErrContentModified if an edit came first.
func (s *Snapshot) Report(ctx context.Context) (*check.Report, error) {
	for {
		j := s.job.Load()
		select {
		case <-j.quickDone:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
		switch report := j.report.Load(); {
		case s.job.Load() != j:
		case report != nil:
			return report, nil
		case j.ctx.Err() != nil:
			return nil, protocol.ErrContentModified
		default:
			return nil, errFailed
		}
	}
}

type fixKey struct {
	report  *check.Report
	finding int
}

// Fixes returns the fixes for a finding in a report on this version. Those of a
// conflict take several analyses, so they are found once, and an edit stops that.
func (s *Snapshot) Fixes(ctx context.Context, report *check.Report, finding int) ([]grammar.Fix, error) {
	j, key := s.job.Load(), fixKey{report, finding}
	trying, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(j.ctx, cancel)()
	fixes, err := during(trying, s.fixing, func() ([]grammar.Fix, error) {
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
