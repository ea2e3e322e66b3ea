package lsp

import (
	"context"
	"path/filepath"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lrls/lsp/internal/disk"
	"lrls/lsp/internal/document"
	"lrls/lsp/internal/query"
	"lrls/lsp/internal/text"
)

type positionParams = protocol.TextDocumentPositionParams

// definition is the declaration and then, for a token, the scanner's part.
func (s *server) definition(_ context.Context, doc *document.Grammar, p *positionParams) (any, error) {
	return append(declarations(doc, p.Position), s.scannerReturns(doc, p.Position)...), nil
}

func (s *server) declaration(_ context.Context, doc *document.Grammar, p *positionParams) (any, error) {
	return declarations(doc, p.Position), nil
}

func (s *server) implementation(_ context.Context, doc *document.Grammar, p *positionParams) (any, error) {
	return s.scannerReturns(doc, p.Position), nil
}

func declarations(doc *document.Grammar, at protocol.Position) []protocol.Location {
	var locations []protocol.Location
	for _, span := range query.Definitions(doc.File(), doc.Text.Offset(at)) {
		locations = append(locations, doc.Location(span))
	}
	return locations
}

// scannerReturns finds where the lex files beside a grammar return a token.
func (s *server) scannerReturns(doc *document.Grammar, at protocol.Position) []protocol.Location {
	f := doc.File()
	token, ok := query.TokenAt(f, doc.Text.Offset(at))
	if !ok || doc.Path == "" {
		return nil
	}
	var locations []protocol.Location
	for _, path := range disk.Scanners(filepath.Dir(doc.Path)) {
		content, _ := disk.Read(path)
		scanner := text.New(content, s.client.encoding)
		for _, span := range query.Returns(f, token, content) {
			locations = append(locations, protocol.Location{URI: uri.File(path), Range: scanner.Range(span)})
		}
	}
	return locations
}

func (s *server) references(_ context.Context, doc *document.Grammar, p *protocol.ReferenceParams) (any, error) {
	var locations []protocol.Location
	for _, found := range query.References(doc.File(), doc.Text.Offset(p.Position)) {
		if !found.Defines || p.Context.IncludeDeclaration {
			locations = append(locations, doc.Location(found.Span))
		}
	}
	return append(locations, s.scannerReturns(doc, p.Position)...), nil
}

func (s *server) documentHighlight(_ context.Context, doc *document.Grammar, p *positionParams) (any, error) {
	var highlights []protocol.DocumentHighlight
	for _, found := range query.Highlights(doc.File(), doc.Text.Offset(p.Position)) {
		kind := protocol.DocumentHighlightKindRead
		if found.Defines {
			kind = protocol.DocumentHighlightKindWrite
		}
		highlights = append(highlights, protocol.DocumentHighlight{Range: doc.Text.Range(found.Span), Kind: kind})
	}
	return highlights, nil
}
