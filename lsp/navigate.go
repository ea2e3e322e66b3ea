package lsp

import (
	"context"

	"go.lsp.dev/protocol"

	"lrls/analysis/lexer"
	"lrls/grammar"
	"lrls/lsp/internal/document"
	"lrls/lsp/internal/query"
)

type positionParams = protocol.TextDocumentPositionParams

// definition is the declaration and then, for a token, where the lexer returns it.
func (s *server) definition(_ context.Context, doc *document.Grammar, p *positionParams) (any, error) {
	offset := doc.Text.Offset(p.Position)
	return append(declarations(doc.Snapshot, doc.File(), offset), s.inLexer(doc, offset, query.Lexer.ReturnsOf)...), nil
}

func (s *server) declaration(_ context.Context, doc *document.Grammar, p *positionParams) (any, error) {
	return declarations(doc.Snapshot, doc.File(), doc.Text.Offset(p.Position)), nil
}

func (s *server) implementation(_ context.Context, doc *document.Grammar, p *positionParams) (any, error) {
	return s.inLexer(doc, doc.Text.Offset(p.Position), query.Lexer.ReturnsOf), nil
}

func declarations(doc *document.Snapshot, f *grammar.File, offset int) []protocol.Location {
	var locations []protocol.Location
	for _, span := range query.Definitions(f, offset) {
		locations = append(locations, doc.Location(span))
	}
	return locations
}

// inLexer returns the places that a search finds for the token at an offset of a grammar.
func (s *server) inLexer(doc *document.Grammar, offset int, search func(query.Lexer, grammar.SymbolID) []lexer.Use) []protocol.Location {
	token, ok := query.TokenAt(doc.File(), offset)
	if !ok {
		return nil
	}
	var locations []protocol.Location
	for _, pair := range s.documents.PairsOf(doc) {
		for _, use := range search(query.Lexer{Lexer: pair.Lexer, Pair: pair.Pair}, token) {
			locations = append(locations, pair.LexerText.Location(use.Span))
		}
	}
	return locations
}

func (s *server) references(_ context.Context, doc *document.Grammar, p *protocol.ReferenceParams) (any, error) {
	offset := doc.Text.Offset(p.Position)
	own := referenceLocations(doc.Snapshot, query.References(doc.File(), offset), p.Context)
	return append(own, s.inLexer(doc, offset, query.Lexer.UsesOf)...), nil
}

func referenceLocations(doc *document.Snapshot, found []query.Occurrence, wanted protocol.ReferenceContext) []protocol.Location {
	var locations []protocol.Location
	for _, o := range found {
		if !o.Defines || wanted.IncludeDeclaration {
			locations = append(locations, doc.Location(o.Span))
		}
	}
	return locations
}

func (s *server) documentHighlight(_ context.Context, doc *document.Grammar, p *positionParams) (any, error) {
	return highlights(doc.Snapshot, query.Highlights(doc.File(), doc.Text.Offset(p.Position))), nil
}

func highlights(doc *document.Snapshot, found []query.Occurrence) []protocol.DocumentHighlight {
	var all []protocol.DocumentHighlight
	for _, o := range found {
		kind := protocol.DocumentHighlightKindRead
		if o.Defines {
			kind = protocol.DocumentHighlightKindWrite
		}
		all = append(all, protocol.DocumentHighlight{Range: doc.Text.Range(o.Span), Kind: kind})
	}
	return all
}
