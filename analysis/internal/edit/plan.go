package edit

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"lrls/analysis/limit"
	"lrls/grammar"
)

// MaxSymbols is a budget for a whole change. Inlining and removing ε-rules can
// multiply alternatives without end.
const MaxSymbols = 200_000

// Plan is a change to a file, in terms of alternatives.
type Plan struct {
	*Source
	ctx           context.Context
	budget, spent int
	style         func() *style

	// replaced maps written alternatives to those that take their place, if any.
	replaced map[grammar.RuleID][]Alternative
	Added    []*Definition
	deleted  map[grammar.SymbolID]bool
	names    map[string]bool // those of added
	dropped  map[int]bool    // the offsets of the actions that may go
	NewStart string          // the name of an added nonterminal that becomes the start symbol
	// declareStart says that the order of the rules would no longer choose the start symbol.
	declareStart bool
}

// Definition is a new nonterminal.
type Definition struct {
	// Use is the item that stands for it. With a Type, it gets a %type line.
	Use          Item
	Alternatives []Alternative
	// It is laid out like the group of a rule, and put next to it.
	Near grammar.RuleID
}

// NewPlan returns a plan that changes nothing yet. It may read and write a
// budget of symbols, and fails with a [*limit.Error] beyond that.
func (src *Source) NewPlan(ctx context.Context, budget int) *Plan {
	return &Plan{
		Source: src, ctx: ctx, budget: budget, style: sync.OnceValue(src.findStyle),
		replaced: map[grammar.RuleID][]Alternative{}, deleted: map[grammar.SymbolID]bool{}, names: map[string]bool{}, dropped: map[int]bool{},
	}
}

// Spend accounts for an alternative that was read or made.
func (p *Plan) Spend(a Alternative) error {
	p.spent += len(a.Items) + 1
	if p.spent > p.budget {
		return &limit.Error{What: "symbols in the new rules", Max: p.budget}
	}
	return p.ctx.Err()
}

// ReadAll returns all the alternatives of a nonterminal.
func (p *Plan) ReadAll(s grammar.SymbolID) ([]grammar.RuleID, []Alternative, error) {
	if err := p.CheckMentions(s); err != nil {
		return nil, nil, err
	}
	rules := p.RulesOf(s)
	alternatives := make([]Alternative, len(rules))
	for i, r := range rules {
		var err error
		alternatives[i], err = p.Read(r)
		if err != nil {
			return nil, nil, err
		}
	}
	return rules, alternatives, nil
}

// CheckMentions refuses a symbol that is named where no analysis looks.
func (p *Plan) CheckMentions(s grammar.SymbolID) error {
	if !p.Traits.Writing.Conditionals && !p.Traits.Syntax.Constructs {
		return nil
	}
	for _, m := range p.File.Mentions {
		if m.Symbol != s || m.Role != grammar.RoleOther {
			continue
		}
		if _, declared := DirectiveAt(p.File, m.Span); !declared && p.Traits.Writing.Conditionals {
			return fmt.Errorf("%s is also named in text that a conditional leaves out", p.Name(s))
		} else if !declared {
			return fmt.Errorf("%s is also named in an exception", p.Name(s))
		}
	}
	return nil
}

// Replace puts alternatives in the place of a rule. With none it removes the
// rule, and with the rule's own among them it adds the others.
func (p *Plan) Replace(r grammar.RuleID, alternatives ...Alternative) { p.replaced[r] = alternatives }

// Delete removes a nonterminal with its rules and declarations. Its uses must go too.
func (p *Plan) Delete(s grammar.SymbolID) {
	p.ReplaceAll(p.RulesOf(s), nil)
	p.deleted[s] = true
}

// Deletes reports whether a nonterminal goes.
func (p *Plan) Deletes(s grammar.SymbolID) bool { return p.deleted[s] }

// ReplaceAll puts alternatives in the place of the first of some rules, and removes the others.
func (p *Plan) ReplaceAll(rules []grammar.RuleID, alternatives []Alternative) {
	for _, r := range rules {
		p.replaced[r], alternatives = alternatives, nil
	}
}

// Define adds a nonterminal that is named after another, by what it is to it:
// a word such as "tail" or "opt". Without a role, base is the name wanted.
func (p *Plan) Define(base, role string, near grammar.RuleID) *Definition {
	name := p.freshName(base, role)
	d := &Definition{Use: Item{Symbol: grammar.SymbolID(len(p.Grammar.Symbols) + len(p.Added)), Text: name}, Near: near}
	p.Added, p.names[name] = append(p.Added, d), true
	return d
}

// Rules returns the replaced rules in file order.
func (p *Plan) Rules() []grammar.RuleID {
	return slices.SortedFunc(maps.Keys(p.replaced), func(a, b grammar.RuleID) int { return p.File.Rules[a].Extent.Start - p.File.Rules[b].Extent.Start })
}

// alternatives returns all that the plan writes.
func (p *Plan) alternatives() []Alternative {
	var all []Alternative
	for _, r := range p.Rules() {
		all = append(all, p.replaced[r]...)
	}
	for _, d := range p.Added {
		all = append(all, d.Alternatives...)
	}
	return all
}

// Removes reports whether nothing takes the place of an alternative.
func (p *Plan) Removes(r grammar.RuleID) bool {
	alternatives, replaced := p.replaced[r]
	return replaced && len(alternatives) == 0
}

// Explain says what was being done when a substitution failed.
func (p *Plan) Explain(err error, format string, args ...any) error {
	if IsLimit(err) || p.ctx.Err() != nil {
		return err
	}
	return fmt.Errorf("%s: %w", fmt.Sprintf(format, args...), err)
}

// IsLimit reports whether a plan failed because it grew beyond its budget.
func IsLimit(err error) bool { return errors.As(err, new(*limit.Error)) }
