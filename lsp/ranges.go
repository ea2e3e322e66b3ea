package lsp

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"

	"lrls/lsp/internal/document"
	"lrls/lsp/internal/query"
)

// foldingRange gives whole lines, which every client can fold.
func (s *server) foldingRange(_ context.Context, doc *document.Grammar, _ *aboutDocument) (any, error) {
	var ranges []protocol.FoldingRange
	for _, fold := range query.Folds(doc.File()) {
		r := protocol.FoldingRange{StartLine: uint32(doc.Text.Line(fold.Span.Start)), EndLine: uint32(doc.Text.Line(fold.Span.End))}
		if fold.Comment {
			r.Kind = protocol.FoldingRangeKindComment
		}
		// A line has one folding mark, and the outermost fold gets it.
		if r.StartLine < r.EndLine && (len(ranges) == 0 || ranges[len(ranges)-1].StartLine < r.StartLine) {
			ranges = append(ranges, r)
		}
	}
	if most := s.client.mostFolds; 0 < most && most < len(ranges) {
		ranges = ranges[:most]
	}
	return ranges, nil
}

func (s *server) selectionRange(ctx context.Context, doc *document.Grammar, p *protocol.SelectionRangeParams) (any, error) {
	var ranges []*protocol.SelectionRange
	for _, position := range p.Positions {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		var innermost *protocol.SelectionRange
		for _, span := range slices.Backward(query.Enclosing(doc.File(), doc.Text.Offset(position))) {
			innermost = &protocol.SelectionRange{Range: doc.Text.Range(span), Parent: innermost}
		}
		ranges = append(ranges, innermost)
	}
	return ranges, nil
}
