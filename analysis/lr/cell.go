package lr

import (
	"slices"

	"lrls/grammar"
)

// This file settles one cell. The generators agree when a shift meets one
// reduction, and each goes its own way when there are more.

// cell is the actions of one state on one token while they are being settled.
type cell struct {
	state        StateID
	token        grammar.SymbolID
	shift, error bool
	reduces      []grammar.RuleID
	decisions    []Decision // each one made is appended
	// tieReduces lets a rule beat a token of its own level that has no
	// associativity, which is otherwise a conflict.
	tieReduces bool
}

func (at *cell) decide(r grammar.RuleID, outcome Outcome) {
	at.decisions = append(at.decisions, Decision{at.state, r, at.token, outcome})
}

func (t *Table) applyPrecedence(at *cell) {
	switch {
	case t.traits.Settle != nil:
		t.settleByDialect(at)
	case t.traits.RulesCompete:
		t.settleAmongAll(at)
	case t.traits.EmptyRulesLast:
		slices.SortStableFunc(at.reduces, func(a, b grammar.RuleID) int {
			return min(len(t.Grammar.Rules[b].RHS), 1) - min(len(t.Grammar.Rules[a].RHS), 1)
		})
		t.settleAgainstShift(at)
		slices.Sort(at.reduces)
	case t.traits.AcceptsWithoutShift && at.token == grammar.End && at.shift && len(at.reduces) > 0:
		at.reduces = at.reduces[1:]
		t.settleAgainstShift(at)
	default:
		t.settleAgainstShift(at)
	}
}

// settleAgainstShift compares each reduction in turn with the shift, for as long
// as the shift stands.
func (t *Table) settleAgainstShift(at *cell) {
	kept := at.reduces[:0]
	for _, r := range at.reduces {
		outcome := t.meetShift(at, r)
		switch outcome {
		case ReduceWins:
			at.shift, at.error = false, false
		case NeitherWins:
			at.shift, at.error = t.traits.NonassocKeepsShift, true
		}
		if outcome == undecided || outcome == ReduceWins {
			kept = append(kept, r)
		}
	}
	at.reduces = kept
	if at.error && len(kept) == 0 {
		at.shift = false
	}
}

// settleAmongAll lets the strongest action so far meet each reduction in turn,
// even if it is a reduction too. One that precedence cannot place is a conflict
// and meets no other. After %nonassoc the rule still meets the later ones.
func (t *Table) settleAmongAll(at *cell) {
	if at.token == t.Grammar.Error {
		// The error token is no lookahead, so nothing competes on it.
		at.reduces = at.reduces[:min(len(at.reduces), 1)]
		if at.shift {
			at.reduces = nil
		}
		return
	}
	leader, kept := grammar.NoRule, at.reduces[:0]
	for _, r := range at.reduces {
		switch {
		case at.shift:
			switch outcome := t.meetShift(at, r); outcome {
			case undecided:
				kept = append(kept, r)
			case ReduceWins, NeitherWins:
				leader, at.shift, at.error = r, false, outcome == NeitherWins
			}
		case leader == grammar.NoRule:
			leader = r
		case t.level(r) == 0 || t.level(leader) == 0 || t.level(r) == t.level(leader):
			kept = append(kept, r)
		case t.level(r) < t.level(leader):
			at.decide(r, OtherRuleWins)
		default:
			at.decide(leader, OtherRuleWins)
			leader = r
		}
	}
	if leader != grammar.NoRule && (!at.error || len(kept) > 0) {
		kept = append(kept, leader)
		slices.Sort(kept)
	}
	at.reduces = kept
}

// meetShift compares a reduction with the shift, if that still stands.
func (t *Table) meetShift(at *cell, r grammar.RuleID) Outcome {
	rule, token := t.level(r), &t.Grammar.Symbols[at.token]
	var outcome Outcome
	switch {
	case !at.shift || rule == 0 || token.Level == 0:
		return undecided
	case rule > token.Level:
		outcome = ReduceWins
	case rule < token.Level || token.Assoc == grammar.AssocRight:
		outcome = ShiftWins
	case token.Assoc == grammar.AssocNonassoc:
		outcome = NeitherWins
	case token.Assoc == grammar.AssocLeft || at.tieReduces:
		outcome = ReduceWins
	default:
		return undecided
	}
	at.decide(r, outcome)
	return outcome
}

func (t *Table) level(r grammar.RuleID) int {
	if prec := t.Grammar.Rules[r].Prec; prec != grammar.NoSymbol {
		return t.Grammar.Symbols[prec].Level
	}
	return 0
}
