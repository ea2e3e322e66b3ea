package lsp

import (
	"encoding/json"
	"path/filepath"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lrls/analysis/check"
	"lrls/grammar"
	"lrls/lsp/internal/document"
	"lrls/lsp/internal/text"
)

const (
	methodStatus = "lrls/status"
	codeInternal = "internal-error"
)

// unnecessary are the codes of the findings that an editor fades out.
var unnecessary = []string{"unused-token", "unreachable-nonterminal", "unproductive-nonterminal"}

// Diagnostics returns a report's findings as a JSON array of LSP Diagnostic
// objects, in their long form and with UTF-16 positions. Related information
// points to the file at path.
func Diagnostics(path string, report *check.Report) (json.RawMessage, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	content, reader := text.New(report.File.Text, text.UTF16), client{relatedInformation: true, diagnosticTags: true}
	diagnostics := make([]protocol.Diagnostic, len(report.Findings))
	for i, finding := range report.Findings {
		diagnostics[i] = reader.wholeDiagnostic(uri.File(path), content, finding)
	}
	return protocol.Marshal(diagnostics)
}

// diagnostic returns a finding in its short form.
func (c *client) diagnostic(at uri.URI, content *text.Text, finding check.Finding) protocol.Diagnostic {
	if c.relatedInformation {
		finding.Message, finding.Related = finding.Brief()
	} else {
		finding.Message = finding.BriefAlone()
	}
	return c.wholeDiagnostic(at, content, finding)
}

func (c *client) wholeDiagnostic(at uri.URI, content *text.Text, finding check.Finding) protocol.Diagnostic {
	d := protocol.Diagnostic{
		Range: content.Range(finding.Span), Severity: protocol.DiagnosticSeverity(finding.Severity),
		Code: protocol.String(finding.Code), Source: protocol.NewOptional(name), Message: protocol.String(finding.Message),
	}
	if c.diagnosticTags && slices.Contains(unnecessary, finding.Code) {
		d.Tags = protocol.NewDiagnosticTags(protocol.DiagnosticTagUnnecessary)
	}
	if c.relatedInformation {
		for _, related := range finding.Related {
			d.RelatedInformation = append(d.RelatedInformation, protocol.DiagnosticRelatedInformation{
				Location: protocol.Location{URI: at, Range: content.Range(related.Span)}, Message: related.Message,
			})
		}
	}
	return d
}

// shows reports whether a finding is one that the user has not turned off.
func (s *settings) shows(finding check.Finding) bool {
	on, set := s.hints[finding.Code]
	return on || !set || finding.Severity != grammar.Hint
}

// status is the params of lrls/status. States is 0 if there is no table.
type status struct {
	URI          uri.URI `json:"uri"`
	Version      int32   `json:"version"`
	Dialect      string  `json:"dialect"`
	Method       string  `json:"method"`
	States       int     `json:"states"`
	ShiftReduce  int     `json:"shiftReduce"`
	ReduceReduce int     `json:"reduceReduce"`
}

func statusOf(doc *document.Grammar, report *check.Report) status {
	summary := status{URI: doc.URI, Version: doc.Version}
	if report == nil {
		return summary
	}
	summary.Dialect, summary.Method = string(report.File.Dialect), report.Method.String()
	if table := report.Table; table != nil {
		summary.States, summary.ShiftReduce, summary.ReduceReduce = table.States(), table.ShiftReduce, table.ReduceReduce
	}
	return summary
}

func (s *server) publish(version document.Document, report *check.Report, failure error) {
	doc := version.Common()
	var findings []check.Finding
	if failure == nil {
		findings = report.Findings
	} else {
		findings = []check.Finding{{Problem: grammar.Problem{
			Severity: grammar.Warning, Code: codeInternal,
			Message: "this version of the file was not checked: " + failure.Error() + "\nThe server's log has the details.",
		}}}
	}
	params := &protocol.PublishDiagnosticsParams{URI: doc.URI, Version: protocol.NewOptional(doc.Version)}
	params.Diagnostics = make([]protocol.Diagnostic, 0, len(findings))
	settings := s.settings()
	for _, finding := range findings {
		if settings.shows(finding) && !isRevision(doc) {
			params.Diagnostics = append(params.Diagnostics, s.client.diagnostic(doc.URI, doc.Text, finding))
		}
	}
	s.sendDiagnostics(doc, params)
	if g, ok := version.(*document.Grammar); ok && s.client.status {
		s.conn.Notify(methodStatus, statusOf(g, report))
	}
}

func (s *server) clear(doc *document.Snapshot) {
	s.sent.sending.Lock()
	defer s.sent.sending.Unlock()
	s.conn.Notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{
		URI: doc.URI, Version: protocol.NewOptional(doc.Version), Diagnostics: []protocol.Diagnostic{},
	})
}
