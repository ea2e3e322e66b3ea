// Package trial tries LR methods on a grammar without finishing their tables:
// which method is rid of a conflict ([Remedies]), and which has none ([Tester]).
// Package lr has the constructions, and passes them in as a [Builder].
package trial

import (
	"context"
	"iter"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/lrbase"
	"lrls/analysis/internal/stringset"
	"lrls/analysis/sets"
	"lrls/grammar"
)

// Builder returns the draft of a method. steps bounds its work on strings of tokens.
type Builder func(ctx context.Context, g *grammar.Grammar, method lrbase.Method, steps int) (*Draft, error)

// Draft is a table whose conflicts are still those of the first token.
type Draft struct {
	Table
	Auto      *automaton.Automaton
	Method    lrbase.Method
	Conflicts []lrbase.Conflict
}

// Table is what a trial asks of a draft. The first five are as in lr.Table.
type Table interface {
	States() int
	Goto(automaton.StateID, grammar.SymbolID) automaton.StateID
	Transitions(automaton.StateID) iter.Seq2[grammar.SymbolID, automaton.StateID]
	ShiftRemoved(automaton.StateID, grammar.SymbolID) bool
	Actions(automaton.StateID, []grammar.SymbolID) []lrbase.Action

	// Contest looks at a conflict with K tokens in view. The rest needs one to have been made.
	Contest(context.Context, lrbase.Conflict) (lrbase.Contest, error)
	// Finishes returns the error, if any, with which the whole table would fail.
	Finishes(context.Context) error
	// StringsAfter returns at least the first n tokens of what may follow an item.
	StringsAfter(ctx context.Context, s automaton.StateID, item automaton.Item, n int) (*stringset.Set, error)
	Strings() (*stringset.Store, *sets.K)
	Graph() Graph
}

// Graph is the equations of LALR(k), with a node for the lookaheads of each item.
type Graph interface {
	Node(automaton.StateID, automaton.Item) stringset.Node
	Locate(stringset.Node) (s automaton.StateID, item automaton.Item, inKernel bool)
	Equations(node stringset.Node, include func(prefix *stringset.Set, then stringset.Node))
	Solve(ctx context.Context, node stringset.Node, n int) (*stringset.Set, error)
	Predecessors() *automaton.Predecessors
}

// rest returns FIRST_k of the symbols after the dot.
func (d *Draft) rest(item automaton.Item) *stringset.Set {
	_, facts := d.Strings()
	return facts.Suffixes(d.Auto.Rule[item])[d.Auto.Dot(item)]
}

func (d *Draft) store() *stringset.Store {
	store, _ := d.Strings()
	return store
}
