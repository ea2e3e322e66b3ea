package automaton

import (
	"math/bits"
	"slices"

	"lrls/grammar"
)

// buckets sorts items by symbol, by counting.
type buckets struct {
	added  [][]bucketed
	items  int
	count  []int32  // by symbol
	filled []uint64 // one bit per symbol
	words  []int32  // the words of filled that are not zero
}

type bucketed struct {
	symbol grammar.SymbolID
	item   Item
}

func newBuckets(symbols int) buckets {
	return buckets{count: make([]int32, symbols), filled: make([]uint64, symbols/64+1)}
}

// addAll keeps entries until the next take.
func (b *buckets) addAll(entries []bucketed) {
	b.added, b.items = append(b.added, entries), b.items+len(entries)
	count, filled := b.count, b.filled
	for _, entry := range entries {
		count[entry.symbol]++
		word := &filled[entry.symbol>>6]
		if *word == 0 {
			b.words = append(b.words, int32(entry.symbol>>6))
		}
		*word |= 1 << (entry.symbol & 63)
	}
}

// symbols returns the number of buckets that hold an item.
func (b *buckets) symbols() int {
	n := 0
	for _, w := range b.words {
		n += bits.OnesCount64(b.filled[w])
	}
	return n
}

// take empties the buckets into a move for each symbol, their items in order,
// and where each move's items end. The moves have no targets yet.
func (b *buckets) take(moves []Transition, items []Item, ends []int32) {
	slices.Sort(b.words)
	count, move, total := b.count, 0, int32(0)
	for _, w := range b.words {
		for rest := b.filled[w]; rest != 0; rest &= rest - 1 {
			symbol := grammar.SymbolID(int(w)<<6 | bits.TrailingZeros64(rest))
			count[symbol], total = total, total+count[symbol]
			moves[move], ends[move] = Transition{symbol, NoState}, total
			move++
		}
		b.filled[w] = 0
	}
	for _, entries := range b.added {
		for _, entry := range entries {
			items[count[entry.symbol]] = entry.item
			count[entry.symbol]++
		}
	}
	from := int32(0)
	for i, end := range ends {
		if end-from > 1 {
			slices.Sort(items[from:end])
		}
		count[moves[i].Symbol], from = 0, end
	}
	b.added, b.words, b.items = b.added[:0], b.words[:0], 0
}
