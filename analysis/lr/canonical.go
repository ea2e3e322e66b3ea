package lr

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/stringset"
	"lrls/analysis/internal/tokenset"
	"lrls/analysis/limit"
	"lrls/grammar"
)

// maxSplitStates bounds the states of a canonical or an IELR automaton.
const maxSplitStates = 500_000

// The price, in the steps of a store, of keeping a state or a closure.
const splitSteps = 40

// exactLookaheads are those that the items of canonical states carry.
type exactLookaheads struct {
	kernels [][]*stringset.Set // by state, then as its kernel
	slots   [][]*stringset.Set // by closure, then as its nonterminals
}

func (e *exactLookaheads) of(auto *automaton.Automaton, s StateID, item automaton.Item) *stringset.Set {
	if i := auto.KernelIndex(s, item); i >= 0 {
		return e.kernels[s][i]
	}
	return e.slots[auto.States[s].Closure][auto.ClosureOf(s).Slot(auto.LHS(item))]
}

// canonical builds the LR(k) automaton of Knuth 1965. A state is an LR(0) state
// with a set for each kernel item. States share a closure, and so
// most transitions, when the same nonterminals follow their dots with the same
// lookaheads. As in Bison, the first state of each core keeps the core's number.
type canonical struct {
	*kSets
	exactLookaheads
	core, split *automaton.Automaton

	cores    []StateID       // by state
	shapes   []*closureShape // by closure of core
	plans    []*statePlan    // by state of core
	pending  [][]int32       // by closure: the moves that no member has yet needed
	states   map[string]StateID
	closures map[string]int32

	key     []byte
	scratch []*stringset.Set
}

// useCanonical gives each LR(0) state a copy for each of its contexts.
func (t *Table) useCanonical(ctx context.Context) error {
	d, err := t.stringSets(ctx)
	if err != nil {
		return err
	}
	n := len(t.auto.States)
	c := &canonical{
		kSets: d, core: t.auto, split: &automaton.Automaton{Items: t.auto.Items, States: slices.Clone(t.auto.States)},
		cores: make([]StateID, n), shapes: make([]*closureShape, len(t.auto.Closures)), plans: make([]*statePlan, n),
		states: map[string]StateID{}, closures: map[string]int32{},
	}
	c.kernels = make([][]*stringset.Set, n)
	c.stateOf(0, slices.Repeat([]*stringset.Set{d.sets.First(grammar.End)}, len(t.auto.States[0].Kernel)))
	for s := StateID(0); int(s) < len(c.split.States); s++ {
		c.expand(s)
		if len(c.split.States) > maxSplitStates {
			return &limit.Error{What: t.Method.String() + " states", Max: maxSplitStates}
		}
		if err := cmp.Or(d.store.Err(), ctx.Err()); err != nil {
			return err
		}
	}
	t.auto, t.exact = c.split, &exactLookaheads{c.kernels, c.slots}
	return t.useFixed(func(s StateID, item automaton.Item) tokenset.Set { return t.exact.of(t.auto, s, item).First() })
}

func (c *canonical) keyOf(id int32, sets []*stringset.Set) []byte {
	c.store.Spend(2 + len(sets))
	c.key = binary.LittleEndian.AppendUint32(c.key[:0], uint32(id))
	for _, set := range sets {
		c.key = binary.LittleEndian.AppendUint32(c.key, uint32(set.ID()))
	}
	return c.key
}

// stateOf returns the state with a core and lookaheads, and makes it if it is new.
func (c *canonical) stateOf(core StateID, kernel []*stringset.Set) StateID {
	key := c.keyOf(int32(core), kernel)
	s, found := c.states[string(key)]
	if found {
		return s
	}
	s = core
	if c.kernels[core] != nil {
		s = StateID(len(c.split.States))
		c.split.States, c.cores, c.kernels = append(c.split.States, c.core.States[core]), append(c.cores, 0), append(c.kernels, nil)
	}
	c.states[string(key)], c.cores[s], c.kernels[s] = s, core, slices.Clone(kernel)
	c.store.Spend(splitSteps + 2*len(kernel))
	return s
}

// expand finds the closure and the transitions of a state, in order of symbol.
func (c *canonical) expand(s StateID) {
	core := &c.core.States[c.cores[s]]
	shape, plan := c.shapeOf(core.Closure), c.planOf(c.cores[s])
	closure := c.closureOf(s, plan)
	kernel, slots := c.kernels[s], c.slots[closure]
	follow := func(target StateID, sources []source) StateID {
		c.scratch = c.scratch[:0]
		for _, from := range sources {
			if from >= 0 {
				c.scratch = append(c.scratch, kernel[from])
			} else {
				c.scratch = append(c.scratch, slots[^from])
			}
		}
		return c.stateOf(target, c.scratch)
	}

	own, next := slices.Clone(core.Own), 0
	followOwnBelow := func(symbol grammar.SymbolID) {
		for ; next < len(own) && own[next].Symbol < symbol; next++ {
			own[next].Target = follow(own[next].Target, plan.own[next])
		}
	}
	coreMoves, moves := c.core.Closures[core.Closure].Moves, c.split.Closures[closure].Moves
	var overridden []int32
	for _, m := range c.pending[closure] {
		followOwnBelow(moves[m].Symbol)
		if next < len(own) && own[next].Symbol == moves[m].Symbol {
			overridden = append(overridden, m)
		} else {
			moves[m].Target = follow(coreMoves[m].Target, shape.moves[m])
		}
	}
	followOwnBelow(grammar.SymbolID(len(c.core.Grammar.Symbols)))
	c.pending[closure] = overridden
	c.split.States[s].Closure, c.split.States[s].Own = closure, own
}

// closureOf returns the closure of a state, and makes it if it is new.
func (c *canonical) closureOf(s StateID, plan *statePlan) int32 {
	coreClosure := c.core.States[c.cores[s]].Closure
	seeds := c.scratch[:0]
	for _, seed := range plan.seeds {
		for len(seeds) <= int(seed.to) {
			seeds = append(seeds, nil)
		}
		seeds[seed.to] = c.store.Union(seeds[seed.to], c.store.Concat(seed.prefix, c.kernels[s][seed.from], c.k))
	}
	c.scratch = seeds
	key := c.keyOf(coreClosure, seeds)
	if id, found := c.closures[string(key)]; found {
		return id
	}
	id, closure, shape := int32(len(c.split.Closures)), c.core.Closures[coreClosure], c.shapes[coreClosure]
	closure.Moves = slices.Clone(closure.Moves)
	for m := range closure.Moves {
		closure.Moves[m].Target = NoState
	}
	c.closures[string(key)], c.split.Closures = id, append(c.split.Closures, closure)
	c.slots, c.pending = append(c.slots, c.close(shape, seeds)), append(c.pending, shape.everyMove)
	c.store.Spend(splitSteps + 2*len(closure.Nonterminals))
	return id
}
