package code

import (
	"sync"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lrls/grammar"
	"lrls/lsp/internal/code/child"
	"lrls/lsp/internal/disk"
	"lrls/lsp/internal/text"
)

// view is one version of a document as a child has it. It is never changed.
type view struct {
	source  *Source
	backend *backend
	process *child.Process // nil if there is no child, and then nothing below is set
	version int32          // of the main part

	standIn      *grammar.StandIn
	main, header part
	headerOpen   bool
}

// part is one file of a stand-in.
type part struct {
	uri       uri.URI
	generated *grammar.StandInText
	// lines indexes the generated text in the child's encoding.
	lines func() *text.Text
	from  Place
}

func newPart(path string, generated *grammar.StandInText, from Place) part {
	if generated == nil {
		return part{}
	}
	return part{uri.File(path), generated, sync.OnceValue(func() *text.Text { return text.New(generated.String(), text.UTF16) }), from}
}

func newView(in *input, placed *placement, b *backend, process *child.Process) *view {
	return &view{
		source: in.source, backend: b, process: process, standIn: in.standIn,
		main:   newPart(placed.main, in.standIn.Main, in.source.Place),
		header: newPart(placed.headerPath, in.standIn.Header, in.header),
	}
}

// span returns the source of a range.
func (p part) span(r protocol.Range) (grammar.Span, bool) { return p.generated.Back(p.lines().Span(r)) }

// back returns the range in the source of a range.
func (p part) back(r protocol.Range) (protocol.Range, bool) {
	span, ok := p.span(r)
	return p.from.Text.Range(span), ok
}

// present returns a child's text about a range as the user should see it.
func (v *view) present(p part, message string, about protocol.Range) (string, bool) {
	return v.standIn.Present(p.generated.Restore(message, p.lines().Span(about)))
}

func (v *view) partAt(at uri.URI) (part, bool) {
	for _, p := range []part{v.main, v.header} {
		if p.generated != nil && p.uri == at {
			return p, true
		}
	}
	return part{}, false
}

// locate returns a child's location as the client should have it. It reports
// false for one in generated code.
func (v *view) locate(l protocol.Location) (protocol.Location, bool) {
	if p, ours := v.partAt(l.URI); ours {
		r, ok := p.back(l.Range)
		return protocol.Location{URI: p.from.URI, Range: r}, ok
	}
	if v.standIn.IsOwn(string(l.URI)) {
		return l, false
	}
	if v.source.Encoding != text.UTF16 && l.URI.IsFile() {
		if content, ok := disk.Read(l.URI.FsPath()); ok {
			l.Range = text.New(content, v.source.Encoding).Range(text.New(content, text.UTF16).Span(l.Range))
		}
	}
	return l, true
}
