package lr

import (
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/tokenset"
	"lrls/grammar"
)

// This file is the view that searches for examples need: the automaton as it
// was before precedence, and what precedence took out of it.

// Automaton returns the automaton before precedence. Its states from
// t.States() on are those that precedence cut off.
//
// Deprecated: only for the packages of lrls, as it exposes an internal type.
func (t *Table) Automaton() *automaton.Automaton { return t.auto }

// ShiftRemoved reports whether precedence removed the transition on a symbol.
func (t *Table) ShiftRemoved(s StateID, symbol grammar.SymbolID) bool {
	c := t.choices[s]
	return c != nil && c.noShift.Has(symbol)
}

// ReduceRemoved returns the tokens on which precedence removed a reduction.
//
// Deprecated: only for the packages of lrls, as it exposes an internal type.
func (t *Table) ReduceRemoved(s StateID, r grammar.RuleID) tokenset.Set {
	if c := t.choices[s]; c != nil && c.removed != nil {
		return c.removed[slices.Index(t.auto.States[s].Reductions, r)]
	}
	return nil
}

// Narrow returns those of tokens on which a state may make its ith reduction,
// as far as is known without more work: a state with no choice keeps them all.
//
// Deprecated: only for the packages of lrls, as it exposes an internal type.
func (t *Table) Narrow(s StateID, i int, tokens tokenset.Set) tokenset.Set {
	if c := t.choices[s]; c != nil {
		return tokens.Intersect(c.reduce[i])
	}
	return tokens
}
