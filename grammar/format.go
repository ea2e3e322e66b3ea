package grammar

import (
	"errors"
	"fmt"
	"slices"
	"strings"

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

// Format returns the edits, in order, that lay out the lines which a span
// touches. They change only white space between tokens, and never the Grammar.
// A file with a syntax error, or of another tool, gets a *[FormatError].
func (f *File) Format(within Span) ([]Edit, error) {
	for _, p := range f.Problems {
		if p.Code == codeUnsupported || p.Severity == Error && (p.Code == codeSyntax || p.Code == codeLimit || p.Code == codePlaceholder) {
			return nil, &FormatError{p}
		}
	}
	if f.Grammar == nil {
		return nil, fmt.Errorf("not formatted: %s has no rules", f.Name)
	}
	start := syntax.LineStart(f.Text, min(max(within.Start, 0), len(f.Text)))
	end := syntax.LineEnd(f.Text, min(max(within.End-1, start), len(f.Text)))
	style := layout.Style{Textbook: f.reader == &bnfReader, LineBreak: lineBreakOf(f.Text)}
	var edits []Edit
	if within.End >= len(f.Text) {
		end = len(f.Text)
	}
	for _, c := range layout.Changes(f.Text, f.pieces(), style) {
		if start <= c.Start && c.Start <= end {
			edits = append(edits, Edit{Span{c.Start, c.End}, c.Text})
		}
	}
	if !f.readsLike(f.Reparse(Apply(f.Text, edits))) {
		return nil, errLayoutMatters
	}
	return edits, nil
}

// readsLike reports whether two versions have the same grammar, comments and
// code, and the later no more errors.
func (f *File) readsLike(next *File) bool {
	return next.Grammar == f.Grammar && next.Dialect == f.Dialect && (f.hasErrors() || !next.hasErrors()) &&
		slices.EqualFunc(f.Regions, next.Regions, func(a, b Region) bool {
			return f.Text[a.Span.Start:a.Span.End] == next.Text[b.Span.Start:b.Span.End]
		})
}
