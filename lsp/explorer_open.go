package lsp

import (
	"cmp"
	"context"
	"fmt"

	"go.lsp.dev/protocol"

	"lrls/analysis/check"
	"lrls/analysis/explorer"
	"lrls/grammar"
	"lrls/lsp/internal/document"
)

// The ways from the text into the explorer. Both commands may have a position
// as their second argument. The VS Code extension runs the second itself, in its panel.
const (
	commandOpenExplorer  = "lrls.openExplorerInBrowser"
	commandShowConflicts = "lrls.showConflicts"
)

func (*server) explorerAction(_ context.Context, doc *document.Grammar, p *protocol.CodeActionParams) ([]action, error) {
	const title = "Open the explorer in a browser"
	if doc.File().Grammar == nil {
		return nil, nil
	}
	return []action{{title: title, kind: protocol.CodeActionKindSource, command: commandOn(doc, title, commandOpenExplorer, p.Range.Start)}}, nil
}

// conflictAction is a quick fix, since editors show no other kind with a diagnostic.
func (s *server) conflictAction(version document.Document, report *check.Report, p *protocol.CodeActionParams) []action {
	doc := version.Common()
	const title = "Show in the explorer"
	found := s.findingsAt(doc, report, p)
	showing := func(f check.Finding, conflict grammar.Span) []action {
		return []action{{
			title: title, kind: protocol.CodeActionKindQuickFix, fixes: []protocol.Diagnostic{s.client.diagnostic(doc.URI, doc.Text, f)},
			command: commandOn(version, title, commandShowConflicts, doc.Text.Range(conflict).Start),
		}}
	}
	for _, i := range found {
		if f := report.Findings[i]; f.Conflicts != nil {
			return showing(f, f.Span)
		}
	}
	// A culprit leads to the first of the conflicts that it is behind.
	for _, i := range found {
		if f := report.Findings[i]; f.Code == "culprit" && len(f.Related) > 0 {
			return showing(f, f.Related[0].Span)
		}
	}
	return nil
}

// conflictLink is the target of a link in a hover. An editor that asks for such
// links follows one by calling commandShowConflicts with its position.
func conflictLink(at protocol.Position) string {
	return fmt.Sprintf("lrls:conflict/%d/%d", at.Line, at.Character)
}

func (s *server) openExplorer(ctx context.Context, doc *document.Grammar, arguments []protocol.LSPAny) (any, error) {
	route, err := routeOf(ctx, doc, arguments)
	if err != nil {
		return nil, err
	}
	return s.browse(ctx, doc, route)
}

func (s *server) showConflicts(ctx context.Context, doc *document.Grammar, arguments []protocol.LSPAny) (any, error) {
	route, err := routeOf(ctx, doc, arguments)
	if err != nil {
		return nil, err
	}
	return s.browse(ctx, doc, cmp.Or(route, "conflicts"))
}

// routeOf returns the place in the page for a command's position, or "".
func routeOf(ctx context.Context, doc *document.Grammar, arguments []protocol.LSPAny) (string, error) {
	if len(arguments) == 0 {
		return "", nil
	}
	at, err := decode[protocol.Position](arguments[0])
	if err != nil {
		return "", err
	}
	report, err := doc.Report(ctx)
	if err != nil {
		return "", ctx.Err() // the page itself says why there is no analysis
	}
	return explorer.Explorer{Report: report}.RouteAt(doc.Text.Offset(*at)), nil
}
