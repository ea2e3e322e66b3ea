// Package samples finds inputs that together use every rule of a grammar.
//
// For each rule that no input uses yet, it writes the shortest sentence around
// the rule, after Purdom 1972. Conflicts and precedence may make the parser
// read that otherwise, so each input is parsed, and counts only for the rules
// that the parser reduces. For a rule that is left, it searches on the table.
package samples

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"lrls/analysis/explain"
	"lrls/analysis/internal/queue"
	"lrls/analysis/lexer"
	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/analysis/sets"
	"lrls/grammar"
)

// The longest sample, in tokens, and the most searches on the table for one rule.
const (
	maxTokens   = 2000
	maxSearches = 24
)

// Sample is an input that the parser accepts.
type Sample struct {
	Tokens []grammar.SymbolID
	// Text is nil without a lexer, or if it cannot be made to give the tokens.
	Text  *lexer.Text
	Rules []grammar.RuleID // those that the parser reduces, ascending
}

// Reason is why no sample uses a rule.
type Reason string

// The reasons.
const (
	Useless      Reason = "useless"       // it is in no sentence
	NeedsError   Reason = "error"         // only a faulty input reaches it
	NeverReduced Reason = "never-reduced" // conflicts or precedence rule it out
	NotFound     Reason = "not-found"
)

// Set is the samples of a grammar, and the rules that they leave out.
type Set struct {
	Samples []Sample
	Unused  map[grammar.RuleID]Reason
}

type finder struct {
	table   *lr.Table
	pair    *lexer.Pair
	samples []Sample
	uses    []int // by rule: how many samples have it
}

// Find returns samples, none of which the others make needless. With a pair,
// which may be nil, it prefers those that have text. It fails with a
// *limit.Error or ctx's error.
func Find(ctx context.Context, table *lr.Table, pair *lexer.Pair) (*Set, error) {
	g := table.Grammar
	f := &finder{table: table, pair: pair, uses: make([]int, len(g.Rules))}
	if pair != nil {
		spelled := make([]bool, g.Terminals)
		for s := range grammar.SymbolID(g.Terminals) {
			spelled[s] = pair.MayReturn(s) || s != g.Error && (s == grammar.End || g.Symbols[s].Origin == grammar.Builtin)
		}
		if err := f.cover(ctx, restricted(g, func(s grammar.SymbolID) bool { return spelled[s] })); err != nil {
			return nil, err
		}
	}
	faultless := restricted(g, func(s grammar.SymbolID) bool { return s != g.Error })
	if err := f.cover(ctx, faultless); err != nil {
		return nil, err
	}
	outvoted, cutOff := table.NeverReduced()
	unused := map[grammar.RuleID]Reason{}
	for _, r := range slices.Concat(outvoted, cutOff) {
		unused[r] = NeverReduced
	}
	for i, rule := range g.Rules {
		switch r := grammar.RuleID(i); {
		case rule.LHS == g.Accept():
			delete(unused, r)
		case rule.Useless:
			unused[r] = Useless
		case faultless.Rules[r].Useless:
			unused[r] = NeedsError
		case unused[r] == "" && f.uses[r] == 0:
			unused[r] = NotFound
		}
	}
	f.search(ctx, unused)
	maps.DeleteFunc(unused, func(r grammar.RuleID, _ Reason) bool { return f.uses[r] > 0 })
	return &Set{f.needed(), unused}, ctx.Err()
}

// restricted returns a grammar in which the rules that need other tokens than
// the allowed are useless. The numbers of the rules stay.
func restricted(g *grammar.Grammar, allowed func(grammar.SymbolID) bool) *grammar.Grammar {
	h := *g
	h.Symbols, h.Rules = slices.Clone(g.Symbols), slices.Clone(g.Rules)
	var barred []int
	for i, rule := range h.Rules {
		if slices.ContainsFunc(rule.RHS, func(s grammar.SymbolID) bool { return g.IsTerminal(s) && !allowed(s) }) {
			h.Rules[i].RHS, barred = []grammar.SymbolID{rule.LHS}, append(barred, i) // which derives nothing new
		}
	}
	h.MarkUseless()
	for _, i := range barred {
		h.Rules[i].Useless = true
	}
	return &h
}

// place is where a nonterminal stands in the shortest sentence that has it.
type place struct {
	rule  grammar.RuleID
	index int
}

// places finds the place of each nonterminal, by Dijkstra's algorithm, and
// lists them from the nearest to the farthest.
func places(g *grammar.Grammar, shortest *sets.Shortest, rulesOf [][]grammar.RuleID) ([]place, []grammar.SymbolID) {
	at, costs := make([]place, len(g.Symbols)), slices.Repeat([]sets.Cost{sets.NoCost}, len(g.Symbols))
	var order []grammar.SymbolID
	var ready queue.Queue[grammar.SymbolID]
	costs[g.Accept()] = 0
	ready.Push(0, g.Accept())
	for ready.Len() > 0 {
		symbol, cost := ready.Pop()
		if cost != costs[symbol] {
			continue
		}
		order = append(order, symbol)
		for _, r := range rulesOf[symbol] {
			rhs := g.Rules[r].RHS
			whole := sets.Sum(sets.Sum(cost, sets.NodeCost), shortest.Cost(rhs...))
			for i, s := range rhs {
				if around := max(whole-shortest.Cost(s), cost); !g.IsTerminal(s) && whole != sets.NoCost && around < costs[s] {
					costs[s], at[s] = around, place{r, i}
					ready.Push(around, s)
				}
			}
		}
	}
	return at, order
}

// cover tries the shortest sentence around each useful rule of g that is still
// unused. It starts far from the root, since those sentences use the most.
func (f *finder) cover(ctx context.Context, g *grammar.Grammar) error {
	s, err := sets.New(g)
	if err != nil {
		return err
	}
	rulesOf := make([][]grammar.RuleID, len(g.Symbols))
	for r, rule := range g.Rules {
		if !rule.Useless {
			rulesOf[rule.LHS] = append(rulesOf[rule.LHS], grammar.RuleID(r))
		}
	}
	at, order := places(g, s.Shortest(), rulesOf)
	for _, symbol := range slices.Backward(order) {
		for _, r := range rulesOf[symbol] {
			if f.uses[r] > 0 || symbol == g.Accept() || ctx.Err() != nil {
				continue
			}
			form := g.Rules[r].RHS
			for inner := symbol; inner != g.Accept() && len(form) <= maxTokens; inner = g.Rules[at[inner].rule].LHS {
				outer := g.Rules[at[inner].rule].RHS
				form = slices.Concat(outer[:at[inner].index], form, outer[at[inner].index+1:])
			}
			if tokens, whole := s.Shortest().Sentence(form, maxTokens); whole {
				f.try(ctx, tokens, r)
			}
		}
	}
	return ctx.Err()
}

// try keeps an input that the parser accepts by way of a rule.
func (f *finder) try(ctx context.Context, tokens []grammar.SymbolID, r grammar.RuleID) {
	g := f.table.Grammar
	if n := len(tokens); n > 0 && tokens[n-1] == grammar.End {
		tokens = tokens[:n-1]
	}
	tokens = parse.WithEntry(g, tokens)
	trace, err := parse.Drive(ctx, f.table, tokens)
	if err != nil || !trace.Accepted || slices.Contains(tokens, g.Error) {
		return
	}
	rules := slices.Compact(slices.Sorted(slices.Values(trace.Tree.RightParse())))
	if !slices.Contains(rules, r) {
		return
	}
	sample := Sample{Tokens: tokens, Rules: rules}
	if f.pair != nil {
		sample.Text = f.pair.Spell(ctx, tokens)
	}
	f.samples = append(f.samples, sample)
	for _, used := range rules {
		f.uses[used]++
	}
}

// search asks for an example of each reduction by a rule that was not found.
func (f *finder) search(ctx context.Context, unused map[grammar.RuleID]Reason) {
	explainer, searches := explain.New(f.table), map[grammar.RuleID]int{}
	wanted := func(r grammar.RuleID) bool {
		return unused[r] == NotFound && f.uses[r] == 0 && searches[r] < maxSearches
	}
	for s, state := range f.table.Automaton().States {
		if !slices.ContainsFunc(state.Reductions, wanted) || s >= f.table.States() {
			continue
		}
		inState := 0
		for _, cell := range f.table.Row(lr.StateID(s)) {
			action := cell.Actions[0]
			if action.Kind != lr.Reduce || !wanted(action.Rule) || inState >= maxSearches/3 || ctx.Err() != nil {
				continue
			}
			searches[action.Rule]++
			inState++
			if e, _ := explainer.Example(ctx, lr.Conflict{State: lr.StateID(s), Lookahead: cell.Lookahead}, action); e != nil {
				f.try(ctx, e.Tokens, action.Rule)
			}
		}
	}
}

// needed drops each sample whose rules the others have, those without text
// first, and sorts the rest: those with text first, and then by length.
func (f *finder) needed() []Sample {
	var kept []Sample
	for _, sample := range slices.Backward(f.samples) {
		if sample.Text == nil && f.drop(sample) {
			continue
		}
		kept = append(kept, sample)
	}
	// One with text gives way only to others with text.
	clear(f.uses)
	for _, sample := range kept {
		for _, r := range sample.Rules {
			if sample.Text != nil {
				f.uses[r]++
			}
		}
	}
	kept = slices.DeleteFunc(kept, func(sample Sample) bool { return sample.Text != nil && f.drop(sample) })
	rank := func(s Sample) int {
		if s.Text == nil {
			return maxTokens + len(s.Tokens)
		}
		return len(s.Tokens)
	}
	slices.SortFunc(kept, func(a, b Sample) int { return cmp.Or(rank(a)-rank(b), slices.Compare(a.Rules, b.Rules)) })
	return kept
}

// drop reports whether others use all the rules of a sample, and then counts it out.
func (f *finder) drop(sample Sample) bool {
	if slices.ContainsFunc(sample.Rules, func(r grammar.RuleID) bool { return f.uses[r] == 1 }) {
		return false
	}
	for _, r := range sample.Rules {
		f.uses[r]--
	}
	return true
}
