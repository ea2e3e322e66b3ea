package lsp

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lrls/grammar"
	"lrls/lsp/internal/code"
	"lrls/lsp/internal/document"
)

// This file keeps package code up to date with the documents and the settings,
// and puts its findings beside a document's own.

// codeByDefault is the setting code.enabled where the client gives none.
var codeByDefault = true

var errUntrusted = errors.New("lrls starts no other program in a workspace that is not trusted")

// setCode reads a setting of the section "code".
func (s *settings) setCode(key string, value any) error {
	switch key {
	case "enabled":
		on, ok := value.(bool)
		if !ok {
			return fmt.Errorf("%v is neither true nor false", value)
		}
		s.code.Enabled = on
	case "clangd", "gopls":
		program, ok := value.(string)
		switch {
		case !ok:
			return fmt.Errorf("%v is not the name of a program", value)
		case key == "clangd":
			s.code.Clangd = program
		default:
			s.code.Gopls = program
		}
	case "flags":
		flags, ok := value.([]any)
		if !ok {
			return fmt.Errorf("%v is not a list", value)
		}
		for _, flag := range flags {
			s.code.Flags = append(s.code.Flags, fmt.Sprint(flag))
		}
	}
	return nil
}

// configureCode lets no setting start a program in an untrusted workspace.
func (s *server) configureCode(settings code.Settings) {
	settings.Enabled = settings.Enabled && !s.client.untrusted
	s.code.Configure(settings)
}

func (s *server) newCodeService() *code.Service {
	return code.New(s.ctx, s.log, code.Listener{
		Found: s.sendAgain,
		Warn:  func(message string) { s.show(protocol.MessageTypeWarning, message) },
	})
}

// sourceOf returns nil for a document whose code is not served. It reads nothing.
func (s *server) sourceOf(doc document.Document) *code.Source {
	common := doc.Common()
	if isRevision(common) {
		return nil
	}
	place := code.Place{URI: common.URI, Text: common.Text}
	source := &code.Source{Place: place, Key: common.Key, Path: common.Path, Encoding: s.client.encoding}
	switch doc := doc.(type) {
	case *document.Grammar:
		source.InCode = func(offset int) bool { return grammar.InCode(doc.File(), offset) }
		source.StandIn = func(options grammar.StandInOptions) (*grammar.StandIn, code.Place) {
			return grammar.StandInOf(doc.File(), options), place
		}
	case *document.Lexer:
		source.InCode = func(offset int) bool { return doc.Read().File.InCode(offset) }
		source.StandIn = func(grammar.StandInOptions) (*grammar.StandIn, code.Place) { return s.lexerStandIn(doc) }
	default:
		return nil
	}
	return source
}

// lexerStandIn also returns the lexer's grammar, of which the header is made.
func (s *server) lexerStandIn(doc *document.Lexer) (*grammar.StandIn, code.Place) {
	pair := s.documents.PairOf(doc)
	if pair == nil {
		return doc.Read().File.StandIn(nil), code.Place{}
	}
	parser := grammar.StandInOf(pair.Grammar, grammar.StandInOptions{})
	return doc.Read().File.StandIn(parser), code.Place{URI: pair.GrammarText.URI, Text: pair.GrammarText.Text}
}

// followCode passes on the current version of a document. It is for the read loop.
func (s *server) followCode(key uri.URI) {
	doc, err := openAs[document.Document](s, key)
	if err != nil {
		s.code.Close(key)
		s.sent.forget(key)
	} else if source := s.sourceOf(doc); source != nil {
		source.Roots = slices.Clone(s.roots)
		s.code.Follow(source)
	}
}

// sentDiagnostics is the last of each document's own, which go out again when
// those of its code change.
type sentDiagnostics struct {
	// sending keeps the order, and may be held for as long as the client does not read.
	sending sync.Mutex
	last    sync.Map // key → ownDiagnostics
}

type ownDiagnostics struct {
	doc    *document.Snapshot
	params protocol.PublishDiagnosticsParams
}

func (d *sentDiagnostics) forget(key uri.URI) { d.last.Delete(key) }

// sendDiagnostics publishes a document's own diagnostics with those of its code.
func (s *server) sendDiagnostics(doc *document.Snapshot, params *protocol.PublishDiagnosticsParams) {
	s.sent.sending.Lock()
	defer s.sent.sending.Unlock()
	own := ownDiagnostics{doc, *params}
	last, _ := s.sent.last.Swap(doc.Key, own)
	s.sendWithCode(own)
	// A lexer is analysed again without an edit when its grammar has changed.
	if before, published := last.(ownDiagnostics); published && before.doc.Text == doc.Text {
		if _, err := openAs[*document.Lexer](s, doc.Key); err == nil {
			s.code.Refresh(doc.Key)
		}
	}
}

// sendAgain leaves a version that has not been published yet to its own analysis.
func (s *server) sendAgain(key uri.URI) {
	s.sent.sending.Lock()
	defer s.sent.sending.Unlock()
	last, _ := s.sent.last.Load(key)
	own, published := last.(ownDiagnostics)
	if doc, err := openAs[document.Document](s, key); err == nil && published && doc.Common().Text == own.doc.Text {
		s.sendWithCode(own)
	}
}

func (s *server) sendWithCode(own ownDiagnostics) {
	params := own.params
	params.Diagnostics = slices.Clip(params.Diagnostics)
	for _, f := range s.code.Findings(own.doc.Key, own.doc.Text) {
		d := protocol.Diagnostic{
			Range: own.doc.Text.Range(f.Span), Severity: protocol.DiagnosticSeverity(f.Severity),
			Code: protocol.String(f.Code), Source: protocol.NewOptional(name), Message: protocol.String(f.Message),
		}
		if f.Source != "" {
			d.Source = protocol.NewOptional(f.Source)
		}
		if s.client.relatedInformation {
			d.RelatedInformation = f.Related
		}
		params.Diagnostics = append(params.Diagnostics, d)
	}
	s.conn.Notify(protocol.MethodTextDocumentPublishDiagnostics, &params)
}
