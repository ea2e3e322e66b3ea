// Package automaton builds the LR(0) automaton (Knuth 1965), which every method
// starts from. It knows nothing of lookaheads or precedence.
//
// A state's closure depends only on the nonterminals after its dots. States
// with the same ones, its members, share one Closure and its transitions; a
// state stores only the transitions that its own kernel changes. In a grammar
// full of keywords, that is a small share of them.
package automaton

import (
	"iter"
	"slices"

	"lrls/analysis/internal/tokenset"
	"lrls/grammar"
)

// StateID indexes [Automaton.States].
type StateID int32

// NoState stands where there is no state.
const NoState StateID = -1

// Automaton is the LR(0) automaton, or one with some of its states split.
type Automaton struct {
	*Items
	States   []State
	Closures []Closure

	back func() *Predecessors // as Build left the states, or nil
}

// State is a set of items.
type State struct {
	Kernel     []Item           // in rising order
	Own        []Transition     // by symbol; these override the moves of the closure
	Reductions []grammar.RuleID // in rising order
	Closure    int32
}

// IsLeaf reports whether a state has one item, which is complete.
func (s *State) IsLeaf() bool { return len(s.Kernel) == 1 && len(s.Own) == 0 }

// Transition is an edge of the automaton.
type Transition struct {
	Symbol grammar.SymbolID
	Target StateID
}

// Closure is the items that some kernels imply, and the moves that they make.
type Closure struct {
	Nonterminals []grammar.SymbolID // those whose rules are in the closure, in rising order
	// Moves are by symbol. A Target is NoState if every member overrides it.
	Moves  []Transition
	Tokens tokenset.Set     // the terminals among Moves
	Empty  []grammar.RuleID // its empty rules

	advanced []Item  // the closure's items after each move, move by move
	ends     []int32 // where each move's items end
}

// Slot returns the place of a nonterminal of the closure in Nonterminals.
func (c *Closure) Slot(symbol grammar.SymbolID) int {
	slot, _ := slices.BinarySearch(c.Nonterminals, symbol)
	return slot
}

// Advanced returns the closure's items after Moves[move], in rising order.
func (c *Closure) Advanced(move int) []Item {
	if move == 0 {
		return c.advanced[:c.ends[0]]
	}
	return c.advanced[c.ends[move-1]:c.ends[move]]
}

// Find returns the index of the transition on symbol in a sorted list, or -1.
func Find(transitions []Transition, symbol grammar.SymbolID) int {
	if i := firstFrom(transitions, symbol); i < len(transitions) && transitions[i].Symbol == symbol {
		return i
	}
	return -1
}

// firstFrom counts the transitions of a sorted list that are on smaller symbols.
func firstFrom(transitions []Transition, symbol grammar.SymbolID) int {
	lo, hi := 0, len(transitions)
	for lo < hi {
		if mid := int(uint(lo+hi) >> 1); transitions[mid].Symbol < symbol {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

// ClosureOf returns the closure of a state.
func (a *Automaton) ClosureOf(s StateID) *Closure { return &a.Closures[a.States[s].Closure] }

// Goto returns the state after symbol, or NoState.
func (a *Automaton) Goto(s StateID, symbol grammar.SymbolID) StateID {
	state := &a.States[s]
	if i := Find(state.Own, symbol); i >= 0 {
		return state.Own[i].Target
	}
	moves := a.Closures[state.Closure].Moves
	if i := Find(moves, symbol); i >= 0 {
		return moves[i].Target
	}
	return NoState
}

// Transitions yields the edges out of a state, by symbol.
func (a *Automaton) Transitions(s StateID) iter.Seq2[grammar.SymbolID, StateID] {
	return func(yield func(grammar.SymbolID, StateID) bool) {
		own, moves := a.States[s].Own, a.ClosureOf(s).Moves
		for len(own) > 0 || len(moves) > 0 {
			var next Transition
			if len(own) == 0 || len(moves) > 0 && moves[0].Symbol < own[0].Symbol {
				next, moves = moves[0], moves[1:]
			} else {
				next, own = own[0], own[1:]
				if len(moves) > 0 && moves[0].Symbol == next.Symbol {
					moves = moves[1:]
				}
			}
			if !yield(next.Symbol, next.Target) {
				return
			}
		}
	}
}

// Entering returns the symbol on every edge into a state, or NoSymbol for state 0.
func (a *Automaton) Entering(s StateID) grammar.SymbolID {
	if item := a.States[s].Kernel[0]; a.Dot(item) > 0 {
		return a.Next[item-1]
	}
	return grammar.NoSymbol
}

// Shifts reports whether a state has a transition on a terminal.
func (a *Automaton) Shifts(s StateID) bool {
	own := a.States[s].Own
	return len(own) > 0 && a.Grammar.IsTerminal(own[0].Symbol) || len(a.ClosureOf(s).Tokens) > 0
}

// Inadequate reports whether a state needs lookahead to choose its action.
func (a *Automaton) Inadequate(s StateID) bool {
	reductions := len(a.States[s].Reductions)
	return reductions > 1 || reductions == 1 && a.Shifts(s)
}

// Closure returns the items that the kernel of a state implies, in rising order.
func (a *Automaton) Closure(s StateID) []Item {
	var items []Item
	for _, symbol := range a.ClosureOf(s).Nonterminals {
		for _, r := range a.RulesOf(symbol) {
			items = append(items, a.Start[r])
		}
	}
	slices.Sort(items)
	return items
}

// Members returns the states of each closure.
func (a *Automaton) Members() [][]StateID {
	counts := make([]int32, len(a.Closures))
	for s := range a.States {
		counts[a.States[s].Closure]++
	}
	members, room := make([][]StateID, len(a.Closures)), make([]StateID, len(a.States))
	for c, count := range counts {
		members[c], room = room[:0:count], room[count:]
	}
	for s := range a.States {
		members[a.States[s].Closure] = append(members[a.States[s].Closure], StateID(s))
	}
	return members
}

// Renumber gives state s the number numbers[s]. State 0 must keep its own.
func (a *Automaton) Renumber(numbers []StateID) {
	if a.back != nil {
		a.back() // it may still be reading the transitions
		a.back = nil
	}
	retarget := func(transitions []Transition) {
		for i, t := range transitions {
			if t.Target != NoState {
				transitions[i].Target = numbers[t.Target]
			}
		}
	}
	states := make([]State, len(a.States))
	for s, state := range a.States {
		retarget(state.Own)
		states[numbers[s]] = state
	}
	for c := range a.Closures {
		retarget(a.Closures[c].Moves)
	}
	a.States = states
}
