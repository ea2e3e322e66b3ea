package fix

import (
	"slices"

	"lrls/analysis/explain"
	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/grammar"
)

// settles reports whether a change of precedence does no more than choose
// between the trees of ambiguous inputs, and which side of the shown proof it
// chooses. Elsewhere precedence would silence a conflict by rejecting valid input.
func (f *finder) settles(t *trial) (side int, safe bool) {
	r := newReplayer(f.g, t.set.Table)
	c, _ := f.clashAt(f.lead.Conflict)
	at := slices.IndexFunc(r.table.Decisions, func(d lr.Decision) bool { return d.Rule == c.rule && d.Token == r.symbols[c.token] })
	if at < 0 || !f.keepsDecisions(r) {
		return 0, false
	}
	if r.table.Decisions[at].Outcome == lr.ReduceWins {
		side = 1
	}
	for _, i := range t.removed {
		if proof := f.Proofs[i]; proof != nil {
			if !slices.ContainsFunc(proof.Examples[:], r.follows) && !f.accepts(r, proof.Examples[0]) {
				return 0, false
			}
			continue
		}
		c, err := f.Case(f.ctx, i)
		if err != nil || f.Remedies[i] != nil && f.Remedies[i].Found {
			return 0, false
		}
		for _, e := range c.Evidence {
			if e.Example == nil || !r.follows(e.Example) && !f.accepts(r, e.Example) {
				return 0, false
			}
		}
	}
	return side, true
}

// keepsDecisions reports whether all that precedence settled before is settled the same way.
func (f *finder) keepsDecisions(r *replayer) bool {
	type pair struct {
		rule  grammar.RuleID
		token grammar.SymbolID
	}
	now := map[pair]lr.Outcome{}
	for _, d := range r.table.Decisions {
		now[pair{d.Rule, d.Token}] = d.Outcome
	}
	return !slices.ContainsFunc(f.Set.Table.Decisions, func(d lr.Decision) bool {
		outcome, decided := now[pair{d.Rule, r.symbols[d.Token]}]
		return decided && outcome != d.Outcome
	})
}

func (f *finder) accepts(r *replayer, e *explain.Example) bool {
	trace, err := parse.Run(f.ctx, r.table, r.tokens(e))
	return err == nil && trace.Accepted
}

// replayer runs examples on the table of a grammar that has the same rules,
// but whose tokens may have other numbers.
type replayer struct {
	table   *lr.Table
	symbols []grammar.SymbolID
}

func newReplayer(old *grammar.Grammar, table *lr.Table) *replayer {
	ids := map[string]grammar.SymbolID{}
	for id, s := range table.Grammar.Symbols {
		ids[s.Name] = grammar.SymbolID(id)
	}
	r := &replayer{table, make([]grammar.SymbolID, len(old.Symbols))}
	for id, s := range old.Symbols {
		r.symbols[id] = ids[s.Name]
	}
	return r
}

func (r *replayer) tokens(e *explain.Example) []grammar.SymbolID {
	tokens := make([]grammar.SymbolID, len(e.Tokens))
	for i, token := range e.Tokens {
		tokens[i] = r.symbols[token]
	}
	return tokens
}

// follows reports whether the table allows every step of an example's tree,
// whose size the search for examples limits.
func (r *replayer) follows(e *explain.Example) bool {
	rest := append(r.tokens(e), grammar.End)
	var walk func(t *parse.Tree, from lr.StateID) bool
	walk = func(t *parse.Tree, from lr.StateID) bool {
		state := from
		for _, child := range t.Children {
			if !walk(child, state) {
				return false
			}
			if state = r.table.Goto(state, r.symbols[child.Symbol]); state == lr.NoState {
				return false
			}
		}
		if r.symbols[t.Symbol] == r.table.Grammar.Accept() {
			return true
		}
		actions := r.table.Actions(state, rest)
		if t.Rule == grammar.NoRule {
			rest = rest[1:]
		}
		return slices.ContainsFunc(actions, func(a lr.Action) bool { return a.Rule == t.Rule }) && actions[0].Kind != lr.Reject
	}
	return walk(e.Tree, 0)
}
