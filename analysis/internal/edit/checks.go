package edit

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"lrls/grammar"
)

// Check returns the reason why a plan cannot be written, if one shows without
// writing it. It is cheap. That the language stays the same is the caller's care.
func (p *Plan) Check() error {
	if reason := p.Traits.Writing.Declined; reason != "" {
		return errors.New(reason)
	}
	return cmp.Or(p.checkCodeIsKept(), p.checkCopies(), p.checkStackIsKept(), p.checkTypes(), p.checkMidRules(), p.checkDeletions())
}

// checkCodeIsKept refuses to lose any action that does more than pass a value on.
func (p *Plan) checkCodeIsKept() error {
	kept := maps.Clone(p.dropped)
	for _, a := range p.alternatives() {
		for _, c := range a.Actions() {
			for _, origin := range c.origins {
				kept[origin] = true
			}
		}
	}
	for _, r := range p.Rules() {
		written, rule := &p.File.Rules[r], &p.Grammar.Rules[r]
		for _, region := range Regions(p.File, p.Slot(r)) {
			if region.Kind != grammar.Code || kept[region.Span.Start] {
				continue
			}
			if region.Span != written.Action || p.readAction(written, rule.LHS, rule.RHS).Passed() == 0 {
				return fmt.Errorf("the action of %s would be lost", p.RuleName(r))
			}
		}
	}
	return nil
}

// checkCopies refuses to write an action twice that must exist once.
func (p *Plan) checkCopies() error {
	copies := map[int]int{}
	for _, a := range p.alternatives() {
		for _, c := range a.Actions() {
			for _, origin := range c.origins {
				copies[origin]++
				if (copies[origin] > 1 || !p.takesAway(origin)) && p.isUnique(c) {
					return errors.New("an action with a label or a static variable would be copied")
				}
			}
		}
	}
	return nil
}

// takesAway reports whether the plan rewrites the rule in which an offset lies.
func (p *Plan) takesAway(offset int) bool {
	return slices.ContainsFunc(p.Rules(), func(r grammar.RuleID) bool { return p.Slot(r).Touches(offset) })
}

func (p *Plan) checkStackIsKept() error {
	for _, a := range p.alternatives() {
		for _, it := range a.Items {
			if err := p.CheckStandsAlone(it.Symbol); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkTypes refuses to write "$$ = $2" for a symbol without a type, in a file
// where the generator wants one.
func (p *Plan) checkTypes() error {
	for _, a := range p.alternatives() {
		for _, c := range a.Actions() {
			if c.isDefault() && c == a.Action || !p.Traits.Values.Result || !c.Refers(func(r Ref) bool { return r.Type == "" && !r.Location }) {
				continue
			}
			if p.Language().hasUnion || slices.ContainsFunc(p.File.Symbols, func(s grammar.SymbolSource) bool { return s.Type != "" }) {
				return errors.New("a value would have to be passed on, but its symbol has no %type")
			}
			return nil
		}
	}
	return nil
}

// checkMidRules refuses a mid-rule action that the generator would take for a final one.
func (p *Plan) checkMidRules() error {
	if !p.Traits.Actions.MidRuleNeedsSymbol {
		return nil
	}
	for _, a := range p.alternatives() {
		for i, it := range a.Items {
			if it.Action != nil && (i+1 == len(a.Items) || a.Items[i+1].Action != nil) {
				return fmt.Errorf("two actions would follow each other, which %s does not allow", p.Traits.Generator)
			}
		}
	}
	return nil
}

// CheckStandsAlone refuses a symbol whose actions depend on what precedes it.
func (p *Plan) CheckStandsAlone(s grammar.SymbolID) error {
	if int(s) >= p.Grammar.Terminals && int(s) < len(p.Grammar.Symbols) && p.looksBelow()[s] {
		return fmt.Errorf("an action under %s reads the symbols before it, with $0 or $-1, and those could change", p.Name(s))
	}
	return nil
}

func (p *Plan) checkDeletions() error {
	checked := map[grammar.SymbolID]bool{}
	for _, r := range p.Rules() {
		lhs := p.Grammar.Rules[r].LHS
		if checked[lhs] || p.deleted[lhs] || !p.Removes(r) {
			continue
		}
		checked[lhs] = true
		if !slices.ContainsFunc(p.RulesOf(lhs), func(r grammar.RuleID) bool { return !p.Removes(r) }) {
			return fmt.Errorf("%s derives no sentence, and would be left without rules", p.Name(lhs))
		}
	}
	if len(p.deleted) == 0 {
		return nil
	}
	prefix := p.File.Target.SymbolPrefix
	for _, s := range slices.Sorted(maps.Keys(p.deleted)) {
		if prefix != "" && len(p.UsesInCode(prefix, p.Name(s))) > 0 {
			return fmt.Errorf("the code of this file uses %s%s, which would go", prefix, p.Name(s))
		}
	}
	if _, ok := SymbolSpans(p.File, p.File.Mentions, p.Deletes); !ok {
		return errors.New("a nonterminal that would go has a declaration with code of its own, such as %destructor")
	}
	return nil
}
