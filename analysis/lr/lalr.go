package lr

import (
	"context"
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
	graph, err := newLookaheadGraph(ctx, t.auto, t.Sets, false)
	if err != nil {
		return err
	}
	defer graph.flow.Release()
	return t.settleLALR(graph)
}

func (t *Table) settleLALR(graph *lookaheadGraph) error {
	if err := t.settle(graph.lookaheads); err != nil {
		return err
	}
	t.all = sync.OnceValue(func() lookaheads {
		// With no context to cancel it and no limit to reach, this cannot fail.
		whole, _ := newLookaheadGraph(context.Background(), t.auto, t.Sets, true)
		var solving sync.Mutex
		return func(s StateID, item automaton.Item) tokenset.Set {
			solving.Lock()
			defer solving.Unlock()
			return whole.lookaheads(s, item)
		}
	})
	return graph.flow.Err()
}

// lookaheadGraph has a node for each kernel item of each state, and one for
// what follows each nonterminal of each state's closure. Each class adds two per
// nonterminal: the tokens that the closure itself puts after it, and the union
// over its members. Through the latter, a move that no member overrides is
// walked once for the class instead of once per state.
type lookaheadGraph struct {
	auto  *automaton.Automaton
	sets  *sets.Sets
	flow  *tokenset.Flow
	first []tokenset.Node // by state: its first node
	// idle states have one item and one action. They are most of the targets in
	// a grammar full of keywords, and no other state depends on them.
	idle []bool

	slot       []tokenset.Node // by nonterminal: its place in the current class
	overridden []int32         // by symbol: the last class in which a member overrode it, plus one
	inherits   [][2]tokenset.Node
	perMember  []int
}

// newLookaheadGraph leaves the idle states out unless whole is set.
func newLookaheadGraph(ctx context.Context, auto *automaton.Automaton, facts *sets.Sets, whole bool) (*lookaheadGraph, error) {
	g := auto.Grammar
	lg := &lookaheadGraph{
		auto: auto, sets: facts,
		first: make([]tokenset.Node, len(auto.States)), idle: make([]bool, len(auto.States)),
		slot: make([]tokenset.Node, len(g.Symbols)), overridden: make([]int32, len(g.Symbols)),
	}
	nodes := 0
	for s := range auto.States {
		state := &auto.States[s]
		lg.first[s], lg.idle[s] = tokenset.Node(nodes), !whole && len(state.Kernel) == 1 && len(state.Own) == 0
		nodes += len(state.Kernel) + len(auto.Classes[state.Class].Nonterminals)
	}
	classNodes := tokenset.Node(nodes)
	for c := range auto.Classes {
		nodes += 2 * len(auto.Classes[c].Nonterminals)
	}
	tooLarge := &limit.Error{What: "lookahead equations", Max: maxEquations}
	if nodes > maxEquations {
		return nil, tooLarge
	}
	lg.flow = tokenset.NewFlow(nodes, g.Terminals, facts.First())
	for i := range auto.States[0].Kernel {
		lg.flow.IncludeGiven(tokenset.Node(i), grammar.End)
	}
	for c, members := range auto.Members() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		lg.addClass(int32(c), members, classNodes)
		for _, s := range members {
			if lg.addMember(s, classNodes, len(members) > 1); !whole && lg.flow.Edges() > maxEquations {
				return nil, tooLarge
			}
		}
		classNodes += 2 * tokenset.Node(len(auto.Classes[c].Nonterminals))
	}
	return lg, nil
}

func (lg *lookaheadGraph) lookaheads(s StateID, item automaton.Item) tokenset.Set {
	if i, inKernel := slices.BinarySearch(lg.auto.States[s].Kernel, item); inKernel {
		return lg.flow.Solve(lg.first[s] + tokenset.Node(i))
	}
	return lg.flow.Solve(lg.closureNodes(s) + tokenset.Node(lg.auto.ClassOf(s).Slot(lg.auto.LHS(item))))
}

func (lg *lookaheadGraph) closureNodes(s StateID) tokenset.Node {
	return lg.first[s] + tokenset.Node(len(lg.auto.States[s].Kernel))
}

// addClass adds what the members share, and notes what each must add for itself.
func (lg *lookaheadGraph) addClass(c int32, members []StateID, nodes tokenset.Node) {
	if len(members) == 0 {
		return
	}
	class := &lg.auto.Classes[c]
	for i, symbol := range class.Nonterminals {
		lg.slot[symbol] = tokenset.Node(i)
	}
	for _, s := range members {
		for _, own := range lg.auto.States[s].Own {
			lg.overridden[own.Symbol] = c + 1
		}
	}
	union := nodes + tokenset.Node(len(class.Nonterminals))
	if len(members) == 1 {
		nodes, union = lg.closureNodes(members[0]), lg.closureNodes(members[0])
	}
	lg.inherits, lg.perMember = lg.inherits[:0], lg.perMember[:0]
	for m, move := range class.Moves {
		if !lg.auto.Grammar.IsTerminal(move.Symbol) {
			for _, item := range class.Advanced(m) {
				if slot := lg.slot[move.Symbol]; lg.includeFirst(nodes+slot, item) {
					lg.inherits = append(lg.inherits, [2]tokenset.Node{slot, lg.slot[lg.auto.LHS(item)]})
				}
			}
		}
		if lg.overridden[move.Symbol] == c+1 {
			lg.perMember = append(lg.perMember, m)
		} else if !lg.idle[move.Target] {
			lg.advance(class.Advanced(m), union, move.Target)
		}
	}
}

// advance passes the lookaheads of closure items on to the kernel of target.
func (lg *lookaheadGraph) advance(advanced []automaton.Item, closureNodes tokenset.Node, target StateID) {
	kernel, i := lg.auto.States[target].Kernel, 0
	for _, item := range advanced {
		for kernel[i] != item {
			i++
		}
		lg.flow.Include(lg.first[target]+tokenset.Node(i), closureNodes+lg.slot[lg.auto.LHS(item)])
	}
}

func (lg *lookaheadGraph) addMember(s StateID, classNodes tokenset.Node, shared bool) {
	auto, flow := lg.auto, lg.flow
	state, class, closure := &auto.States[s], auto.ClassOf(s), lg.closureNodes(s)
	count := tokenset.Node(len(class.Nonterminals))
	for slot := tokenset.Node(0); shared && slot < count; slot++ {
		flow.Include(closure+slot, classNodes+slot)
		flow.Include(classNodes+count+slot, closure+slot)
	}
	for _, pair := range lg.inherits {
		flow.Include(closure+pair[0], closure+pair[1])
	}
	own := state.Own
	for _, m := range lg.perMember {
		move := class.Moves[m]
		for len(own) > 0 && own[0].Symbol < move.Symbol {
			own = own[1:]
		}
		if len(own) > 0 && own[0].Symbol == move.Symbol {
			move = own[0]
		}
		if !lg.idle[move.Target] {
			lg.advance(class.Advanced(m), closure, move.Target)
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
		if !auto.Grammar.IsTerminal(symbol) && lg.includeFirst(closure+lg.slot[symbol], item+1) {
			flow.Include(closure+lg.slot[symbol], node)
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
