package compare

import (
	"context"
	"iter"
	"slices"
	"strings"

	"lrls/analysis/lr"
	"lrls/grammar"
)

// meetingsPerCell is how many inputs with two trees are tried for one cell.
const meetingsPerCell = 8

// Trial is one input, run on the parsers of two versions of a grammar.
type Trial struct {
	// Input is in the symbols of Grammar, which is either version.
	Input    []grammar.SymbolID
	Grammar  *grammar.Grammar
	Old, New Result
}

// Result is what one version made of an input.
type Result struct {
	Parses, Holds bool
	Phrases       []Phrase // if it parses
}

// Trials yields the inputs on which two versions are most likely to differ:
// those that use a rule, a conflict or a decision of precedence that only one has.
func Trials(ctx context.Context, before, after *Parser, effort Effort) iter.Seq[Trial] {
	return func(yield func(Trial) bool) {
		ctx, stop := context.WithCancel(ctx)
		defer stop()
		half := Effort{effort.Steps / 2, effort.Samples / 2}
		for _, sides := range [][2]*Parser{{before, after}, {after, before}} {
			own, other := sides[0], sides[1]
			tokens := translation(own.g, other.g)
			own.probe(ctx, other, half, func(input []grammar.SymbolID) {
				if ctx.Err() != nil {
					return
				}
				t := Trial{input, own.g, own.result(input), other.result(translated(input, tokens))}
				if own == after {
					t.Old, t.New = t.New, t.Old
				}
				if !yield(t) {
					stop()
				}
			})
		}
	}
}

func (p *Parser) result(input []grammar.SymbolID) Result {
	if slices.Contains(input, grammar.NoSymbol) {
		return Result{}
	}
	if r := p.run(closed(input), nil); r.accepted {
		return Result{true, true, r.phrases}
	}
	return Result{Holds: len(p.table.Conflicts) > 0 && p.anyWay(p.actions, []lr.StateID{0}, closed(input))}
}

// translation maps the tokens of one grammar to those of another with the same name or alias.
func translation(from, to *grammar.Grammar) []grammar.SymbolID {
	ids := map[string]grammar.SymbolID{}
	for id, token := range to.Symbols[:to.Terminals] {
		ids[token.Name] = grammar.SymbolID(id)
		if token.Alias != "" {
			ids[token.Alias] = grammar.SymbolID(id)
		}
	}
	tokens := make([]grammar.SymbolID, from.Terminals)
	for i, token := range from.Symbols[:from.Terminals] {
		id, ok := ids[token.Name]
		if !ok {
			id, ok = ids[token.Alias]
		}
		if !ok {
			id = grammar.NoSymbol
		}
		tokens[i] = id
	}
	return tokens
}

func translated(input, tokens []grammar.SymbolID) []grammar.SymbolID {
	result := make([]grammar.SymbolID, len(input))
	for i, token := range input {
		result[i] = tokens[token]
	}
	return result
}

// contest is a cell with an action that the parser does not take there.
type contest struct {
	at     Cell
	action lr.Action
	rule   grammar.RuleID
	key    contestKey
}

// contestKey is a contest by names, to be found again in another version.
type contestKey struct {
	rule, token string
	outcome     lr.Outcome
	open        bool
}

// RuleKeys spells each rule. The N of a mid-rule action's $@N changes with any before it.
func RuleKeys(g *grammar.Grammar) []string {
	keys := make([]string, len(g.Rules))
	var key strings.Builder
	add := func(s grammar.SymbolID) {
		if g.Symbols[s].Origin != grammar.MidRule {
			key.WriteString(g.Symbols[s].Name)
		}
		key.WriteByte(0)
	}
	for r, rule := range g.Rules {
		key.Reset()
		add(rule.LHS)
		for _, s := range rule.RHS {
			add(s)
		}
		keys[r] = key.String()
	}
	return keys
}

func (p *Parser) contests(rules []string) []contest {
	var all []contest
	for _, c := range p.table.Conflicts {
		if len(c.Lookahead) == 0 {
			continue
		}
		for _, action := range c.Actions()[1:] {
			key := contestKey{rule: rules[action.Rule], token: p.g.Symbols[c.Lookahead[0]].Name, open: true}
			all = append(all, contest{Cell{c.State, c.Lookahead[0]}, action, action.Rule, key})
		}
	}
	for _, d := range p.table.Decisions {
		action, _ := removedBy(d)
		key := contestKey{rule: rules[d.Rule], token: p.g.Symbols[d.Token].Name, outcome: d.Outcome}
		all = append(all, contest{Cell{d.State, d.Token}, action, d.Rule, key})
	}
	return all
}

// probe proposes inputs for what a parser has and another lacks.
func (p *Parser) probe(ctx context.Context, other *Parser, effort Effort, try func([]grammar.SymbolID)) {
	ownRules, otherRules := RuleKeys(p.g), RuleKeys(other.g)
	shared := map[contestKey]bool{}
	for _, c := range other.contests(otherRules) {
		shared[c.key] = true
	}
	own := slices.DeleteFunc(p.contests(ownRules), func(c contest) bool { return shared[c.key] })

	w := newWalk(p, func(input []grammar.SymbolID) bool {
		try(input)
		return false
	})
	var near []grammar.RuleID
	for _, c := range own {
		near = append(near, c.rule)
		if p.table.Method.K == 1 && ctx.Err() == nil {
			w.meetings = meetingsPerCell
			w.search(ctx, c.at, c.action, effort.share(len(own)))
		}
	}
	slices.Sort(near)
	near = slices.Compact(near)
	count := map[string]int{}
	for r, key := range otherRules {
		if !other.g.Rules[r].Useless {
			count[key]++
		}
	}
	for r, key := range ownRules {
		count[key]--
		if count[key] < 0 {
			near = append(near, grammar.RuleID(r))
		}
	}
	for input := range p.samples(ctx, effort.Samples, near) {
		try(input)
	}
}

// Crossing returns a phrase of each result such that the two overlap and neither
// holds the other. Then the versions group the input differently.
func (t Trial) Crossing() (before, after Phrase, ok bool) {
	for _, a := range t.Old.Phrases {
		for _, b := range t.New.Phrases {
			if a.From < b.From && b.From < a.To && a.To < b.To || b.From < a.From && a.From < b.To && b.To < a.To {
				return a, b, true
			}
		}
	}
	return Phrase{}, Phrase{}, false
}

// Recovers reports whether the input has the error token, and so stands for a recovery.
func (t Trial) Recovers() bool { return slices.Contains(t.Input, t.Grammar.Error) }
