package refactor

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"

	"lrls/analysis/internal/layout"
	"lrls/grammar"
)

const (
	// maxSymbols bounds the symbols that one refactoring reads and writes.
	// Inlining and removing ε-rules can multiply alternatives without end.
	maxSymbols = 200_000
	// previewSymbols is how many are planned just to see if it is disabled.
	previewSymbols = 300
)

var errTooLarge = fmt.Errorf("the new rules would pass the limit of %d symbols (maxSymbols)", maxSymbols)

// plan is a change to a file, in terms of alternatives.
type plan struct {
	*source
	ctx    context.Context
	budget int
	style  func() *style

	// replaced maps written alternatives to those that take their place, if any.
	replaced map[grammar.RuleID][]alternative
	added    []*definition
	deleted  map[grammar.SymbolID]bool
	names    map[string]bool // those of added
	newStart string
	// declareStart says that the order of the rules would no longer choose the start symbol.
	declareStart bool
}

// definition is a new nonterminal.
type definition struct {
	symbol       item
	alternatives []alternative
	// It is laid out like the group of a rule, and put next to it.
	near grammar.RuleID
}

// try plans a change, and checks what all refactorings must keep to.
func (src *source) try(ctx context.Context, budget int, planner func(*plan) error) (*plan, error) {
	p := &plan{
		source: src, ctx: ctx, budget: budget, style: sync.OnceValue(src.findStyle),
		replaced: map[grammar.RuleID][]alternative{}, deleted: map[grammar.SymbolID]bool{}, names: map[string]bool{},
	}
	if err := planner(p); err != nil {
		return nil, err
	}
	for _, check := range []func() error{p.checkCodeIsKept, p.checkStackIsKept, p.checkTypes, p.checkMidRules, p.checkDeletions} {
		if err := check(); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// spend accounts for an alternative that was read or made.
func (p *plan) spend(a alternative) error {
	if p.budget -= len(a.items) + 1; p.budget < 0 {
		return errTooLarge
	}
	return p.ctx.Err()
}

func (p *plan) read(r grammar.RuleID) (alternative, error) {
	a, err := p.source.read(r)
	if err != nil {
		return a, err
	}
	return a, p.spend(a)
}

// readAll returns all the alternatives of a nonterminal.
func (p *plan) readAll(s grammar.SymbolID) ([]grammar.RuleID, []alternative, error) {
	if err := p.checkMentions(s); err != nil {
		return nil, nil, err
	}
	rules := p.rulesOf(s)
	alternatives := make([]alternative, len(rules))
	for i, r := range rules {
		var err error
		if alternatives[i], err = p.read(r); err != nil {
			return nil, nil, err
		}
	}
	return rules, alternatives, nil
}

// checkMentions refuses a symbol that is named where no analysis looks.
func (p *plan) checkMentions(s grammar.SymbolID) error {
	if !p.isLemon() && p.f.Dialect != grammar.EBNF {
		return nil
	}
	for _, m := range p.f.Mentions {
		if m.Symbol != s || m.Role != grammar.RoleOther {
			continue
		}
		if _, declared := layout.DirectiveAt(p.f, m.Span); !declared && p.isLemon() {
			return fmt.Errorf("%s is also named in text that a conditional leaves out", p.name(s))
		} else if !declared {
			return fmt.Errorf("%s is also named in an exception", p.name(s))
		}
	}
	return nil
}

// replaceAll puts alternatives in the place of the first of some rules, and removes the others.
func (p *plan) replaceAll(rules []grammar.RuleID, alternatives []alternative) {
	for _, r := range rules {
		p.replaced[r], alternatives = alternatives, nil
	}
}

// define adds a nonterminal that is named after another, by what it is to it.
func (p *plan) define(base, role string, near grammar.RuleID) *definition {
	name := p.freshName(base, role)
	d := &definition{symbol: item{symbol: grammar.SymbolID(len(p.g.Symbols) + len(p.added)), text: name}, near: near}
	p.added, p.names[name] = append(p.added, d), true
	return d
}

// rules returns the replaced rules in file order.
func (p *plan) rules() []grammar.RuleID {
	return slices.SortedFunc(maps.Keys(p.replaced), func(a, b grammar.RuleID) int { return p.f.Rules[a].Extent.Start - p.f.Rules[b].Extent.Start })
}

// alternatives returns all that the plan writes.
func (p *plan) alternatives() []alternative {
	var all []alternative
	for _, r := range p.rules() {
		all = append(all, p.replaced[r]...)
	}
	for _, d := range p.added {
		all = append(all, d.alternatives...)
	}
	return all
}

// removes reports whether nothing takes the place of an alternative.
func (p *plan) removes(r grammar.RuleID) bool {
	alternatives, replaced := p.replaced[r]
	return replaced && len(alternatives) == 0
}
