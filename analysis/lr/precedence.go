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
		seen.AddSet(t.auto.ClassOf(s).Tokens)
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
			if contests += t.settleCell(s, token, c); contests > maxContests {
				return &limit.Error{What: "competing actions", Max: maxContests}
			}
		}
		for j, removed := range c.removed {
			c.reduce[j] = c.reduce[j].Minus(removed)
		}
		t.choices[s] = c
	}
	return nil
}

// cell is the actions of one state on one token while they are being settled.
type cell struct {
	state        StateID
	token        grammar.SymbolID
	shift, error bool
	reduces      []grammar.RuleID
	decisions    []Decision // each one made is appended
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
		t.Conflicts = append(t.Conflicts, Conflict{s, []grammar.SymbolID{token}, at.shift, slices.Clone(at.reduces)})
	}
	return competing
}

func (t *Table) applyPrecedence(at *cell) {
	t.settleShift(at)
	if t.Grammar.Resolution == grammar.ResolveAsLemon {
		t.settleReductions(at)
	}
}

// settleShift compares each reduction in turn with the shift, for as long as
// the shift stands. In Bison and Lemon %nonassoc ends the comparing; in byacc
// and goyacc the later reductions still meet the shift.
func (t *Table) settleShift(at *cell) {
	if !at.shift {
		return
	}
	style := t.Grammar.Resolution
	keepsComparing := style == grammar.ResolveAsByacc || style == grammar.ResolveAsGoyacc
	if style == grammar.ResolveAsGoyacc {
		t.sortKernelFirst(at.reduces)
		defer func() { slices.Sort(at.reduces) }()
	}
	kept := at.reduces[:0]
	for _, r := range at.reduces {
		outcome := undecided
		if at.shift {
			outcome = t.compare(r, at.token)
		}
		switch outcome {
		case ReduceWins:
			at.shift, at.error = false, false
		case NeitherWins:
			at.shift, at.error = keepsComparing, true
		}
		if outcome == undecided || outcome == ReduceWins {
			kept = append(kept, r)
		}
		if outcome != undecided {
			at.decisions = append(at.decisions, Decision{at.state, r, at.token, outcome})
		}
	}
	at.reduces = kept
	if at.error && len(kept) == 0 {
		at.shift = false
	}
}

// sortKernelFirst puts empty rules last, which is where goyacc meets them.
func (t *Table) sortKernelFirst(rules []grammar.RuleID) {
	slices.SortStableFunc(rules, func(a, b grammar.RuleID) int {
		return min(len(t.Grammar.Rules[b].RHS), 1) - min(len(t.Grammar.Rules[a].RHS), 1)
	})
}

// settleReductions drops each reduction that another outranks.
func (t *Table) settleReductions(at *cell) {
	highest := 0
	for _, r := range at.reduces {
		highest = max(highest, t.level(r))
	}
	at.reduces = slices.DeleteFunc(at.reduces, func(r grammar.RuleID) bool {
		outranked := 0 < t.level(r) && t.level(r) < highest
		if outranked {
			at.decisions = append(at.decisions, Decision{at.state, r, at.token, OtherRuleWins})
		}
		return outranked
	})
}

func (t *Table) level(r grammar.RuleID) int {
	if prec := t.Grammar.Rules[r].Prec; prec != grammar.NoSymbol {
		return t.Grammar.Symbols[prec].Level
	}
	return 0
}

func (t *Table) compare(r grammar.RuleID, token grammar.SymbolID) Outcome {
	rule, symbol := t.level(r), &t.Grammar.Symbols[token]
	switch {
	case rule == 0 || symbol.Level == 0:
		return undecided
	case rule > symbol.Level:
		return ReduceWins
	case rule < symbol.Level:
		return ShiftWins
	}
	return [...]Outcome{
		grammar.AssocNone: undecided, grammar.AssocLeft: ReduceWins,
		grammar.AssocRight: ShiftWins, grammar.AssocNonassoc: NeitherWins,
	}[symbol.Assoc]
}
