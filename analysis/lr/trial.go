package lr

import (
	"context"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/lrbase"
	"lrls/analysis/internal/stringset"
	"lrls/analysis/internal/trial"
	"lrls/analysis/sets"
	"lrls/grammar"
)

// This file lends the constructions to package trial, and passes on its answers.

type (
	// Remedy says which method would be rid of a conflict.
	Remedy = trial.Remedy
	// Context is a way into the state of a conflict after which only one action is right.
	Context = trial.Context
	// Decider is the lookaheads on which one action of a conflict is right.
	Decider = trial.Decider
	// Tester decides which methods leave a grammar without conflicts, precedence aside.
	Tester = trial.Tester
	// Witness is one conflict, told without the number of a state.
	Witness = trial.Witness
)

// Remedies returns the Remedy for each of some conflicts of t, among the methods
// with up to maxK tokens. The work for each k is bounded, and the only error is ctx's.
func Remedies(ctx context.Context, t *Table, conflicts []Conflict, maxK int) ([]Remedy, error) {
	return trial.Remedies(ctx, draftForTrial, t.auto, t.Method, conflicts, maxK)
}

// NewTester returns a Tester for g. It is not safe for concurrent use.
func NewTester(g *grammar.Grammar) *Tester { return trial.NewTester(draftForTrial, g) }

func draftForTrial(ctx context.Context, g *grammar.Grammar, method Method, steps int) (*trial.Draft, error) {
	t, err := newDraft(ctx, g, method, steps)
	if err != nil {
		return nil, err
	}
	return &trial.Draft{Table: draft{t}, Auto: t.auto, Method: method, Conflicts: t.Conflicts}, nil
}

// draft is a [trial.Table].
type draft struct{ *Table }

func (d draft) Contest(ctx context.Context, c Conflict) (lrbase.Contest, error) {
	return d.contestOf(ctx, c)
}

func (d draft) Finishes(ctx context.Context) error {
	_, _, err := d.contests(ctx)
	return err
}

func (d draft) StringsAfter(ctx context.Context, s StateID, item automaton.Item, n int) (*stringset.Set, error) {
	return d.stringsAfter(ctx, s, item, n)
}

func (d draft) Strings() (*stringset.Store, *sets.K) {
	if d.kSets == nil {
		return nil, nil
	}
	return d.kSets.store, d.kSets.sets
}

func (d draft) Graph() trial.Graph { return d.stringGraph() }
