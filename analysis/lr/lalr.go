package lr

import (
	"context"
	"math"
	"slices"
	"sync"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/tokenset"
	"lrls/analysis/limit"
	"lrls/analysis/sets"
	"lrls/grammar"
)

// maxEquations bounds the nodes, and the edges, of the lookahead graph.
const maxEquations = 20_000_000

// useLALR finds the lookaheads of DeRemer and Pennello 1982 for t.auto, which
// may have split states.
func (t *Table) useLALR(ctx context.Context) error {
	graph, err := newLookaheadGraph(ctx, t.auto, t.Sets)
	if err != nil {
		return err
	}
	defer graph.flow.Release()
	return t.settleLALR(graph)
}

func (t *Table) settleLALR(graph *lookaheadGraph) error {
	if err := t.settle(t.asGenerator(graph.lookaheads)); err != nil {
		return err
	}
	t.all = sync.OnceValue(func() lookaheads {
		whole := wholeLookaheadGraph(t.auto, t.Sets)
		var solving sync.Mutex
		return func(s StateID, item automaton.Item) tokenset.Set {
			solving.Lock()
			defer solving.Unlock()
			return t.asGenerator(whole.lookaheads)(s, item)
		}
	})
	return graph.flow.Err()
}

// lookaheadGraph is the paper's relations as one graph, in which an edge says
// "this set includes that one". A state p has two kinds of node:
//
//   - one for each nonterminal A of its closure, which is Follow(p, A);
//   - one for each kernel item, which is LA(p, A → ω) if the item is complete.
//
// The paper's relations map to it thus:
//
//   - DR and reads have no nodes. Each item B → β • A γ of p gives Follow(p, A)
//     all of FIRST(γ), which is what reads gathers across nullable symbols.
//   - lookback is a path. A kernel item includes the same item, with the dot one
//     symbol back, in each state before. From A → ω • that leads back along ω to
//     Follow(p, A). For an empty rule the path is empty: LA is Follow(p, A) itself.
//   - includes is one edge and then such a path. If γ is nullable, Follow(p, A)
//     includes the item B → β • A γ, which leads back along β to Follow(p', B).
//
// So no rule is walked once for each transition, and one pass of the digraph
// algorithm does the work of the paper's two.
//
// A closure that states share adds two nodes per nonterminal: the tokens that it
// puts after it by itself, and the union of Follow over its members. Through the
// latter, a move that no member overrides is walked once for all of them. A
// member's own Follow(p, A) is then needed only for the other moves and for empty
// rules, so most of those nodes get no edges.
type lookaheadGraph struct {
	auto  *automaton.Automaton
	sets  *sets.Sets
	flow  *tokenset.Flow
	first []tokenset.Node // by state: its first node
	// idle states have one item and one action. They are most of the targets in
	// a grammar full of keywords, and no other state depends on them.
	idle []bool
	// whole says that every item is wanted, and so no state is idle.
	whole bool

	slot       []tokenset.Node // by nonterminal: its place in the current closure
	overridden []int32         // by symbol: the last closure in which a member overrode it, plus one
	// These are of the current closure.
	inherits  []inheritance // by heir
	perMember []int         // the moves that some member overrides
	needed    []tokenset.Node
	isNeeded  []bool // by slot
}

// inheritance says that one nonterminal of a closure can end another, and so
// may be followed by all that follows that one. Both are slots.
type inheritance struct{ heir, from tokenset.Node }

// newLookaheadGraph returns the graph that is needed to find the conflicts.
func newLookaheadGraph(ctx context.Context, auto *automaton.Automaton, facts *sets.Sets) (*lookaheadGraph, error) {
	lg := &lookaheadGraph{auto: auto, sets: facts}
	return lg, lg.build(ctx, maxEquations)
}

// wholeLookaheadGraph returns the graph that has the lookaheads of every item.
func wholeLookaheadGraph(auto *automaton.Automaton, facts *sets.Sets) *lookaheadGraph {
	lg := &lookaheadGraph{auto: auto, sets: facts, whole: true}
	_ = lg.build(context.Background(), math.MaxInt) // nothing cancels it, and it has no limit to reach
	return lg
}

func (lg *lookaheadGraph) build(ctx context.Context, maxEdges int) error {
	auto, g := lg.auto, lg.auto.Grammar
	lg.first, lg.idle = make([]tokenset.Node, len(auto.States)), make([]bool, len(auto.States))
	lg.slot, lg.overridden = make([]tokenset.Node, len(g.Symbols)), make([]int32, len(g.Symbols))
	nodes := 0
	for s := range auto.States {
		state := &auto.States[s]
		lg.first[s], lg.idle[s] = tokenset.Node(nodes), !lg.whole && state.IsLeaf()
		nodes += len(state.Kernel) + len(auto.Closures[state.Closure].Nonterminals)
	}
	closureNodes := tokenset.Node(nodes)
	for c := range auto.Closures {
		nodes += 2 * len(auto.Closures[c].Nonterminals)
	}
	tooLarge := &limit.Error{What: "lookahead equations", Max: maxEquations}
	if nodes > maxEquations {
		return tooLarge
	}
	lg.flow = tokenset.NewFlow(nodes, g.Terminals, lg.sets.First())
	for i := range auto.States[0].Kernel {
		lg.flow.IncludeGiven(tokenset.Node(i), grammar.End)
	}
	for c, members := range auto.Members() {
		if err := ctx.Err(); err != nil {
			return err
		}
		lg.addClosure(int32(c), members, closureNodes)
		for _, s := range members {
			lg.addMember(s, closureNodes, len(members))
			if lg.flow.Edges() > maxEdges {
				return tooLarge
			}
		}
		closureNodes += 2 * tokenset.Node(len(auto.Closures[c].Nonterminals))
	}
	return nil
}

func (lg *lookaheadGraph) lookaheads(s StateID, item automaton.Item) tokenset.Set {
	if i, inKernel := slices.BinarySearch(lg.auto.States[s].Kernel, item); inKernel {
		return lg.flow.Solve(lg.first[s] + tokenset.Node(i))
	}
	return lg.flow.Solve(lg.slotNodes(s) + tokenset.Node(lg.auto.ClosureOf(s).Slot(lg.auto.LHS(item))))
}

func (lg *lookaheadGraph) slotNodes(s StateID) tokenset.Node {
	return lg.first[s] + tokenset.Node(len(lg.auto.States[s].Kernel))
}

// addClosure adds what the members share, and notes what each must add for itself.
func (lg *lookaheadGraph) addClosure(c int32, members []StateID, nodes tokenset.Node) {
	if len(members) == 0 {
		return
	}
	closure := &lg.auto.Closures[c]
	for i, symbol := range closure.Nonterminals {
		lg.slot[symbol] = tokenset.Node(i)
	}
	for _, s := range members {
		for _, own := range lg.auto.States[s].Own {
			lg.overridden[own.Symbol] = c + 1
		}
	}
	union := nodes + tokenset.Node(len(closure.Nonterminals))
	if len(members) == 1 {
		nodes, union = lg.slotNodes(members[0]), lg.slotNodes(members[0])
	}
	lg.inherits, lg.perMember = lg.inherits[:0], lg.perMember[:0]
	terminals, overridden, idle := lg.auto.Grammar.Terminals, lg.overridden, lg.idle
	for m, move := range closure.Moves {
		if int(move.Symbol) >= terminals {
			for _, item := range closure.Advanced(m) {
				if slot := lg.slot[move.Symbol]; lg.includeFirst(nodes+slot, item) {
					lg.inherits = append(lg.inherits, inheritance{slot, lg.slot[lg.auto.LHS(item)]})
				}
			}
		}
		if overridden[move.Symbol] == c+1 {
			lg.perMember = append(lg.perMember, m)
		} else if !idle[move.Target] {
			lg.advance(closure.Advanced(m), union, move.Target)
		}
	}
	for _, i := range lg.inherits {
		lg.flow.Include(union+i.heir, union+i.from)
	}
	if len(members) > 1 {
		for slot := range tokenset.Node(len(closure.Nonterminals)) {
			lg.flow.Include(union+slot, nodes+slot)
		}
		lg.findNeeded(closure)
	}
}

// findNeeded lists the nonterminals whose Follow each member must have by itself.
func (lg *lookaheadGraph) findNeeded(closure *automaton.Closure) {
	lg.needed = lg.needed[:0]
	lg.isNeeded = append(lg.isNeeded[:0], make([]bool, len(closure.Nonterminals))...)
	need := func(slot tokenset.Node) {
		if !lg.isNeeded[slot] {
			lg.isNeeded[slot] = true
			lg.needed = append(lg.needed, slot)
		}
	}
	for slot := 0; lg.whole && slot < len(closure.Nonterminals); slot++ {
		need(tokenset.Node(slot))
	}
	for _, m := range lg.perMember {
		for _, item := range closure.Advanced(m) {
			need(lg.slot[lg.auto.LHS(item)])
		}
	}
	for _, r := range closure.Empty {
		need(lg.slot[lg.auto.Grammar.Rules[r].LHS])
	}
	for next := 0; next < len(lg.needed); next++ {
		for _, i := range lg.inheritedBy(lg.needed[next]) {
			need(i.from)
		}
	}
}

func (lg *lookaheadGraph) inheritedBy(heir tokenset.Node) []inheritance {
	byHeir := func(i inheritance, heir tokenset.Node) int { return int(i.heir - heir) }
	from, _ := slices.BinarySearchFunc(lg.inherits, heir, byHeir)
	to, _ := slices.BinarySearchFunc(lg.inherits, heir+1, byHeir)
	return lg.inherits[from:to]
}

// advance passes the lookaheads of closure items on to the kernel of target.
func (lg *lookaheadGraph) advance(advanced []automaton.Item, slotNodes tokenset.Node, target StateID) {
	kernel, i := lg.auto.States[target].Kernel, 0
	for _, item := range advanced {
		for kernel[i] != item {
			i++
		}
		lg.flow.Include(lg.first[target]+tokenset.Node(i), slotNodes+lg.slot[lg.auto.LHS(item)])
	}
}

func (lg *lookaheadGraph) addMember(s StateID, closureNodes tokenset.Node, members int) {
	auto, flow := lg.auto, lg.flow
	state, closure, slots := &auto.States[s], auto.ClosureOf(s), lg.slotNodes(s)
	union := closureNodes + tokenset.Node(len(closure.Nonterminals))
	for next := 0; members > 1 && next < len(lg.needed); next++ {
		slot := lg.needed[next]
		flow.Include(slots+slot, closureNodes+slot)
		for _, i := range lg.inheritedBy(slot) {
			flow.Include(slots+slot, slots+i.from)
		}
	}
	own := state.Own
	for _, m := range lg.perMember {
		move := closure.Moves[m]
		for len(own) > 0 && own[0].Symbol < move.Symbol {
			own = own[1:]
		}
		if len(own) > 0 && own[0].Symbol == move.Symbol {
			move = own[0]
		}
		if !lg.idle[move.Target] {
			lg.advance(closure.Advanced(m), slots, move.Target)
		}
	}
	for i, item := range state.Kernel {
		symbol, node := auto.Next[item], lg.first[s]+tokenset.Node(i)
		if symbol == grammar.NoSymbol {
			continue
		}
		if target := auto.Goto(s, symbol); !lg.idle[target] {
			at, _ := slices.BinarySearch(auto.States[target].Kernel, item+1)
			flow.Include(lg.first[target]+tokenset.Node(at), node)
		}
		if auto.Grammar.IsTerminal(symbol) {
			continue
		}
		follow := slots + lg.slot[symbol]
		if lg.includeFirst(follow, item+1) {
			flow.Include(follow, node)
		}
		if members > 1 {
			flow.Include(union+lg.slot[symbol], follow)
		}
	}
}

// includeFirst adds FIRST of what follows the dot, and reports whether that is nullable.
func (lg *lookaheadGraph) includeFirst(node tokenset.Node, item automaton.Item) bool {
	for ; lg.auto.Next[item] != grammar.NoSymbol; item++ {
		lg.flow.IncludeGiven(node, lg.auto.Next[item])
		if !lg.sets.Nullable(lg.auto.Next[item]) {
			return false
		}
	}
	return true
}
