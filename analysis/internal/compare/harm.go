package compare

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"lrls/analysis/lr"
	"lrls/grammar"
)

// Harmful returns, for each of some planned outcomes that would cost an input,
// that input. It costs one if the parser accepts it and the settled one would
// not, or if it would leave the language.
func (p *Parser) Harmful(ctx context.Context, outcomes map[Pair]lr.Outcome, effort Effort) map[Pair][]grammar.SymbolID {
	settled, harmful := p.Settled(outcomes), map[Pair][]grammar.SymbolID{}
	judge := func(input []grammar.SymbolID) bool {
		pair, harms := p.blameOutcome(settled, input)
		if known, ok := harmful[pair]; harms && (!ok || len(input) < len(known)) {
			harmful[pair] = input
		}
		return harms
	}
	type removal struct {
		at     Cell
		action lr.Action
		pair   Pair
	}
	var removals []removal
	var rules []grammar.RuleID
	for _, c := range p.table.Conflicts {
		for _, r := range c.Reduces {
			if !c.Shift || len(c.Lookahead) == 0 {
				break
			}
			pair := Pair{r, c.Lookahead[0]}
			if outcome, ok := outcomes[pair]; ok {
				action, _ := removedBy(lr.Decision{Rule: r, Outcome: outcome})
				removals = append(removals, removal{Cell{c.State, pair.Token}, action, pair})
				rules = append(rules, r)
			}
		}
	}
	w := newWalk(settled, judge)
	for _, r := range removals {
		if _, known := harmful[r.pair]; !known && p.table.Method.K == 1 && ctx.Err() == nil {
			w.search(ctx, r.at, r.action, effort.share(len(removals)))
		}
	}
	for input := range p.samples(ctx, effort.Samples, rules) {
		judge(input)
	}
	return harmful
}

// blameOutcome reports whether settling costs an input, and which outcome is to blame.
func (p *Parser) blameOutcome(settled *Parser, input []grammar.SymbolID) (Pair, bool) {
	if settled.Parses(input) {
		return Pair{}, false
	}
	if !p.Parses(input) && (slices.Contains(input, p.g.Error) || !p.Holds(input) || settled.Holds(input)) {
		return Pair{}, false
	}
	whole := closed(input)
	rejected := settled.run(whole, p.actions)
	planned := func(f fork) (Pair, bool) {
		for _, action := range p.actions(f.stack[len(f.stack)-1], whole[f.position:]) {
			pair := Pair{action.Rule, whole[f.position]}
			if _, ok := settled.settled[pair]; ok {
				return pair, true
			}
		}
		return Pair{}, false
	}
	rejected.forks = slices.DeleteFunc(rejected.forks, func(f fork) bool {
		_, ok := planned(f)
		return !ok
	})
	if at, _, ok := p.lastRescue(p.actions, rejected, whole); ok {
		return planned(at)
	}
	// The outcome is on a way that the settled parser does not take by default.
	// Put the outcomes back one by one, until the input is in the language again.
	fewer := maps.Clone(settled.settled)
	for _, pair := range SortedPairs(fewer) {
		if slices.Contains(whole, pair.Token) {
			delete(fewer, pair)
			if p.Settled(fewer).Holds(input) {
				return pair, true
			}
		}
	}
	return Pair{}, false
}

// SortedPairs returns the keys of a map by rule, and then by token.
func SortedPairs[V any](m map[Pair]V) []Pair {
	return slices.SortedFunc(maps.Keys(m), func(a, b Pair) int {
		return cmp.Or(cmp.Compare(a.Rule, b.Rule), cmp.Compare(a.Token, b.Token))
	})
}
