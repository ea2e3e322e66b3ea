package refactor

import (
	"errors"
	"fmt"
	"slices"

	"lrls/analysis/internal/edit"
	"lrls/grammar"
)

// uselessIn returns the alternatives of a group that are part of no sentence.
// In EBNF that must hold of every rule that one is written out as.
func uselessIn(src *edit.Source, group int) []grammar.RuleID {
	useful := map[grammar.Span]bool{}
	for _, r := range src.File.Groups[group].Rules {
		if !src.Grammar.Rules[r].Useless {
			useful[src.File.Rules[r].Extent] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(edit.Alternatives(src.File, group)), func(r grammar.RuleID) bool { return useful[src.File.Rules[r].Extent] })
}

// deleteUseless removes the useless alternatives, and with them the useless
// nonterminals and their declarations.
func deleteUseless(p *edit.Plan) error {
	if p.File.Broken() {
		return errors.New("the file has errors, so it is not certain which rules are useless")
	}
	for group := range p.File.Groups {
		lhs := p.File.Groups[group].LHS
		if symbol := &p.Grammar.Symbols[lhs]; (symbol.Unreachable || symbol.Unproductive) && !p.Deletes(lhs) {
			p.Delete(lhs)
		}
		for _, r := range uselessIn(p.Source, group) {
			p.Replace(r)
		}
	}
	for _, m := range p.File.Mentions {
		if !p.Deletes(m.Symbol) || m.Role == grammar.RoleLHS {
			continue
		}
		if _, declared := edit.DirectiveAt(p.File, m.Span); declared {
			continue
		}
		if _, r := p.RuleAt(m.Span.Start + 1); r == grammar.NoRule || !p.Removes(r) {
			if m.Role == grammar.RoleOther {
				return p.CheckMentions(m.Symbol)
			}
			return fmt.Errorf("%s is useless, but stands in a construct of %s, which is not", p.Name(m.Symbol), p.RuleName(r))
		}
	}
	if i := slices.IndexFunc(p.Rules(), func(r grammar.RuleID) bool { return p.IsConditional(p.File.Rules[r].Extent.Start) }); i >= 0 {
		return fmt.Errorf("%s is inside a conditional", p.RuleName(p.Rules()[i]))
	}
	return nil
}
