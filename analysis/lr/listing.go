package lr

import (
	"context"
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/stringset"
	"lrls/analysis/limit"
	"lrls/grammar"
)

// This file answers for a finished table with K > 1.

const (
	// maxListedStates bounds the states that are listed at once.
	maxListedStates = 30_000
	// maxListed bounds the strings that rows and item sets spell out.
	maxListed = 5_000_000
)

// CheckListing returns a *limit.Error if the rows and the lookaheads of states
// (of all, if nil) are too many to list, or ctx's error. For K > 1, Row and
// Lookaheads then return a part of them.
func (t *Table) CheckListing(ctx context.Context, states []StateID) error {
	if len(states) > maxListedStates || states == nil && t.states > maxListedStates {
		return &limit.Error{What: "states to list", Max: maxListedStates}
	}
	if t.Method.K <= 1 {
		return ctx.Err()
	}
	t.stringsMu.Lock()
	defer t.stringsMu.Unlock()
	if states == nil {
		for s := range t.states {
			states = append(states, StateID(s))
		}
	}
	room := t.roomFor(maxListed)
	for _, s := range states {
		listed, err := t.setsToList(ctx, s)
		if err != nil {
			return err
		}
		for _, set := range listed {
			room -= set.Len()
			if room < 0 {
				return &limit.Error{What: "lookaheads to list", Max: t.roomFor(maxListed)}
			}
		}
	}
	return ctx.Err()
}

// roomFor lowers a limit on strings when they are long.
func (t *Table) roomFor(strings int) int { return strings / (1 + t.Method.K/8) }

func (t *Table) setsToList(ctx context.Context, s StateID) ([]*stringset.Set, error) {
	var listed []*stringset.Set
	for _, item := range slices.Concat(t.auto.States[s].Kernel, t.auto.Closure(s)) {
		set, err := t.stringsAfter(ctx, s, item, t.Method.K)
		if err != nil {
			return nil, err
		}
		listed = append(listed, set)
	}
	for token := range t.tokensOf(s).All() {
		set, err := t.stringsOn(ctx, s, token)
		if err != nil {
			return nil, err
		}
		listed = append(listed, set)
	}
	return listed, nil
}

// stringsOn returns the lookaheads with one first token on which a state has an
// action. An error that %nonassoc put there stands in place of the shift.
func (t *Table) stringsOn(ctx context.Context, s StateID, token grammar.SymbolID) (*stringset.Set, error) {
	var all *stringset.Set
	for _, action := range t.actionsOn(s, token) {
		set, err := t.stringsOf(ctx, entry{s, token, action.Rule})
		if err != nil {
			return nil, err
		}
		all = t.kSets.store.Union(all, set)
	}
	return all, t.kSets.store.Err()
}

func (t *Table) lookaheadsK(s StateID, item automaton.Item) [][]grammar.SymbolID {
	t.stringsMu.Lock()
	defer t.stringsMu.Unlock()
	set, _ := t.stringsAfter(context.Background(), s, item, t.Method.K) // CheckListing reports the limit
	var listed [][]grammar.SymbolID
	for lookahead := range set.All() {
		listed = append(listed, lookahead)
		if len(listed) == t.roomFor(maxListed) {
			break
		}
	}
	return listed
}

func (t *Table) rowK(s StateID) []Cell {
	t.stringsMu.Lock()
	defer t.stringsMu.Unlock()
	var row []Cell
	for token := range t.tokensOf(s).All() {
		set, _ := t.stringsOn(context.Background(), s, token) // CheckListing reports the limit
		actions := t.actionsOn(s, token)
		for lookahead := range set.All() {
			row = append(row, Cell{lookahead, t.keepActions(s, lookahead, slices.Clone(actions))})
			if len(row) == t.roomFor(maxListed) {
				return row
			}
		}
	}
	return row
}

func (t *Table) actionsK(s StateID, lookahead []grammar.SymbolID, actions []Action) []Action {
	t.stringsMu.Lock()
	defer t.stringsMu.Unlock()
	return t.keepActions(s, lookahead, actions)
}

// keepActions narrows the actions on a first token to those on all of lookahead.
// Past the limit of the store an action is kept. It is then the only one, since
// Build has looked at all that compete, so the parser just finds an error later.
func (t *Table) keepActions(s StateID, lookahead []grammar.SymbolID, actions []Action) []Action {
	return slices.DeleteFunc(actions, func(action Action) bool {
		if action.Kind == Reject {
			return false
		}
		set, err := t.stringsOf(context.Background(), entry{s, lookahead[0], action.Rule})
		return err == nil && !set.Begins(lookahead)
	})
}

// defaultsK keeps the actions that have a lookahead with prefix which none
// before them has. Past the limit of the store it keeps them as keepActions does.
func (t *Table) defaultsK(s StateID, prefix []grammar.SymbolID, actions []Action) []Action {
	t.stringsMu.Lock()
	defer t.stringsMu.Unlock()
	var taken *stringset.Set
	var defaults []Action
	for _, action := range actions {
		own, err := t.stringsOf(context.Background(), entry{s, prefix[0], action.Rule})
		for _, token := range prefix {
			own = own.After(token)
		}
		all := t.kSets.store.Union(taken, own)
		if all != taken || err != nil {
			defaults = append(defaults, action)
		}
		taken = all
	}
	return defaults
}
