package refactor

import (
	"fmt"
	"slices"

	"lrls/analysis/internal/derive"
	"lrls/analysis/internal/edit"
	"lrls/grammar"
)

// leading returns the nonterminals that a rule may start with.
func leading(src *edit.Source, rule *grammar.Rule, nullable []bool) []grammar.SymbolID {
	for i, s := range rule.RHS {
		if src.Grammar.IsTerminal(s) {
			return rule.RHS[:i]
		} else if !nullable[s] {
			return rule.RHS[:i+1]
		}
	}
	return rule.RHS
}

// leftRecursive returns the nonterminals that start with a symbol and that it
// starts with, in file order. It is among them if it is left recursive.
func leftRecursive(src *edit.Source, s grammar.SymbolID) []grammar.SymbolID {
	nullable, _ := src.Nullable()
	starts := derive.NewGraph(src.Grammar)
	for r := range src.Grammar.Rules {
		rule := &src.Grammar.Rules[r]
		for _, first := range leading(src, rule, nullable) {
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
		return src.File.Symbols[a].Definition.Start - src.File.Symbols[b].Definition.Start
	})
	return circle
}

// removeLeftRecursion follows Paull's algorithm (as in Aho, Sethi and Ullman
// 1986): each nonterminal in turn has the earlier ones replaced where it starts
// with them, and then loses its direct recursion.
func removeLeftRecursion(p *edit.Plan, circle []grammar.SymbolID) error {
	done := map[grammar.SymbolID][]edit.Alternative{}
	if err := checkRecursionIsPlain(p, circle); err != nil {
		return err
	}
	for _, s := range circle {
		rules, alternatives, err := p.ReadAll(s)
		if err != nil {
			return err
		}
		changed := slices.ContainsFunc(alternatives, func(a edit.Alternative) bool {
			return a.StartsWith(s) || len(a.Items) > 0 && done[a.Items[0].Symbol] != nil
		})
		alternatives, err = expandFirsts(p, s, alternatives, done)
		if err != nil {
			return err
		}
		if slices.ContainsFunc(alternatives, func(a edit.Alternative) bool { return a.StartsWith(s) }) {
			alternatives, err = turnRight(p, s, alternatives, rules[0])
			if err != nil {
				return err
			}
		}
		done[s] = alternatives
		if changed {
			p.ReplaceAll(rules, alternatives)
		}
	}
	return nil
}

// checkRecursionIsPlain refuses a recursion that hides behind something empty or inside a construct.
func checkRecursionIsPlain(p *edit.Plan, circle []grammar.SymbolID) error {
	nullable, _ := p.Nullable()
	member := make([]bool, len(p.Grammar.Symbols))
	for _, s := range circle {
		member[s] = true
	}
	for r := range p.Grammar.Rules {
		rule := &p.Grammar.Rules[r]
		if !member[rule.LHS] {
			continue
		}
		for i, s := range leading(p.Source, rule, nullable) {
			switch id := grammar.RuleID(r); {
			case !member[s]:
			case i > 0 && p.Grammar.Symbols[rule.RHS[0]].Origin == grammar.MidRule:
				return fmt.Errorf("in %s the recursion hides behind a mid-rule action", p.RuleName(id))
			case i > 0:
				return fmt.Errorf("in %s the recursion hides behind %s, which may be empty: remove the ε-rules first", p.RuleName(id), p.Name(rule.RHS[0]))
			case p.File.Rules[r].Host != grammar.NoRule || p.Traits.Syntax.Constructs && p.Terms(id)[0].Span != p.File.Rules[r].RHS[0].Span,
				p.Grammar.Symbols[s].Origin == grammar.Construct:
				return fmt.Errorf("in %s the recursion is inside or behind a construct", p.RuleName(id))
			}
		}
	}
	return nil
}

// expandFirsts replaces each leading nonterminal that is done by its alternatives.
func expandFirsts(p *edit.Plan, lhs grammar.SymbolID, alternatives []edit.Alternative, done map[grammar.SymbolID][]edit.Alternative) ([]edit.Alternative, error) {
	var expanded []edit.Alternative
	pending := slices.Clone(alternatives)
	slices.Reverse(pending)
	for len(pending) > 0 {
		a := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if len(a.Items) == 0 || done[a.Items[0].Symbol] == nil {
			expanded = append(expanded, a)
			continue
		}
		first := a.Items[0].Symbol
		for _, inner := range slices.Backward(done[first]) {
			v, err := p.Substitute(a, 0, inner, lhs)
			if err != nil {
				return nil, p.Explain(err, "%s cannot be inlined at the start of %s", p.Name(first), p.Name(lhs))
			}
			pending = append(pending, v)
		}
	}
	return expanded, nil
}

// turnRight replaces "A: A α | β" by "A: β tail" and "tail: α tail | ε". A value
// is built in the same order as before: each step leaves it on top of the
// stack, where the next finds it as $0.
func turnRight(p *edit.Plan, lhs grammar.SymbolID, alternatives []edit.Alternative, near grammar.RuleID) ([]edit.Alternative, error) {
	var bases, steps []edit.Alternative
	hasValue := p.HasValue(lhs)
	for _, a := range alternatives {
		a = p.Explicit(a, 1)
		hasValue = hasValue || a.Action.Refers(edit.Ref.IsResultValue) || a.Inherits
		if !a.StartsWith(lhs) {
			bases = append(bases, a)
		} else if len(a.Items) > 1 {
			if err := checkStep(p, lhs, a); err != nil {
				return nil, err
			}
			a = a.Shifted(-1)
			a.Items = a.Items[1:]
			steps = append(steps, a)
		}
	}
	switch {
	case len(bases) == 0:
		return nil, fmt.Errorf("every alternative of %s is left recursive, so it derives no sentence", p.Name(lhs))
	case len(steps) == 0:
		return bases, nil
	case hasValue && !p.CanReadBelow(0):
		return nil, fmt.Errorf("the actions of %s build on its value so far, which a new rule %s", p.Name(lhs), p.WhyNotBelow())
	case !hasValue && len(bases) == 1 && len(bases[0].Items) == 0 && bases[0].Action == nil:
		steps, err := followedBy(p, lhs, steps, edit.Item{Symbol: lhs, Text: p.Name(lhs)}, false)
		return append(steps, bases[0]), err
	}
	d, end := p.Define(p.Name(lhs), edit.RoleTail, near), edit.Sequence()
	if hasValue {
		d.Use.Type = p.File.Symbols[lhs].Type
		end.Action = p.Passing(0, d.Use.Type)
	}
	steps, err := followedBy(p, lhs, steps, d.Use, hasValue)
	if err != nil {
		return nil, err
	}
	d.Alternatives = slices.Concat(steps, []edit.Alternative{end})
	return followedBy(p, lhs, bases, d.Use, hasValue)
}

// checkStep refuses a recursive alternative that would not mean the same in a tail.
func checkStep(p *edit.Plan, lhs grammar.SymbolID, a edit.Alternative) error {
	nullable, _ := p.Nullable()
	hasTokens := func(it edit.Item) bool {
		return it.Action == nil && (it.Symbol == grammar.NoSymbol || int(it.Symbol) < len(nullable) && !nullable[it.Symbol])
	}
	switch {
	case !slices.ContainsFunc(a.Items[1:], hasTokens):
		return fmt.Errorf("%s derives itself, since all that follows it may be empty: remove the ε-rules first", p.Name(lhs))
	case p.Binds(a):
		return fmt.Errorf("the precedence of %s decides how %s groups, and would not after the change", p.Name(a.Prec), p.Name(lhs))
	case a.Refers(func(r edit.Ref) bool { return r.IsBelow() || r.Location && r.Index == 1 }):
		return fmt.Errorf("an action of %s uses its location so far, or the symbols before it", p.Name(lhs))
	}
	return nil
}

// followedBy appends a symbol to alternatives, whose actions then run before it.
func followedBy(p *edit.Plan, lhs grammar.SymbolID, alternatives []edit.Alternative, last edit.Item, hasValue bool) ([]edit.Alternative, error) {
	var longer []edit.Alternative
	for _, a := range alternatives {
		switch {
		case a.Inherits:
			return nil, fmt.Errorf("an action of %s relies on its result starting as the first value", p.Name(lhs))
		case a.Action.Refers(edit.Ref.IsResultLocation):
			return nil, fmt.Errorf("an action of %s uses the location of the whole alternative", p.Name(lhs))
		case a.Action != nil && !p.Traits.Actions.MidRule:
			return nil, fmt.Errorf("an action of %s would have to run in mid-rule, which %s does not allow", p.Name(lhs), p.Traits.Generator)
		case a.PrecText != "" || p.Binds(a):
			return nil, fmt.Errorf("an alternative of %s has the precedence of %s, which would be lost", p.Name(lhs), p.Name(a.Prec))
		case hasValue && !a.Action.Refers(edit.Ref.IsResultValue):
			return nil, fmt.Errorf("an alternative of %s gives it no value, but one is needed", p.Name(lhs))
		}
		a.Prec = grammar.NoSymbol
		if a.Action != nil && (a.Action.Passed() == 0 || a.Action.Passed() < len(a.Items)) {
			a = p.WithActionInMidRule(a, last.Type)
		}
		a = a.FollowedBy(last)
		if hasValue {
			a.Action = p.Passing(len(a.Items), last.Type)
		}
		longer = append(longer, a)
	}
	return longer, nil
}
