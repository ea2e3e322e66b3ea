package lsp

import (
	"errors"
	"fmt"
	"path"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lrls/grammar"
	"lrls/grammar/lex"
	"lrls/lsp/internal/document"
	"lrls/lsp/internal/text"
)

// didOpenParams keeps the URI as the client spelled it, which is how it must
// go back: some clients compare URIs as strings.
type didOpenParams struct {
	TextDocument struct {
		URI        string `json:"uri"`
		LanguageID string `json:"languageId"`
		Version    int32  `json:"version"`
		Text       string `json:"text"`
	} `json:"textDocument"`
}

func (s *server) didOpen(p *didOpenParams) error {
	item := p.TextDocument
	key, err := parseURI(item.URI)
	if err != nil || item.URI == "" {
		return invalidParams("%q is not a URI", item.URI)
	}
	first := &document.Snapshot{Key: key, URI: uri.URI(item.URI), Name: uri.Basename(key), Version: item.Version, Text: text.New(item.Text, s.client.encoding)}
	if key.IsFile() {
		first.Path = key.FsPath()
	}
	// An unsaved buffer has only its language as a clue to its notation.
	if path.Ext(first.Name) == "" && (item.LanguageID == "bnf" || item.LanguageID == "abnf") {
		first.Name += "." + item.LanguageID
	}
	kind := document.NewGrammar
	if item.LanguageID == "lex" || lex.HasExtension(first.Name) {
		kind = document.NewLexer
	}
	s.documents.Open(kind(first))
	s.followCode(key)
	return nil
}

// didChangeParams leaves each change undecoded, since the library's type takes
// one with a malformed range for a new text of the whole document.
type didChangeParams struct {
	TextDocument   protocol.VersionedTextDocumentIdentifier `json:"textDocument"`
	ContentChanges []protocol.LSPAny                        `json:"contentChanges"`
}

func (s *server) didChange(p *didChangeParams) error {
	doc, err := openAs[document.Document](s, p.TextDocument.URI)
	if err != nil {
		return err
	}
	content, err := s.applyChanges(doc.Common().Text, p.ContentChanges)
	if err != nil {
		s.show(protocol.MessageTypeWarning, fmt.Sprintf("ignored a malformed edit to %s; reopen the file if its diagnostics look misplaced (%v)", uri.Basename(p.TextDocument.URI), err))
		content = doc.Common().Text
	}
	s.documents.Change(p.TextDocument.URI, p.TextDocument.Version, content)
	s.followCode(p.TextDocument.URI)
	return nil
}

func (s *server) applyChanges(content *text.Text, all []protocol.LSPAny) (*text.Text, error) {
	var changes []text.Change
	for _, raw := range all {
		var change struct {
			Range *struct {
				Start *protocol.Position `json:"start"`
				End   *protocol.Position `json:"end"`
			} `json:"range"`
			Text *string `json:"text"`
		}
		switch err := protocol.Unmarshal(raw, &change); {
		case err != nil:
			return nil, err
		case change.Text == nil:
			return nil, errors.New("it has no text")
		case change.Range == nil:
			content, changes = text.New(*change.Text, s.client.encoding), nil
		case change.Range.Start == nil || change.Range.End == nil:
			return nil, errors.New("its range lacks an end")
		default:
			changes = append(changes, text.Change{Range: protocol.Range{Start: *change.Range.Start, End: *change.Range.End}, Text: *change.Text})
		}
	}
	return content.Apply(changes), nil
}

func (s *server) didSave(p *aboutDocument) error {
	s.documents.Save(p.TextDocument.URI)
	return nil
}

func (s *server) didClose(p *aboutDocument) error {
	s.documents.Close(p.TextDocument.URI)
	s.followCode(p.TextDocument.URI)
	return nil
}

// watchFiles asks to be told when the closed half of a pair may have changed.
func (s *server) watchFiles() {
	if !s.client.watchFiles {
		return
	}
	const method = protocol.MethodWorkspaceDidChangeWatchedFiles
	pattern := "**/*{" + strings.Join(append(grammar.Extensions(), lex.Extensions()...), ",") + "}"
	s.tell(protocol.MethodClientRegisterCapability, object{
		"registrations": []object{{"id": method, "method": method, "registerOptions": object{"watchers": []object{{"globPattern": pattern}}}}},
	})
}

func (s *server) didChangeWatchedFiles([]byte) (any, error) {
	go s.documents.FindPartners(s.documents.All()...)
	return nil, nil
}
