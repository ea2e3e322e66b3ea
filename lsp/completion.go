package lsp

import (
	"context"
	"fmt"
	"slices"

	"go.lsp.dev/protocol"

	"lrls/grammar"
	"lrls/lsp/internal/document"
	"lrls/lsp/internal/query"
)

// maxCompletions bounds one list. Past it the client asks again as the user types.
const maxCompletions = 3000

var completionKinds = [...]protocol.CompletionItemKind{
	query.Terminal:    protocol.CompletionItemKindConstant,
	query.Nonterminal: protocol.CompletionItemKindFunction,
	query.Value:       protocol.CompletionItemKindVariable,
	query.Definition:  protocol.CompletionItemKindVariable,
	query.Condition:   protocol.CompletionItemKindEnumMember,
	query.Keyword:     protocol.CompletionItemKindKeyword,
}

func (s *server) completion(_ context.Context, doc *document.Grammar, p *positionParams) (any, error) {
	offset := doc.Text.Offset(p.Position)
	candidates, span := query.Complete(doc.File(), offset)
	return completionList(doc.Snapshot, offset, candidates, span), nil
}

// completionList offers candidates in place of the span that is being typed at an offset.
func completionList(doc *document.Snapshot, offset int, candidates []query.Candidate, span grammar.Span) *protocol.CompletionList {
	if _, misplaced := doc.Text.StrayCR([]grammar.Edit{{Span: span}}); misplaced {
		candidates = nil
	}
	list := &protocol.CompletionList{IsIncomplete: len(candidates) > maxCompletions}
	if list.IsIncomplete {
		typed := doc.Text.String()[span.Start:offset]
		candidates = slices.DeleteFunc(candidates, func(c query.Candidate) bool { return !query.Matches(c.Text, typed) })
		candidates = candidates[:min(len(candidates), maxCompletions)]
	}
	replaced := doc.Text.Range(span)
	list.Items = make([]protocol.CompletionItem, len(candidates))
	for i, c := range candidates {
		list.Items[i] = protocol.CompletionItem{
			Label: c.Text, Kind: completionKinds[c.Kind], Detail: protocol.NewOptional(c.Detail),
			TextEdit: &protocol.TextEdit{Range: replaced, NewText: c.Text},
		}
		if c.Kind == query.Value { // in the order of the rule
			list.Items[i].SortText.Set(fmt.Sprintf("%04d", i))
		}
	}
	return list
}
