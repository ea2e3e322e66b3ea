package lr

import (
	"slices"

	"lrls/analysis/internal/tokenset"
	"lrls/analysis/limit"
	"lrls/grammar"
)

// maxContests bounds the reductions that compete with another action, counted
// once per lookahead.
const maxContests = 2_000_000

// Outcome is what precedence decided between reducing a rule and another action.
type Outcome uint8

// The outcomes of a decision.
const (
	ShiftWins     Outcome = iota
	ReduceWins            // over the shift
	NeitherWins           // %nonassoc: the token is a syntax error here
	OtherRuleWins         // Lemon alone compares two reductions
	undecided
)

// Decision is a conflict that precedence settled.
type Decision struct {
	State   StateID
	Rule    grammar.RuleID
	Token   grammar.SymbolID
	Outcome Outcome
}

// choice is what precedence left in a state that needs lookahead.
type choice struct {
	reduce          []tokenset.Set // by reduction of the state
	removed         []tokenset.Set // likewise; nil if none was
	noShift, errors tokenset.Set
}

// settle applies precedence to each state that has a choice to make, and lists
// the conflicts that remain.
func (t *Table) settle(la lookaheads) error {
	t.choices, t.Conflicts, t.Decisions = make([]*choice, len(t.auto.States)), nil, nil
	seen, twice := tokenset.NewBuilder(t.Grammar.Terminals), tokenset.NewBuilder(t.Grammar.Terminals)
	var contested tokenset.Set
	contests := 0
	for i := range t.auto.States {
		s, state := StateID(i), &t.auto.States[i]
		if !t.auto.Inadequate(s) {
			continue
		}
		seen.AddSet(t.auto.ClosureOf(s).Tokens)
		for _, own := range state.Own {
			if t.Grammar.IsTerminal(own.Symbol) {
				seen.Add(own.Symbol)
			}
		}
		c := &choice{reduce: make([]tokenset.Set, len(state.Reductions))}
		for j, r := range state.Reductions {
			c.reduce[j] = la(s, t.auto.Complete(r))
			twice.AddCommon(c.reduce[j], seen)
			seen.AddSet(c.reduce[j])
		}
		seen.Reset()
		contested = twice.Take(contested[:0])
		for token := range contested.All() {
			contests += t.settleCell(s, token, c)
			if contests > maxContests {
				return &limit.Error{What: "competing actions", Max: maxContests}
			}
		}
		for j, removed := range c.removed {
			c.reduce[j] = c.reduce[j].Minus(removed)
			if c.errors != nil { // a reduction left beside an error counts in conflicts, but is never made
				c.removed[j] = removed.Union(c.reduce[j].Intersect(c.errors))
			}
		}
		t.choices[s] = c
	}
	return nil
}

// settleCell returns the number of reductions that competed.
func (t *Table) settleCell(s StateID, token grammar.SymbolID, c *choice) int {
	reductions := t.auto.States[s].Reductions
	shifts := t.auto.Goto(s, token) != NoState
	at := cell{state: s, token: token, shift: shifts, reduces: make([]grammar.RuleID, 0, 2), decisions: t.Decisions}
	for j, r := range reductions {
		if c.reduce[j].Has(token) {
			at.reduces = append(at.reduces, r)
		}
	}
	competing := len(at.reduces)
	t.applyPrecedence(&at)
	t.Decisions = at.decisions

	if shifts && !at.shift {
		c.noShift = tokenset.Append(c.noShift, token)
	}
	if at.error {
		c.errors = tokenset.Append(c.errors, token)
	}
	if len(at.reduces) < competing {
		if c.removed == nil {
			c.removed = make([]tokenset.Set, len(reductions))
		}
		for j, r := range reductions {
			if c.reduce[j].Has(token) && !slices.Contains(at.reduces, r) {
				c.removed[j] = tokenset.Append(c.removed[j], token)
			}
		}
	}
	if len(at.reduces) > 1 || len(at.reduces) == 1 && at.shift {
		t.Conflicts = append(t.Conflicts, Conflict{State: s, Lookahead: []grammar.SymbolID{token}, Shift: at.shift, Reduces: slices.Clone(at.reduces)})
	}
	return competing
}
