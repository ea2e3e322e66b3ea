package build

import (
	"fmt"
	"strings"

	"lrls/grammar/internal/model"

	"lrls/grammar/internal/syntax"
)

// MaxProblems is the most problems that a reader reports in one file.
const MaxProblems = 500

// Report adds a problem. Errors have their own allowance, so that warnings
// cannot crowd them out.
func (b *Builder) Report(p model.Problem) {
	allowed := MaxProblems
	if !model.Breaks(p) {
		allowed /= 2
	}
	if len(b.File.Problems) >= allowed {
		b.DroppedProblems++
		return
	}
	b.File.Problems = append(b.File.Problems, p)
}

// Errorf reports an error.
func (b *Builder) Errorf(at model.Span, code, format string, args ...any) {
	b.Report(model.Problem{Span: at, Severity: model.Error, Code: code, Message: fmt.Sprintf(format, args...)})
}

// Warnf reports a warning.
func (b *Builder) Warnf(at model.Span, code, format string, args ...any) {
	b.Report(model.Problem{Span: at, Severity: model.Warning, Code: code, Message: fmt.Sprintf(format, args...)})
}

// Replacement returns a fix of one edit.
func Replacement(title string, at model.Span, text string) model.Fix {
	return model.Fix{Title: title, Edits: []model.Edit{{Span: at, Text: text}}}
}

// ReportSyntax reports the errors of a tree.
func (b *Builder) ReportSyntax(tree *syntax.Tree) {
	for start, n := range tree.All() {
		for _, e := range n.Errors {
			p := model.Problem{Span: model.Span{Start: start + int(e.Start), End: start + int(e.End)}, Severity: model.Error, Code: model.CodeSyntax, Message: e.Message}
			if at := start + int(e.MissingAt); e.Missing != "" {
				p.Fixes = []model.Fix{Replacement(fmt.Sprintf("Insert %q", e.Missing), model.Span{Start: at, End: at}, e.Missing)}
			}
			b.Report(p)
		}
	}
}

func (b *Builder) finishProblems() {
	f := b.File
	SortBy(f.Problems, func(p *model.Problem) int { return p.Span.Start })
	if b.DroppedProblems > 0 {
		f.Problems = append(f.Problems, model.Problem{
			Span: f.Problems[len(f.Problems)-1].Span, Severity: model.Information, Code: model.CodeLimit,
			Message: fmt.Sprintf("%d more problems are not shown: the limit is %d", b.DroppedProblems, MaxProblems),
		})
	}
}

// FirstLine returns the start of the first line that is not blank.
func FirstLine(text string) model.Span {
	const longest = 200
	start := len(text) - len(strings.TrimLeft(text, " \t\r\n\f\v"+syntax.ByteOrderMark))
	for i, r := range text[start:] {
		if r == '\n' || r == '\r' || i >= longest {
			return model.Span{Start: start, End: start + i}
		}
	}
	return model.Span{Start: start, End: len(text)}
}
