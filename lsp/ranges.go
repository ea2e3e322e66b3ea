package lsp

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"

	"lrls/grammar"
	"lrls/lsp/internal/document"
	"lrls/lsp/internal/query"
)

func (s *server) foldingRange(_ context.Context, doc *document.Grammar, _ *aboutDocument) (any, error) {
	return s.foldingRanges(doc.Snapshot, query.Folds(doc.File())), nil
}

// foldingRanges gives whole lines, which every client can fold.
func (s *server) foldingRanges(doc *document.Snapshot, folds []query.Fold) []protocol.FoldingRange {
	var ranges []protocol.FoldingRange
	for _, fold := range folds {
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
	return ranges
}

func (s *server) selectionRange(ctx context.Context, doc *document.Grammar, p *protocol.SelectionRangeParams) (any, error) {
	return selectionRanges(ctx, doc.Snapshot, p.Positions, func(offset int) []grammar.Span { return query.Enclosing(doc.File(), offset) })
}

func selectionRanges(ctx context.Context, doc *document.Snapshot, positions []protocol.Position, enclosing func(offset int) []grammar.Span) (any, error) {
	var ranges []*protocol.SelectionRange
	for _, position := range positions {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		var innermost *protocol.SelectionRange
		for _, span := range slices.Backward(enclosing(doc.Text.Offset(position))) {
			innermost = &protocol.SelectionRange{Range: doc.Text.Range(span), Parent: innermost}
		}
		ranges = append(ranges, innermost)
	}
	return ranges, nil
}
