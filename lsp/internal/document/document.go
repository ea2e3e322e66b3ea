package document

import (
	"context"
	"errors"
	"sync/atomic"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lrls/analysis/check"
	"lrls/grammar"
	"lrls/lsp/internal/text"
)

// Document is one version of an open file. Its type is its kind:
// [*Grammar] or [*Lexer]. It is safe for concurrent use.
type Document interface {
	Common() *Snapshot
	Fixes(ctx context.Context, report *check.Report, finding int) ([]grammar.Fix, error)
	// next makes the following version, which shares this one's results where it can.
	next(*Snapshot) Document
	// analyse does a job's work, and publishes the findings.
	analyse(*Store, *job)
	// findPartner looks for the other half of its pair, and keeps that for later jobs.
	findPartner(*Store) (changed bool)
}

// Snapshot is what documents of all kinds have.
type Snapshot struct {
	Key     uri.URI // in normal form
	URI     uri.URI // as the client spelled it
	Path    string  // "" unless it is a file
	Name    string  // a clue to its notation
	Version int32
	Text    *text.Text
	// Closed says that this is a saved file which the editor has not opened. It has no Version.
	Closed bool

	saved *text.Text          // as opened or last saved; guarded by Store.mu
	job   atomic.Pointer[job] // replaced when the options change or the file is saved
}

// Common returns the part of a document that does not depend on its kind.
func (s *Snapshot) Common() *Snapshot { return s }

// Location returns the location of a span of this version.
func (s *Snapshot) Location(span grammar.Span) protocol.Location {
	return protocol.Location{URI: s.URI, Range: s.Text.Range(span)}
}

var errFailed = errors.New("the analysis failed; the log has the details")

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
