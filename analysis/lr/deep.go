package lr

import (
	"context"
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/stringset"
	"lrls/analysis/internal/tokenset"
	"lrls/analysis/limit"
	"lrls/analysis/sets"
	"lrls/grammar"
)

// maxDeepConflicts bounds the conflicts of a table with K > 1, where one
// ambiguity is a conflict on every string that can follow it.
const maxDeepConflicts = 1_000_000

// deep is a table's lookaheads as strings of K tokens, found when asked for.
type deep struct {
	k     int
	items *automaton.Items
	store *stringset.Store
	sets  *sets.K
	graph *stringGraph // under LALR, once asked for
	known map[entry]*stringset.Set
}

// entry is one action of a state, on the lookaheads with one first token.
type entry struct {
	state StateID
	token grammar.SymbolID
	rule  grammar.RuleID // NoRule for the shift
}

// deepen returns t.deep, and makes it if this is its first use.
func (t *Table) deepen(ctx context.Context) (*deep, error) {
	if t.deep == nil {
		store := stringset.NewStore(t.Grammar.Terminals, t.steps)
		facts, err := t.Sets.ForKIn(ctx, t.Method.K, store)
		if err != nil {
			return nil, err
		}
		t.deep = &deep{k: t.Method.K, items: t.auto.Items, store: store, sets: facts, known: map[entry]*stringset.Set{}}
	}
	return t.deep, nil
}

// rest returns FIRST_k of the symbols after the dot.
func (d *deep) rest(item automaton.Item) *stringset.Set {
	return d.sets.Suffixes(d.items.Rule[item])[d.items.Dot(item)]
}

// stringGraph needs the final numbers of the states.
func (t *Table) stringGraph() *stringGraph {
	if t.deep.graph == nil {
		t.deep.graph = newStringGraph(t.deep, t.auto)
	}
	return t.deep.graph
}

// stringsAfter returns at least the first n tokens of what may follow an item.
func (t *Table) stringsAfter(ctx context.Context, s StateID, item automaton.Item, n int) (*stringset.Set, error) {
	switch t.Method.Kind {
	case SLR:
		return t.deep.sets.FollowUpTo(ctx, t.auto.LHS(item), n)
	case Canonical:
		return t.exact.of(t.auto, s, item), nil
	default:
		return t.stringGraph().lookaheads(ctx, s, item, n)
	}
}

// stringsOf returns the lookaheads of an entry. An item shifts on FIRST_k of
// what follows its dot and then its lookahead.
func (t *Table) stringsOf(ctx context.Context, e entry) (*stringset.Set, error) {
	d, err := t.deepen(ctx)
	if err != nil {
		return nil, err
	}
	set, known := d.known[e]
	if known {
		return set, nil
	}
	if e.rule != grammar.NoRule {
		if set, err = t.stringsAfter(ctx, e.state, t.auto.Complete(e.rule), d.k); err != nil {
			return nil, err
		}
		set = d.store.Prefixed(tokenset.Of(e.token), set.After(e.token))
	} else {
		for item := range t.auto.ItemsBefore(e.state, e.token) {
			after, err := t.stringsAfter(ctx, e.state, item, d.k-1)
			if err != nil {
				return nil, err
			}
			set = d.store.Union(set, d.store.Concat(d.rest(item), after, d.k))
		}
	}
	if d.store.Spend(12); d.store.Err() != nil {
		return nil, d.store.Err()
	}
	d.known[e] = set
	return set, nil
}

// contest is a conflict on a first token, with K tokens in view.
type contest struct {
	Conflict
	actions []Action
	strings []*stringset.Set // by action
	shared  *stringset.Set   // by two or more of them
}

func (t *Table) contestOf(ctx context.Context, c Conflict) (contest, error) {
	found := contest{Conflict: c, actions: c.Actions()}
	var earlier *stringset.Set
	for _, action := range found.actions {
		own, err := t.stringsOf(ctx, entry{c.State, c.Lookahead[0], action.Rule})
		if err != nil {
			return contest{}, err
		}
		store := t.deep.store
		found.strings = append(found.strings, own)
		found.shared, earlier = store.Union(found.shared, store.Intersect(earlier, own)), store.Union(earlier, own)
	}
	return found, t.deep.store.Err()
}

// on returns the actions of a contest on one lookahead.
func (c *contest) on(lookahead []grammar.SymbolID) Conflict {
	narrowed := Conflict{State: c.State, Lookahead: lookahead, Shift: c.Shift && c.strings[0].Begins(lookahead), Reduces: c.Reduces}
	byRule := c.strings[len(c.strings)-len(c.Reduces):]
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

// contests looks further at each conflict of a draft, and counts those that the
// finished table has.
func (t *Table) contests(ctx context.Context) (contests []contest, conflicts int, err error) {
	if _, err := t.deepen(ctx); err != nil {
		return nil, 0, err
	}
	for _, c := range t.Conflicts {
		found, err := t.contestOf(ctx, c)
		if err != nil {
			return nil, 0, err
		}
		if found.shared.Len() > t.roomFor(maxDeepConflicts)-conflicts {
			return nil, 0, &limit.Error{What: t.Method.String() + " conflicts", Max: t.roomFor(maxDeepConflicts)}
		}
		contests, conflicts = append(contests, found), conflicts+found.shared.Len()
	}
	return contests, conflicts, nil
}

// deepenConflicts replaces the conflicts of a draft by those on K tokens.
func (t *Table) deepenConflicts(ctx context.Context) error {
	contests, count, err := t.contests(ctx)
	if err != nil {
		return err
	}
	t.Conflicts = slices.Grow([]Conflict(nil), count)
	for _, c := range contests {
		for lookahead := range c.shared.All() {
			t.Conflicts = append(t.Conflicts, c.on(lookahead))
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}
