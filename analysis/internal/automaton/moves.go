package automaton

import (
	"slices"

	"lrls/analysis/internal/tokenset"
	"lrls/grammar"
)

// A long list of keywords is in hundreds of closures. So the moves of the long
// lists are sorted once for each combination of them that occurs, and a closure
// copies those around the few moves of its other rules.

// leastLong is the number of rules from which a nonterminal is a long list.
const leastLong = 16

// sortedMoves returns the moves of some nonterminals, in the room of an earlier result.
func (b *builder) sortedMoves(nonterminals []grammar.SymbolID, room Closure) Closure {
	for _, symbol := range nonterminals {
		b.buckets.addAll(b.closures.opened(b.Items, symbol).moves)
	}
	moves, items := b.buckets.symbols(), b.buckets.items
	sorted := Closure{
		Moves: slices.Grow(room.Moves[:0], moves)[:moves], Tokens: room.Tokens[:0],
		advanced: slices.Grow(room.advanced[:0], items)[:items], ends: slices.Grow(room.ends[:0], moves)[:moves],
	}
	b.buckets.take(sorted.Moves, sorted.advanced, sorted.ends)
	for _, move := range sorted.Moves {
		if b.Grammar.IsTerminal(move.Symbol) {
			sorted.Tokens = tokenset.Append(sorted.Tokens, move.Symbol)
		}
	}
	return sorted
}

// movesOf returns a closure with the moves of some nonterminals, which are in rising order.
func (b *builder) movesOf(nonterminals []grammar.SymbolID) Closure {
	index := &b.closures
	index.long, index.short = index.long[:0], index.short[:0]
	for _, symbol := range nonterminals {
		if len(b.RulesOf(symbol)) >= leastLong {
			index.long = append(index.long, symbol)
		} else {
			index.short = append(index.short, symbol)
		}
	}
	many, known := index.ofLong[string(index.keyOf(index.long))]
	if !known {
		many = b.sortedMoves(index.long, Closure{})
		index.ofLong[string(index.key)] = many
	}
	// A move whose state exists needs no search in the closures that copy it.
	for i := range many.Moves {
		if many.Moves[i].Target == NoState && len(many.Advanced(i)) == 1 {
			many.Moves[i].Target = StateID(b.kernels.single[many.Advanced(i)[0]] - 1)
		}
	}
	index.ofShort = b.sortedMoves(index.short, index.ofShort)
	return b.join(&many, &index.ofShort)
}

// join merges two lists of moves. It is quick if the second is short.
func (b *builder) join(many, few *Closure) Closure {
	most := len(many.Moves) + len(few.Moves)
	joined := Closure{
		Moves: b.transitions.make(most)[:0], Tokens: many.Tokens.Union(few.Tokens),
		advanced: b.items.make(len(many.advanced) + len(few.advanced))[:0], ends: b.indices.make(most)[:0],
	}
	from := 0
	for i, move := range few.Moves {
		to := from + firstFrom(many.Moves[from:], move.Symbol)
		joined.appendMoves(many, from, to)
		var shared []Item
		if to < len(many.Moves) && many.Moves[to].Symbol == move.Symbol {
			shared = many.Advanced(to)
			to++
		}
		joined.Moves, joined.advanced = append(joined.Moves, move), merge(joined.advanced, shared, few.Advanced(i))
		joined.ends, from = append(joined.ends, int32(len(joined.advanced))), to
	}
	joined.appendMoves(many, from, len(many.Moves))
	return joined
}

// appendMoves copies the moves [from, to) of another closure, with their items.
func (c *Closure) appendMoves(other *Closure, from, to int) {
	if from == to {
		return
	}
	start := other.ends[from] - int32(len(other.Advanced(from)))
	shift := int32(len(c.advanced)) - start
	c.Moves = append(c.Moves, other.Moves[from:to]...)
	c.advanced = append(c.advanced, other.advanced[start:other.ends[to-1]]...)
	c.ends = append(c.ends, other.ends[from:to]...)
	copied := c.ends[len(c.ends)-(to-from):]
	for i := range copied {
		copied[i] += shift
	}
}
