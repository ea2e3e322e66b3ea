package explain

import (
	"errors"
	"slices"

	"lrls/analysis/internal/tokenset"
	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/grammar"
)

// meeting is the result of a walk: a tree of rule 0 for each action, or none.
type meeting struct {
	roots [2]*parse.Tree
	dot   int
}

// realize makes a sentence of the symbols that led to a config.
func (w *walk) realize(id int32) meeting {
	below, events := w.history(id)
	holes, first := w.holesOf(below, events)
	grown := w.fill(holes, want{first: first})
	var around *surroundings
	if grown != nil {
		stack := slices.Clone(w.stacksOf(&w.configs[id])[0])
		search, top := newSurrounder(w.grower, stack), stack[len(stack)-1]
		for _, item := range w.auto.States[top].Kernel {
			search.start(top, item, grown.next, grown.opening)
		}
		around = search.run()
	}
	if around == nil {
		if errors.Is(w.err, errTooLong) && len(w.actions) == 2 {
			w.err = nil // another meeting may be shorter
		}
		return meeting{}
	}
	before := grown.trees[:len(below)-1]
	found := meeting{dot: around.leftTokens() + countTokens(before)}
	for side, action := range w.actions {
		stack, rest := slices.Clone(before), grown.trees[len(before):]
		for _, e := range events {
			if e.kind == shifted {
				stack, rest = append(stack, rest[0]), rest[1:]
			} else if int(e.side) == side {
				stack = reduceTrees(w.g, stack, grammar.RuleID(e.value))
			}
		}
		found.roots[side] = around.enclose(w.g, stack)
		lookahead := w.lookahead
		if next := tokenAfter(found.roots[side].Tokens(), found.dot); w.anyOf.Has(next) {
			lookahead = []grammar.SymbolID{next}
		}
		taken, overruled := w.replay(found.roots[side], found.dot, choice{below[len(below)-1:], lookahead, action})
		if !taken || overruled && w.effort != ignoring {
			return meeting{}
		}
	}
	// A shifted nonterminal may begin with the very reduction that the other parser made.
	if len(w.actions) == 2 && !partBy(found.roots, w.actions[0], w.actions[1]) {
		return meeting{}
	}
	return found
}

// history returns the stack at the conflict, as deep as a config has come to
// know it, and the shifts and reductions since.
func (w *walk) history(id int32) (below []lr.StateID, events []event) {
	for ; id >= 0; id = w.configs[id].parent {
		switch c := &w.configs[id]; {
		case c.last.kind == extended || c.parent < 0:
			below = append(below, w.states[c.stacks])
		case c.last.kind != chose:
			events = append(events, c.last)
		}
	}
	slices.Reverse(events)
	return below, events
}

// holesOf returns the symbols below the conflict and those shifted after it,
// each with the followers that the reductions after it allow, and what may come first.
func (w *walk) holesOf(below []lr.StateID, events []event) (holes []hole, first tokenset.Set) {
	holes = []hole{{follow: w.every}} // stands for the front
	for i, s := range below[1:] {
		holes = append(holes, hole{symbol: w.auto.Entering(s), site: at(below[i]), follow: w.every})
	}
	holes[len(holes)-1].follow = w.tokens.Set(w.expected(0))
	stacks, read := [2][]lr.StateID{slices.Clone(below), slices.Clone(below)}, int32(0)
	top := func(side int) lr.StateID { return stacks[side][len(stacks[side])-1] }
	for _, e := range events {
		if e.kind == shifted {
			read++
			symbol := grammar.SymbolID(e.value)
			holes = append(holes, hole{symbol, site{top(0), top(len(w.actions) - 1)}, w.tokens.Set(w.expected(read)), true})
			for side := range w.actions {
				stacks[side] = append(stacks[side], w.auto.Goto(top(side), symbol))
			}
			continue
		}
		side, r, last := int(e.side), grammar.RuleID(e.value), &holes[len(holes)-1]
		last.follow = w.reducing(top(side), r, last.follow)
		stacks[side] = stacks[side][:len(stacks[side])-len(w.g.Rules[r].RHS)]
		stacks[side] = append(stacks[side], w.auto.Goto(top(side), w.g.Rules[r].LHS))
	}
	return holes[1:], holes[0].follow
}
