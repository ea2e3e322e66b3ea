package trial

import (
	"context"
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/lrbase"
	"lrls/grammar"
)

// This file finds what shows a reader why a remedy works.

// shownLookaheads is how many of its lookaheads a Decider spells out.
const shownLookaheads = 4

// Context is a way into the state of a conflict after which one of its actions
// is right, and the others are not.
type Context struct {
	Action lrbase.Action
	Prefix []grammar.SymbolID // from state 0
}

// Decider is the lookaheads on which one action of a conflict is right.
type Decider struct {
	Action     lrbase.Action
	Lookaheads [][]grammar.SymbolID // the first few
	Count      int                  // 0 if they were not counted
}

// deciders come from the first state in which the actions meet on one token.
func (tl *trial) deciders(ctx context.Context, c *problem) []Decider {
	rivals := tl.rivals(c)
	if tl.Method.K == 1 || len(rivals) == 0 {
		return nil
	}
	found, err := tl.Contest(ctx, rivals[0])
	if err != nil {
		return nil
	}
	deciders := make([]Decider, len(found.Strings))
	for i, action := range found.Actions() {
		d := &deciders[i]
		d.Action, d.Count = action, found.Strings[i].Len()
		for lookahead := range found.Strings[i].All() {
			d.Lookaheads = append(d.Lookaheads, lookahead)
			if len(d.Lookaheads) == shownLookaheads {
				break
			}
		}
	}
	return deciders
}

// findContexts traces, in the draft of LALR(k), each action of the problems
// that split has cured, all on one lookahead. It keeps a context only if split agrees with it.
func (tl *trial) findContexts(ctx context.Context, split *trial, cured []*problem) {
	if len(cured) == 0 {
		return
	}
	before := tl.shortestPaths()
	for _, c := range cured {
		rivals := tl.rivals(c)
		if !c.Found || len(rivals) == 0 {
			continue
		}
		found, err := tl.Contest(ctx, rivals[0])
		if err != nil || found.Shared == nil {
			continue
		}
		lookahead := found.Shared.Least()
		_, facts := tl.Strings()
		alone, _ := facts.FirstOf(lookahead) // tracing reports the limit
		for _, action := range found.On(lookahead).Actions() {
			tr := newTracer(tl.Draft, alone)
			tr.startAlone(ctx, found.State, found.Lookahead[0], action)
			if _, err := tr.run(ctx, maxTraceSteps); err != nil || tr.found == nil {
				continue
			}
			end, symbols, _ := tr.trail()
			if prefix := append(tl.pathTo(end, before), symbols...); split.onlyAction(prefix, lookahead, action) {
				c.Contexts = append(c.Contexts, Context{action, prefix})
			}
		}
	}
}

// shortestPaths returns the state before each on a shortest path from state 0.
func (t *Draft) shortestPaths() []automaton.StateID {
	before := slices.Repeat([]automaton.StateID{automaton.NoState}, t.States())
	for todo := []automaton.StateID{0}; len(todo) > 0; todo = todo[1:] {
		for _, target := range t.Transitions(todo[0]) {
			if before[target] == automaton.NoState {
				before[target], todo = todo[0], append(todo, target)
			}
		}
	}
	return before
}

func (t *Draft) pathTo(s automaton.StateID, before []automaton.StateID) []grammar.SymbolID {
	var symbols []grammar.SymbolID
	for ; s > 0; s = before[s] {
		symbols = append(symbols, t.Auto.Entering(s))
	}
	slices.Reverse(symbols)
	return symbols
}

// onlyAction reports whether the parser has no choice but action after prefix.
func (t *Draft) onlyAction(prefix, lookahead []grammar.SymbolID, action lrbase.Action) bool {
	s := automaton.StateID(0)
	for _, symbol := range prefix {
		s = t.Goto(s, symbol)
		if s == automaton.NoState {
			return false
		}
	}
	actions := t.Actions(s, lookahead)
	return len(actions) == 1 && actions[0].Kind == action.Kind && actions[0].Rule == action.Rule
}
