package wording

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"lrls/grammar"
)

// causeLines says why the conflict is there, as far as that is known.
func (c *Case) causeLines(_ Setting) []string {
	if c.Evidence == nil {
		return nil
	}
	shape := c.Shape()
	var lines []string
	switch {
	case c.Proof != nil && (shape == DanglingElse || shape == Operators):
		return []string{"Ambiguous, " + c.describe(shape)}
	case c.Proof != nil:
		lines = []string{"Ambiguous: this input has two parse trees."}
	case c.Searched:
		lines = []string{"Cause unknown: the search found no input with two parse trees."}
	}
	if shape != NoShape {
		lines = append(lines, c.describe(shape))
	}
	return lines
}

// describe explains a shape in the grammar's own names.
func (c *Case) describe(shape Shape) string {
	g := c.grammar()
	switch shape {
	case DanglingElse:
		item := c.ShiftItem()
		token, like := name(g, g.Rules[item.Rule].RHS[item.Dot]), "like "
		if lower := strings.ToLower(token); strings.Contains(lower, "els") || strings.Contains(lower, "elif") {
			like = ""
		}
		return fmt.Sprintf("%sa dangling else: %s can belong to the inner or the outer %s.", like, token, c.dangler())
	case Operators:
		return "missing operator precedence: " + c.describeOperators()
	case MidRuleAction:
		return "A mid-rule action forces an early choice: it must run before the parser can tell which rule it is in."
	case EmptyItems:
		list := g.Rules[c.emptyItemList()]
		item := list.RHS[max(slices.IndexFunc(list.RHS, func(s grammar.SymbolID) bool { return s != list.LHS }), 0)]
		return fmt.Sprintf("%s is a list of things that may be empty: any number of empty %s fit anywhere in it.", name(g, list.LHS), name(g, item))
	default:
		return fmt.Sprintf("An optional prefix forces an early choice: the parser must take %s as empty before it reads on.",
			name(g, g.Rules[c.emptyPrefix()].LHS))
	}
}

// dangler names the construct with the optional tail, by its first token if it has one.
func (c *Case) dangler() string {
	g, n := c.grammar(), c.derive(c.Proof[0]).actor
	for n.parent != nil && n.start == c.shown().Dot {
		n = n.parent
	}
	if first := n.children[0].tree.Symbol; g.IsTerminal(first) && strings.ContainsFunc(name(g, first), unicode.IsLetter) {
		return name(g, first)
	}
	return name(g, n.tree.Symbol)
}

func (c *Case) describeOperators() string {
	g, item := c.grammar(), c.ShiftItem()
	rhs := g.Rules[c.reduced()[0]].RHS
	left, right := name(g, rhs[len(rhs)-2]), name(g, g.Rules[item.Rule].RHS[item.Dot])
	switch {
	case len(rhs) == 2 && !g.IsTerminal(rhs[0]) && rhs[0] == g.Rules[c.reduced()[0]].LHS:
		left = g.Spell(rhs)
	case len(rhs) == 2:
		left = "prefix " + left
	case left == right:
		return fmt.Sprintf("nothing says whether %s groups to the left or to the right.", left)
	}
	return fmt.Sprintf("nothing says whether %s or %s binds tighter.", left, right)
}
