package lsp

import (
	"context"
	"fmt"
	"slices"

	"go.lsp.dev/protocol"

	"lrls/analysis/check"
	"lrls/analysis/lr"
	"lrls/analysis/render"
	"lrls/lsp/internal/document"
)

const commandPickMethod = "lrls.pickMethod"

// codeLens puts a summary above the first line.
func (s *server) codeLens(ctx context.Context, doc *document.Grammar, _ *aboutDocument) (any, error) {
	if !s.settings().codeLens || doc.File().Grammar == nil {
		return []protocol.CodeLens{}, nil
	}
	report, err := doc.Report(ctx)
	if err != nil {
		return nil, err
	}
	summary, counts := statusOf(doc, report), "not analysed"
	if summary.States > 0 {
		counts = render.Count(summary.States, "state") + " · " + render.Count(summary.ShiftReduce+summary.ReduceReduce, "conflict")
	}
	title := fmt.Sprintf("%s · %s · %s", summary.Dialect, summary.Method, counts)
	return []protocol.CodeLens{{Command: commandOn(doc, title, commandPickMethod)}}, nil
}

// pickMethod asks the user for a method, and writes it into the file.
func (s *server) pickMethod(ctx context.Context, doc *document.Grammar, _ []protocol.LSPAny) (any, error) {
	current, methods := doc.Method(), check.Methods(doc.File())
	methods = slices.DeleteFunc(slices.Clone(methods), func(m lr.Method) bool { return m == current })
	if len(methods) == 0 {
		s.show(protocol.MessageTypeInfo, fmt.Sprintf("a %s file has no method to pick but %s", doc.File().Dialect, current))
		return nil, nil
	}
	if !s.client.applyEdits {
		return nil, refusal(errNoApplyEdit)
	}
	question := &protocol.ShowMessageRequestParams{Type: protocol.MessageTypeInfo, Message: fmt.Sprintf("The method is %s. Switch to:", current)}
	for _, method := range methods {
		question.Actions = append(question.Actions, protocol.MessageActionItem{Title: method.String()})
	}
	var choice any // null if the user declines
	if err := s.conn.Call(ctx, protocol.MethodWindowShowMessageRequest, question, &choice); err != nil {
		return nil, err
	}
	item, _ := choice.(map[string]any)
	picked := slices.IndexFunc(methods, func(m lr.Method) bool { return item["title"] == m.String() })
	// The user may have typed on while the question was open.
	doc, err := openAs[*document.Grammar](s, doc.Key)
	if picked < 0 || err != nil {
		return nil, nil
	}
	return nil, s.applyEdit(ctx, "Switch to "+methods[picked].String(), doc.Snapshot, check.SetMethod(doc.File(), methods[picked]))
}
