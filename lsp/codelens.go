package lsp

import (
	"context"
	"fmt"

	"go.lsp.dev/protocol"

	"lrls/analysis/render"
	"lrls/lsp/internal/document"
)

// codeLens puts a summary above the first line. Its method leads to the other
// methods, and its conflicts to the explorer.
func (s *server) codeLens(ctx context.Context, doc *document.Grammar, _ *aboutDocument) (any, error) {
	if !s.settings().codeLens || doc.File().Grammar == nil {
		return []protocol.CodeLens{}, nil
	}
	report, err := doc.Report(ctx)
	if err != nil {
		return nil, err
	}
	summary := statusOf(doc, report)
	title := fmt.Sprintf("%s · %s · ", summary.Dialect, summary.Method)
	if summary.States == 0 {
		return []protocol.CodeLens{{Command: commandOn(doc, title+"not analysed", commandPickMethod)}}, nil
	}
	return []protocol.CodeLens{
		{Command: commandOn(doc, title+render.Count(summary.States, "state"), commandPickMethod)},
		{Command: commandOn(doc, render.Count(summary.ShiftReduce+summary.ReduceReduce, "conflict"), commandShowConflicts)},
	}, nil
}
