package main

import (
	"context"
	"encoding/json"
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"lrls/analysis/check"
	"lrls/grammar"
)

// checkSARIF writes SARIF 2.1.0, the format that code-scanning services read.
type checkSARIF struct {
	w       io.Writer
	codes   []string
	results []sarifResult
}

type sarifResult struct {
	RuleID           string          `json:"ruleId"`
	RuleIndex        int             `json:"ruleIndex"`
	Level            string          `json:"level"`
	Message          sarifText       `json:"message"`
	Locations        []sarifLocation `json:"locations"`
	RelatedLocations []sarifLocation `json:"relatedLocations,omitempty"`
	BaselineState    string          `json:"baselineState,omitempty"`
}

type sarifText struct {
	Text string `json:"text"`
}

// sarifBraces doubles what would otherwise begin or end a placeholder.
var sarifBraces = strings.NewReplacer("{", "{{", "}", "}}")

func newSARIFText(message string) *sarifText { return &sarifText{sarifBraces.Replace(message)} }

type sarifLocation struct {
	ID       int `json:"id,omitempty"`
	Physical struct {
		Artifact struct {
			URI string `json:"uri"`
		} `json:"artifactLocation"`
		Region struct {
			StartLine   int `json:"startLine"`
			StartColumn int `json:"startColumn"`
			EndLine     int `json:"endLine"`
			EndColumn   int `json:"endColumn"`
		} `json:"region"`
	} `json:"physicalLocation"`
	Message *sarifText `json:"message,omitempty"`
}

var sarifLevels = map[grammar.Severity]string{
	grammar.Error: "error", grammar.Warning: "warning", grammar.Information: "note", grammar.Hint: "note",
}

func (s *checkSARIF) add(_ context.Context, r *check.Report) error {
	lines, uri := newLineIndex(r.File.Text), sarifURI(r.File.Name)
	locate := func(span grammar.Span) (l sarifLocation) {
		region := &l.Physical.Region
		l.Physical.Artifact.URI = uri
		region.StartLine, region.StartColumn = lines.position(span.Start)
		region.EndLine, region.EndColumn = lines.position(span.End)
		return l
	}
	for _, f := range r.Findings {
		if !slices.Contains(s.codes, f.Code) {
			s.codes = append(s.codes, f.Code)
		}
		result := sarifResult{
			RuleID: f.Code, RuleIndex: slices.Index(s.codes, f.Code), Level: sarifLevels[f.Severity],
			Message: *newSARIFText(f.Message), Locations: []sarifLocation{locate(f.Span)},
		}
		if f.New {
			result.BaselineState = "new"
		}
		for i, related := range f.Related {
			l := locate(related.Span)
			l.ID, l.Message = i+1, newSARIFText(related.Message)
			result.RelatedLocations = append(result.RelatedLocations, l)
		}
		s.results = append(s.results, result)
	}
	return nil
}

// sarifURI keeps a relative path relative, so that it matches the repository's.
func sarifURI(path string) string {
	u := url.URL{Path: filepath.ToSlash(filepath.Clean(path))}
	if filepath.IsAbs(path) {
		u.Scheme, u.Path = "file", "/"+strings.TrimPrefix(u.Path, "/")
	}
	return u.String()
}

func (s *checkSARIF) finish() error {
	type object = map[string]any
	rules := []object{}
	for _, code := range s.codes {
		rules = append(rules, object{"id": code})
	}
	encoder := json.NewEncoder(s.w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(object{
		"$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
		"version": "2.1.0",
		"runs": []object{{
			"tool":       object{"driver": object{"name": "lrls", "version": version, "rules": rules}},
			"columnKind": "unicodeCodePoints",
			"results":    append([]sarifResult{}, s.results...),
		}},
	})
}
