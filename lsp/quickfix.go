package lsp

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"

	"lrls/analysis/check"
	"lrls/lsp/internal/document"
)

// maxFixedConflicts bounds the conflict diagnostics whose fixes one request
// tries out: a selection may hold hundreds.
const maxFixedConflicts = 4

func (s *server) quickFixes(ctx context.Context, version document.Document, p *protocol.CodeActionParams) ([]action, error) {
	doc := version.Common()
	report, err := doc.Report(ctx)
	if err != nil {
		return nil, err
	}
	defer s.progress("Trying fixes")()
	var actions []action
	for _, i := range s.findingsAt(doc, report, p) {
		fixes, err := version.Fixes(ctx, report, i)
		if err != nil {
			return nil, err
		}
		diagnostic := s.client.diagnostic(doc.URI, doc.Text, report.Findings[i])
		for rank, fix := range fixes {
			if same := slices.IndexFunc(actions, func(a action) bool { return len(a.edits) > 0 && slices.Equal(a.edits, fix.Edits) }); same >= 0 {
				actions[same].fixes = append(actions[same].fixes, diagnostic)
				continue
			}
			actions = append(actions, action{
				title: fix.Title, kind: protocol.CodeActionKindQuickFix, edits: fix.Edits,
				fixes: []protocol.Diagnostic{diagnostic}, preferred: rank == 0 && report.PrefersFirst(ctx, report.Findings[i]),
			})
		}
		advice, err := report.Advice(ctx, report.Findings[i])
		if err != nil {
			return nil, err
		}
		for _, line := range advice {
			title := "No edit is safe; you could " + line
			actions = append(actions, action{
				title: title, kind: protocol.CodeActionKindQuickFix, fixes: []protocol.Diagnostic{diagnostic},
				command: commandOn(version, title, commandShowConflicts, diagnostic.Range.Start),
			})
		}
	}
	return append(actions, s.conflictAction(version, report, p)...), nil
}

// findingsAt returns the findings that the selection touches, and those that the
// client names: Neovim names all on the cursor's line.
func (s *server) findingsAt(doc *document.Snapshot, report *check.Report, p *protocol.CodeActionParams) []int {
	selection, settings := doc.Text.Span(p.Range), s.settings()
	var found []int
	conflicts := 0
	for i, finding := range report.Findings {
		named := slices.ContainsFunc(p.Context.Diagnostics, func(d protocol.Diagnostic) bool {
			return d.Code == protocol.String(finding.Code) && d.Range == doc.Text.Range(finding.Span)
		})
		touched := finding.Span.Start <= selection.End && selection.Start <= finding.Span.End
		if !named && !touched || !settings.shows(finding) {
			continue
		}
		if finding.Conflicts != nil {
			conflicts++
		}
		if finding.Conflicts == nil || conflicts <= maxFixedConflicts {
			found = append(found, i)
		}
	}
	return found
}
