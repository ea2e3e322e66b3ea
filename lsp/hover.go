package lsp

import (
	"context"

	"go.lsp.dev/protocol"

	"lrls/grammar"
	"lrls/lsp/internal/document"
	"lrls/lsp/internal/query"
)

// hover uses the analysis if it is there, and never waits for it.
func (s *server) hover(ctx context.Context, doc *document.Grammar, p *positionParams) (any, error) {
	hoverer := query.Hoverer{File: doc.File(), Facts: doc.Facts(), Markdown: s.client.markdownHover}
	hoverer.Report, hoverer.Table = doc.Ready()
	if s.client.hoverLinks {
		hoverer.Link = func(offset int) string { return conflictLink(doc.Text.Position(offset)) }
	}
	value, span := hoverer.At(ctx, doc.Text.Offset(p.Position))
	return s.hoverOf(ctx, doc.Snapshot, value, span)
}

func (s *server) hoverOf(ctx context.Context, doc *document.Snapshot, value string, span grammar.Span) (any, error) {
	if value == "" || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	kind := protocol.MarkupKindPlainText
	if s.client.markdownHover {
		kind = protocol.MarkupKindMarkdown
	}
	return &protocol.Hover{Contents: &protocol.MarkupContent{Kind: kind, Value: value}, Range: new(doc.Text.Range(span))}, nil
}
