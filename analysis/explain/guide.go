package explain

import (
	"slices"

	"lrls/analysis/internal/tokenset"
	"lrls/analysis/lr"
	"lrls/analysis/sets"
	"lrls/grammar"
)

// This file keeps a walk small: which tokens stay possible, which symbols are
// worth shifting, and how far the parsers still are from meeting.

// narrowKey is a set of tokens, and an action of a state that they must allow.
type narrowKey struct {
	tokens    tokenset.ID
	state     lr.StateID
	reduction int32 // an index into the state's reductions, or byShifting
}

const byShifting = -1

func (w *walk) narrow(key narrowKey) tokenset.ID {
	id, known := w.narrowed[key]
	if !known {
		id = w.tokens.Intern(w.allowed(key))
		w.narrowed[key] = id
	}
	return id
}

func (w *walk) allowed(key narrowKey) tokenset.Set {
	tokens, state := w.tokens.Set(key.tokens), &w.auto.States[key.state]
	if key.reduction != byShifting {
		if w.effort != ignoring {
			w.reducing(key.state, state.Reductions[key.reduction], tokens)
			tokens = w.table.Narrow(key.state, int(key.reduction), tokens)
		}
		if follow, err := w.sets.Follow(); err == nil {
			tokens = tokens.Intersect(follow[w.g.Rules[state.Reductions[key.reduction]].LHS])
		}
		return tokens
	}
	var shiftable tokenset.Set
	if tokens.Has(grammar.End) && slices.Contains(state.Reductions, 0) {
		shiftable = tokenset.Of(grammar.End) // BNF accepts where yacc shifts $end
	}
	var own tokenset.Set
	for _, transition := range state.Own {
		if w.g.IsTerminal(transition.Symbol) {
			own = tokenset.Append(own, transition.Symbol)
		}
	}
	return tokens.Intersect(w.auto.ClosureOf(key.state).Tokens.Union(own).Union(shiftable))
}

// jointShift is a symbol that both parsers can shift.
type jointShift struct {
	symbol  grammar.SymbolID
	targets site
	cost    int32
}

// detourCost is added for a symbol that begins the same rules for both parsers.
// Shifting the left side of those rules does as well, unless they hold a second conflict.
const detourCost = 6

func (w *walk) jointShifts(tops site) []jointShift {
	shifts, known := w.shifts[tops]
	if known {
		return shifts
	}
	for symbol := range w.auto.Transitions(tops[0]) {
		shift := jointShift{symbol, site{w.after(tops[0], symbol), w.after(tops[1], symbol)}, w.symbolCost(symbol)}
		if shift.targets[0] == lr.NoState || shift.targets[1] == lr.NoState {
			continue
		}
		if target := shift.targets[0]; target == shift.targets[1] && w.fromClosureAlone(target) {
			if len(w.auto.States[target].Kernel) == 1 {
				continue
			}
			shift.cost += detourCost
		}
		shifts = append(shifts, shift)
	}
	w.shifts[tops] = shifts
	return shifts
}

// symbolCost grows slowly with the tokens that a symbol takes, and so keeps
// proofs short and free of the error token.
func (ix *index) symbolCost(symbol grammar.SymbolID) int32 {
	tokens := ix.shortest.Cost(symbol) / sets.TokenCost
	if tokens > maxNodes {
		return 4 * symbolCost
	}
	return symbolCost + int32(min(max(tokens-1, 0), symbolCost))
}

// remainder is what a kernel item still has to shift before it can be reduced.
type remainder struct {
	dot int32
	// top counts the symbols after the dot that aren't nullable. inner leaves out
	// the first, which the states above will make; it is impossible if they cannot.
	top, inner int32
}

// findRemainders keeps, for each state, the least remainder for each place of the dot.
func (ix *index) findRemainders() [][]remainder {
	nonEmpty := make([]int32, len(ix.auto.Next)+1) // by item
	for item, symbol := range slices.Backward(ix.auto.Next) {
		if symbol != grammar.NoSymbol {
			nonEmpty[item] = nonEmpty[item+1]
			if !ix.sets.Nullable(symbol) {
				nonEmpty[item]++
			}
		}
	}
	remainders := make([][]remainder, len(ix.auto.States))
	for s, state := range ix.auto.States {
		for _, item := range state.Kernel {
			d := remainder{int32(max(ix.auto.Dot(item), 1)), nonEmpty[item], impossible}
			if symbol := ix.auto.Next[item]; symbol != grammar.NoSymbol && !ix.g.IsTerminal(symbol) {
				d.inner = nonEmpty[item+1]
			}
			if i := slices.IndexFunc(remainders[s], func(old remainder) bool { return old.dot == d.dot }); i >= 0 {
				remainders[s][i].top, remainders[s][i].inner = min(remainders[s][i].top, d.top), min(remainders[s][i].inner, d.inner)
			} else {
				remainders[s] = append(remainders[s], d)
			}
		}
	}
	return remainders
}

const impossible = 1 << 16

// shiftsToMeet estimates how many symbols must be shifted before the stacks can be equal.
func (w *walk) shiftsToMeet(c *config, stacks [2][]lr.StateID) int32 {
	if len(w.actions) == 1 { // a parser alone should read on, and not pile up empty rules
		return 2*(int32(len(w.lookahead))-c.read) + int32(len(stacks[0]))
	}
	common := 1
	for common < len(stacks[0]) && common < len(stacks[1]) && stacks[0][common] == stacks[1][common] {
		common++
	}
	// A parser with one state of its own may just wait for the other to reach it.
	a, b := stacks[0][common:], stacks[1][common:]
	switch {
	case len(a) == 1 && len(b) == 1:
		return min(w.shiftsAbove(a), w.shiftsAbove(b))
	case len(a) == 1:
		return w.shiftsAbove(b)
	case len(b) == 1:
		return w.shiftsAbove(a)
	}
	return w.shiftsAbove(a) + w.shiftsAbove(b)
}

func (w *walk) shiftsAbove(stack []lr.StateID) int32 {
	remainders := w.remainders()
	var shifts [maxHeight + 1]int32 // by the number of states still on the stack
	for i, s := range stack {
		least := int32(impossible)
		for _, d := range remainders[s] {
			own := d.inner
			if i == len(stack)-1 {
				own = d.top
			}
			least = min(least, own+shifts[max(int32(i)+1-d.dot, 0)])
		}
		shifts[i+1] = least
	}
	return shifts[len(stack)]
}
