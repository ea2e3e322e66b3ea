package lsp

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"

	"lrls/grammar"
	"lrls/lsp/internal/document"
	"lrls/lsp/internal/query"
)

// This file has the answers for a lexer. Those that rename are in rename.go.

// askLexer returns what answers the questions about a lexer, and its pair or nil.
func (s *server) askLexer(doc *document.Lexer) (query.Lexer, *document.Pair) {
	l, pair := query.Lexer{Lexer: doc.Read()}, s.documents.PairOf(doc)
	if pair != nil {
		l.Pair = pair.Pair
	}
	return l, pair
}

func (s *server) lexerHover(ctx context.Context, doc *document.Lexer, p *positionParams) (any, error) {
	l, _ := s.askLexer(doc)
	value, span := query.LexerHoverer{Lexer: l, Markdown: s.client.markdownHover}.At(ctx, doc.Text.Offset(p.Position))
	return s.hoverOf(ctx, doc.Snapshot, value, span)
}

func (s *server) lexerCompletion(_ context.Context, doc *document.Lexer, p *positionParams) (any, error) {
	l, _ := s.askLexer(doc)
	offset := doc.Text.Offset(p.Position)
	candidates, span := l.Complete(offset)
	return completionList(doc.Snapshot, offset, candidates, span), nil
}

func (s *server) lexerSymbols(ctx context.Context, doc *document.Lexer, _ *aboutDocument) (any, error) {
	return s.outline(doc.Snapshot, query.Lexer{Lexer: doc.Read()}.Outline(ctx)), ctx.Err()
}

func (s *server) lexerFolds(_ context.Context, doc *document.Lexer, _ *aboutDocument) (any, error) {
	return s.foldingRanges(doc.Snapshot, query.Lexer{Lexer: doc.Read()}.Folds()), nil
}

func (s *server) lexerSelections(ctx context.Context, doc *document.Lexer, p *protocol.SelectionRangeParams) (any, error) {
	return selectionRanges(ctx, doc.Snapshot, p.Positions, query.Lexer{Lexer: doc.Read()}.Enclosing)
}

func (s *server) lexerTokensFull(_ context.Context, doc *document.Lexer, _ *aboutDocument) (any, error) {
	l, _ := s.askLexer(doc)
	return semanticTokens(doc.Snapshot, l.Words(grammar.Span{End: len(doc.Text.String())})), nil
}

func (s *server) lexerTokensRange(_ context.Context, doc *document.Lexer, p *protocol.SemanticTokensRangeParams) (any, error) {
	l, _ := s.askLexer(doc)
	return semanticTokens(doc.Snapshot, l.Words(doc.Text.Span(p.Range))), nil
}

func (s *server) lexerHighlight(_ context.Context, doc *document.Lexer, p *positionParams) (any, error) {
	l, _ := s.askLexer(doc)
	return highlights(doc.Snapshot, l.References(doc.Text.Offset(p.Position))), nil
}

func (s *server) lexerDefinition(_ context.Context, doc *document.Lexer, p *positionParams) (any, error) {
	l, pair := s.askLexer(doc)
	offset := doc.Text.Offset(p.Position)
	if use, ok := l.TokenAt(offset); ok {
		return declarations(pair.GrammarText, pair.Grammar, query.NameOf(pair.Grammar, use.Symbol)), nil
	}
	return referenceLocations(doc.Snapshot, slices.DeleteFunc(l.References(offset), func(o query.Occurrence) bool { return !o.Defines }),
		protocol.ReferenceContext{IncludeDeclaration: true}), nil
}

func (s *server) lexerReferences(_ context.Context, doc *document.Lexer, p *protocol.ReferenceParams) (any, error) {
	l, pair := s.askLexer(doc)
	offset := doc.Text.Offset(p.Position)
	locations := referenceLocations(doc.Snapshot, l.References(offset), p.Context)
	if use, ok := l.TokenAt(offset); ok {
		inGrammar := query.References(pair.Grammar, query.NameOf(pair.Grammar, use.Symbol))
		locations = append(locations, referenceLocations(pair.GrammarText, inGrammar, p.Context)...)
	}
	return locations, nil
}
