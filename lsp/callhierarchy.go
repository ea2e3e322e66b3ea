package lsp

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"

	"lrls/grammar"
	"lrls/lsp/internal/document"
	"lrls/lsp/internal/query"
	"lrls/lsp/internal/transport"
)

func (s *server) prepareCallHierarchy(_ context.Context, doc *document.Grammar, p *positionParams) (any, error) {
	if symbol, _, ok := query.SymbolAt(doc.File(), doc.Text.Offset(p.Position)); ok {
		if item, ok := callItem(doc, symbol); ok {
			return []protocol.CallHierarchyItem{item}, nil
		}
	}
	return nil, nil
}

func (s *server) incomingCalls(p *protocol.CallHierarchyIncomingCallsParams) (transport.Work, error) {
	return s.calls(p.Item, query.Users, func(user protocol.CallHierarchyItem, at []protocol.Range) any {
		return protocol.CallHierarchyIncomingCall{From: user, FromRanges: at}
	})
}

func (s *server) outgoingCalls(p *protocol.CallHierarchyOutgoingCallsParams) (transport.Work, error) {
	return s.calls(p.Item, query.Uses, func(used protocol.CallHierarchyItem, at []protocol.Range) any {
		return protocol.CallHierarchyOutgoingCall{To: used, FromRanges: at}
	})
}

// calls finds the item by its name, since the text may have changed since it was made.
func (s *server) calls(
	item protocol.CallHierarchyItem,
	find func(*grammar.File, grammar.SymbolID) []query.Use,
	call func(protocol.CallHierarchyItem, []protocol.Range) any,
) (transport.Work, error) {
	return withDocument(s, item.URI, func(_ context.Context, doc *document.Grammar) (any, error) {
		f := doc.File()
		if f.Grammar == nil {
			return nil, nil
		}
		symbol := slices.IndexFunc(f.Grammar.Symbols, func(s grammar.Symbol) bool { return s.Name == item.Name })
		var calls []any
		for _, use := range find(f, grammar.SymbolID(symbol)) {
			var ranges []protocol.Range
			for _, span := range use.Spans {
				ranges = append(ranges, doc.Text.Range(span))
			}
			if other, ok := callItem(doc, use.Symbol); ok {
				calls = append(calls, call(other, ranges))
			}
		}
		return calls, nil
	})
}

func callItem(doc *document.Grammar, symbol grammar.SymbolID) (protocol.CallHierarchyItem, bool) {
	e, written := query.EntryOf(doc.File(), symbol)
	return protocol.CallHierarchyItem{
		Name: e.Name, Kind: symbolKinds[e.Kind], Detail: &e.Detail, URI: doc.URI,
		Range: doc.Text.Range(e.Span), SelectionRange: doc.Text.Range(e.NameSpan),
	}, written
}
