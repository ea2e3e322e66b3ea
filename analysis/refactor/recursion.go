package refactor

import (
	"fmt"
	"slices"

	"lrls/analysis/internal/derive"
	"lrls/grammar"
)

// leading returns the nonterminals that a rule may start with.
func (src *source) leading(rule *grammar.Rule, nullable []bool) []grammar.SymbolID {
	for i, s := range rule.RHS {
		if src.g.IsTerminal(s) {
			return rule.RHS[:i]
		} else if !nullable[s] {
			return rule.RHS[:i+1]
		}
	}
	return rule.RHS
}

// leftRecursive returns the nonterminals that start with a symbol and that it
// starts with, in file order. It is among them if it is left recursive.
func (src *source) leftRecursive(s grammar.SymbolID) []grammar.SymbolID {
	nullable, _ := src.nullable()
	starts := derive.NewGraph(src.g)
	for r := range src.g.Rules {
		rule := &src.g.Rules[r]
		for _, first := range src.leading(rule, nullable) {
			starts.Add(rule.LHS, first)
		}
	}
	below := starts.Reach(s)
	if !below[s] {
		return nil
	}
	var circle []grammar.SymbolID
	above := starts.Reversed().Reach(s)
	for id := range below {
		if below[id] && above[id] {
			circle = append(circle, grammar.SymbolID(id))
		}
	}
	slices.SortFunc(circle, func(a, b grammar.SymbolID) int {
		return src.f.Symbols[a].Definition.Start - src.f.Symbols[b].Definition.Start
	})
	return circle
}

// removeLeftRecursion follows Paull's algorithm (as in Aho, Sethi and Ullman
// 1986): each nonterminal in turn has the earlier ones replaced where it starts
// with them, and then loses its direct recursion.
func (p *plan) removeLeftRecursion(circle []grammar.SymbolID) error {
	done := map[grammar.SymbolID][]alternative{}
	if err := p.checkRecursionIsPlain(circle); err != nil {
		return err
	}
	for _, s := range circle {
		rules, alternatives, err := p.readAll(s)
		if err != nil {
			return err
		}
		changed := slices.ContainsFunc(alternatives, func(a alternative) bool { return a.startsWith(s) || len(a.items) > 0 && done[a.items[0].symbol] != nil })
		if alternatives, err = p.expandFirsts(s, alternatives, done); err != nil {
			return err
		}
		if slices.ContainsFunc(alternatives, func(a alternative) bool { return a.startsWith(s) }) {
			if alternatives, err = p.turnRight(s, alternatives, rules[0]); err != nil {
				return err
			}
		}
		if done[s] = alternatives; changed {
			p.replaceAll(rules, alternatives)
		}
	}
	return nil
}

// checkRecursionIsPlain refuses a recursion that hides behind something empty or inside a construct.
func (p *plan) checkRecursionIsPlain(circle []grammar.SymbolID) error {
	nullable, _ := p.nullable()
	member := make([]bool, len(p.g.Symbols))
	for _, s := range circle {
		member[s] = true
	}
	for r := range p.g.Rules {
		rule := &p.g.Rules[r]
		if !member[rule.LHS] {
			continue
		}
		for i, s := range p.leading(rule, nullable) {
			switch id := grammar.RuleID(r); {
			case !member[s]:
			case i > 0 && p.g.Symbols[rule.RHS[0]].Origin == grammar.MidRule:
				return fmt.Errorf("in %s the recursion hides behind a mid-rule action", p.ruleName(id))
			case i > 0:
				return fmt.Errorf("in %s the recursion hides behind %s, which may be empty: remove the ε-rules first", p.ruleName(id), p.name(rule.RHS[0]))
			case p.f.Rules[r].Host != grammar.NoRule || p.f.Dialect == grammar.EBNF && p.terms(id)[0].span != p.f.Rules[r].RHS[0].Span,
				p.g.Symbols[s].Origin == grammar.Construct:
				return fmt.Errorf("in %s the recursion is inside or behind a construct", p.ruleName(id))
			}
		}
	}
	return nil
}

// expandFirsts replaces each leading nonterminal that is done by its alternatives.
func (p *plan) expandFirsts(lhs grammar.SymbolID, alternatives []alternative, done map[grammar.SymbolID][]alternative) ([]alternative, error) {
	var expanded []alternative
	pending := slices.Clone(alternatives)
	slices.Reverse(pending)
	for len(pending) > 0 {
		a := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; len(a.items) == 0 || done[a.items[0].symbol] == nil {
			expanded = append(expanded, a)
			continue
		}
		first := a.items[0].symbol
		for _, inner := range slices.Backward(done[first]) {
			v, err := p.substitute(a, 0, inner, lhs)
			if err != nil {
				return nil, p.explain(err, "%s cannot be inlined at the start of %s", p.name(first), p.name(lhs))
			}
			pending = append(pending, v)
		}
	}
	return expanded, nil
}

// turnRight replaces "A: A α | β" by "A: β tail" and "tail: α tail | ε". A value
// is built in the same order as before: each step leaves it on top of the
// stack, where the next finds it as $0.
func (p *plan) turnRight(lhs grammar.SymbolID, alternatives []alternative, near grammar.RuleID) ([]alternative, error) {
	var bases, steps []alternative
	hasValue := p.hasValue(lhs)
	for _, a := range alternatives {
		a = p.explicit(a, 1)
		hasValue = hasValue || a.action.refers(ref.isResultValue) || a.inherits
		if !a.startsWith(lhs) {
			bases = append(bases, a)
		} else if len(a.items) > 1 {
			if err := p.checkStep(lhs, a); err != nil {
				return nil, err
			}
			a = a.shifted(-1)
			a.items = a.items[1:]
			steps = append(steps, a)
		}
	}
	switch {
	case len(bases) == 0:
		return nil, fmt.Errorf("every alternative of %s is left recursive, so it derives no sentence", p.name(lhs))
	case len(steps) == 0:
		return bases, nil
	case hasValue && !p.canReadBelow(0):
		return nil, fmt.Errorf("the actions of %s build on its value so far, which a new rule %s", p.name(lhs), p.whyNotBelow())
	case !hasValue && len(bases) == 1 && len(bases[0].items) == 0 && bases[0].action == nil:
		steps, err := p.followedBy(lhs, steps, item{symbol: lhs, text: p.name(lhs)}, false)
		return append(steps, bases[0]), err
	}
	d, end := p.define(p.name(lhs), roleTail, near), sequence()
	if hasValue {
		d.symbol.typ = p.f.Symbols[lhs].Type
		end.action = p.passing(0, d.symbol.typ)
	}
	steps, err := p.followedBy(lhs, steps, d.symbol, hasValue)
	if err != nil {
		return nil, err
	}
	d.alternatives = slices.Concat(steps, []alternative{end})
	return p.followedBy(lhs, bases, d.symbol, hasValue)
}

// checkStep refuses a recursive alternative that would not mean the same in a tail.
func (p *plan) checkStep(lhs grammar.SymbolID, a alternative) error {
	nullable, _ := p.nullable()
	solid := func(it item) bool {
		return it.action == nil && (it.symbol == grammar.NoSymbol || int(it.symbol) < len(nullable) && !nullable[it.symbol])
	}
	switch {
	case !slices.ContainsFunc(a.items[1:], solid):
		return fmt.Errorf("%s derives itself, since all that follows it may be empty: remove the ε-rules first", p.name(lhs))
	case p.binds(a):
		return fmt.Errorf("the precedence of %s decides how %s groups, and would not after the change", p.name(a.prec), p.name(lhs))
	case a.refers(func(r ref) bool { return r.isBelow() || r.location && r.index == 1 }):
		return fmt.Errorf("an action of %s uses its location so far, or the symbols before it", p.name(lhs))
	}
	return nil
}

// followedBy appends a symbol to alternatives, whose actions then run before it.
func (p *plan) followedBy(lhs grammar.SymbolID, alternatives []alternative, last item, hasValue bool) ([]alternative, error) {
	var longer []alternative
	for _, a := range alternatives {
		switch {
		case a.inherits:
			return nil, fmt.Errorf("an action of %s relies on its result starting as the first value", p.name(lhs))
		case a.action.refers(ref.isResultLocation):
			return nil, fmt.Errorf("an action of %s uses the location of the whole alternative", p.name(lhs))
		case a.action != nil && p.isLemon():
			return nil, fmt.Errorf("an action of %s would have to run in mid-rule, which Lemon does not allow", p.name(lhs))
		case a.precText != "" || p.binds(a):
			return nil, fmt.Errorf("an alternative of %s has the precedence of %s, which would be lost", p.name(lhs), p.name(a.prec))
		case hasValue && !a.action.refers(ref.isResultValue):
			return nil, fmt.Errorf("an alternative of %s gives it no value, but one is needed", p.name(lhs))
		}
		a.items, a.prec = slices.Clone(a.items), grammar.NoSymbol
		if a.action != nil && (a.action.passed() == 0 || a.action.passed() < len(a.items)) {
			mid := p.midRule(a.action, last.typ)
			mid.before, a.beforeAction = a.beforeAction, gap{}
			a.items = append(a.items, mid)
		}
		if a.items, a.action, a.actionColumn = append(a.items, last), nil, 0; hasValue {
			a.action = p.passing(len(a.items), last.typ)
		}
		longer = append(longer, a)
	}
	return longer, nil
}
