package wording

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"lrls/analysis/lr"
	"lrls/grammar"
)

// causeLines says why the conflict is there, as far as that is known.
func (c *Case) causeLines(s Setting) []string {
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
	case c.Remedy != nil && c.Remedy.Found:
		lines = []string{c.remedyLine(s.Barrier)}
	case c.Searched:
		lines = []string{c.unknownLine()}
	}
	if madeByMethod := c.Proof == nil && c.Remedy != nil && c.Remedy.Found && !c.NeedsLookahead(); shape != NoShape && !madeByMethod {
		lines = append(lines, c.describe(shape))
	}
	return lines
}

// NeedsLookahead reports whether it takes a larger K to remove the conflict.
func (c *Case) NeedsLookahead() bool {
	return c.Remedy != nil && c.Remedy.Found && c.Remedy.Method.K > max(c.Set.Table.Method.K, 1)
}

func (c *Case) remedyLine(barrier string) string {
	g, method, remedy := c.grammar(), c.Set.Table.Method, c.Remedy
	var line string
	switch {
	case c.NeedsLookahead():
		line = fmt.Sprintf("Needs %d tokens of lookahead%s", remedy.Method.K, c.deciders())
	case method.Kind == lr.LR0:
		line = "Made by LR(0), which reduces without looking ahead"
	case len(remedy.Contexts) > 1:
		var contexts []string
		for _, context := range remedy.Contexts {
			contexts = append(contexts, after(g, context.Prefix, formBefore))
		}
		line = fmt.Sprintf("Made by %v, which merges the state %s with the state %s", method, contexts[0], contexts[1])
	case method.Kind == lr.SLR:
		line = fmt.Sprintf("Made by %v, which reduces on all of FOLLOW(%s) in every context", method, name(g, g.Rules[c.needlessRule()].LHS))
	default:
		line = fmt.Sprintf("Made by %v, which merges states that have the same items", method)
	}
	line += fmt.Sprintf("; %v has no such conflict", remedy.Method)
	if barrier != "" {
		line += ", but " + barrier + " cannot build it"
	}
	return line + "."
}

// needlessRule returns the rule that no sentence reduces here, or else the first.
func (c *Case) needlessRule() grammar.RuleID {
	for i, action := range c.cell().Actions() {
		if action.Kind == lr.Reduce && c.Evidence[i].Example == nil {
			return action.Rule
		}
	}
	return c.cell().Reduces[0]
}

// deciders says which tokens call for which action.
func (c *Case) deciders() string {
	var parts []string
	for _, d := range c.Remedy.Deciders[:min(len(c.Remedy.Deciders), shownActions)] {
		if len(d.Lookaheads) == 0 {
			continue
		}
		part := c.title(d.Action) + " on " + c.grammar().Spell(d.Lookaheads[0])
		if d.Count > 1 {
			part += fmt.Sprintf(" (or %d more)", d.Count-1)
		}
		parts = append(parts, part)
	}
	if parts == nil {
		return ""
	}
	return ": " + strings.Join(parts, ", but ")
}

func (c *Case) unknownLine() string {
	line := "Cause unknown: a search found no input with two parse trees"
	if c.Remedy != nil && c.Remedy.Tried.K > 0 && c.Remedy.Tried != c.Set.Table.Method {
		line += fmt.Sprintf(", and %v has the conflict too", c.Remedy.Tried)
	}
	return line + "."
}

// describe explains a shape in the grammar's own names.
func (c *Case) describe(shape Shape) string {
	g := c.grammar()
	switch shape {
	case DanglingElse:
		token, owner := c.Dangling()
		like := "like "
		if lower := strings.ToLower(token); strings.Contains(lower, "els") || strings.Contains(lower, "elif") {
			like = ""
		}
		return fmt.Sprintf("%sa dangling else: %s can belong to the inner or the outer %s.", like, token, owner)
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

// Dangling names the token that begins the optional tail of a DanglingElse, and
// the construct that it belongs to: by its keyword, if it starts with one.
func (c *Case) Dangling() (tail, owner string) {
	g, d := c.grammar(), c.derive(c.Proof[0])
	n := d.actor
	for n.parent != nil && n.start == d.dot {
		n = n.parent
	}
	owner = name(g, n.tree.Symbol)
	if first := n.children[0].tree.Symbol; g.IsTerminal(first) && strings.ContainsFunc(name(g, first), unicode.IsLetter) {
		owner = name(g, first)
	}
	return name(g, d.next.tree.Symbol), owner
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
