package lsp

import (
	"context"
	"errors"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lrls/grammar"
	"lrls/lsp/internal/document"
)

func textEdits(doc *document.Snapshot, edits []grammar.Edit) []protocol.TextEdit {
	converted := make([]protocol.TextEdit, len(edits))
	for i, edit := range edits {
		converted[i] = protocol.TextEdit{Range: doc.Text.Range(edit.Span), NewText: edit.Text}
	}
	return converted
}

// workspaceEdit names the version where it can, so that the client refuses
// edits that typing has overtaken.
func (s *server) workspaceEdit(doc *document.Snapshot, edits []grammar.Edit) *protocol.WorkspaceEdit {
	converted := textEdits(doc, edits)
	if !s.client.versionedEdits {
		return &protocol.WorkspaceEdit{Changes: map[uri.URI][]protocol.TextEdit{doc.URI: converted}}
	}
	change := &protocol.TextDocumentEdit{}
	change.TextDocument.URI, change.TextDocument.Version = doc.URI, new(doc.Version)
	for i := range converted {
		change.Edits = append(change.Edits, &converted[i])
	}
	return &protocol.WorkspaceEdit{DocumentChanges: []protocol.DocumentChange{change}}
}

// applyEdit has the client make an edit.
func (s *server) applyEdit(ctx context.Context, label string, edit *protocol.WorkspaceEdit) error {
	var result protocol.ApplyWorkspaceEditResult
	if err := s.conn.Call(ctx, protocol.MethodWorkspaceApplyEdit, &protocol.ApplyWorkspaceEditParams{Label: &label, Edit: *edit}, &result); err != nil {
		return err
	}
	if !result.Applied {
		return refusal(errors.New("the editor did not apply the edit"))
	}
	return nil
}
