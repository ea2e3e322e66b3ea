package refactor

import (
	"errors"
	"fmt"
	"slices"

	"lrls/analysis/internal/layout"
	"lrls/grammar"
)

// uselessIn returns the alternatives of a group that are part of no sentence.
// In EBNF that must hold of every rule that one is written out as.
func (src *source) uselessIn(group int) []grammar.RuleID {
	var useless []grammar.RuleID
	rules := src.f.Groups[group].Rules
	for i := 0; i < len(rules); {
		first, all := rules[i], true
		for ; i < len(rules) && src.f.Rules[rules[i]].Extent == src.f.Rules[first].Extent; i++ {
			all = all && src.g.Rules[rules[i]].Useless
		}
		if all {
			useless = append(useless, first)
		}
	}
	return useless
}

// deleteUseless removes the useless alternatives, and with them the useless
// nonterminals and their declarations.
func (p *plan) deleteUseless() error {
	if p.f.Broken() {
		return errors.New("the file has errors, so it is not certain which rules are useless")
	}
	for group := range p.f.Groups {
		lhs := p.f.Groups[group].LHS
		if symbol := &p.g.Symbols[lhs]; symbol.Unreachable || symbol.Unproductive {
			p.deleted[lhs] = true
		}
		for _, r := range p.uselessIn(group) {
			p.replaced[r] = nil
		}
	}
	for _, m := range p.f.Mentions {
		if !p.deleted[m.Symbol] || m.Role == grammar.RoleLHS {
			continue
		}
		if _, declared := layout.DirectiveAt(p.f, m.Span); declared {
			continue
		}
		if _, r := p.ruleAt(m.Span.Start + 1); r == grammar.NoRule || !p.removes(r) {
			if m.Role == grammar.RoleOther {
				return p.checkMentions(m.Symbol)
			}
			return fmt.Errorf("%s is useless, but stands in a construct of %s, which is not", p.name(m.Symbol), p.ruleName(r))
		}
	}
	if i := slices.IndexFunc(p.rules(), func(r grammar.RuleID) bool { return p.isConditional(p.f.Rules[r].Extent.Start) }); i >= 0 {
		return fmt.Errorf("%s is inside a conditional", p.ruleName(p.rules()[i]))
	}
	return nil
}
