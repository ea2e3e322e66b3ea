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
		if others := s.documents.OtherPairs(doc.File(), doc.Snapshot, nil); len(others) > 0 {
			return s.renameToken(others[0], token, offset, p.NewName)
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

// renameToken renames the token at an offset of a grammar in it and all its lexers, or in none.
func (s *server) renameToken(pair *document.Pair, token grammar.SymbolID, offset int, name string) (any, error) {
	inGrammar, warning, err := refactor.Rename(pair.Grammar, offset, name)
	if err != nil {
		return nil, refusal(err)
	}
	all, err := s.workspaceEdit(pair.GrammarText, inGrammar)
	if err != nil {
		return nil, err
	}
	for _, each := range append(s.documents.OtherPairs(pair.Grammar, pair.GrammarText, pair.Lexer), pair) {
		inLexer, err := each.Rename(token, name)
		if err != nil {
			return nil, refusal(err)
		}
		if len(inLexer) == 0 {
			continue
		}
		if err := s.addEdits(all, each.LexerText, inLexer); err != nil {
			return nil, err
		}
		warning = ""
	}
	if warning != "" {
		s.show(protocol.MessageTypeWarning, fmt.Sprintf("%s does not name %s: if other code returns it, rename it there too", pair.LexerText.Name, pair.Spelling(token)))
	}
	return all, nil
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
