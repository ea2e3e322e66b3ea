package refactor

import (
	"fmt"
	"slices"

	"lrls/analysis/internal/layout"
	"lrls/grammar"
)

// firstKey returns the key of a rule's first item, or "".
func (src *source) firstKey(r grammar.RuleID) string {
	rhs := src.g.Rules[r].RHS
	if src.f.Dialect == grammar.EBNF || src.isLemon() {
		return alternative{items: src.itemsOf(r)}.firstKey()
	}
	if len(rhs) == 0 || src.g.Symbols[rhs[0]].Origin == grammar.MidRule {
		return ""
	}
	return item{symbol: rhs[0]}.key()
}

func (a alternative) firstKey() string {
	if len(a.items) == 0 {
		return ""
	}
	return a.items[0].key()
}

// sharedFirsts returns the families of a nonterminal's alternatives that start
// alike. If the rule at the cursor is in one, that is the only one.
func (src *source) sharedFirsts(lhs grammar.SymbolID, cursor grammar.RuleID) [][]grammar.RuleID {
	rules := src.rulesOf(lhs)
	var shared [][]grammar.RuleID
	for _, family := range families(len(rules), func(i int) string { return src.firstKey(rules[i]) }) {
		members := make([]grammar.RuleID, len(family))
		for i, index := range family {
			members[i] = rules[index]
		}
		if slices.Contains(members, cursor) {
			return [][]grammar.RuleID{members}
		}
		shared = append(shared, members)
	}
	return shared
}

// families returns the sets of two or more indices below n that have one key, other than "".
func families(n int, key func(int) string) [][]int {
	var all [][]int
	position := map[string]int{}
	for i := range n {
		k := key(i)
		if at, known := position[k]; known {
			all[at] = append(all[at], i)
		} else if k != "" {
			position[k], all = len(all), append(all, []int{i})
		}
	}
	return slices.DeleteFunc(all, func(family []int) bool { return len(family) < 2 })
}

// leftFactor replaces each family "α β | α γ" by "α tail", and goes on with
// the tails until no two alternatives start alike.
func (p *plan) leftFactor(lhs grammar.SymbolID, shared [][]grammar.RuleID) error {
	for _, rules := range shared {
		var family []alternative
		for _, r := range rules {
			a, err := p.read(r)
			if err != nil {
				return err
			}
			family = append(family, a)
		}
		host, err := p.factor(lhs, family, rules[0])
		if err != nil {
			return err
		}
		p.replaceAll(rules, []alternative{host})
	}
	for i := 0; i < len(p.added); i++ {
		d := p.added[i]
		tails, gone := slices.Clone(d.alternatives), map[int]bool{}
		for _, indices := range families(len(tails), func(i int) string { return tails[i].firstKey() }) {
			var family []alternative
			for _, index := range indices {
				family, gone[index] = append(family, tails[index]), index != indices[0]
			}
			var err error
			if tails[indices[0]], err = p.factor(lhs, family, d.near); err != nil {
				return err
			}
		}
		d.alternatives = nil
		for index, a := range tails {
			if !gone[index] {
				d.alternatives = append(d.alternatives, a)
			}
		}
	}
	return nil
}

// factor defines the tail of one family, and returns what replaces the family.
// The prefix stays on the stack, where the actions of the tail find it.
func (p *plan) factor(lhs grammar.SymbolID, family []alternative, near grammar.RuleID) (alternative, error) {
	first, n := family[0], 1
	differsAt := func(a alternative) bool {
		return n == len(a.items) || a.items[n].action != nil || a.items[n].key() != first.items[n].key()
	}
	for !slices.ContainsFunc(family, differsAt) {
		n++
	}
	d, hasValue := p.define(p.name(lhs), roleTail, near), p.hasValue(lhs)
	for _, a := range family {
		a = p.explicit(a, 1)
		tail := a.shifted(-n)
		tail.items, hasValue = tail.items[n:], hasValue || a.action.refers(ref.isResultValue)
		prefix := sequence(first.items[:n]...).spelling()
		switch {
		case a.inherits:
			return a, fmt.Errorf("an action of %s relies on its result starting as the value of %s", p.name(lhs), prefix[0])
		case a.action.refers(ref.isResultLocation):
			return a, fmt.Errorf("an action of %s uses the location of the whole alternative", p.name(lhs))
		case tail.refers(func(r ref) bool { return r.isBelow() && !p.canReadBelow(r.index) }):
			return a, fmt.Errorf("an action of %s uses a value of the common prefix, which a new rule %s", p.name(lhs), p.whyNotBelow())
		}
		if err := p.spend(tail); err != nil {
			return a, err
		}
		d.alternatives = append(d.alternatives, tail)
	}
	host := sequence(slices.Clone(first.items[:n])...)
	for i := range host.items {
		host.items[i].label = ""
	}
	if hasValue {
		d.symbol.typ = p.f.Symbols[lhs].Type
		host.action, host.result, host.beforeAction.space, host.actionColumn = p.passing(n+1, d.symbol.typ), first.result, first.beforeAction.space, first.actionColumn
	}
	host.items = append(host.items, d.symbol)
	return host, nil
}

// whyNotBelow ends a sentence on why a new rule cannot read the stack before it.
func (src *source) whyNotBelow() string {
	switch {
	case !layout.IsYacc(src.f) || src.f.Dialect == grammar.Goyacc:
		return "cannot reach in " + string(src.f.Dialect)
	case src.f.GLR:
		return "cannot safely reach in a GLR parser"
	}
	return "cannot take over while a %destructor may free it"
}
