package lr

import (
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/stringset"
	"lrls/grammar"
)

// This file works out, once for each LR(0) state and closure, how lookaheads
// pass through it, so that its many canonical copies only move sets.

// source is where an item's lookaheads come from: an index into the kernel, or
// the complement of a slot, which is an index into the closure's nonterminals.
type source int32

// feed says that a slot gets prefix followed by the lookaheads of a kernel item
// or of another slot.
type feed struct {
	from, to int32
	prefix   *stringset.Set
}

type closureShape struct {
	slots     map[grammar.SymbolID]int32
	given     []*stringset.Set // by slot: what follows it whatever the kernel is
	feeds     [][]feed         // by the slot that they come from
	moves     [][]source       // by move, then as the kernel of its target
	everyMove []int32
}

type statePlan struct {
	seeds []feed     // from the kernel
	own   [][]source // by transition, then as the kernel of its target
}

func (c *canonical) shapeOf(id int32) *closureShape {
	if c.shapes[id] != nil {
		return c.shapes[id]
	}
	closure := &c.core.Closures[id]
	n := len(closure.Nonterminals)
	shape := &closureShape{slots: slotsOf(closure), given: make([]*stringset.Set, n), feeds: make([][]feed, n)}
	whole := make([]*stringset.Set, n)
	for m, move := range closure.Moves {
		var sources []source
		for _, item := range closure.Advanced(m) {
			from := shape.slots[c.core.LHS(item)]
			sources = append(sources, ^source(from))
			if c.core.Grammar.IsTerminal(move.Symbol) {
				continue
			}
			to, prefix := shape.slots[move.Symbol], c.rest(item)
			whole[to] = c.store.Union(whole[to], c.store.Concat(prefix, nil, c.k))
			if short := c.store.Shorter(prefix, c.k); short != nil {
				shape.feeds[from] = append(shape.feeds[from], feed{from, to, short})
			}
		}
		c.store.Spend(6 + 2*len(sources))
		shape.moves, shape.everyMove = append(shape.moves, sources), append(shape.everyMove, int32(m))
	}
	shape.given, c.shapes[id] = c.close(shape, whole), shape
	return shape
}

// close returns the lookaheads of each slot, given seeds for the first ones.
func (c *canonical) close(shape *closureShape, seeds []*stringset.Set) []*stringset.Set {
	sets, queued := slices.Clone(shape.given), make([]bool, len(shape.given))
	var grown []int32
	add := func(slot int32, set *stringset.Set) {
		set = c.store.Union(sets[slot], set)
		if set != sets[slot] {
			sets[slot] = set
			if !queued[slot] {
				queued[slot], grown = true, append(grown, slot)
			}
		}
	}
	for slot, seed := range seeds {
		add(int32(slot), seed)
	}
	for i := 0; i < len(grown) && c.store.Err() == nil; i++ {
		queued[grown[i]] = false
		c.store.Spend(len(shape.feeds[grown[i]]))
		for _, f := range shape.feeds[grown[i]] {
			add(f.to, c.store.Concat(f.prefix, sets[f.from], c.k))
		}
	}
	return sets
}

func (c *canonical) planOf(s StateID) *statePlan {
	if c.plans[s] != nil {
		return c.plans[s]
	}
	state, plan := &c.core.States[s], &statePlan{}
	slots := c.shapeOf(state.Closure).slots
	for i, item := range state.Kernel {
		if slot, nonterminal := slots[c.core.Next[item]]; nonterminal {
			plan.seeds = append(plan.seeds, feed{int32(i), slot, c.rest(item + 1)})
		}
	}
	sourceOf := func(item automaton.Item) source {
		if i := c.core.KernelIndex(s, item); i >= 0 {
			return source(i)
		}
		return ^source(slots[c.core.LHS(item)])
	}
	for _, own := range state.Own {
		var sources []source
		for _, item := range c.core.States[own.Target].Kernel {
			sources = append(sources, sourceOf(item-1))
		}
		plan.own = append(plan.own, sources)
		c.store.Spend(8 + 2*len(sources))
	}
	c.plans[s] = plan
	return plan
}
