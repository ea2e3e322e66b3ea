package lr

import (
	"context"
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/lrbase"
	"lrls/analysis/internal/stringset"
	"lrls/analysis/internal/tokenset"
	"lrls/analysis/limit"
	"lrls/analysis/sets"
	"lrls/grammar"
)

// maxConflictsK bounds the conflicts of a table with K > 1, where one
// ambiguity is a conflict on every string that can follow it.
const maxConflictsK = 1_000_000

// kSets is a table's lookaheads as strings of K tokens, found when asked for.
type kSets struct {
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

// stringSets returns t.kSets, and makes it if this is its first use.
func (t *Table) stringSets(ctx context.Context) (*kSets, error) {
	if t.kSets == nil && t.kSetsLimit == nil {
		store := stringset.NewStore(t.Grammar.Terminals, t.steps)
		facts, err := t.Sets.ForKIn(ctx, t.Method.K, store)
		if err != nil {
			if ctx.Err() == nil {
				t.kSetsLimit = err
			}
			return nil, err
		}
		t.kSets = &kSets{k: t.Method.K, items: t.auto.Items, store: store, sets: facts, known: map[entry]*stringset.Set{}}
	}
	return t.kSets, t.kSetsLimit
}

// rest returns FIRST_k of the symbols after the dot.
func (d *kSets) rest(item automaton.Item) *stringset.Set {
	return d.sets.Suffixes(d.items.Rule[item])[d.items.Dot(item)]
}

// stringGraph needs the final numbers of the states.
func (t *Table) stringGraph() *stringGraph {
	if t.kSets.graph == nil {
		t.kSets.graph = newStringGraph(t.kSets, t.auto)
	}
	return t.kSets.graph
}

// stringsAfter returns at least the first n tokens of what may follow an item.
func (t *Table) stringsAfter(ctx context.Context, s StateID, item automaton.Item, n int) (*stringset.Set, error) {
	switch t.Method.Kind {
	case SLR:
		return t.kSets.sets.FollowUpTo(ctx, t.auto.LHS(item), n)
	case Canonical:
		return t.exact.of(t.auto, s, item), nil
	default:
		return t.stringGraph().Solve(ctx, t.stringGraph().Node(s, item), n)
	}
}

// stringsOf returns the lookaheads of an entry. An item shifts on FIRST_k of
// what follows its dot and then its lookahead.
func (t *Table) stringsOf(ctx context.Context, e entry) (*stringset.Set, error) {
	d, err := t.stringSets(ctx)
	if err != nil {
		return nil, err
	}
	set, known := d.known[e]
	if known {
		return set, nil
	}
	if e.rule != grammar.NoRule {
		set, err = t.stringsAfter(ctx, e.state, t.auto.Complete(e.rule), d.k)
		if err != nil {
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
	d.store.Spend(12)
	if d.store.Err() != nil {
		return nil, d.store.Err()
	}
	d.known[e] = set
	return set, nil
}

func (t *Table) contestOf(ctx context.Context, c Conflict) (lrbase.Contest, error) {
	found := lrbase.Contest{Conflict: c}
	var earlier *stringset.Set
	for _, action := range found.Actions() {
		own, err := t.stringsOf(ctx, entry{c.State, c.Lookahead[0], action.Rule})
		if err != nil {
			return lrbase.Contest{}, err
		}
		store := t.kSets.store
		found.Strings = append(found.Strings, own)
		found.Shared, earlier = store.Union(found.Shared, store.Intersect(earlier, own)), store.Union(earlier, own)
	}
	return found, t.kSets.store.Err()
}

// contests looks further at each conflict of a draft, and counts those that the
// finished table has.
func (t *Table) contests(ctx context.Context) (contests []lrbase.Contest, conflicts int, err error) {
	if _, err := t.stringSets(ctx); err != nil {
		return nil, 0, err
	}
	for _, c := range t.Conflicts {
		found, err := t.contestOf(ctx, c)
		if err != nil {
			return nil, 0, err
		}
		if found.Shared.Len() > t.roomFor(maxConflictsK)-conflicts {
			return nil, 0, &limit.Error{What: t.Method.String() + " conflicts", Max: t.roomFor(maxConflictsK)}
		}
		contests, conflicts = append(contests, found), conflicts+found.Shared.Len()
	}
	return contests, conflicts, nil
}

// refineConflicts replaces the conflicts of a draft by those on K tokens.
func (t *Table) refineConflicts(ctx context.Context) error {
	contests, count, err := t.contests(ctx)
	if err != nil {
		return err
	}
	t.Conflicts = slices.Grow([]Conflict(nil), count)
	for _, c := range contests {
		for lookahead := range c.Shared.All() {
			t.Conflicts = append(t.Conflicts, c.On(lookahead))
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}
