package automaton

import (
	"context"
	"slices"

	"lrls/analysis/internal/parallel"
	"lrls/analysis/limit"
	"lrls/grammar"
)

// A small grammar can have exponentially many LR(0) states (Ukkonen 1983).
const (
	maxStates = 500_000
	maxItems  = 10_000_000
)

type builder struct {
	*Automaton
	kernels  kernelIndex
	closures closureIndex
	// pending holds, by closure, the moves that no member has yet needed. They get
	// their states only when one does, which is what gives Bison's numbers.
	pending [][]int32
	size    int // items stored

	items       arena[Item]
	transitions arena[Transition]
	rules       arena[grammar.RuleID]
	symbols     arena[grammar.SymbolID]
	indices     arena[int32]

	// Scratch space.
	buckets          buckets
	moving           []bucketed
	complete         []grammar.RuleID
	advanced, merged []Item
	ends             []int32
	counting         []int32 // 0, 1, 2, …: all the moves of a new closure
}

// Build returns the LR(0) automaton of the useful rules of g, with Bison's state
// numbers: breadth first, by symbol. It fails with a *limit.Error or ctx's error.
func Build(ctx context.Context, g *grammar.Grammar) (*Automaton, error) {
	items := NewItems(g)
	b := &builder{
		Automaton: &Automaton{Items: items, States: make([]State, 0, min(len(items.Next)*2/3, maxStates))},
		kernels:   newKernelIndex(len(items.Next)),
		closures:  newClosureIndex(g),
		buckets:   newBuckets(len(g.Symbols)),
	}
	var start []Item
	for _, r := range b.RulesOf(g.Accept()) {
		start = append(start, b.Start[r])
	}
	b.stateOf(start)
	for s := 0; s < len(b.States); s++ {
		b.expand(StateID(s))
		switch {
		case len(b.States) > maxStates:
			return nil, &limit.Error{What: "LR(0) states", Max: maxStates}
		case b.size > maxItems:
			return nil, &limit.Error{What: "LR(0) items", Max: maxItems}
		case s%256 == 0 && ctx.Err() != nil:
			return nil, ctx.Err()
		}
	}
	auto := b.Automaton
	auto.back = parallel.Ahead(len(g.Rules), func() *Predecessors { return newPredecessors(auto) })
	return auto, nil
}

// stateOf returns the state with a kernel, and makes it if it is new.
func (b *builder) stateOf(kernel []Item) StateID {
	slot := b.kernels.find(kernel, b.States)
	if *slot == 0 {
		b.States = append(b.States, State{Kernel: b.items.clone(kernel)})
		b.size += len(kernel)
		*slot = int32(len(b.States))
	}
	return StateID(*slot - 1)
}

// expand finds the closure, the reductions and the transitions of a state.
func (b *builder) expand(s StateID) {
	kernel := b.States[s].Kernel
	known := len(b.Closures)
	c := b.closureOf(kernel)
	closure := &b.Closures[c]

	b.moving, b.complete = b.moving[:0], append(b.complete[:0], closure.Empty...)
	for _, item := range kernel {
		if symbol := b.Next[item]; symbol == grammar.NoSymbol {
			b.complete = append(b.complete, b.Rule[item])
		} else {
			b.moving = append(b.moving, bucketed{symbol, item + 1})
		}
	}
	slices.Sort(b.complete)
	b.size += len(b.complete)
	b.buckets.addAll(b.moving)
	own := b.transitions.make(b.buckets.symbols())
	b.advanced, b.ends = slices.Grow(b.advanced[:0], len(b.moving)), slices.Grow(b.ends[:0], len(own))[:len(own)]
	b.buckets.take(own, b.advanced[:len(b.moving)], b.ends)

	pending := b.pending[c]
	if len(b.Closures) > known {
		for len(b.counting) < len(closure.Moves) {
			b.counting = append(b.counting, int32(len(b.counting)))
		}
		pending, b.pending[c] = b.counting[:len(closure.Moves)], b.indices.make(len(own))
	}
	b.pending[c] = b.findTargets(closure, own, pending, b.pending[c][:0])
	state := &b.States[s]
	state.Closure, state.Own, state.Reductions = c, own, b.rules.clone(b.complete)
}

// findTargets goes through a state's own transitions and the pending moves of
// its closure, in the order of their symbols. It appends the moves that the state
// overrides to overridden.
func (b *builder) findTargets(closure *Closure, own []Transition, pending, overridden []int32) []int32 {
	from := int32(0)
	for i := 0; ; i++ {
		symbol := grammar.SymbolID(len(b.Grammar.Symbols))
		if i < len(own) {
			symbol = own[i].Symbol
		}
		for ; len(pending) > 0 && closure.Moves[pending[0]].Symbol <= symbol; pending = pending[1:] {
			if move := &closure.Moves[pending[0]]; move.Symbol == symbol {
				move.Target, overridden = NoState, append(overridden, pending[0])
			} else if move.Target == NoState {
				move.Target = b.stateOf(closure.Advanced(int(pending[0])))
			}
		}
		if i == len(own) {
			return overridden
		}
		target := b.advanced[from:b.ends[i]]
		if move := Find(closure.Moves, symbol); move >= 0 {
			b.merged = merge(b.merged[:0], target, closure.Advanced(move))
			target = b.merged
		}
		own[i].Target, from = b.stateOf(target), b.ends[i]
	}
}

// merge appends two rising lists to into as one.
func merge(into, a, b []Item) []Item {
	for len(a) > 0 && len(b) > 0 {
		if a[0] < b[0] {
			into, a = append(into, a[0]), a[1:]
		} else {
			into, b = append(into, b[0]), b[1:]
		}
	}
	return append(append(into, a...), b...)
}

// kernelIndex finds states by kernel. Its slots hold a state's ID plus one.
type kernelIndex struct {
	single []int32 // by item, for the kernels of one item, which are most
	table  []kernelSlot
	used   int
}

type kernelSlot struct {
	hash  uint32
	state int32
}

func newKernelIndex(items int) kernelIndex {
	return kernelIndex{single: make([]int32, items), table: make([]kernelSlot, 256)}
}

// find returns the slot of a kernel. The caller fills it if it is empty.
func (k *kernelIndex) find(kernel []Item, states []State) *int32 {
	if len(kernel) == 1 {
		return &k.single[kernel[0]]
	}
	if 2*k.used > len(k.table) {
		k.grow()
	}
	var wide uint64
	for _, item := range kernel {
		wide = (wide + uint64(item)) * 0x9e3779b97f4a7c15
	}
	hash, mask := uint32(wide>>32), uint32(len(k.table)-1)
	for i := hash & mask; ; i = (i + 1) & mask {
		slot := &k.table[i]
		if slot.state == 0 {
			slot.hash = hash
			k.used++
			return &slot.state
		}
		if slot.hash == hash && slices.Equal(states[slot.state-1].Kernel, kernel) {
			return &slot.state
		}
	}
}

func (k *kernelIndex) grow() {
	old := k.table
	k.table = make([]kernelSlot, 4*len(old))
	mask := uint32(len(k.table) - 1)
	for _, slot := range old {
		if slot.state == 0 {
			continue
		}
		i := slot.hash & mask
		for k.table[i].state != 0 {
			i = (i + 1) & mask
		}
		k.table[i] = slot
	}
}

// arena cuts many small slices from few large ones.
type arena[T any] struct {
	free  []T
	total int
}

func (a *arena[T]) make(n int) []T {
	if n > len(a.free) {
		a.free = make([]T, max(n, min(a.total+32, 1<<13)))
		a.total += len(a.free)
	}
	cut := a.free[:n:n]
	a.free = a.free[n:]
	return cut
}

func (a *arena[T]) clone(values []T) []T { return append(a.make(len(values))[:0], values...) }
