package grammar

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"lrls/grammar/internal/model"

	"lrls/grammar/internal/layout"
	"lrls/grammar/internal/syntax"
)

// FormatError says why a file cannot be formatted.
type FormatError struct{ Problem Problem }

func (e *FormatError) Error() string {
	reason, _, _ := strings.Cut(e.Problem.Message, "\n")
	return "not formatted: " + reason
}

var errLayoutMatters = errors.New("not formatted: the file would be read differently with other white space")

func (fileReader) Format(f *File, within Span) ([]Edit, error) {
	for _, p := range f.Problems {
		if p.Code == model.CodeUnsupported || p.Code == codeEncoding && p.Severity == Error || p.Severity == Error && (p.Code == model.CodeSyntax || p.Code == model.CodeLimit || p.Code == model.CodePlaceholder) {
			return nil, &FormatError{p}
		}
	}
	if f.Grammar == nil {
		return nil, fmt.Errorf("not formatted: %s has no rules", f.Name)
	}
	notation, _ := notations.Find(f.Dialect)
	if notation.Pieces == nil {
		return nil, fmt.Errorf("not formatted: lrls does not lay out %s files", f.Dialect)
	}
	start := syntax.LineStart(f.Text, min(max(within.Start, 0), len(f.Text)))
	end := syntax.LineEnd(f.Text, min(max(within.End-1, start), len(f.Text)))
	style := layout.Style{Textbook: f.Traits.IsTextbook(), LineBreak: syntax.LineBreakOf(f.Text), Kept: doubtfulSpaces(f.Text)}
	var edits []Edit
	if within.End >= len(f.Text) {
		end = len(f.Text)
	}
	for _, c := range layout.Changes(f.Text, notation.Pieces(f, model.ParsedOf(f).Tree), style) {
		if start <= c.Start && c.Start <= end {
			edits = append(edits, Edit{Span: Span{Start: c.Start, End: c.End}, Text: c.Text})
		}
	}
	if err := CheckBytes(f.Text, edits); err != nil {
		return nil, fmt.Errorf("not formatted: %w", err)
	}
	if !readsLike(f, f.Reparse(Apply(f.Text, edits))) {
		return nil, errLayoutMatters
	}
	return edits, nil
}

// readsLike reports whether two versions have the same grammar, comments and
// code, and the later no more errors.
func readsLike(f, next *File) bool {
	return next.Grammar == f.Grammar && next.Dialect == f.Dialect && (model.HasErrors(f) || !model.HasErrors(next)) &&
		slices.EqualFunc(f.Regions, next.Regions, func(a, b Region) bool {
			return f.Text[a.Span.Start:a.Span.End] == next.Text[b.Span.Start:b.Span.End]
		})
}
