package lr

import (
	"iter"
	"slices"
	"sync"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/lrbase"
	"lrls/analysis/internal/tokenset"
	"lrls/analysis/sets"
	"lrls/grammar"
)

// StateID is the number of a state, as users see it.
type StateID = automaton.StateID

// NoState stands where there is no state.
const NoState = automaton.NoState

// Table is the result of every method. It is never changed once built, and is
// safe for concurrent use.
type Table struct {
	Grammar *grammar.Grammar
	Method  Method
	Sets    *sets.Sets

	// Conflicts and Decisions are ordered by state, then by lookahead.
	Conflicts []Conflict
	Decisions []Decision
	// ShiftReduce counts the conflicts that hold a shift, and ReduceReduce each
	// reduction after the first in a conflict.
	ShiftReduce, ReduceReduce int

	auto    *automaton.Automaton
	traits  grammar.ConstructionTraits
	states  int
	choices []*choice         // by state; nil where there is nothing to choose
	all     func() lookaheads // of every item of every state, before precedence
	exact   *exactLookaheads  // of a canonical table

	steps      int        // the limit of kSets's store
	stringsMu  sync.Mutex // guards kSets once the table is built
	kSets      *kSets     // nil until strings of tokens are needed
	kSetsLimit error      // why there are none; to find that out again would cost as much
}

type (
	// Conflict is one state and one lookahead with more than one action left after precedence.
	Conflict = lrbase.Conflict
	// Action is an entry of the ACTION table.
	Action = lrbase.Action
	// ActionKind says what a parser does next.
	ActionKind = lrbase.ActionKind
	// Item is a rule with a dot before the symbol at index Dot.
	Item = lrbase.Item
)

// The kinds of action.
const (
	Shift  = lrbase.Shift
	Reduce = lrbase.Reduce // a rule of [grammar.Grammar.Accept] accepts the input
	Reject = lrbase.Reject // an error that %nonassoc put there
)

// Cell is the actions of a state on one lookahead.
type Cell struct {
	Lookahead []grammar.SymbolID
	Actions   []Action
}

// States returns the number of states.
func (t *Table) States() int { return t.states }

// Goto returns the state after a symbol, or NoState if there is none or
// precedence removed the shift.
func (t *Table) Goto(s StateID, symbol grammar.SymbolID) StateID {
	if t.ShiftRemoved(s, symbol) {
		return NoState
	}
	return t.auto.Goto(s, symbol)
}

// Transitions yields each symbol for which Goto gives a state, in order.
func (t *Table) Transitions(s StateID) iter.Seq2[grammar.SymbolID, StateID] {
	return func(yield func(grammar.SymbolID, StateID) bool) {
		for symbol, target := range t.auto.Transitions(s) {
			if !t.ShiftRemoved(s, symbol) && !yield(symbol, target) {
				return
			}
		}
	}
}

// Entering returns the symbol on every transition into a state, or NoSymbol for state 0.
func (t *Table) Entering(s StateID) grammar.SymbolID { return t.auto.Entering(s) }

// Items returns the kernel of a state and the rest of its closure.
func (t *Table) Items(s StateID) (kernel, closure []Item) {
	spell := func(items []automaton.Item) []Item {
		spelled := make([]Item, len(items))
		for i, item := range items {
			spelled[i] = lrbase.ItemOf(t.auto, item)
		}
		return spelled
	}
	return spell(t.auto.States[s].Kernel), spell(t.auto.Closure(s))
}

// Lookaheads returns what may follow an item of a state, before precedence.
// Under LR(0) there is nothing. For K > 1, see [Table.CheckListing].
func (t *Table) Lookaheads(s StateID, item Item) [][]grammar.SymbolID {
	if t.Method.Kind == LR0 {
		return nil
	}
	at := t.auto.Start[item.Rule] + automaton.Item(item.Dot)
	if t.Method.K > 1 {
		return t.lookaheadsK(s, at)
	}
	tokens := slices.Collect(t.all()(s, at).All())
	return slices.Collect(slices.Chunk(tokens, 1))
}

// Actions returns what the parser may do in a state, first what it does by
// default. lookahead is the rest of the input closed by $end, or at least its
// first max(K, 1) tokens. No actions means a syntax error.
func (t *Table) Actions(s StateID, lookahead []grammar.SymbolID) []Action {
	actions := t.actionsOn(s, lookahead[0])
	if t.Method.K > 1 {
		return t.actionsK(s, lookahead, actions)
	}
	return actions
}

// Defaults returns each action that the parser takes by default on some
// lookahead that agrees with prefix, which may have fewer than K tokens but has
// one at least. It is cheap where a row is not.
func (t *Table) Defaults(s StateID, prefix []grammar.SymbolID) []Action {
	actions := t.actionsOn(s, prefix[0])
	if t.Method.K > 1 && len(actions) > 0 && actions[0].Kind != Reject {
		return t.defaultsK(s, prefix[:min(len(prefix), t.Method.K)], actions)
	}
	return actions[:min(len(actions), 1)]
}

// actionsOn returns the actions on the lookaheads that begin with token.
func (t *Table) actionsOn(s StateID, token grammar.SymbolID) []Action {
	var actions []Action
	if c := t.choices[s]; c != nil && c.errors.Has(token) {
		actions = append(actions, Action{Kind: Reject, Target: NoState, Rule: grammar.NoRule})
	}
	if target := t.Goto(s, token); target != NoState {
		actions = append(actions, Action{Kind: Shift, Target: target, Rule: grammar.NoRule})
	}
	for i, r := range t.auto.States[s].Reductions {
		if t.reducesOn(s, i).Has(token) {
			actions = append(actions, Action{Kind: Reduce, Target: NoState, Rule: r})
		}
	}
	if t.traits.PrefersLater != nil {
		t.putPreferredFirst(actions)
	}
	return actions
}

// Row returns the cells of a state that are not empty, ordered by lookahead.
// Under LR(0) a reduction stands in the cell of every token. For K > 1, see
// [Table.CheckListing].
func (t *Table) Row(s StateID) []Cell {
	if t.Method.K > 1 {
		return t.rowK(s)
	}
	var row []Cell
	for token := range t.tokensOf(s).All() {
		row = append(row, Cell{[]grammar.SymbolID{token}, t.actionsOn(s, token)})
	}
	return row
}

// tokensOf returns the tokens on which a state has an action.
func (t *Table) tokensOf(s StateID) tokenset.Set {
	tokens := tokenset.NewBuilder(t.Grammar.Terminals)
	for symbol := range t.auto.Transitions(s) {
		if t.Grammar.IsTerminal(symbol) {
			tokens.Add(symbol)
		}
	}
	for i := range t.auto.States[s].Reductions {
		tokens.AddSet(t.reducesOn(s, i))
	}
	return tokens.Take(nil)
}

// reducesOn returns the tokens on which a state makes its ith reduction.
func (t *Table) reducesOn(s StateID, i int) tokenset.Set {
	if c := t.choices[s]; c != nil {
		return c.reduce[i]
	}
	return t.all()(s, t.auto.Complete(t.auto.States[s].Reductions[i]))
}
