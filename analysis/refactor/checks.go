package refactor

import (
	"errors"
	"fmt"
	"slices"

	"lrls/analysis/internal/layout"
	"lrls/grammar"
)

// checkCodeIsKept refuses to lose any action that does more than pass a value on.
func (p *plan) checkCodeIsKept() error {
	kept := map[int]bool{}
	for _, a := range p.alternatives() {
		for _, c := range a.actions() {
			for _, origin := range c.origins {
				kept[origin] = true
			}
		}
	}
	for _, r := range p.rules() {
		written, rule := &p.f.Rules[r], &p.g.Rules[r]
		for _, region := range layout.Regions(p.f, p.slot(r)) {
			if region.Kind != grammar.Code || kept[region.Span.Start] {
				continue
			}
			if region.Span != written.Action || p.readAction(written, rule.LHS, rule.RHS).passed() == 0 {
				return fmt.Errorf("the action of %s would be lost", p.ruleName(r))
			}
		}
	}
	return nil
}

func (p *plan) checkStackIsKept() error {
	if !layout.IsYacc(p.f) {
		return nil
	}
	for _, a := range p.alternatives() {
		for _, it := range a.items {
			if err := p.checkStandsAlone(it.symbol); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkTypes refuses to write "$$ = $2" for a symbol without a type, in a file
// where the generator wants one.
func (p *plan) checkTypes() error {
	for _, a := range p.alternatives() {
		for _, c := range a.actions() {
			if c.isDefault() && c == a.action || !layout.IsYacc(p.f) || !c.refers(func(r ref) bool { return r.typ == "" && !r.location }) {
				continue
			}
			if p.language().hasUnion || slices.ContainsFunc(p.f.Symbols, func(s grammar.SymbolSource) bool { return s.Type != "" }) {
				return errors.New("a value would have to be passed on, but its symbol has no %type")
			}
			return nil
		}
	}
	return nil
}

// checkMidRules refuses what goyacc misreads: to it an action is in mid-rule
// only if a symbol comes next.
func (p *plan) checkMidRules() error {
	if p.f.Dialect != grammar.Goyacc {
		return nil
	}
	for _, a := range p.alternatives() {
		for i, it := range a.items {
			if it.action != nil && (i+1 == len(a.items) || a.items[i+1].action != nil) {
				return errors.New("two actions would follow each other, which goyacc does not allow")
			}
		}
	}
	return nil
}

// checkStandsAlone refuses a symbol whose actions depend on what precedes it.
func (p *plan) checkStandsAlone(s grammar.SymbolID) error {
	if int(s) >= p.g.Terminals && int(s) < len(p.g.Symbols) && p.looksBelow()[s] {
		return fmt.Errorf("an action under %s reads the symbols before it, with $0 or $-1, and those could change", p.name(s))
	}
	return nil
}

func (p *plan) isDeleted(s grammar.SymbolID) bool { return p.deleted[s] }

func (p *plan) checkDeletions() error {
	checked := map[grammar.SymbolID]bool{}
	for _, r := range p.rules() {
		lhs := p.g.Rules[r].LHS
		if checked[lhs] || p.deleted[lhs] || !p.removes(r) {
			continue
		}
		if checked[lhs] = true; !slices.ContainsFunc(p.rulesOf(lhs), func(r grammar.RuleID) bool { return !p.removes(r) }) {
			return fmt.Errorf("%s derives no sentence, and would be left without rules", p.name(lhs))
		}
	}
	if len(p.deleted) == 0 {
		return nil
	}
	if _, ok := layout.SymbolSpans(p.f, p.f.Mentions, p.isDeleted); !ok {
		return errors.New("a nonterminal that would go has a declaration with code of its own, such as %destructor")
	}
	return nil
}
