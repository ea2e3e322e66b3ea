package lr

import (
	"cmp"
	"context"
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/tokenset"
	"lrls/analysis/limit"
	"lrls/grammar"
)

// useIELR is the construction of Denny and Malloy 2010. It splits an LALR(1)
// state only where merging would change which action wins a cell, so that the
// parser acts as the canonical one does, precedence included.
func (t *Table) useIELR(ctx context.Context) error {
	notes, err := t.annotateLALR(ctx)
	if err != nil {
		return err
	}
	split, err := newSplitter(notes).run(ctx)
	if err != nil || len(split.States) == len(t.auto.States) {
		return err
	}
	t.auto = split
	return t.useLALR(ctx)
}

// annotateLALR settles t as LALR(1), which it stays if no state is split.
func (t *Table) annotateLALR(ctx context.Context) (*annotator, error) {
	graph, err := newLookaheadGraph(ctx, t.auto, t.Sets)
	if err != nil {
		return nil, err
	}
	defer graph.flow.Release()
	if err := t.settleLALR(graph); err != nil {
		return nil, err
	}
	notes := newAnnotator(t, graph.lookaheads)
	err = notes.annotate(ctx)
	return notes, cmp.Or(err, graph.flow.Err())
}

// splitter is phase 3. It passes lookaheads forward again, but only those that
// an annotation names, and only into a state whose winners they leave alone.
type splitter struct {
	*annotator
	split    *automaton.Automaton
	isocores []isocore        // by state
	filters  [][]tokenset.Set // by core, then as its kernel: the tokens that matter
	// grown are the states whose successors have yet to see their new
	// lookaheads, latest last.
	grown []growth

	successors [][]automaton.Transition // by core, once it has grown
	arriving   []tokenset.Set
	words      tokenset.Set // of arriving
	winners    []grammar.RuleID
}

type isocore struct {
	core, next StateID // next is in a ring of the states with that core
	reached    bool
	lookaheads []tokenset.Set // as the kernel; nil if the core has no annotation
	winners    []grammar.RuleID
}

type growth struct {
	state StateID
	left  []automaton.Transition // of its core
}

func newSplitter(notes *annotator) *splitter {
	core := notes.auto
	sp := &splitter{
		annotator: notes, split: &automaton.Automaton{Items: core.Items, States: slices.Clone(core.States), Closures: core.Closures},
		isocores: make([]isocore, len(core.States)), filters: make([][]tokenset.Set, len(core.States)),
		successors: make([][]automaton.Transition, len(core.States)),
	}
	for s, annotations := range notes.annotations {
		sp.isocores[s] = isocore{core: StateID(s), next: StateID(s)}
		if annotations == nil {
			continue
		}
		slices.SortStableFunc(annotations, func(a, b annotation) int { return int(a.token - b.token) })
		filter := make([]tokenset.Set, len(core.States[s].Kernel))
		for _, note := range annotations {
			for _, c := range note.contributions {
				if c.item != always {
					filter[c.item] = tokenset.Append(filter[c.item], note.token)
				}
			}
		}
		sp.filters[s] = filter
	}
	return sp
}

func (sp *splitter) run(ctx context.Context) (*automaton.Automaton, error) {
	for s := StateID(0); int(s) < len(sp.isocores); s++ {
		for symbol, core := range sp.auto.Transitions(sp.isocores[s].core) {
			sp.steps++
			if sp.filters[core] == nil {
				sp.isocores[core].reached = true
				continue
			}
			if err := sp.propagate(ctx, s, symbol); err != nil {
				return nil, err
			}
		}
		if err := sp.check(ctx); err != nil {
			return nil, err
		}
	}
	return sp.split, nil
}

// propagate follows one transition and then, depth first, those of each state
// that this gives new lookaheads, as far as they have been followed before.
func (sp *splitter) propagate(ctx context.Context, s StateID, symbol grammar.SymbolID) error {
	sp.route(s, symbol)
	for len(sp.grown) > 0 {
		top := &sp.grown[len(sp.grown)-1]
		sp.steps++
		if len(top.left) == 0 || !sp.isocores[top.left[0].Target].reached {
			sp.grown = sp.grown[:len(sp.grown)-1]
			continue
		}
		next := top.left[0]
		top.left = top.left[1:]
		if sp.filters[next.Target] == nil {
			continue
		}
		sp.route(top.state, next.Symbol)
		if err := sp.check(ctx); err != nil {
			return err
		}
	}
	if len(sp.isocores) > maxSplitStates {
		return &limit.Error{What: "IELR(1) states", Max: maxSplitStates}
	}
	return nil
}

// route is the paper's compute_state: it turns a transition to the first
// compatible state of its core, or else to a new one.
func (sp *splitter) route(s StateID, symbol grammar.SymbolID) {
	old := sp.split.Goto(s, symbol)
	core := sp.isocores[old].core
	sp.findArriving(s, core)
	if sp.isocores[old].reached && sp.holdsArriving(old) {
		return
	}
	sp.winners = sp.appendWinners(sp.winners[:0], core, sp.arriving)
	target := old
	for !sp.compatible(target) {
		if sp.isocores[target].next == old {
			target = sp.copyState(old, target)
		} else {
			target = sp.isocores[target].next
		}
	}
	if target != old {
		sp.retarget(s, symbol, target)
	}
	sp.merge(target)
}

// findArriving sets arriving to the lookaheads that s passes to the kernel of core.
func (sp *splitter) findArriving(s, core StateID) {
	from := &sp.isocores[s]
	sp.arriving, sp.words = sp.arriving[:0], sp.words[:0]
	for i, filter := range sp.filters[core] {
		start := len(sp.words)
		sp.steps++
		if filter != nil {
			f := sp.followOfItem(from.core, sp.auto.States[core].Kernel[i]-1)
			sp.union.AddSet(f.always.Intersect(filter))
			for _, item := range f.items {
				if from.lookaheads != nil {
					sp.union.AddSet(from.lookaheads[item].Intersect(filter))
				}
			}
			sp.words = sp.union.Take(sp.words)
			sp.steps += (4 + len(filter)) * (1 + len(f.items))
		}
		sp.arriving = append(sp.arriving, sp.words[start:])
	}
}

// holdsArriving reports whether the arriving lookaheads are just those of s.
func (sp *splitter) holdsArriving(s StateID) bool {
	return slices.EqualFunc(sp.isocores[s].lookaheads, sp.arriving, slices.Equal)
}

// appendWinners appends the action that wins each annotation of core.
func (sp *splitter) appendWinners(winners []grammar.RuleID, core StateID, lookaheads []tokenset.Set) []grammar.RuleID {
	for _, note := range sp.annotations[core] {
		winners = append(winners, sp.dominant(note, func(c contribution) bool { return lookaheads[c.item].Has(note.token) }))
	}
	return winners
}

func (sp *splitter) compatible(s StateID) bool {
	for i, winner := range sp.isocores[s].winners {
		if other := sp.winners[i]; winner != other && winner != noWinner && other != noWinner {
			sp.steps += 1 + i/4
			return false
		}
	}
	return true
}

// copyState adds a state with the transitions that s has now, after last in their ring.
func (sp *splitter) copyState(s, last StateID) StateID {
	added, state := StateID(len(sp.isocores)), sp.split.States[s]
	state.Own = slices.Clone(state.Own)
	sp.split.States = append(sp.split.States, state)
	sp.isocores = append(sp.isocores, isocore{core: sp.isocores[s].core, next: s})
	sp.isocores[last].next = added
	sp.steps += annotationSteps + 2*len(state.Own) + 8*len(state.Kernel)
	return added
}

func (sp *splitter) retarget(s StateID, symbol grammar.SymbolID, target StateID) {
	state := &sp.split.States[s]
	i, found := slices.BinarySearchFunc(state.Own, symbol, func(t automaton.Transition, symbol grammar.SymbolID) int {
		return int(t.Symbol - symbol)
	})
	rest := state.Own[i:]
	if found {
		rest = rest[1:]
	}
	// The old list may still be that of the core, which must stay as it is.
	state.Own = slices.Concat(state.Own[:i], []automaton.Transition{{Symbol: symbol, Target: target}}, rest)
	sp.steps += len(state.Own) / 2
}

// merge adds the arriving lookaheads to those of s.
func (sp *splitter) merge(s StateID) {
	into := &sp.isocores[s]
	if !into.reached {
		into.lookaheads = make([]tokenset.Set, len(sp.arriving))
	}
	grew := false
	for i, arriving := range sp.arriving {
		if len(arriving.Minus(into.lookaheads[i])) > 0 {
			sp.union.AddSet(arriving)
			sp.union.AddSet(into.lookaheads[i])
			into.lookaheads[i], grew = sp.union.Take(nil), true
		}
	}
	if grew || !into.reached {
		into.winners = sp.appendWinners(into.winners[:0], into.core, into.lookaheads)
	}
	if grew && into.reached {
		sp.grown = append(sp.grown, growth{s, sp.successorsOf(into.core)})
	}
	into.reached = true
}

func (sp *splitter) successorsOf(core StateID) []automaton.Transition {
	if sp.successors[core] == nil {
		for symbol, target := range sp.auto.Transitions(core) {
			sp.successors[core] = append(sp.successors[core], automaton.Transition{Symbol: symbol, Target: target})
		}
		sp.steps += 2 * len(sp.successors[core])
	}
	return sp.successors[core]
}
