package lr

import (
	"context"
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/limit"
	"lrls/grammar"
)

const (
	// maxTestSteps bounds the test of one method.
	maxTestSteps = 30_000_000
	// maxTesterSteps bounds the tests of all methods together.
	maxTesterSteps = 90_000_000
	// glanceSteps is what each conflict is given before any is given more.
	glanceSteps = 20_000
)

// Witness is one conflict, told without the number of a state.
type Witness struct {
	Prefix    []grammar.SymbolID // the last symbols that the parser has read
	Lookahead []grammar.SymbolID
	Items     [2]Item // of two competing actions; a shift comes first
}

// Tester decides which methods leave a grammar without conflicts when its
// precedence is set aside. It stops at the first conflict and builds no
// canonical automaton, so it answers where Build would reach a limit.
type Tester struct {
	g     *grammar.Grammar
	last  *Table // LALR(k) and LR(k) are tested on one draft
	spent int    // on the drafts before it
}

// NewTester returns a Tester for g. It is not safe for concurrent use.
func NewTester(g *grammar.Grammar) *Tester {
	bare := *g
	bare.Rules = slices.Clone(g.Rules)
	for r := range bare.Rules {
		bare.Rules[r].Prec = grammar.NoSymbol
	}
	return &Tester{g: &bare}
}

// FindConflict returns a conflict of a method, or nil if it has none. It fails
// as Build does.
func (ts *Tester) FindConflict(ctx context.Context, method Method) (*Witness, error) {
	drafted := method
	if method.Kind == Canonical {
		drafted.Kind = LALR
	}
	if ts.last == nil || ts.last.Method != drafted {
		if ts.last != nil && ts.last.deep != nil {
			ts.spent += ts.last.deep.store.Steps()
		}
		if ts.last = nil; ts.spent > maxTesterSteps {
			return nil, &limit.Error{What: "steps in all tests of classes", Max: maxTesterSteps}
		}
		var err error
		if ts.last, err = draft(ctx, ts.g, drafted, maxTestSteps); err != nil {
			return nil, err
		}
	}
	t := ts.last
	switch {
	case len(t.Conflicts) == 0:
		return nil, nil
	case method.Kind == LR0:
		return t.lr0Witness(t.Conflicts[0]), nil
	case method.Kind == Canonical:
		return t.canonicalWitness(ctx)
	}
	for _, c := range t.Conflicts {
		found, err := t.contestOf(ctx, c)
		if err != nil {
			return nil, err
		}
		if found.shared != nil {
			return t.witnessOf(ctx, found.on(found.shared.Least()))
		}
	}
	return nil, nil
}

func (t *Table) lr0Witness(c Conflict) *Witness {
	for symbol := range t.auto.Transitions(c.State) {
		if t.Grammar.IsTerminal(symbol) {
			return t.newWitness(c, slices.Collect(t.auto.ItemsBefore(c.State, symbol)))
		}
	}
	return t.newWitness(c, nil)
}

func (t *Table) witnessOf(ctx context.Context, c Conflict) (*Witness, error) {
	for item := range t.auto.ItemsBefore(c.State, c.Lookahead[0]) {
		after, err := t.stringsAfter(ctx, c.State, item, t.Method.K-1)
		if err != nil {
			return nil, err
		}
		if t.deep.store.Concat(t.deep.rest(item), after, t.Method.K).Begins(c.Lookahead) {
			return t.newWitness(c, []automaton.Item{item}), nil
		}
	}
	if err := t.deep.store.Err(); err != nil {
		return nil, err
	}
	return t.newWitness(c, nil), nil
}

// newWitness takes the first of the items that shift, if any, and then reductions.
func (t *Table) newWitness(c Conflict, shifting []automaton.Item) *Witness {
	items := slices.Clone(shifting[:min(1, len(shifting))])
	for _, r := range c.Reduces {
		items = append(items, t.auto.Complete(r))
	}
	return t.witnessAt(c.State, c.Lookahead, [2]automaton.Item(items))
}

func (t *Table) witnessAt(s StateID, lookahead []grammar.SymbolID, items [2]automaton.Item) *Witness {
	longest := t.spell(slices.MaxFunc(t.auto.States[s].Kernel, func(a, b automaton.Item) int { return t.auto.Dot(a) - t.auto.Dot(b) }))
	return &Witness{t.Grammar.Rules[longest.Rule].RHS[:longest.Dot], lookahead, [2]Item{t.spell(items[0]), t.spell(items[1])}}
}

// canonicalWitness traces the conflicts of an LALR(k) draft. One that is hard to
// decide must not hide another that is easy, so each gets a glance first.
func (t *Table) canonicalWitness(ctx context.Context) (*Witness, error) {
	open := t.Conflicts
	for _, steps := range []int{glanceSteps, maxTestSteps} {
		var unanswered []Conflict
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
	return nil, t.deep.store.Err()
}

// trace looks for a path on which two actions of a draft's conflict share a lookahead.
func (t *Table) trace(ctx context.Context, c Conflict, steps int) (tr *tracer, answered bool, err error) {
	found, err := t.contestOf(ctx, c)
	if err != nil {
		return nil, false, err
	}
	tr = newTracer(t, found.shared)
	tr.startPairs(ctx, c)
	answered, err = tr.run(ctx, steps)
	return tr, answered, err
}
