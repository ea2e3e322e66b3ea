package lsp

import (
	"cmp"
	"context"

	"go.lsp.dev/protocol"

	"lrls/grammar"
	"lrls/lsp/internal/document"
	"lrls/lsp/internal/query"
)

// maxDrawnConflicts bounds the conflicts whose derivations one hover draws.
const maxDrawnConflicts = 2

// hover uses the analysis if it is there, and never waits for it.
func (s *server) hover(ctx context.Context, doc *document.Snapshot, p *positionParams) (any, error) {
	offset := doc.Text.Offset(p.Position)
	report, table := doc.Ready()
	var drawings []string
	var conflict grammar.Span
	for i := 0; report != nil && i < len(report.Findings) && len(drawings) < maxDrawnConflicts; i++ {
		if finding := report.Findings[i]; finding.Conflicts != nil && finding.Span.Touches(offset) {
			drawings, conflict = append(drawings, report.Derivations(ctx, finding)), finding.Span
		}
	}
	hoverer := query.Hoverer{File: doc.File(), Facts: doc.Facts(), Table: table, Markdown: s.client.markdownHover}
	value, span := hoverer.At(ctx, offset, drawings...)
	if value == "" {
		return nil, nil
	}
	kind := protocol.MarkupKindPlainText
	if hoverer.Markdown {
		kind = protocol.MarkupKindMarkdown
	}
	return &protocol.Hover{Contents: &protocol.MarkupContent{Kind: kind, Value: value}, Range: new(doc.Text.Range(cmp.Or(span, conflict)))}, nil
}
