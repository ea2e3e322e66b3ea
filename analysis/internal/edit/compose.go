package edit

import (
	"cmp"
	"slices"

	"lrls/grammar"
)

// Compose returns the edits to a text that do what first does and then second,
// whose spans are in the text after first.
func Compose(text string, first, second []grammar.Edit) []grammar.Edit {
	if len(first) == 0 || len(second) == 0 {
		return slices.Concat(first, second)
	}
	// Follow each byte of the result back to where it was, or to -1 if it is new.
	origins := make([]int32, len(text))
	for i := range origins {
		origins[i] = int32(i)
	}
	result := text
	for _, edits := range [][]grammar.Edit{first, second} {
		origins, result = moveOrigins(origins, edits), grammar.Apply(result, edits)
	}
	var edits []grammar.Edit
	kept, from := 0, 0 // the ends of the last byte that stayed, in text and in result
	for i, origin := range append(origins, int32(len(text))) {
		if origin < 0 {
			continue
		}
		if int(origin) > kept || i > from {
			edits = append(edits, grammar.Edit{Span: Between(kept, int(origin)), Text: result[from:i]})
		}
		kept, from = int(origin)+1, i+1
	}
	return edits
}

func moveOrigins(origins []int32, edits []grammar.Edit) []int32 {
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b grammar.Edit) int { return cmp.Or(a.Span.Start-b.Span.Start, a.Span.End-b.Span.End) })
	moved, done := make([]int32, 0, len(origins)), 0
	for _, e := range edits {
		moved = append(append(moved, origins[done:e.Span.Start]...), slices.Repeat([]int32{-1}, len(e.Text))...)
		done = e.Span.End
	}
	return append(moved, origins[done:]...)
}
