package wording

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"lrls/analysis/lr"
	"lrls/grammar"
)

// Causes says why the conflict is there, as far as that is known.
func (c *Case) Causes() []string {
	if c.Evidence == nil {
		return nil
	}
	shape := c.Shape()
	var line string
	switch {
	case c.Proof != nil:
		return []string{c.ambiguity(shape)}
	case c.Remedy != nil && c.Remedy.Found && !c.NeedsLookahead():
		return []string{c.remedyLine()}
	case c.NeedsLookahead():
		line = c.remedyLine()
	case c.Searched:
		line = c.unknownLine()
	}
	return slices.DeleteFunc([]string{line, c.earlyChoice(shape)}, func(line string) bool { return line == "" })
}

// NeedsLookahead reports whether it takes a larger K to remove the conflict.
func (c *Case) NeedsLookahead() bool {
	return c.Remedy != nil && c.Remedy.Found && c.Remedy.Method.K > max(c.Set.Table.Method.K, 1)
}

func (c *Case) remedyLine() string {
	g, method, remedy := c.grammar(), c.Set.Table.Method, c.Remedy
	var line string
	switch {
	case c.NeedsLookahead():
		line = fmt.Sprintf("Needs %d tokens of lookahead%s", remedy.Method.K, c.deciders())
	case method.Kind == lr.LR0:
		line = "Made by the method: LR(0) reduces without looking ahead"
	case len(remedy.Contexts) > 1:
		merger := method.String()
		if method.Kind == lr.SLR {
			merger += fmt.Sprintf(", like %v,", lr.Method{Kind: lr.LALR, K: method.K})
		}
		line = fmt.Sprintf("Made by the method: %s has one state both %s and %s, which merges their lookaheads",
			merger, inContext(g, remedy.Contexts[0].Prefix), inContext(g, remedy.Contexts[1].Prefix))
	case method.Kind == lr.SLR:
		line = fmt.Sprintf("Made by the method: %v reduces on every token of FOLLOW(%s), whatever came before", method, name(g, g.Rules[c.needlessRule()].LHS))
	default:
		line = fmt.Sprintf("Made by the method: %v merges states that have the same items", method)
	}
	if c.Barrier != "" {
		return fmt.Sprintf("%s; %v, which %s cannot build, has no such conflict.", line, remedy.Method, c.Barrier)
	}
	return fmt.Sprintf("%s; %v has no such conflict.", line, remedy.Method)
}

// inContext is [after] for the middle of a sentence, where bare symbols need quotes.
func inContext(g *grammar.Grammar, read []grammar.SymbolID) string {
	where := after(g, read, formBefore)
	if symbols, ok := strings.CutPrefix(where, "after "); ok && g.Style().BareTokens {
		return "after " + quote(symbols)
	}
	return where
}

// needlessRule returns the rule that no sentence reduces here, or else the first.
func (c *Case) needlessRule() grammar.RuleID {
	for i, action := range c.cell().Actions() {
		if action.Kind == lr.Reduce && c.Evidence[i].Spurious {
			return action.Rule
		}
	}
	return c.cell().Reduces[0]
}

// deciders says which tokens call for which action.
func (c *Case) deciders() string {
	var parts []string
	for _, d := range c.Remedy.Deciders[:min(len(c.Remedy.Deciders), ShownActions)] {
		if len(d.Lookaheads) == 0 {
			continue
		}
		part := c.title(d.Action) + " on " + Quoted(c.grammar(), d.Lookaheads[0]...)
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
	switch r := c.Remedy; {
	case r == nil:
	case r.Tried != c.Set.Table.Method:
		line += fmt.Sprintf(", and %v has the conflict too", r.Tried)
	case r.Limit != nil:
		line += ", and the test of stronger methods " + r.Limit.Error()
	}
	return line + "."
}

// ambiguity explains a proved ambiguity in the grammar's own names.
func (c *Case) ambiguity(shape Shape) string {
	g := c.grammar()
	switch shape {
	case DanglingElse:
		token, owner := c.Dangling()
		like := "like "
		if lower := strings.ToLower(token); strings.Contains(lower, "els") || strings.Contains(lower, "elif") {
			like = ""
		}
		return fmt.Sprintf("Ambiguous, %sa dangling else: %s can belong to the inner or the outer %s.", like, token, owner)
	case Operators:
		left, right := c.Operators()
		if left == right {
			return fmt.Sprintf("Ambiguous, missing operator precedence: nothing says whether %s groups to the left or to the right.", left)
		}
		return fmt.Sprintf("Ambiguous, missing operator precedence: nothing says whether %s or %s binds tighter.", left, right)
	case EmptyItems:
		list := g.Rules[c.emptyItemList()]
		item := list.RHS[max(slices.IndexFunc(list.RHS, func(s grammar.SymbolID) bool { return s != list.LHS }), 0)]
		return fmt.Sprintf("Ambiguous, a list of things that may be empty: any number of empty %s fit anywhere in %s.", name(g, item), name(g, list.LHS))
	case EmptyPrefix:
		return fmt.Sprintf("Ambiguous, an optional part: this input has two parse trees, and one has an empty %s here.", name(g, g.Rules[c.emptyPrefix()].LHS))
	case MidRuleAction:
		return "Ambiguous: this input has two parse trees, which part at a mid-rule action."
	default:
		return "Ambiguous: this input has two parse trees."
	}
}

// earlyChoice says what forces the parser to choose so soon, or "".
func (c *Case) earlyChoice(shape Shape) string {
	switch g := c.grammar(); shape {
	case MidRuleAction:
		return "A mid-rule action forces an early choice: it must run before the parser can tell which rule it is in."
	case EmptyPrefix:
		return fmt.Sprintf("An optional prefix forces an early choice: the parser must take %s as empty before it reads on.",
			name(g, g.Rules[c.emptyPrefix()].LHS))
	default:
		return ""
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
		owner = Quoted(g, first)
	}
	return Quoted(g, d.next.tree.Symbol), owner
}

// Operators names the operator before the operand of an Operators conflict, and
// the one after it.
func (c *Case) Operators() (left, right string) {
	g, r := c.grammar(), c.reduced()[0]
	rhs := g.Rules[r].RHS
	operator := len(rhs) - 2
	for i, s := range rhs {
		if g.IsTerminal(s) {
			operator = i
		}
	}
	switch {
	case !g.IsTerminal(rhs[operator]) && (len(rhs) == 2 || rhs[operator] == g.Rules[r].LHS):
		left = form(rhs).spell(g)
	case !g.IsTerminal(rhs[operator]):
		left = name(g, rhs[operator])
	case operator == 0:
		left = "prefix " + Quoted(g, rhs[operator])
	default:
		left = Quoted(g, rhs[operator])
	}
	return left, Quoted(g, c.derive(c.Proof[0]).next.tree.Symbol)
}
