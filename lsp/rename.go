package lsp

import (
	"context"

	"go.lsp.dev/protocol"

	"lrls/analysis/refactor"
	"lrls/lsp/internal/document"
)

func (s *server) prepareRename(_ context.Context, doc *document.Grammar, p *positionParams) (any, error) {
	word, err := refactor.PrepareRename(doc.File(), doc.Text.Offset(p.Position))
	if err != nil {
		return nil, refusal(err)
	}
	return &protocol.PrepareRenamePlaceholder{Range: doc.Text.Range(word.Span), Placeholder: word.Text}, nil
}

func (s *server) rename(_ context.Context, doc *document.Grammar, p *protocol.RenameParams) (any, error) {
	edits, warning, err := refactor.Rename(doc.File(), doc.Text.Offset(p.Position), p.NewName)
	if err != nil {
		return nil, refusal(err)
	}
	if warning != "" {
		s.show(protocol.MessageTypeWarning, warning)
	}
	return s.workspaceEdit(doc.Snapshot, edits)
}
