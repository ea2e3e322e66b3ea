package refactor

import (
	"fmt"
	"slices"

	"lrls/analysis/internal/edit"
	"lrls/grammar"
)

// sharedFirsts returns the families of a nonterminal's alternatives that start
// alike. If the rule at the cursor is in one, that is the only one.
func sharedFirsts(src *edit.Source, lhs grammar.SymbolID, cursor grammar.RuleID) [][]grammar.RuleID {
	shared := families(src.RulesOf(lhs), func(r grammar.RuleID) string { return firstKeyOf(src, r) })
	for i, family := range shared {
		if slices.Contains(family, cursor) {
			return shared[i : i+1]
		}
	}
	return shared
}

// families returns the sets of two or more members that have one key, other than "".
func families[T any](members []T, key func(T) string) [][]T {
	var all [][]T
	position := map[string]int{}
	for _, member := range members {
		k := key(member)
		if at, known := position[k]; known {
			all[at] = append(all[at], member)
		} else if k != "" {
			position[k], all = len(all), append(all, []T{member})
		}
	}
	return slices.DeleteFunc(all, func(family []T) bool { return len(family) < 2 })
}

// leftFactor replaces each family "α β | α γ" by "α tail", and goes on with
// the tails until no two alternatives start alike.
func leftFactor(p *edit.Plan, lhs grammar.SymbolID, shared [][]grammar.RuleID) error {
	for _, rules := range shared {
		var family []edit.Alternative
		for _, r := range rules {
			a, err := p.Read(r)
			if err != nil {
				return err
			}
			family = append(family, a)
		}
		host, err := factor(p, lhs, family, rules[0])
		if err != nil {
			return err
		}
		p.ReplaceAll(rules, []edit.Alternative{host})
	}
	for i := 0; i < len(p.Added); i++ {
		d := p.Added[i]
		for _, family := range families(d.Alternatives, firstKey) {
			host, err := factor(p, lhs, family, d.Near)
			if err != nil {
				return err
			}
			isMember := func(a edit.Alternative) bool { return firstKey(a) == firstKey(host) }
			at := slices.IndexFunc(d.Alternatives, isMember)
			d.Alternatives = slices.Insert(slices.DeleteFunc(d.Alternatives, isMember), at, host)
		}
	}
	return nil
}

// factor defines the tail of one family, and returns what replaces the family.
// The prefix stays on the stack, where the actions of the tail find it.
func factor(p *edit.Plan, lhs grammar.SymbolID, family []edit.Alternative, near grammar.RuleID) (edit.Alternative, error) {
	first, n := family[0], 1
	differsAt := func(a edit.Alternative) bool {
		return n == len(a.Items) || a.Items[n].Action != nil || a.Items[n].Key() != first.Items[n].Key()
	}
	for !slices.ContainsFunc(family, differsAt) {
		n++
	}
	d, hasValue := p.Define(p.Name(lhs), edit.RoleTail, near), p.HasValue(lhs)
	for _, a := range family {
		a = p.Explicit(a, 1)
		tail := a.Shifted(-n)
		tail.Items, hasValue = tail.Items[n:], hasValue || a.Action.Refers(edit.Ref.IsResultValue)
		prefix := edit.Sequence(first.Items[:n]...).Spelling()
		switch {
		case a.Inherits:
			return a, fmt.Errorf("an action of %s relies on its result starting as the value of %s", p.Name(lhs), prefix[0])
		case a.Action.Refers(edit.Ref.IsResultLocation):
			return a, fmt.Errorf("an action of %s uses the location of the whole alternative", p.Name(lhs))
		case tail.Refers(func(r edit.Ref) bool { return r.IsBelow() && !p.CanReadBelow(r.Index) }):
			return a, fmt.Errorf("an action of %s uses a value of the common prefix, which a new rule %s", p.Name(lhs), p.WhyNotBelow())
		}
		if err := p.Spend(tail); err != nil {
			return a, err
		}
		d.Alternatives = append(d.Alternatives, tail)
	}
	host := edit.Sequence(slices.Clone(first.Items[:n])...)
	for i := range host.Items {
		host.Items[i].Label = ""
	}
	if hasValue {
		d.Use.Type = p.File.Symbols[lhs].Type
		host.Action, host.ResultLabel = p.Passing(n+1, d.Use.Type), first.ResultLabel
		host.AlignActionWith(first)
	}
	host.Items = append(host.Items, d.Use)
	return host, nil
}

// firstKeyOf returns the key of a rule's first item, or "".
func firstKeyOf(src *edit.Source, r grammar.RuleID) string {
	rhs := src.Grammar.Rules[r].RHS
	if src.Traits.Syntax.Constructs || src.Traits.Checks.TokenChoices {
		return firstKey(edit.Sequence(src.ItemsOf(r)...))
	}
	if len(rhs) == 0 || src.Grammar.Symbols[rhs[0]].Origin == grammar.MidRule {
		return ""
	}
	return edit.Item{Symbol: rhs[0]}.Key()
}

func firstKey(a edit.Alternative) string {
	if len(a.Items) == 0 {
		return ""
	}
	return a.Items[0].Key()
}
