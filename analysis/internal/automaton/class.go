package automaton

import (
	"encoding/binary"
	"slices"

	"lrls/analysis/internal/tokenset"
	"lrls/grammar"
)

// classIndex finds classes by the nonterminals after the dots of a kernel.
type classIndex struct {
	byKey    map[string]int32
	bare     int32 // the class with no closure, which most states have, plus one
	key      []byte
	symbols  []grammar.SymbolID
	closed   []int32   // by symbol: the last class whose closure took it, plus one
	openings []opening // by nonterminal, filled on demand
	tokens   tokenset.Set
}

func newClassIndex(g *grammar.Grammar) classIndex {
	return classIndex{byKey: map[string]int32{}, closed: make([]int32, len(g.Symbols)), openings: make([]opening, len(g.Symbols)-g.Terminals)}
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
		c = int32(len(b.Classes))
		index.byKey[string(index.key)] = c
		b.addClass()
	}
	if len(symbols) == 0 {
		index.bare = c + 1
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
		opened := b.classes.opened(b.Items, closure[i])
		class.empty = append(class.empty, opened.empty...)
		b.buckets.addAll(opened.moves)
		for _, symbol := range opened.nonterminals {
			if closed[symbol] != stamp {
				closed[symbol] = stamp
				closure = append(closure, symbol)
			}
		}
	}
	slices.Sort(closure)
	b.classes.symbols = closure

	class.Nonterminals, class.advanced = b.symbols.clone(closure), b.items.make(b.buckets.items)
	class.Moves, class.ends = b.transitions.make(b.buckets.symbols()), b.indices.make(b.buckets.symbols())
	b.buckets.take(class.Moves, class.advanced, class.ends)
	tokens := b.classes.tokens[:0]
	for _, move := range class.Moves {
		if b.Grammar.IsTerminal(move.Symbol) {
			tokens = tokenset.Append(tokens, move.Symbol)
		}
	}
	b.classes.tokens, class.Tokens = tokens, slices.Clone(tokens)
	b.size += len(class.advanced) + len(class.empty)
	b.Classes, b.pending = append(b.Classes, class), append(b.pending, nil)
}

// opening is what the rules of one nonterminal add to a closure.
type opening struct {
	moves        []bucketed
	nonterminals []grammar.SymbolID
	empty        []grammar.RuleID
}

func (index *classIndex) opened(items *Items, symbol grammar.SymbolID) *opening {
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
