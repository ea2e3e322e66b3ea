package automaton

import (
	"encoding/binary"
	"slices"

	"lrls/analysis/internal/tokenset"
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
	tokens   tokenset.Set
}

func newClosureIndex(g *grammar.Grammar) closureIndex {
	return closureIndex{byKey: map[string]int32{}, closed: make([]int32, len(g.Symbols)), openings: make([]opening, len(g.Symbols)-g.Terminals)}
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
	index.symbols, index.key = slices.Compact(symbols), index.key[:0]
	for _, symbol := range index.symbols {
		index.key = binary.LittleEndian.AppendUint32(index.key, uint32(symbol))
	}
	c, found := index.byKey[string(index.key)]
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

// addClosure closes the nonterminals in b.closures.symbols.
func (b *builder) addClosure() {
	var closure Closure
	nonterminals, closed, stamp := b.closures.symbols, b.closures.closed, int32(len(b.Closures)+1)
	for _, symbol := range nonterminals {
		closed[symbol] = stamp
	}
	for i := 0; i < len(nonterminals); i++ {
		opened := b.closures.opened(b.Items, nonterminals[i])
		closure.Empty = append(closure.Empty, opened.empty...)
		b.buckets.addAll(opened.moves)
		for _, symbol := range opened.nonterminals {
			if closed[symbol] != stamp {
				closed[symbol] = stamp
				nonterminals = append(nonterminals, symbol)
			}
		}
	}
	slices.Sort(nonterminals)
	b.closures.symbols = nonterminals

	closure.Nonterminals, closure.advanced = b.symbols.clone(nonterminals), b.items.make(b.buckets.items)
	closure.Moves, closure.ends = b.transitions.make(b.buckets.symbols()), b.indices.make(b.buckets.symbols())
	b.buckets.take(closure.Moves, closure.advanced, closure.ends)
	tokens := b.closures.tokens[:0]
	for _, move := range closure.Moves {
		if b.Grammar.IsTerminal(move.Symbol) {
			tokens = tokenset.Append(tokens, move.Symbol)
		}
	}
	b.closures.tokens, closure.Tokens = tokens, slices.Clone(tokens)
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
