package model

import (
	"cmp"
	"slices"
	"strings"
)

// Span is the bytes [Start, End) of a text. The zero Span means "nowhere".
type Span struct{ Start, End int }

// Empty reports whether the span holds no byte.
func (s Span) Empty() bool { return s.End <= s.Start }

// Touches reports whether a cursor at offset is in the span or at either edge.
func (s Span) Touches(offset int) bool { return !s.Empty() && s.Start <= offset && offset <= s.End }

// Edit replaces a span by a text.
type Edit struct {
	Span Span
	Text string
}

// Apply returns text after edits, which must not overlap. Insertions at one
// offset keep their order.
func Apply(text string, edits []Edit) string {
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b Edit) int {
		return cmp.Or(cmp.Compare(a.Span.Start, b.Span.Start), cmp.Compare(a.Span.End, b.Span.End))
	})
	var b strings.Builder
	done := 0
	for _, e := range edits {
		b.WriteString(text[done:e.Span.Start])
		b.WriteString(e.Text)
		done = e.Span.End
	}
	b.WriteString(text[done:])
	return b.String()
}
