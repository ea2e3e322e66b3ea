package lsp

import (
	"context"

	"go.lsp.dev/protocol"

	"lrls/analysis/refactor"
	"lrls/lsp/internal/document"
)

func (s *server) refactorings(_ context.Context, doc *document.Grammar, p *protocol.CodeActionParams) ([]action, error) {
	var actions []action
	for _, r := range refactor.At(doc.File(), doc.Text.Span(p.Range)) {
		actions = append(actions, action{
			title: r.Title, kind: protocol.CodeActionKindRefactor + protocol.CodeActionKind("."+r.Kind), disabled: r.Disabled, later: r.Edits,
		})
	}
	return actions, nil
}
