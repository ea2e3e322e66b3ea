package lsp

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"

	"lrls/grammar"
	"lrls/lsp/internal/document"
)

// fixAllAction applies every safe fix for a conflict. It is offered only to a
// client that asks for its kind, since the search takes a while.
func (s *server) fixAllAction(ctx context.Context, doc *document.Grammar, p *protocol.CodeActionParams) ([]action, error) {
	asks := func(k protocol.CodeActionKind) bool { return k != "" && within(protocol.CodeActionKindSourceFixAll, k) }
	if !slices.ContainsFunc(p.Context.Only, asks) {
		return nil, nil
	}
	report, err := doc.Report(ctx)
	if err != nil || report.Table == nil || len(report.Table.Conflicts) == 0 {
		return nil, err
	}
	return []action{{
		title: "Apply all safe fixes for conflicts", kind: protocol.CodeActionKindSourceFixAll,
		later: func(ctx context.Context) ([]grammar.Edit, error) {
			defer s.progress("Trying fixes")()
			cured, err := report.Cure(ctx)
			return append([]grammar.Edit{}, cured.Edits...), err
		},
	}}, nil
}
