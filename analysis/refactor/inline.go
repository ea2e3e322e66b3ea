package refactor

import (
	"errors"
	"fmt"
	"slices"
	"sort"

	"lrls/analysis/internal/edit"
	"lrls/grammar"
)

// inline replaces the uses of a nonterminal within some spans, or all of them.
func inline(p *edit.Plan, s grammar.SymbolID, within []grammar.Span) error {
	uses := p.UsesOf(s)
	chosen := uses
	if len(within) > 0 {
		chosen = slices.DeleteFunc(slices.Clone(uses), func(use grammar.Span) bool {
			return !slices.ContainsFunc(within, func(outer grammar.Span) bool { return edit.Within(use, outer) })
		})
	}
	if len(chosen) == 0 || len(p.GroupsOf(s)) == 0 {
		return fmt.Errorf("%s has no rules, or is not used there", p.Name(s))
	}
	var hosts []grammar.RuleID
	for _, use := range chosen {
		_, host := p.RuleAt(use.Start + 1)
		if host == grammar.NoRule {
			return fmt.Errorf("a rule that uses %s has an error", p.Name(s))
		}
		if p.Grammar.Rules[host].LHS == s && len(chosen) == len(uses) {
			return fmt.Errorf("%s is recursive, so it cannot be replaced everywhere", p.Name(s))
		}
		hosts = append(hosts, host)
	}
	rules, alternatives, err := p.ReadAll(s)
	if err != nil {
		return err
	}
	isChosen := func(at grammar.Span) bool {
		i := sort.Search(len(chosen), func(i int) bool { return chosen[i].Start >= at.Start })
		return i < len(chosen) && chosen[i] == at
	}
	for _, host := range slices.Compact(hosts) {
		variants, err := inlineIn(p, host, isChosen, rules, alternatives)
		if err != nil {
			return err
		}
		p.Replace(host, variants...)
	}
	if len(chosen) == len(uses) && !p.IsStart(s) {
		p.Delete(s)
	}
	return nil
}

// inlineIn returns what one alternative becomes.
func inlineIn(p *edit.Plan, r grammar.RuleID, chosen func(grammar.Span) bool, rules []grammar.RuleID, alternatives []edit.Alternative) ([]edit.Alternative, error) {
	host, err := p.Read(r)
	if err != nil {
		return nil, err
	}
	for i, it := range host.Items {
		if !p.Traits.Syntax.Constructs || !slices.ContainsFunc(edit.Mentions(p.File, it.Span), func(m grammar.Mention) bool { return m.Span != it.Span && chosen(m.Span) }) {
			continue
		}
		if slices.ContainsFunc(alternatives, p.Binds) {
			return nil, errors.New("a precedence cannot be carried into a construct")
		}
		host.Items[i] = p.InlineInside(it, chosen, alternatives)
	}
	// From the right, so that the positions still to do stay as they are.
	variants := []edit.Alternative{host}
	for k, it := range slices.Backward(host.Items) {
		if !chosen(it.Span) {
			continue
		}
		var longer []edit.Alternative
		for i, inner := range alternatives {
			for _, v := range variants {
				v, err = p.Substitute(v, k, inner, p.Grammar.Rules[r].LHS)
				if err != nil {
					return nil, p.Explain(err, "%s cannot go into %s", p.RuleName(rules[i]), p.RuleName(r))
				}
				longer = append(longer, v)
			}
		}
		variants = longer
	}
	return variants, nil
}
