package lsp

import (
	"context"
	"fmt"

	"go.lsp.dev/protocol"

	"lrls/analysis/refactor"
	"lrls/grammar"
	"lrls/lsp/internal/document"
	"lrls/lsp/internal/query"
)

func (s *server) prepareRename(_ context.Context, doc *document.Grammar, p *positionParams) (any, error) {
	word, err := refactor.PrepareRename(doc.File(), doc.Text.Offset(p.Position))
	if err != nil {
		return nil, refusal(err)
	}
	return &protocol.PrepareRenamePlaceholder{Range: doc.Text.Range(word.Span), Placeholder: word.Text}, nil
}

func (s *server) rename(_ context.Context, doc *document.Grammar, p *protocol.RenameParams) (any, error) {
	offset := doc.Text.Offset(p.Position)
	if token, _, ok := query.SymbolAt(doc.File(), offset); ok && doc.File().Grammar.IsTerminal(token) {
		if pair := s.documents.PairOf(doc); pair != nil {
			return s.renameToken(pair, token, offset, p.NewName)
		}
	}
	edits, warning, err := refactor.Rename(doc.File(), offset, p.NewName)
	if err != nil {
		return nil, refusal(err)
	}
	if warning != "" {
		s.show(protocol.MessageTypeWarning, warning)
	}
	return s.workspaceEdit(doc.Snapshot, edits)
}

// renameToken renames the token at an offset of a grammar in both files, or in neither.
func (s *server) renameToken(pair *document.Pair, token grammar.SymbolID, offset int, name string) (any, error) {
	inGrammar, warning, err := refactor.Rename(pair.Grammar, offset, name)
	if err != nil {
		return nil, refusal(err)
	}
	inLexer, err := pair.Rename(token, name)
	if err != nil {
		return nil, refusal(err)
	}
	both, err := s.workspaceEdit(pair.GrammarText, inGrammar)
	if err == nil && len(inLexer) > 0 {
		err = s.addEdits(both, pair.LexerText, inLexer)
	}
	if err == nil && warning != "" && len(inLexer) == 0 {
		s.show(protocol.MessageTypeWarning, fmt.Sprintf("%s does not name %s: if other code returns it, rename it there too", pair.LexerText.Name, pair.Spelling(token)))
	}
	return both, err
}

func (s *server) prepareLexerRename(_ context.Context, doc *document.Lexer, p *positionParams) (any, error) {
	l, pair := s.askLexer(doc)
	offset := doc.Text.Offset(p.Position)
	if use, ok := l.TokenAt(offset); ok {
		word, err := refactor.PrepareRename(pair.Grammar, query.NameOf(pair.Grammar, use.Symbol))
		if err != nil {
			return nil, refusal(err)
		}
		return &protocol.PrepareRenamePlaceholder{Range: doc.Text.Range(use.Span), Placeholder: word.Text}, nil
	}
	m, err := l.PrepareRename(offset)
	if err != nil {
		return nil, refusal(err)
	}
	return &protocol.PrepareRenamePlaceholder{Range: doc.Text.Range(m.Span), Placeholder: l.File.TextOf(m.Span)}, nil
}

func (s *server) lexerRename(_ context.Context, doc *document.Lexer, p *protocol.RenameParams) (any, error) {
	l, pair := s.askLexer(doc)
	offset := doc.Text.Offset(p.Position)
	if use, ok := l.TokenAt(offset); ok {
		return s.renameToken(pair, use.Symbol, query.NameOf(pair.Grammar, use.Symbol), p.NewName)
	}
	edits, err := l.Rename(offset, p.NewName)
	if err != nil {
		return nil, refusal(err)
	}
	return s.workspaceEdit(doc.Snapshot, edits)
}
