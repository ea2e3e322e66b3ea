package document

import (
	"sync/atomic"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lrls/grammar"
	"lrls/lsp/internal/text"
)

// Document is one version of an open file. Its type is its kind, such as
// [*Grammar]. It is safe for concurrent use.
type Document interface {
	Common() *Snapshot
	// next makes the following version, which shares this one's results where it can.
	next(*Snapshot) Document
	// analyse does a job's work, and publishes the findings.
	analyse(*Store, *job)
}

// Snapshot is what documents of all kinds have.
type Snapshot struct {
	Key     uri.URI // in normal form
	URI     uri.URI // as the client spelled it
	Path    string  // "" unless it is a file
	Name    string  // a clue to its notation
	Version int32
	Text    *text.Text

	saved *text.Text          // as opened or last saved; guarded by Store.mu
	job   atomic.Pointer[job] // replaced when the options change or the file is saved
}

// Common returns the part of a document that does not depend on its kind.
func (s *Snapshot) Common() *Snapshot { return s }

// Location returns the location of a span of this version.
func (s *Snapshot) Location(span grammar.Span) protocol.Location {
	return protocol.Location{URI: s.URI, Range: s.Text.Range(span)}
}
