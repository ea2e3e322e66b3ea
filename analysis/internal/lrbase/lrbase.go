// Package lrbase has the terms that lr, which builds tables, shares with trial,
// which tries methods on them. Other packages use them by lr's aliases.
package lrbase

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/stringset"
	"lrls/grammar"
)

// Kind is a way of finding lookaheads.
type Kind uint8

// The kinds, weakest first.
const (
	LR0 Kind = iota
	SLR
	LALR
	IELR
	Canonical
)

// Method is a Kind with a number of tokens of lookahead: 0 for LR0, 1 for IELR,
// and at least 1 for the others.
type Method struct {
	Kind Kind
	K    int
}

var kindNames = [...]string{LR0: "LR", SLR: "SLR", LALR: "LALR", IELR: "IELR", Canonical: "LR"}

// String returns the displayed form, "LALR(1)".
func (m Method) String() string { return fmt.Sprintf("%s(%d)", kindNames[m.Kind], m.K) }

// Flag returns the form for a command line or a comment, "lalr1".
func (m Method) Flag() string { return strings.ToLower(kindNames[m.Kind]) + strconv.Itoa(m.K) }

// Conflict is one state and one lookahead with more than one action left after
// precedence.
type Conflict struct {
	State automaton.StateID
	// Lookahead has at most K tokens, and ends in $end when it has fewer.
	Lookahead []grammar.SymbolID
	Shift     bool
	Reduces   []grammar.RuleID // in rising order
}

// Actions returns the competing actions, first the one that a parser takes by
// default. The shift has no Target.
func (c Conflict) Actions() []Action {
	var actions []Action
	if c.Shift {
		actions = append(actions, Action{Kind: Shift, Target: automaton.NoState, Rule: grammar.NoRule})
	}
	for _, r := range c.Reduces {
		actions = append(actions, Action{Kind: Reduce, Target: automaton.NoState, Rule: r})
	}
	return actions
}

// ActionKind says what a parser does next.
type ActionKind uint8

// The kinds of action.
const (
	Shift  ActionKind = iota
	Reduce            // a rule of [grammar.Grammar.Accept] accepts the input
	Reject            // an error that %nonassoc put there
)

// Action is an entry of the ACTION table.
type Action struct {
	Kind   ActionKind
	Target automaton.StateID // of a Shift; else NoState
	Rule   grammar.RuleID    // of a Reduce; else NoRule
}

// Item is a rule with a dot before the symbol at index Dot.
type Item struct {
	Rule grammar.RuleID
	Dot  int
}

// ItemOf spells out an item of an automaton.
func ItemOf(auto *automaton.Automaton, item automaton.Item) Item {
	return Item{auto.Rule[item], auto.Dot(item)}
}

// Contest is a conflict on a first token, with K tokens in view.
type Contest struct {
	Conflict
	// Strings are the lookaheads of each action, and Shared those of two or more.
	Strings []*stringset.Set
	Shared  *stringset.Set
}

// On returns the actions of a contest on one lookahead.
func (c *Contest) On(lookahead []grammar.SymbolID) Conflict {
	narrowed := Conflict{State: c.State, Lookahead: lookahead, Shift: c.Shift && c.Strings[0].Begins(lookahead), Reduces: c.Reduces}
	byRule := c.Strings[len(c.Strings)-len(c.Reduces):]
	if slices.ContainsFunc(byRule, func(set *stringset.Set) bool { return !set.Begins(lookahead) }) {
		narrowed.Reduces = nil
		for i, r := range c.Reduces {
			if byRule[i].Begins(lookahead) {
				narrowed.Reduces = append(narrowed.Reduces, r)
			}
		}
	}
	return narrowed
}
