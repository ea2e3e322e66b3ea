package refactor

import (
	"errors"
	"fmt"
	"slices"
	"sort"

	"lrls/analysis/internal/layout"
	"lrls/grammar"
)

// inline replaces the uses of a nonterminal within some spans, or all of them.
func (p *plan) inline(s grammar.SymbolID, within []grammar.Span) error {
	uses := p.usesOf(s)
	chosen := uses
	if len(within) > 0 {
		chosen = slices.DeleteFunc(slices.Clone(uses), func(use grammar.Span) bool {
			return !slices.ContainsFunc(within, func(outer grammar.Span) bool { return layout.Within(use, outer) })
		})
	}
	if len(chosen) == 0 || len(p.groupsOf(s)) == 0 {
		return fmt.Errorf("%s has no rules, or is not used there", p.name(s))
	}
	var hosts []grammar.RuleID
	for _, use := range chosen {
		_, host := p.ruleAt(use.Start + 1)
		if host == grammar.NoRule {
			return fmt.Errorf("a rule that uses %s has an error", p.name(s))
		}
		if p.g.Rules[host].LHS == s && len(chosen) == len(uses) {
			return fmt.Errorf("%s is recursive, so it cannot be replaced everywhere", p.name(s))
		}
		hosts = append(hosts, host)
	}
	rules, alternatives, err := p.readAll(s)
	if err != nil {
		return err
	}
	isChosen := func(at grammar.Span) bool {
		i := sort.Search(len(chosen), func(i int) bool { return chosen[i].Start >= at.Start })
		return i < len(chosen) && chosen[i] == at
	}
	for _, host := range slices.Compact(hosts) {
		if p.replaced[host], err = p.inlineIn(host, isChosen, rules, alternatives); err != nil {
			return err
		}
	}
	if len(chosen) == len(uses) && !p.isStart(s) {
		p.replaceAll(rules, nil)
		p.deleted[s] = true
	}
	return nil
}

// inlineIn returns what one alternative becomes.
func (p *plan) inlineIn(r grammar.RuleID, chosen func(grammar.Span) bool, rules []grammar.RuleID, alternatives []alternative) ([]alternative, error) {
	host, err := p.read(r)
	if err != nil {
		return nil, err
	}
	for i, it := range host.items {
		if p.f.Dialect != grammar.EBNF || !slices.ContainsFunc(layout.Mentions(p.f, it.span), func(m grammar.Mention) bool { return m.Span != it.span && chosen(m.Span) }) {
			continue
		}
		if slices.ContainsFunc(alternatives, p.binds) {
			return nil, errors.New("a precedence cannot be carried into a construct")
		}
		host.items[i] = p.inlineInside(it, chosen, alternatives)
	}
	// From the right, so that the positions still to do stay as they are.
	variants := []alternative{host}
	for k, it := range slices.Backward(host.items) {
		if !chosen(it.span) {
			continue
		}
		var longer []alternative
		for i, inner := range alternatives {
			for _, v := range variants {
				if v, err = p.substitute(v, k, inner, p.g.Rules[r].LHS); err != nil {
					return nil, p.explain(err, "%s cannot go into %s", p.ruleName(rules[i]), p.ruleName(r))
				}
				longer = append(longer, v)
			}
		}
		variants = longer
	}
	return variants, nil
}

// explain says what was being done when a substitution failed.
func (p *plan) explain(err error, format string, args ...any) error {
	if errors.Is(err, errTooLarge) || p.ctx.Err() != nil {
		return err
	}
	return fmt.Errorf("%s: %w", fmt.Sprintf(format, args...), err)
}

// binds reports whether the precedence of an alternative is likely to decide
// something: it is written, or an operand follows its token.
func (p *plan) binds(a alternative) bool {
	return a.precText != "" || a.prec != grammar.NoSymbol && len(a.items) > 0 && !p.isToken(a.items[len(a.items)-1])
}

func (p *plan) isToken(it item) bool {
	return it.symbol != grammar.NoSymbol && p.g.IsTerminal(it.symbol)
}
