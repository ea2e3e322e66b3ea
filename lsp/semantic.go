package lsp

import (
	"context"

	"go.lsp.dev/protocol"

	"lrls/grammar"
	"lrls/lsp/internal/document"
	"lrls/lsp/internal/query"
)

// legend uses the standard types, which every colour theme knows. A nonterminal
// is no "function", or it would look like the calls in the actions beside it.
var legend = protocol.SemanticTokensLegend{
	TokenTypes: []string{
		query.Terminal: "enumMember", query.Nonterminal: "type", query.Value: "parameter", query.Definition: "macro", query.Condition: "namespace",
	},
	TokenModifiers: []string{"definition", "unused"},
}

// The bits of legend.TokenModifiers.
const (
	modifierDefinition = 1 << iota
	modifierUnused
)

func (s *server) semanticTokensFull(_ context.Context, doc *document.Grammar, _ *aboutDocument) (any, error) {
	return semanticTokens(doc.Snapshot, query.Words(doc.File(), grammar.Span{End: len(doc.Text.String())})), nil
}

func (s *server) semanticTokensRange(_ context.Context, doc *document.Grammar, p *protocol.SemanticTokensRangeParams) (any, error) {
	return semanticTokens(doc.Snapshot, query.Words(doc.File(), doc.Text.Span(p.Range))), nil
}

func semanticTokens(doc *document.Snapshot, words []query.Word) *protocol.SemanticTokens {
	data := make([]uint32, 0, 5*len(words))
	var previous protocol.Position
	for _, word := range words {
		r := doc.Text.Range(word.Span)
		if r.Start.Line != r.End.Line {
			continue
		}
		if r.Start.Line != previous.Line {
			previous.Character = 0
		}
		var modifiers uint32
		if word.Defines {
			modifiers |= modifierDefinition
		}
		if word.Unused {
			modifiers |= modifierUnused
		}
		data = append(data, r.Start.Line-previous.Line, r.Start.Character-previous.Character,
			r.End.Character-r.Start.Character, uint32(word.Kind), modifiers)
		previous = r.Start
	}
	return &protocol.SemanticTokens{Data: data}
}
