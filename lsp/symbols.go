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

func symbolKind(e query.Entry) protocol.SymbolKind {
	if e.Terminal {
		return protocol.SymbolKindConstant
	}
	return protocol.SymbolKindFunction
}

func symbolInformation(e query.Entry, at protocol.Location) protocol.SymbolInformation {
	return protocol.SymbolInformation{BaseSymbolInformation: protocol.BaseSymbolInformation{Name: e.Name, Kind: symbolKind(e)}, Location: at}
}

func (s *server) documentSymbol(_ context.Context, doc *document.Grammar, _ *aboutDocument) (any, error) {
	var symbols []any
	for _, e := range query.Outline(doc.File()) {
		if !s.client.nestedSymbols {
			symbols = append(symbols, symbolInformation(e, doc.Location(e.Span)))
			continue
		}
		symbols = append(symbols, protocol.DocumentSymbol{
			Name: e.Name, Detail: &e.Detail, Kind: symbolKind(e),
			Range: doc.Text.Range(e.Span), SelectionRange: doc.Text.Range(e.NameSpan),
		})
	}
	return symbols, nil
}

// workspaceSymbol searches the open documents, and the other grammars of the
// workspace as they are saved.
func (s *server) workspaceSymbol(p *protocol.WorkspaceSymbolParams) (transport.Work, error) {
	open, roots := s.documents.All(), slices.Clone(s.roots)
	return func(ctx context.Context) (any, error) {
		defer s.progress("Searching grammars")()
		var symbols []protocol.SymbolInformation
		search := func(at uri.URI, f *grammar.File, content *text.Text) {
			for _, e := range query.Outline(f) {
				if query.Matches(e.Name, p.Query) {
					symbols = append(symbols, symbolInformation(e, protocol.Location{URI: at, Range: content.Range(e.NameSpan)}))
				}
			}
		}
		searched := map[uri.URI]bool{}
		for _, doc := range open {
			if doc, ok := doc.(*document.Grammar); ok {
				searched[uri.File(doc.Path)] = true
				search(doc.URI, doc.File(), doc.Text)
			}
		}
		for path := range disk.Grammars(ctx, roots) {
			if at := uri.File(path); !searched[at] {
				searched[at] = true
				content, _ := disk.Read(path)
				search(at, grammar.Parse(path, content), text.New(content, s.client.encoding))
			}
		}
		return bestSymbols(symbols, p.Query), ctx.Err()
	}, nil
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
	if at, err := uri.Parse(spelled); err == nil && spelled != "" && at.IsFile() && !slices.Contains(s.roots, at.FsPath()) {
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
