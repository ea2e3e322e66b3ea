package wording

import (
	"slices"

	"lrls/analysis/lr"
	"lrls/grammar"
)

// Shape is a familiar kind of conflict. Each is defined by what the trees of the
// conflict's examples look like, and is named only where they do.
type Shape uint8

// The shapes. Those from DanglingElse on need a proof, and are in ambiguity.go.
const (
	NoShape           Shape = iota
	TwinActions             // two mid-rule actions compete
	MidRuleAction           // an action must run before its rule is certain
	EmptyPrefix             // an optional part must be declared absent too early
	TwoPaths                // the same symbols are the right side of two nonterminals
	DanglingElse            // the rest of a rule may go to an inner or to an outer phrase
	Operators               // an operand stands between two operators
	Juxtaposition           // likewise, and one of them is two operands side by side
	EmptyItems              // a list takes one more item, which is empty
	Cycle                   // in any other way, a phrase holds nothing but itself
	SpecialCase             // one rule derives the right side of another
	NestedLists             // an item may go to an inner or to an outer list
	MissingTerminator       // an item of a list may go on, or the next may begin
	OpenEnd                 // any other phrase may go on, or its neighbour may begin
)

// Match is a shape, with the rules and the symbol that have it. The test for
// each shape says what they are.
type Match struct {
	Shape  Shape
	Rules  [2]grammar.RuleID
	Symbol grammar.SymbolID
}

// Shape names the conflict's shape.
func (c *Case) Shape() Shape { return c.Match().Shape }

// Match returns the most telling shape that the conflict has.
func (c *Case) Match() Match {
	tests := []func() Match{c.actions, c.emptyPrefix, c.twoPaths}
	if c.Proof != nil {
		p := c.part()
		tests = []func() Match{c.actions, p.cycle, p.rotation, c.twoPaths, p.listBoundary, p.specialCase, c.emptyPrefix, p.openEnd}
	}
	for _, test := range tests {
		if m := test(); m.Shape != NoShape {
			return m
		}
	}
	return Match{}
}

// reduced returns the rules that the proof reduces or, with none, that the conflict does.
func (c *Case) reduced() []grammar.RuleID {
	if c.Proof == nil {
		return c.cell().Reduces[:min(len(c.cell().Reduces), ShownActions)]
	}
	var rules []grammar.RuleID
	for _, i := range c.Proof {
		if action := c.cell().Actions()[i]; action.Kind == lr.Reduce {
			rules = append(rules, action.Rule)
		}
	}
	return rules
}

// actions matches the rules of one or two mid-rule actions.
func (c *Case) actions() Match {
	g := c.grammar()
	rules := slices.DeleteFunc(slices.Clone(c.reduced()), func(r grammar.RuleID) bool { return !isAction(g, g.Rules[r].LHS) })
	switch len(rules) {
	case 0:
		return Match{}
	case 1:
		return Match{Shape: MidRuleAction, Rules: [2]grammar.RuleID{rules[0], rules[0]}}
	default:
		return Match{Shape: TwinActions, Rules: [2]grammar.RuleID(rules)}
	}
}

func isAction(g *grammar.Grammar, s grammar.SymbolID) bool {
	return g.Symbols[s].Origin == grammar.MidRule
}

// twoPaths matches two rules of different nonterminals with one right side, which is not empty.
func (c *Case) twoPaths() Match {
	g, rules := c.grammar(), c.reduced()
	if len(rules) < 2 || c.Proof == nil && c.cell().Shift {
		return Match{}
	}
	a, b := &g.Rules[rules[0]], &g.Rules[rules[1]]
	if a.LHS == b.LHS || a.LHS == g.Accept() || len(a.RHS) == 0 || !slices.Equal(a.RHS, b.RHS) {
		return Match{}
	}
	return Match{Shape: TwoPaths, Rules: [2]grammar.RuleID(rules)}
}

// emptyPrefix matches the empty rule of a Symbol that need not be empty, and
// that stands before the lookahead in the same phrase.
func (c *Case) emptyPrefix() Match {
	for i, action := range c.cell().Actions() {
		if c.Evidence[i].Example == nil || !slices.Contains(c.reduced(), action.Rule) {
			continue
		}
		rule := &c.grammar().Rules[action.Rule]
		if len(rule.RHS) > 0 || len(c.Set.Table.Sets.First()[rule.LHS]) == 0 {
			continue
		}
		d := c.derive(i)
		n := d.actor
		for n != nil && n.start == n.end {
			n = n.parent
		}
		if n != nil && n.end > d.dot {
			return Match{EmptyPrefix, [2]grammar.RuleID{action.Rule, action.Rule}, rule.LHS}
		}
	}
	return Match{}
}
