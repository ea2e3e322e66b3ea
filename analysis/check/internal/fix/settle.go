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
	decisions := t.set.Table.Decisions
	c, _ := f.clashAt(f.lead.Conflict)
	at := slices.IndexFunc(decisions, func(d lr.Decision) bool { return d.Rule == c.rule && d.Token == t.set.Translate(f.g, c.token) })
	if at < 0 || !f.keepsDecisions(t) {
		return 0, false
	}
	if decisions[at].Outcome == lr.ReduceWins {
		side = 1
	}
	for _, i := range t.removed {
		if proof := f.Proofs[i]; proof != nil {
			if !f.stillParses(t, proof.Examples[:]...) {
				return 0, false
			}
			continue
		}
		c, err := f.Case(f.ctx, i)
		if err != nil || f.Remedies[i] != nil && f.Remedies[i].Found {
			return 0, false
		}
		for _, e := range c.Evidence {
			if e.Example == nil || !f.stillParses(t, e.Example) {
				return 0, false
			}
		}
	}
	return side, true
}

// keepsDecisions reports whether all that precedence settled before is settled the same way.
func (f *finder) keepsDecisions(t *trial) bool {
	type pair struct {
		rule  grammar.RuleID
		token grammar.SymbolID
	}
	now := map[pair]lr.Outcome{}
	for _, d := range t.set.Table.Decisions {
		now[pair{d.Rule, d.Token}] = d.Outcome
	}
	return !slices.ContainsFunc(f.Set.Table.Decisions, func(d lr.Decision) bool {
		outcome, decided := now[pair{d.Rule, t.set.Translate(f.g, d.Token)}]
		return decided && outcome != d.Outcome
	})
}

// stillParses reports whether the parser takes one of some examples of the
// same input, by its own tree or by another.
func (f *finder) stillParses(t *trial, examples ...*explain.Example) bool {
	for _, e := range examples {
		if _, ok := t.set.Replay(f.g, e); ok {
			return true
		}
	}
	tokens := slices.Clone(examples[0].Tokens)
	for i, token := range tokens {
		tokens[i] = t.set.Translate(f.g, token)
	}
	trace, err := parse.Run(f.ctx, t.set.Table, tokens)
	return err == nil && trace.Accepted
}
