package lr

import (
	"cmp"
	"context"
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/stringset"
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
	state StateID
	from  int32 // the meeting that it was traced from, or the complement of an index into starts
}

type tracer struct {
	*stringGraph
	t        *Table
	wanted   *stringset.Set
	starts   [][2]automaton.Item
	meetings []meeting
	seen     map[[2]lane]struct{}

	// found is the lookaheads that both lanes of the last meeting have.
	found *stringset.Set
	err   error
}

// newTracer looks for wanted lookaheads in a draft of LALR(k) that is deepened.
func newTracer(t *Table, wanted *stringset.Set) *tracer {
	return &tracer{stringGraph: t.stringGraph(), t: t, wanted: wanted, seen: map[[2]lane]struct{}{}}
}

// itemsOf returns the items behind an action on a token.
func (t *Table) itemsOf(s StateID, token grammar.SymbolID, action Action) []automaton.Item {
	if action.Kind == Shift {
		return slices.Collect(t.auto.ItemsBefore(s, token))
	}
	return []automaton.Item{t.auto.Complete(action.Rule)}
}

func (tr *tracer) laneOf(s StateID, item automaton.Item) lane {
	return lane{tr.node(s, item), tr.rest(item)}
}

// startPairs starts from the items of each two actions of a conflict.
func (tr *tracer) startPairs(ctx context.Context, c Conflict) {
	actions := c.Actions()
	for i, first := range actions {
		for _, a := range tr.t.itemsOf(c.State, c.Lookahead[0], first) {
			for _, second := range actions[i+1:] {
				if tr.done() {
					return
				}
				b := tr.auto.Complete(second.Rule)
				tr.starts = append(tr.starts, [2]automaton.Item{a, b})
				tr.meet(ctx, meeting{[2]lane{tr.laneOf(c.State, a), tr.laneOf(c.State, b)}, c.State, -int32(len(tr.starts))})
			}
		}
	}
}

// startAlone starts from the items of one action.
func (tr *tracer) startAlone(ctx context.Context, s StateID, token grammar.SymbolID, action Action) {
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
		if _, items[i], inKernel = tr.locate(l.node); !inKernel {
			tr.equations(l.node, func(prefix *stringset.Set, then stringset.Node) {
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
	symbol := tr.auto.Entering(at.state)
	for from := range tr.back.Of(at.state) {
		if int(from) >= tr.t.states || tr.t.ShiftRemoved(from, symbol) {
			continue
		}
		next := meeting{at.lanes, from, index}
		for i, l := range at.lanes {
			if l != anyLane {
				next.lanes[i].node = tr.node(from, items[i]-1)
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
			after, tr.err = tr.flow.Solve(ctx, l.node, tr.k)
			shared = tr.store.Intersect(shared, tr.store.Concat(l.read, after, tr.k))
		}
	}
	for i, l := range m.lanes {
		if l != anyLane && tr.found == nil {
			tr.found = tr.store.Intersect(shared, tr.store.Concat(l.read, nil, tr.k))
			m.lanes[i].read = tr.store.Shorter(l.read, tr.k)
		}
	}
	if tr.err = cmp.Or(tr.err, tr.store.Err()); shared != nil {
		tr.meetings = append(tr.meetings, m)
	}
}

// trail returns, for what was found, the state where the tracing ended, the
// symbols from there to where it began, and the index of that start.
func (tr *tracer) trail() (end StateID, symbols []grammar.SymbolID, start int) {
	at := tr.meetings[len(tr.meetings)-1]
	for end = at.state; at.from >= 0; at = tr.meetings[at.from] {
		if before := tr.meetings[at.from]; tr.inKernel(before.lanes[0]) && tr.inKernel(before.lanes[1]) && before.state != 0 {
			symbols = append(symbols, tr.auto.Entering(before.state))
		}
	}
	return end, symbols, int(^at.from)
}

func (tr *tracer) inKernel(l lane) bool {
	if l == anyLane {
		return true
	}
	_, _, inKernel := tr.locate(l.node)
	return inKernel
}
