package wording

import (
	"slices"

	"lrls/analysis/lr"
	"lrls/grammar"
)

// Shape is a familiar kind of conflict.
type Shape uint8

// The shapes.
const (
	NoShape       Shape = iota
	DanglingElse        // a rule that ends in itself may go on, or leave that to an outer one
	Operators           // an operand stands between two operators
	MidRuleAction       // an action must run before its rule is certain
	EmptyItems          // a list of things that may be empty
	EmptyPrefix         // an optional part must be declared absent too early
)

// Shape names the conflict's shape. The first two are given only with a proof.
func (c *Case) Shape() Shape {
	g := c.grammar()
	rules := c.reduced()
	shifts := c.Proof != nil && c.cell().Shift && c.Proof[0] == 0 && c.shown().Dot < len(c.shown().Tokens)
	switch {
	case slices.ContainsFunc(rules, func(r grammar.RuleID) bool { return g.Symbols[g.Rules[r].LHS].Origin == grammar.MidRule }):
		return MidRuleAction
	case c.emptyItemList() != grammar.NoRule:
		return EmptyItems
	case shifts && c.dangles(rules[0]):
		return DanglingElse
	case shifts && IsOperatorClash(g, rules[0], c.ShiftItem()):
		return Operators
	case c.emptyPrefix() != grammar.NoRule:
		return EmptyPrefix
	default:
		return NoShape
	}
}

// reduced returns the rules that the proof reduces or, with none, that the conflict does.
func (c *Case) reduced() []grammar.RuleID {
	if c.Proof == nil {
		return c.cell().Reduces
	}
	var rules []grammar.RuleID
	for _, i := range c.Proof {
		if action := c.cell().Actions()[i]; action.Kind == lr.Reduce {
			rules = append(rules, action.Rule)
		}
	}
	return rules
}

// IsOperatorClash reports whether reducing r ends an operand that the shift
// would use as its left one.
func IsOperatorClash(g *grammar.Grammar, r grammar.RuleID, shift lr.Item) bool {
	rhs := g.Rules[r].RHS
	if len(rhs) < 2 || g.IsTerminal(rhs[len(rhs)-1]) {
		return false
	}
	return shift.Dot == 1 && (len(rhs) > 2 || g.IsTerminal(rhs[0]) || g.Rules[r].LHS != rhs[0] || rhs[0] == rhs[1])
}

// dangles reports whether, after reducing r, the same tail that the shift
// begins is taken by an enclosing rule: an optional tail in either spelling.
func (c *Case) dangles(r grammar.RuleID) bool {
	g, item := c.grammar(), c.ShiftItem()
	outer := c.derive(c.Proof[1]).next
	if outer == nil || outer.parent == nil || outer.parent.tree.Rule != item.Rule {
		return false
	}
	short, long := g.Rules[r].RHS, g.Rules[item.Rule].RHS
	if len(short) == 0 {
		return item.Dot == 0 && g.Rules[r].LHS == g.Rules[item.Rule].LHS
	}
	return len(short) > 1 && !g.IsTerminal(short[len(short)-1]) && slices.Equal(short, long[:item.Dot])
}

// emptyItemList returns a rule such as "list: list item", whose item may be
// empty and whose emptiness the conflict is about, or NoRule.
func (c *Case) emptyItemList() grammar.RuleID {
	g, facts := c.grammar(), c.Set.Table.Sets
	allNullable := func(symbols []grammar.SymbolID, but grammar.SymbolID) bool {
		return !slices.ContainsFunc(symbols, func(s grammar.SymbolID) bool { return s != but && !facts.Nullable(s) })
	}
	rules := c.reduced()
	for _, reduced := range rules[:min(len(rules), ShownActions)] {
		lhs := g.Rules[reduced].LHS
		if !allNullable(g.Rules[reduced].RHS, lhs) {
			continue
		}
		for r, rule := range g.Rules {
			if !rule.Useless && len(rule.RHS) > 1 && slices.Contains(rule.RHS, lhs) &&
				slices.Contains(rule.RHS, rule.LHS) && allNullable(rule.RHS, rule.LHS) {
				return grammar.RuleID(r)
			}
		}
	}
	return grammar.NoRule
}

// emptyPrefix returns an empty rule of the conflict that stands before the
// lookahead in the same phrase, or NoRule.
func (c *Case) emptyPrefix() grammar.RuleID {
	for i, action := range c.cell().Actions() {
		if c.Evidence[i].Example == nil || !slices.Contains(c.reduced(), action.Rule) || len(c.grammar().Rules[action.Rule].RHS) > 0 {
			continue
		}
		d := c.derive(i)
		n := d.actor
		for n != nil && n.start == n.end {
			n = n.parent
		}
		if n != nil && n.end > d.dot {
			return action.Rule
		}
	}
	return grammar.NoRule
}
