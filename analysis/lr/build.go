// Package lr builds the parse table of a grammar by any LR method, and finds
// its conflicts.
//
// Each method is one file that gives an automaton and its lookaheads, and
// ignores precedence. Precedence is a pass of its own, the same for all of
// them; the states that it cuts off are dropped last. Only states that have a
// choice to make get lookaheads at first: the others get theirs when a row or
// an item set is asked for. With more than one token of lookahead, precedence
// still goes by the first, and only the cells that it leaves in conflict are
// looked at further.
package lr

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/parallel"
	"lrls/analysis/internal/stringset"
	"lrls/analysis/internal/tokenset"
	"lrls/analysis/sets"
	"lrls/grammar"
)

// ErrNoSentence is the error for a grammar whose start symbol derives nothing.
var ErrNoSentence = errors.New("the start symbol derives no sentence")

// lookaheads gives the tokens that may follow an item of a state.
type lookaheads func(StateID, automaton.Item) tokenset.Set

// Build returns the table of g under a method. It fails with ErrNoSentence, a
// *limit.Error or ctx's error.
func Build(ctx context.Context, g *grammar.Grammar, method Method) (*Table, error) {
	t, err := newDraft(ctx, g, method, stringset.MaxSteps)
	if err != nil {
		return nil, err
	}
	if method.K > 1 {
		if err := t.refineConflicts(ctx); err != nil {
			return nil, err
		}
	}
	t.countConflicts()
	return t, nil
}

// newDraft returns a table whose conflicts are still those of the first token.
// steps bounds its work on strings of tokens, then and later.
func newDraft(ctx context.Context, g *grammar.Grammar, method Method, steps int) (*Table, error) {
	if !valid(method) {
		return nil, fmt.Errorf("there is no method %v", method)
	}
	if g.Symbols[g.Start].Unproductive || g.Rules[0].Useless {
		return nil, ErrNoSentence
	}
	var setsErr error
	found := parallel.Ahead(len(g.Rules), func() (facts *sets.Sets) {
		facts, setsErr = sets.New(g)
		return facts
	})
	auto, err := automaton.Build(ctx, g)
	facts := found()
	if err := cmp.Or(setsErr, err); err != nil {
		return nil, err
	}
	parallel.Ahead(len(g.Rules), facts.Shortest) // for the examples
	t := &Table{Grammar: g, Method: method, Sets: facts, auto: auto, traits: g.Construction(), steps: steps}
	switch method.Kind {
	case LR0:
		t.useLR0()
	case SLR:
		err = t.useSLR()
	case LALR:
		err = t.useLALR(ctx)
	case IELR:
		err = t.useIELR(ctx)
	case Canonical:
		err = t.useCanonical(ctx)
	}
	if err != nil {
		return nil, err
	}
	t.dropCutOffStates()
	return t, nil
}

// useFixed settles the table with lookaheads that don't depend on state numbers.
func (t *Table) useFixed(la lookaheads) error {
	t.all = sync.OnceValue(func() lookaheads { return la })
	return t.settle(la)
}

func (t *Table) countConflicts() {
	for _, c := range t.Conflicts {
		if c.Shift {
			t.ShiftReduce++
		}
		t.ReduceReduce += len(c.Reduces) - 1
	}
}
