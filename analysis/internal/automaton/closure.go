package automaton

import (
	"encoding/binary"
	"slices"

	"lrls/grammar"
)

// closureIndex finds closures by the nonterminals after the dots of a kernel.
type closureIndex struct {
	byKey    map[string]int32
	bare     int32 // the empty closure, which most states have, plus one
	key      []byte
	symbols  []grammar.SymbolID
	closed   []int32   // by symbol: the last closure that took it, plus one
	openings []opening // by nonterminal, filled on demand

	// See movesOf.
	long, short []grammar.SymbolID
	ofLong      map[string]Closure
	ofShort     Closure
}

func newClosureIndex(g *grammar.Grammar) closureIndex {
	return closureIndex{
		byKey: map[string]int32{}, ofLong: map[string]Closure{},
		closed: make([]int32, len(g.Symbols)), openings: make([]opening, len(g.Symbols)-g.Terminals),
	}
}

// closureOf returns the closure of a kernel, and makes it if it is new.
func (b *builder) closureOf(kernel []Item) int32 {
	index := &b.closures
	symbols := index.symbols[:0]
	for _, item := range kernel {
		if symbol := b.Next[item]; int(symbol) >= b.Grammar.Terminals {
			symbols = append(symbols, symbol)
		}
	}
	if len(symbols) == 0 && index.bare > 0 {
		return index.bare - 1
	}
	slices.Sort(symbols)
	index.symbols = slices.Compact(symbols)
	c, found := index.byKey[string(index.keyOf(index.symbols))]
	if !found {
		c = int32(len(b.Closures))
		index.byKey[string(index.key)] = c
		b.addClosure()
	}
	if len(symbols) == 0 {
		index.bare = c + 1
	}
	return c
}

// keyOf sets and returns the key of some symbols.
func (index *closureIndex) keyOf(symbols []grammar.SymbolID) []byte {
	index.key = index.key[:0]
	for _, symbol := range symbols {
		index.key = binary.LittleEndian.AppendUint32(index.key, uint32(symbol))
	}
	return index.key
}

// addClosure closes the nonterminals in b.closures.symbols.
func (b *builder) addClosure() {
	var empty []grammar.RuleID
	nonterminals, closed, stamp := b.closures.symbols, b.closures.closed, int32(len(b.Closures)+1)
	for _, symbol := range nonterminals {
		closed[symbol] = stamp
	}
	for i := 0; i < len(nonterminals); i++ {
		opened := b.closures.opened(b.Items, nonterminals[i])
		empty = append(empty, opened.empty...)
		for _, symbol := range opened.nonterminals {
			if closed[symbol] != stamp {
				closed[symbol] = stamp
				nonterminals = append(nonterminals, symbol)
			}
		}
	}
	slices.Sort(nonterminals)
	b.closures.symbols = nonterminals

	closure := b.movesOf(nonterminals)
	closure.Nonterminals, closure.Empty = b.symbols.clone(nonterminals), empty
	b.size += len(closure.advanced) + len(closure.Empty)
	b.Closures, b.pending = append(b.Closures, closure), append(b.pending, nil)
}

// opening is what the rules of one nonterminal add to a closure.
type opening struct {
	moves        []bucketed
	nonterminals []grammar.SymbolID
	empty        []grammar.RuleID
}

func (index *closureIndex) opened(items *Items, symbol grammar.SymbolID) *opening {
	opened := &index.openings[int(symbol)-items.Grammar.Terminals]
	if opened.moves != nil {
		return opened
	}
	rules := items.RulesOf(symbol)
	opened.moves = make([]bucketed, 0, len(rules))
	for _, r := range rules {
		next := items.Next[items.Start[r]]
		if next == grammar.NoSymbol {
			opened.empty = append(opened.empty, r)
			continue
		}
		opened.moves = append(opened.moves, bucketed{next, items.Start[r] + 1})
		if last := len(opened.nonterminals) - 1; !items.Grammar.IsTerminal(next) && (last < 0 || opened.nonterminals[last] != next) {
			opened.nonterminals = append(opened.nonterminals, next)
		}
	}
	return opened
}
