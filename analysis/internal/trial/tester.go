package trial

import (
	"context"
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/lrbase"
	"lrls/analysis/limit"
	"lrls/grammar"
)

const (
	// maxTestSteps bounds the test of one method.
	maxTestSteps = 30_000_000
	// maxTesterSteps bounds the tests of all methods together.
	maxTesterSteps = 90_000_000
	// firstTrySteps is what each conflict is given before any is given more.
	firstTrySteps = 20_000
)

// Witness is one conflict, told without the number of a state.
type Witness struct {
	Prefix    []grammar.SymbolID // the last symbols that the parser has read
	Lookahead []grammar.SymbolID
	Items     [2]lrbase.Item // of two competing actions; a shift comes first
}

// Tester decides which methods leave a grammar without conflicts when its
// precedence is set aside. It stops at the first conflict and builds no
// canonical automaton, so it answers where lr.Build would reach a limit.
type Tester struct {
	build *Builder // a pointer, so that a Tester stays comparable
	g     *grammar.Grammar
	last  *Draft // LALR(k) and LR(k) are tested on one draft
	spent int    // on the drafts before it
}

// NewTester returns a Tester for g. It is not safe for concurrent use.
func NewTester(build Builder, g *grammar.Grammar) *Tester {
	bare := *g
	bare.Rules = slices.Clone(g.Rules)
	for r := range bare.Rules {
		bare.Rules[r].Prec = grammar.NoSymbol
	}
	return &Tester{build: &build, g: &bare}
}

// FindConflict returns a conflict of a method, or nil if it has none. It fails
// as lr.Build does.
func (ts *Tester) FindConflict(ctx context.Context, method lrbase.Method) (*Witness, error) {
	drafted := method
	if method.Kind == lrbase.Canonical {
		drafted.Kind = lrbase.LALR
	}
	if ts.last == nil || ts.last.Method != drafted {
		if ts.last != nil && ts.last.store() != nil {
			ts.spent += ts.last.store().Steps()
		}
		ts.last = nil
		if ts.spent > maxTesterSteps {
			return nil, &limit.Error{What: "steps in all tests of classes", Max: maxTesterSteps}
		}
		var err error
		ts.last, err = (*ts.build)(ctx, ts.g, drafted, maxTestSteps)
		if err != nil {
			return nil, err
		}
	}
	t := ts.last
	switch {
	case len(t.Conflicts) == 0:
		return nil, nil
	case method.Kind == lrbase.LR0:
		return t.lr0Witness(t.Conflicts[0]), nil
	case method.Kind == lrbase.Canonical:
		return t.canonicalWitness(ctx)
	}
	for _, c := range t.Conflicts {
		found, err := t.Contest(ctx, c)
		if err != nil {
			return nil, err
		}
		if found.Shared != nil {
			return t.witnessOf(ctx, found.On(found.Shared.Least()))
		}
	}
	return nil, nil
}

func (t *Draft) lr0Witness(c lrbase.Conflict) *Witness {
	for symbol := range t.Auto.Transitions(c.State) {
		if t.Auto.Grammar.IsTerminal(symbol) {
			return t.newWitness(c, slices.Collect(t.Auto.ItemsBefore(c.State, symbol)))
		}
	}
	return t.newWitness(c, nil)
}

func (t *Draft) witnessOf(ctx context.Context, c lrbase.Conflict) (*Witness, error) {
	for item := range t.Auto.ItemsBefore(c.State, c.Lookahead[0]) {
		after, err := t.StringsAfter(ctx, c.State, item, t.Method.K-1)
		if err != nil {
			return nil, err
		}
		if t.store().Concat(t.rest(item), after, t.Method.K).Begins(c.Lookahead) {
			return t.newWitness(c, []automaton.Item{item}), nil
		}
	}
	if err := t.store().Err(); err != nil {
		return nil, err
	}
	return t.newWitness(c, nil), nil
}

// newWitness takes the first of the items that shift, if any, and then reductions.
func (t *Draft) newWitness(c lrbase.Conflict, shifting []automaton.Item) *Witness {
	items := slices.Clone(shifting[:min(1, len(shifting))])
	for _, r := range c.Reduces {
		items = append(items, t.Auto.Complete(r))
	}
	return t.witnessAt(c.State, c.Lookahead, [2]automaton.Item(items))
}

func (t *Draft) witnessAt(s automaton.StateID, lookahead []grammar.SymbolID, items [2]automaton.Item) *Witness {
	longest := lrbase.ItemOf(t.Auto, slices.MaxFunc(t.Auto.States[s].Kernel, func(a, b automaton.Item) int { return t.Auto.Dot(a) - t.Auto.Dot(b) }))
	return &Witness{t.Auto.Grammar.Rules[longest.Rule].RHS[:longest.Dot], lookahead, [2]lrbase.Item{lrbase.ItemOf(t.Auto, items[0]), lrbase.ItemOf(t.Auto, items[1])}}
}

// canonicalWitness traces the conflicts of an LALR(k) draft. One that is hard to
// decide must not hide another that is easy, so each gets a short try first.
func (t *Draft) canonicalWitness(ctx context.Context) (*Witness, error) {
	open := t.Conflicts
	for _, steps := range []int{firstTrySteps, maxTestSteps} {
		var unanswered []lrbase.Conflict
		for _, c := range open {
			tr, answered, err := t.trace(ctx, c, steps)
			switch {
			case err != nil:
				return nil, err
			case !answered:
				unanswered = append(unanswered, c)
			case tr.found != nil:
				_, _, start := tr.trail()
				return t.witnessAt(c.State, tr.found.Least(), tr.starts[start]), nil
			}
		}
		open = unanswered
	}
	return nil, t.store().Err()
}

// trace looks for a path on which two actions of a draft's conflict share a lookahead.
func (t *Draft) trace(ctx context.Context, c lrbase.Conflict, steps int) (tr *tracer, answered bool, err error) {
	found, err := t.Contest(ctx, c)
	if err != nil {
		return nil, false, err
	}
	tr = newTracer(t, found.Shared)
	tr.startPairs(ctx, c)
	answered, err = tr.run(ctx, steps)
	return tr, answered, err
}
