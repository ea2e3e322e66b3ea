package main

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"lrls/analysis/check"
	"lrls/docs"
	"lrls/grammar"
	"lrls/grammar/lazy"
)

// checkSARIF writes SARIF 2.1.0, the format that code-scanning services read.
type checkSARIF struct {
	w       io.Writer
	old     map[string]bool // the fingerprints of the baseline's findings, or nil without one
	codes   []string
	results []sarifResult
}

type sarifResult struct {
	RuleID           string            `json:"ruleId"`
	RuleIndex        int               `json:"ruleIndex"`
	Level            string            `json:"level"`
	Message          sarifText         `json:"message"`
	Locations        []sarifLocation   `json:"locations"`
	RelatedLocations []sarifLocation   `json:"relatedLocations,omitempty"`
	Fingerprints     map[string]string `json:"partialFingerprints"`
	BaselineState    string            `json:"baselineState,omitempty"`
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
	seen := fingerprints{}
	for _, f := range r.Findings {
		if !slices.Contains(s.codes, f.Code) {
			s.codes = append(s.codes, f.Code)
		}
		result := sarifResult{
			RuleID: f.Code, RuleIndex: slices.Index(s.codes, f.Code), Level: sarifLevels[f.Severity],
			Message: *newSARIFText(f.Message), Locations: []sarifLocation{locate(f.Span)},
		}
		fingerprint := seen.fingerprint(lines, f)
		result.Fingerprints = map[string]string{"lrlsFinding/v1": fingerprint}
		if s.old != nil {
			result.BaselineState = baselineState(f, s.old[fingerprint])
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

// compareWith makes each result say whether a baseline has it.
func (s *checkSARIF) compareWith(baseline *check.Report) {
	s.old = map[string]bool{}
	lines, seen := newLineIndex(baseline.File.Text), fingerprints{}
	for _, f := range baseline.Findings {
		s.old[seen.fingerprint(lines, f)] = true
	}
}

// baselineState compares conflicts and errors. The baseline is checked without
// the search and the lexer, and so may only seem to lack any other finding.
func baselineState(f check.Finding, inBaseline bool) string {
	if f.New || f.Severity == grammar.Error && !inBaseline {
		return "new"
	}
	return "unchanged"
}

// fingerprints counts the findings of a file that are alike.
type fingerprints map[[sha256.Size]byte]int

// fingerprint knows a finding by its code and its text, so that edits elsewhere
// and a change of layout leave it the same finding.
func (seen fingerprints) fingerprint(lines *lineIndex, f check.Finding) string {
	before, after := lines.split(f.Span.Start)
	words := fmt.Sprint(f.Code, strings.Fields(before), strings.Fields(after))
	hash := sha256.Sum256([]byte(words))
	seen[hash]++
	return fmt.Sprintf("%x:%d", hash[:8], seen[hash])
}

var (
	markdownLink = lazy.Regexp(`\[([^]]*)\]\([^)]*\)`)
	markdownCode = strings.NewReplacer("`", "", `\|`, "|")
)

// sarifRule describes a code as the manual does.
func sarifRule(code string) map[string]any {
	about, _ := docs.CodeOf(code)
	plain := func(markdown string) string {
		return markdownCode.Replace(markdownLink().ReplaceAllString(markdown, "$1"))
	}
	title := strings.ToUpper(code[:1]) + strings.ReplaceAll(code[1:], "-", " ")
	meaning := plain(cmp.Or(about.Meaning, title)) + "."
	help := meaning
	if about.Fix != "" {
		help += " Quick fix in the editor: " + plain(about.Fix) + "."
	}
	help += " The comment \"lrls: off=" + code + "\" turns this off for a file."
	return map[string]any{"id": code, "shortDescription": newSARIFText(title), "fullDescription": newSARIFText(meaning), "help": newSARIFText(help)}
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
		rules = append(rules, sarifRule(code))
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
