package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"hash/fnv"
	"slices"
	"strconv"
	"strings"

	"go.lsp.dev/protocol"

	"lrls/analysis/check"
	"lrls/analysis/explorer"
	"lrls/analysis/workbench"
	"lrls/grammar"
	"lrls/lsp/graphviz"
	"lrls/lsp/internal/document"
)

const methodExplore = "lrls/explore"

// exploreParams is a question of the explorer's page, which an editor only
// passes on. The server keeps nothing between questions.
type exploreParams struct {
	Question string `json:"question"`
	// Version is that of the file whose rules and conflicts the question numbers.
	Version int32 `json:"version"`
	// At is the cursor, for the editor's own question "route".
	At protocol.Position `json:"position"`
}

func (s *server) explore(ctx context.Context, doc *document.Grammar, p *exploreParams) (any, error) {
	answer, err := s.answerPage(ctx, doc, p)
	switch {
	case errors.Is(err, protocol.ErrContentModified):
		answer = nil // the page asks again after the edit
	case errors.Is(err, explorer.ErrUnknownQuestion):
		return nil, invalidParams("%v", err)
	case err != nil:
		return nil, err
	}
	data, err := json.Marshal(answer)
	return protocol.LSPAny(data), err
}

func (s *server) answerPage(ctx context.Context, doc *document.Grammar, p *exploreParams) (any, error) {
	if p.Question == "page" {
		return explorer.Shell(explorer.VSCode), nil
	}
	if p.Question != "stamp" && p.Question != "model" && p.Question != "route" && p.Version != doc.Version {
		return nil, protocol.ErrContentModified
	}
	report, err := doc.Report(ctx)
	if err != nil {
		return nil, err
	}
	e := explorer.Explorer{Report: report, Draw: graphviz.SVG}
	if s.client.untrusted {
		e.Draw = func(context.Context, *workbench.Graph) ([]byte, error) { return nil, errUntrusted }
	}
	switch words := strings.SplitN(p.Question, "/", 3); {
	case p.Question == "stamp":
		return map[string]any{"version": doc.Version, "findings": digest(report)}, nil
	case p.Question == "route":
		return map[string]any{"route": e.RouteAt(doc.Text.Offset(p.At))}, nil
	case len(words) == 3 && words[0] == "locate":
		if id, err := strconv.Atoi(words[2]); err == nil && !e.Span(words[1], id).Empty() {
			return map[string]any{"range": doc.Text.Range(e.Span(words[1], id))}, nil
		}
		return nil, nil
	case len(words) == 3 && words[0] == "apply":
		return struct{}{}, s.applyFromPage(ctx, doc, e, words[1], words[2])
	}
	return e.Answer(ctx, p.Question)
}

// digest tells apart the reports on one version: a search adds causes, and a
// setting or a save changes the method or what is new.
func digest(report *check.Report) string {
	hash := fnv.New64a()
	for _, finding := range report.Findings {
		fmt.Fprintln(hash, finding.Severity, finding.Message)
	}
	return fmt.Sprintf("%v %x", report.Method, hash.Sum64())
}

func (s *server) applyFromPage(ctx context.Context, doc *document.Grammar, e explorer.Explorer, conflict, title string) error {
	leader, err := strconv.Atoi(conflict)
	if err != nil {
		return invalidParams("%q is not the number of a conflict", conflict)
	}
	fixes, err := e.Fixes(ctx, leader)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(fixes, func(fix grammar.Fix) bool { return fix.Title == title })
	if now, _ := s.documents.Get(doc.Key); i < 0 || now != doc {
		return refusal(errors.New("the file has changed since it was offered"))
	}
	return s.applyEdit(ctx, title, doc.Snapshot, fixes[i].Edits)
}
