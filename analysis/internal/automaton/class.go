package automaton

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"lrls/analysis/internal/tokenset"
	"lrls/grammar"
)

// classIndex finds classes by the nonterminals after the dots of a kernel.
type classIndex struct {
	byKey   map[string]int32
	key     []byte
	symbols []grammar.SymbolID
	closed  []int32 // by symbol: the last class whose closure took it, plus one
}

func newClassIndex(symbols int) classIndex {
	return classIndex{byKey: map[string]int32{}, closed: make([]int32, symbols)}
}

// classOf returns the class of a kernel, and makes it if it is new.
func (b *builder) classOf(kernel []Item) int32 {
	index := &b.classes
	symbols := index.symbols[:0]
	for _, item := range kernel {
		if symbol := b.Next[item]; int(symbol) >= b.Grammar.Terminals {
			symbols = append(symbols, symbol)
		}
	}
	slices.Sort(symbols)
	index.symbols, index.key = slices.Compact(symbols), index.key[:0]
	for _, symbol := range index.symbols {
		index.key = binary.LittleEndian.AppendUint32(index.key, uint32(symbol))
	}
	c, found := index.byKey[string(index.key)]
	if !found {
		c = int32(len(b.Classes))
		index.byKey[string(index.key)] = c
		b.addClass()
	}
	return c
}

// addClass closes the nonterminals in b.classes.symbols.
func (b *builder) addClass() {
	var class Class
	closure, closed, stamp := b.classes.symbols, b.classes.closed, int32(len(b.Classes)+1)
	for _, symbol := range closure {
		closed[symbol] = stamp
	}
	for i := 0; i < len(closure); i++ {
		for _, r := range b.RulesOf(closure[i]) {
			item := b.Start[r]
			symbol := b.Next[item]
			if symbol == grammar.NoSymbol {
				class.empty = append(class.empty, r)
				continue
			}
			b.buckets.add(symbol, item+1)
			if !b.Grammar.IsTerminal(symbol) && closed[symbol] != stamp {
				closed[symbol] = stamp
				closure = append(closure, symbol)
			}
		}
	}
	b.classes.symbols = closure

	symbols, advanced, ends := b.buckets.take()
	class.Nonterminals, class.advanced, class.ends = b.symbols.clone(closure), b.items.clone(advanced), b.indices.clone(ends)
	class.Moves = b.transitions.make(len(symbols))
	pending := b.indices.make(len(symbols))
	for i, symbol := range symbols {
		class.Moves[i], pending[i] = Transition{symbol, NoState}, int32(i)
		if b.Grammar.IsTerminal(symbol) {
			class.Tokens = tokenset.Append(class.Tokens, symbol)
		}
	}
	b.size += len(advanced) + len(class.empty)
	b.Classes, b.pending = append(b.Classes, class), append(b.pending, pending)
}

// buckets sorts items by symbol.
type buckets struct {
	added  []bucketed
	count  []int32  // by symbol
	filled []uint64 // one bit per symbol
	words  []int32  // the words of filled that are not zero

	symbols []grammar.SymbolID
	items   []Item
	ends    []int32
}

type bucketed struct {
	symbol grammar.SymbolID
	item   Item
}

func newBuckets(symbols int) buckets {
	return buckets{count: make([]int32, symbols), filled: make([]uint64, symbols/64+1)}
}

func (b *buckets) add(symbol grammar.SymbolID, item Item) {
	b.added = append(b.added, bucketed{symbol, item})
	b.count[symbol]++
	if b.filled[symbol>>6] == 0 {
		b.words = append(b.words, int32(symbol>>6))
	}
	b.filled[symbol>>6] |= 1 << (symbol & 63)
}

// take empties the buckets. It returns their symbols in order, their items in
// order, and where each symbol's items end, all valid until the next take.
func (b *buckets) take() (symbols []grammar.SymbolID, items []Item, ends []int32) {
	symbols, ends = b.symbols[:0], b.ends[:0]
	slices.Sort(b.words)
	total := int32(0)
	for _, w := range b.words {
		for rest := b.filled[w]; rest != 0; rest &= rest - 1 {
			symbol := grammar.SymbolID(int(w)<<6 | bits.TrailingZeros64(rest))
			b.count[symbol], total = total, total+b.count[symbol]
			symbols, ends = append(symbols, symbol), append(ends, total)
		}
		b.filled[w] = 0
	}
	items = slices.Grow(b.items[:0], len(b.added))[:len(b.added)]
	for _, entry := range b.added {
		items[b.count[entry.symbol]] = entry.item
		b.count[entry.symbol]++
	}
	from := int32(0)
	for i, symbol := range symbols {
		if ends[i]-from > 1 {
			slices.Sort(items[from:ends[i]])
		}
		b.count[symbol], from = 0, ends[i]
	}
	b.added, b.words, b.symbols, b.items, b.ends = b.added[:0], b.words[:0], symbols, items, ends
	return symbols, items, ends
}
