package edit

import (
	"slices"
	"sort"
	"strings"

	"lrls/grammar"
)

const blanks = " \t\u00a0"

// Text returns the text of a span.
func Text(f *grammar.File, s grammar.Span) string { return f.Text[s.Start:s.End] }

// Between returns the span from one offset to another.
func Between(start, end int) grammar.Span { return grammar.Span{Start: start, End: end} }

// Insert returns the edit that puts a text at an offset.
func Insert(at int, text string) grammar.Edit { return grammar.Edit{Span: Between(at, at), Text: text} }

// Within reports whether one span is part of another.
func Within(inner, outer grammar.Span) bool {
	return outer.Start <= inner.Start && inner.End <= outer.End
}

// LineBreak returns the first line break of a text, or "\n".
func LineBreak(text string) string {
	end := LineEnd(text, 0)
	if end == len(text) {
		return "\n"
	}
	return text[end:nextLine(text, end)]
}

// LineStart returns the start of the line that holds an offset.
func LineStart(text string, at int) int {
	start := strings.LastIndexAny(text[:at], "\r\n") + 1
	return at - len(strings.TrimPrefix(text[start:at], "\uFEFF"))
}

// LineEnd returns the offset of the next line break, or the end of the text.
func LineEnd(text string, at int) int {
	if i := strings.IndexAny(text[at:], "\r\n"); i >= 0 {
		return at + i
	}
	return len(text)
}

func nextLine(text string, lineEnd int) int {
	if strings.HasPrefix(text[lineEnd:], "\r\n") {
		return lineEnd + 2
	}
	return min(lineEnd+1, len(text))
}

// SkipBlanks returns the first offset from at on that holds no space or tab.
func SkipBlanks(text string, at int) int { return len(text) - len(strings.TrimLeft(text[at:], blanks)) }

// EndsLine reports whether only blanks follow an offset on its line.
func EndsLine(text string, at int) bool {
	at = SkipBlanks(text, at)
	return at == len(text) || text[at] == '\n' || text[at] == '\r'
}

// StartsLine reports whether only blanks precede an offset on its line.
func StartsLine(text string, at int) bool {
	before := strings.TrimRight(text[:at], blanks)
	return before == "" || before == "\uFEFF" || before[len(before)-1] == '\n' || before[len(before)-1] == '\r'
}

// Margin returns the white space that reaches the column of an offset.
func Margin(text string, at int) string {
	return strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, text[LineStart(text, at):at])
}

// startingIn returns the items, which are in file order, that start in a span.
func startingIn[T any](items []T, in grammar.Span, start func(*T) int) []T {
	from := sort.Search(len(items), func(i int) bool { return start(&items[i]) >= in.Start })
	items = items[from:]
	return items[:sort.Search(len(items), func(i int) bool { return start(&items[i]) >= in.End })]
}

// Regions returns the comments and code that start in a span.
func Regions(f *grammar.File, in grammar.Span) []grammar.Region {
	return startingIn(f.Regions, in, func(r *grammar.Region) int { return r.Span.Start })
}

// Mentions returns the mentions that start in a span.
func Mentions(f *grammar.File, in grammar.Span) []grammar.Mention {
	return startingIn(f.Mentions, in, func(m *grammar.Mention) int { return m.Span.Start })
}

// Directives returns the directives that start in a span.
func Directives(f *grammar.File, in grammar.Span) []grammar.Directive {
	return startingIn(f.Directives, in, func(d *grammar.Directive) int { return d.Span.Start })
}

// DirectiveAt returns the directive that a span is part of.
func DirectiveAt(f *grammar.File, at grammar.Span) (grammar.Directive, bool) {
	if before := Directives(f, Between(0, at.Start+1)); len(before) > 0 && Within(at, before[len(before)-1].Span) {
		return before[len(before)-1], true
	}
	return grammar.Directive{}, false
}

// HasCode reports whether an action or another block of code starts in a span.
func HasCode(f *grammar.File, in grammar.Span) bool {
	return slices.ContainsFunc(Regions(f, in), func(r grammar.Region) bool { return r.Kind == grammar.Code })
}

// HasError reports whether the reader found an error in a span.
func HasError(f *grammar.File, in grammar.Span) bool {
	return slices.ContainsFunc(f.Problems, func(p grammar.Problem) bool {
		return p.Severity == grammar.Error && p.Span.Start <= in.End && in.Start <= p.Span.End
	})
}

// RunsToLineEnd reports whether nothing can follow a comment on its line.
func RunsToLineEnd(comment string) bool {
	return !strings.HasPrefix(comment, "/*") && !strings.HasPrefix(comment, "(*") && !strings.HasPrefix(comment, "[")
}

// AfterComments returns the end of the comments that follow an offset on its
// line, or the offset itself.
func AfterComments(f *grammar.File, at int) int {
	for _, r := range Regions(f, Between(at, len(f.Text))) {
		if r.Kind != grammar.Comment || SkipBlanks(f.Text, at) != r.Span.Start {
			break
		}
		at = r.Span.End
	}
	return at
}
