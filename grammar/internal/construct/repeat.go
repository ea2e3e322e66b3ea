package construct

import (
	"fmt"
	"slices"

	"lrls/grammar/internal/model"
)

// mostCountsWrittenOut is how many counts of "2*9x" get a rule each. A wider
// range becomes a chain of helpers, whose size is linear.
const mostCountsWrittenOut = 16

// repeated writes out a repetition with counts, given the ways to write its item.
func (e *Expander) repeated(t Term, items []variant) []variant {
	if t.Most == 0 {
		return []variant{{}}
	}
	operand := t.Alternatives[0].Terms[0]
	if len(items) > 1 {
		items = e.asHelper(operand, items)
	}
	item := items[0]
	if len(item.symbols) == 0 {
		return items
	}
	e.writtenOut += max(t.Least, t.Most) * len(item.symbols) * min(max(t.Most-t.Least, 0)+1, mostCountsWrittenOut)
	if e.writtenOut > maxWrittenOut {
		e.Builder.Errorf(t.Span, model.CodeLimit, "repetitions add more symbols than the limit of %d", maxWrittenOut)
		return items
	}
	var more model.SymbolID
	switch {
	case t.Most == Unbounded:
		more = e.list(Term{Kind: Star, Span: t.Span, Text: operand.Text + "…"}, items)
	case t.Most-t.Least >= mostCountsWrittenOut:
		more = e.upTo(t.Most-t.Least, operand, item)
	default:
		var counts []variant
		for n := t.Most; n >= t.Least; n-- {
			counts = append(counts, item.times(n))
		}
		return counts
	}
	least := item.times(t.Least)
	return []variant{least.followedBy(single(more, t.Span)), least}
}

// upTo returns a helper for one to n items. It is right recursive, so that the
// parser decides nothing before the last.
func (e *Expander) upTo(n int, operand Term, item variant) model.SymbolID {
	chain := item
	for i := 2; i <= n; i++ {
		link := Term{Span: operand.Span, Text: fmt.Sprintf("%s{1,%d}", operand.Text, i)}
		chain = e.asHelper(link, []variant{item, item.followedBy(chain)})[0]
	}
	return chain.symbols[0]
}

func (v variant) times(n int) variant {
	return variant{slices.Repeat(v.symbols, n), slices.Repeat(v.elements, n)}
}
