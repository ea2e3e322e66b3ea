package trial

import (
	"cmp"
	"context"
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/lrbase"
	"lrls/analysis/internal/stringset"
	"lrls/analysis/sets"
	"lrls/grammar"
)

// This file decides whether a conflict of LALR(k) is one of canonical LR(k) too,
// without the canonical automaton. It traces the lookaheads of two items back
// along one path, in step, as Pager 1977 traces lanes. LALR(k) lets each item
// have a path of its own; the conflict is real if one path serves both.

// meetingSteps is the price of keeping a meeting, in the steps of a store.
const meetingSteps = 30

// lane is an item's lookaheads as far as they have been traced: the strings
// read, which are still too short, followed by those of a node.
type lane struct {
	node stringset.Node
	read *stringset.Set
}

// anyLane agrees with every lookahead, for tracing one item alone.
var anyLane = lane{stringset.NoNode, stringset.Epsilon}

// meeting is two lanes in one state.
type meeting struct {
	lanes [2]lane
	state automaton.StateID
	from  int32 // the meeting that it was traced from, or the complement of an index into starts
}

type tracer struct {
	Graph
	store    *stringset.Store
	sets     *sets.K
	k        int
	t        *Draft
	wanted   *stringset.Set
	starts   [][2]automaton.Item
	meetings []meeting
	seen     map[[2]lane]struct{}

	// found is the lookaheads that both lanes of the last meeting have.
	found *stringset.Set
	err   error
}

// newTracer looks for wanted lookaheads in a draft of LALR(k).
func newTracer(t *Draft, wanted *stringset.Set) *tracer {
	store, facts := t.Strings()
	return &tracer{Graph: t.Graph(), store: store, sets: facts, k: t.Method.K, t: t, wanted: wanted, seen: map[[2]lane]struct{}{}}
}

// itemsOf returns the items behind an action on a token.
func (t *Draft) itemsOf(s automaton.StateID, token grammar.SymbolID, action lrbase.Action) []automaton.Item {
	if action.Kind == lrbase.Shift {
		return slices.Collect(t.Auto.ItemsBefore(s, token))
	}
	return []automaton.Item{t.Auto.Complete(action.Rule)}
}

func (tr *tracer) laneOf(s automaton.StateID, item automaton.Item) lane {
	return lane{tr.Node(s, item), tr.t.rest(item)}
}

// startPairs starts from the items of each two actions of a conflict.
func (tr *tracer) startPairs(ctx context.Context, c lrbase.Conflict) {
	actions := c.Actions()
	for i, first := range actions {
		for _, a := range tr.t.itemsOf(c.State, c.Lookahead[0], first) {
			for _, second := range actions[i+1:] {
				if tr.done() {
					return
				}
				b := tr.t.Auto.Complete(second.Rule)
				tr.starts = append(tr.starts, [2]automaton.Item{a, b})
				tr.meet(ctx, meeting{[2]lane{tr.laneOf(c.State, a), tr.laneOf(c.State, b)}, c.State, -int32(len(tr.starts))})
			}
		}
	}
}

// startAlone starts from the items of one action.
func (tr *tracer) startAlone(ctx context.Context, s automaton.StateID, token grammar.SymbolID, action lrbase.Action) {
	for _, item := range tr.t.itemsOf(s, token, action) {
		tr.meet(ctx, meeting{[2]lane{tr.laneOf(s, item), anyLane}, s, -1})
	}
}

func (tr *tracer) done() bool { return tr.found != nil || tr.err != nil }

// run traces breadth first for about so many steps, and reports whether it came
// to an answer: found is then nil only if no path serves both lanes.
func (tr *tracer) run(ctx context.Context, steps int) (answered bool, err error) {
	stop := tr.store.Steps() + steps
	for i := 0; i < len(tr.meetings) && !tr.done(); i++ {
		if tr.store.Steps() > stop {
			return false, nil
		}
		tr.traceBack(ctx, int32(i))
		tr.err = cmp.Or(tr.err, ctx.Err())
	}
	return tr.err == nil, tr.err
}

// traceBack takes a lane out of the closure or, once both are in the kernel,
// both to each state before.
func (tr *tracer) traceBack(ctx context.Context, index int32) {
	at := tr.meetings[index]
	at.from = index
	var items [2]automaton.Item
	for i, l := range at.lanes {
		if l == anyLane {
			continue
		}
		var inKernel bool
		_, items[i], inKernel = tr.Locate(l.node)
		if !inKernel {
			tr.Equations(l.node, func(prefix *stringset.Set, then stringset.Node) {
				at.lanes[i] = lane{then, tr.store.Concat(l.read, prefix, tr.k)}
				tr.meet(ctx, at)
			})
			return
		}
	}
	if at.state == 0 {
		for i, l := range at.lanes {
			if l != anyLane {
				at.lanes[i].read = tr.store.Concat(l.read, tr.sets.First(grammar.End), tr.k)
			}
		}
		tr.meet(ctx, at)
		return
	}
	symbol := tr.t.Auto.Entering(at.state)
	for from := range tr.Predecessors().Of(at.state) {
		if int(from) >= tr.t.States() || tr.t.ShiftRemoved(from, symbol) {
			continue
		}
		next := meeting{at.lanes, from, index}
		for i, l := range at.lanes {
			if l != anyLane {
				next.lanes[i].node = tr.Node(from, items[i]-1)
			}
		}
		tr.meet(ctx, next)
	}
}

// meet keeps a meeting if its lanes may yet agree. They do once one has read a
// whole lookahead that the other has on any path.
func (tr *tracer) meet(ctx context.Context, m meeting) {
	if _, seen := tr.seen[m.lanes]; seen || tr.done() {
		tr.store.Spend(2)
		return
	}
	tr.seen[m.lanes] = struct{}{}
	tr.store.Spend(meetingSteps)
	shared := tr.wanted
	for _, l := range m.lanes {
		if l != anyLane && tr.err == nil {
			var after *stringset.Set
			after, tr.err = tr.Solve(ctx, l.node, tr.k)
			shared = tr.store.Intersect(shared, tr.store.Concat(l.read, after, tr.k))
		}
	}
	for i, l := range m.lanes {
		if l != anyLane && tr.found == nil {
			tr.found = tr.store.Intersect(shared, tr.store.Concat(l.read, nil, tr.k))
			m.lanes[i].read = tr.store.Shorter(l.read, tr.k)
		}
	}
	tr.err = cmp.Or(tr.err, tr.store.Err())
	if shared != nil {
		tr.meetings = append(tr.meetings, m)
	}
}

// trail returns, for what was found, the state where the tracing ended, the
// symbols from there to where it began, and the index of that start.
func (tr *tracer) trail() (end automaton.StateID, symbols []grammar.SymbolID, start int) {
	at := tr.meetings[len(tr.meetings)-1]
	for end = at.state; at.from >= 0; at = tr.meetings[at.from] {
		if before := tr.meetings[at.from]; tr.inKernel(before.lanes[0]) && tr.inKernel(before.lanes[1]) && before.state != 0 {
			symbols = append(symbols, tr.t.Auto.Entering(before.state))
		}
	}
	return end, symbols, int(^at.from)
}

func (tr *tracer) inKernel(l lane) bool {
	if l == anyLane {
		return true
	}
	_, _, inKernel := tr.Locate(l.node)
	return inKernel
}
