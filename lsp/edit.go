package lsp

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lrls/grammar"
	"lrls/lsp/internal/disk"
	"lrls/lsp/internal/document"
)

// checkEdits fails for edits that would damage the file on their way to it.
func checkEdits(doc *document.Snapshot, edits []grammar.Edit) error {
	if at, found := doc.Text.StrayCR(edits); found {
		return fmt.Errorf("line %d of %s has a stray carriage return, which editors count differently; remove it first", doc.Text.Line(at)+1, doc.Name)
	}
	if doc.Closed && followsNonASCII(doc.Text.String(), edits) && !disk.IsUTF8(doc.Path) {
		return fmt.Errorf("%s is not in UTF-8, so the editor may count its columns otherwise; open it first", doc.Name)
	}
	return grammar.CheckBytes(doc.Text.String(), edits)
}

func followsNonASCII(content string, edits []grammar.Edit) bool {
	return slices.ContainsFunc(edits, func(e grammar.Edit) bool {
		line := content[strings.LastIndexByte(content[:e.Span.Start], '\n')+1 : e.Span.End]
		return strings.ContainsFunc(line, func(r rune) bool { return r >= utf8.RuneSelf })
	})
}

// textEdits is the one way by which edits leave the server.
func textEdits(doc *document.Snapshot, edits []grammar.Edit) ([]protocol.TextEdit, error) {
	if err := checkEdits(doc, edits); err != nil {
		return nil, err
	}
	converted := make([]protocol.TextEdit, len(edits))
	for i, edit := range edits {
		converted[i] = protocol.TextEdit{Range: doc.Text.Range(edit.Span), NewText: edit.Text}
	}
	return converted, nil
}

// workspaceEdit fails with a refusal.
func (s *server) workspaceEdit(doc *document.Snapshot, edits []grammar.Edit) (*protocol.WorkspaceEdit, error) {
	all := &protocol.WorkspaceEdit{}
	return all, s.addEdits(all, doc, edits)
}

// addEdits names the version where it can, so that the client refuses edits
// that typing has overtaken.
func (s *server) addEdits(all *protocol.WorkspaceEdit, doc *document.Snapshot, edits []grammar.Edit) error {
	converted, err := textEdits(doc, edits)
	if err != nil {
		return refusal(err)
	}
	if !s.client.versionedEdits {
		if all.Changes == nil {
			all.Changes = map[uri.URI][]protocol.TextEdit{}
		}
		all.Changes[doc.URI] = converted
		return nil
	}
	change := &protocol.TextDocumentEdit{}
	change.TextDocument.URI = doc.URI
	if !doc.Closed {
		change.TextDocument.Version = new(doc.Version)
	}
	for i := range converted {
		change.Edits = append(change.Edits, &converted[i])
	}
	all.DocumentChanges = append(all.DocumentChanges, change)
	return nil
}

var errNoApplyEdit = errors.New("this editor does not let a server edit a file (workspace/applyEdit)")

// applyEdit has the client make an edit.
func (s *server) applyEdit(ctx context.Context, label string, doc *document.Snapshot, edits []grammar.Edit) error {
	if !s.client.applyEdits {
		return refusal(errNoApplyEdit)
	}
	edit, err := s.workspaceEdit(doc, edits)
	if err != nil {
		return err
	}
	var result protocol.ApplyWorkspaceEditResult
	if err := s.conn.Call(ctx, protocol.MethodWorkspaceApplyEdit, &protocol.ApplyWorkspaceEditParams{Label: &label, Edit: *edit}, &result); err != nil {
		return err
	}
	if !result.Applied {
		return refusal(errors.New("the editor did not apply the edit"))
	}
	return nil
}
