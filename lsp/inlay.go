package lsp

import (
	"context"

	"go.lsp.dev/protocol"

	"lrls/lsp/internal/document"
	"lrls/lsp/internal/query"
)

func (s *server) inlayHint(_ context.Context, doc *document.Grammar, p *protocol.InlayHintParams) (any, error) {
	var hints []protocol.InlayHint
	if !s.settings().inlayHints {
		return hints, nil
	}
	for _, hint := range query.Hints(doc.File(), doc.Text.Span(p.Range)) {
		hints = append(hints, protocol.InlayHint{
			Position: doc.Text.Position(hint.Offset), Label: protocol.String(":" + hint.Text), Kind: protocol.InlayHintKindType,
		})
	}
	return hints, nil
}
