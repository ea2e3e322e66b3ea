package lsp

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lrls/grammar"
	"lrls/lsp/internal/disk"
	"lrls/lsp/internal/document"
	"lrls/lsp/internal/query"
	"lrls/lsp/internal/text"
	"lrls/lsp/internal/transport"
)

// maxWorkspaceSymbols bounds the answer to one search.
const maxWorkspaceSymbols = 500

var symbolKinds = [...]protocol.SymbolKind{
	query.Terminal:    protocol.SymbolKindConstant,
	query.Nonterminal: protocol.SymbolKindFunction,
	query.Definition:  protocol.SymbolKindVariable,
	query.Condition:   protocol.SymbolKindNamespace,
	query.Pattern:     protocol.SymbolKindString,
}

func symbolInformation(e query.Entry, at protocol.Location) protocol.SymbolInformation {
	return protocol.SymbolInformation{BaseSymbolInformation: protocol.BaseSymbolInformation{Name: e.Name, Kind: symbolKinds[e.Kind]}, Location: at}
}

func (s *server) documentSymbol(_ context.Context, doc *document.Grammar, _ *aboutDocument) (any, error) {
	return s.outline(doc.Snapshot, query.Outline(doc.File())), nil
}

func (s *server) outline(doc *document.Snapshot, entries []query.Entry) []any {
	var symbols []any
	for _, e := range entries {
		if !s.client.nestedSymbols {
			symbols = append(symbols, symbolInformation(e, doc.Location(e.Span)))
			continue
		}
		symbols = append(symbols, protocol.DocumentSymbol{
			Name: e.Name, Detail: &e.Detail, Kind: symbolKinds[e.Kind],
			Range: doc.Text.Range(e.Span), SelectionRange: doc.Text.Range(e.NameSpan),
		})
	}
	return symbols
}

// workspaceSymbol searches the open documents, and the other grammars of the
// workspace as they are saved.
func (s *server) workspaceSymbol(p *protocol.WorkspaceSymbolParams) (transport.Work, error) {
	open, roots := s.documents.All(), slices.Clone(s.roots)
	return func(ctx context.Context) (any, error) {
		defer s.progress("Searching grammars")()
		var found []protocol.SymbolInformation
		search := func(symbols []protocol.SymbolInformation) {
			for _, symbol := range symbols {
				if query.Matches(symbol.Name, p.Query) {
					found = append(found, symbol)
				}
			}
		}
		searched := map[string]bool{}
		for _, doc := range open {
			if doc, ok := doc.(*document.Grammar); ok && !isRevision(doc.Snapshot) {
				searched[disk.Resolve(doc.Path)] = true
				search(symbolsOf(doc.URI, doc.File(), doc.Text))
			}
		}
		for path := range disk.Grammars(ctx, roots) {
			if resolved := disk.Resolve(path); !searched[resolved] {
				searched[resolved] = true
				search(s.savedSymbols.Get(path, func(content string) []protocol.SymbolInformation {
					return symbolsOf(uri.File(path), grammar.Parse(path, content), text.New(content, s.client.encoding))
				}))
			}
		}
		return bestSymbols(found, p.Query), ctx.Err()
	}, nil
}

// symbolsOf returns symbols that do not keep the file's text alive.
func symbolsOf(at uri.URI, f *grammar.File, content *text.Text) []protocol.SymbolInformation {
	var symbols []protocol.SymbolInformation
	for _, e := range query.Outline(f) {
		e.Name = strings.Clone(e.Name)
		symbols = append(symbols, symbolInformation(e, protocol.Location{URI: at, Range: content.Range(e.NameSpan)}))
	}
	return symbols
}

// bestSymbols puts first the names that hold the pattern unbroken, shortest first.
func bestSymbols(symbols []protocol.SymbolInformation, pattern string) []protocol.SymbolInformation {
	pattern = strings.ToLower(pattern)
	rank := func(name string) int {
		if strings.Contains(strings.ToLower(name), pattern) {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(symbols, func(a, b protocol.SymbolInformation) int {
		return cmp.Or(rank(a.Name)-rank(b.Name), len(a.Name)-len(b.Name))
	})
	return symbols[:min(len(symbols), maxWorkspaceSymbols)]
}

// addRoot notes a workspace folder that is on disk.
func (s *server) addRoot(folder any) {
	spelled, _ := folder.(string)
	if at, err := parseURI(spelled); err == nil && spelled != "" && at.IsFile() && !slices.Contains(s.roots, at.FsPath()) {
		s.roots = append(s.roots, at.FsPath())
	}
}

func (s *server) didChangeWorkspaceFolders(p *protocol.DidChangeWorkspaceFoldersParams) error {
	for _, folder := range p.Event.Removed {
		s.roots = slices.DeleteFunc(s.roots, func(root string) bool { return root == folder.URI.FsPath() })
	}
	for _, folder := range p.Event.Added {
		s.addRoot(string(folder.URI))
	}
	return nil
}
