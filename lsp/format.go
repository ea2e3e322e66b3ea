package lsp

import (
	"context"

	"go.lsp.dev/protocol"
	"go.uber.org/zap"

	"lrls/grammar"
	"lrls/lsp/internal/document"
)

func (s *server) formatting(_ context.Context, doc *document.Grammar, _ *aboutDocument) (any, error) {
	return s.format(doc, grammar.Span{End: len(doc.Text.String())}), nil
}

func (s *server) rangeFormatting(_ context.Context, doc *document.Grammar, p *protocol.DocumentRangeFormattingParams) (any, error) {
	return s.format(doc, doc.Text.Span(p.Range)), nil
}

// format takes no options, so that it agrees with "lrls fmt". A file with errors
// gets no edits, and no error either: that would pop up at each save.
func (s *server) format(doc *document.Grammar, span grammar.Span) []protocol.TextEdit {
	edits, err := doc.File().Format(span)
	if err != nil {
		s.log.Info(err.Error(), zap.String("uri", string(doc.URI)))
	}
	converted, err := textEdits(doc.Snapshot, edits)
	if err != nil {
		s.show(protocol.MessageTypeWarning, "not formatted: "+err.Error())
	}
	return converted
}
