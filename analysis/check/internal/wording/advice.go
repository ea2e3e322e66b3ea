package wording

import (
	"fmt"
	"slices"

	"lrls/grammar"
)

// Advice says what could remove a conflict that no safe edit of the rules does.
// Most of it changes the language, the lexer or the kind of parser.
func (c *Case) Advice(traits *grammar.Traits) []string {
	if c.Evidence == nil || len(c.cell().Lookahead) == 0 {
		return nil
	}
	if line := c.operatorAdvice(traits); line != "" {
		return []string{line}
	}
	advice := []string{c.terminatorAdvice()}
	if !traits.IsTextbook() {
		advice = append(advice, c.lexerAdvice())
	}
	if c.Proof == nil && hasDirective(traits, "%glr-parser") {
		advice = append(advice, "declare %glr-parser, so that the parser follows both readings until one fails")
	}
	return slices.DeleteFunc(advice, func(line string) bool { return line == "" })
}

func hasDirective(traits *grammar.Traits, directive string) bool {
	return slices.ContainsFunc(traits.Directives, func(h grammar.Help) bool { return h.Name == directive })
}

// operatorAdvice is for a rule "e: e op e" that precedence cannot settle.
func (c *Case) operatorAdvice(traits *grammar.Traits) string {
	g, cell := c.grammar(), c.cell()
	rule := &g.Rules[cell.Reduces[0]]
	if !cell.Shift || len(rule.RHS) != 3 || rule.RHS[0] != rule.LHS || rule.RHS[2] != rule.LHS {
		return ""
	}
	const why = ", and then declare their precedence: one rule cannot have several levels"
	switch op := rule.RHS[1]; {
	case traits.IsTextbook():
		return "give each level of operators a nonterminal of its own, as in E → E + T | T and T → T * F | F"
	case !isChoiceOfTokens(g, op):
		return ""
	case hasDirective(traits, "%inline"):
		return "mark " + name(g, op) + " %inline, so that each operator has a rule of its own" + why
	default:
		return "write one alternative of " + name(g, rule.LHS) + " for each operator of " + name(g, op) + why
	}
}

func isChoiceOfTokens(g *grammar.Grammar, s grammar.SymbolID) bool {
	return !g.IsTerminal(s) && !slices.ContainsFunc(g.Rules, func(r grammar.Rule) bool {
		return r.LHS == s && (len(r.RHS) != 1 || !g.IsTerminal(r.RHS[0]))
	})
}

// terminatorAdvice is for a phrase that may either end or go on.
func (c *Case) terminatorAdvice() string {
	g, cell := c.grammar(), c.cell()
	rule := &g.Rules[cell.Reduces[0]]
	if !cell.Shift || len(rule.RHS) == 0 || g.IsTerminal(rule.RHS[len(rule.RHS)-1]) {
		return ""
	}
	// The shift extends the rule's last symbol, or is a longer form of the rule.
	shift := c.Set.Shifts(c.Conflict)[0]
	if lhs := g.Rules[shift.Rule].LHS; shift.Dot > 0 && lhs != rule.LHS && lhs != rule.RHS[len(rule.RHS)-1] || shift.Dot == 1 && lhs == rule.LHS {
		return ""
	}
	return fmt.Sprintf("end “%s” with a token of its own, such as ';' or END: nothing marks where it stops", g.RuleText(cell.Reduces[0], -1))
}

// lexerAdvice names a token with two uses: the one just read if the rules make
// different things of it, and else the lookahead.
func (c *Case) lexerAdvice() string {
	g, cell := c.grammar(), c.cell()
	first, last := cell.Reduces[0], cell.Reduces[len(cell.Reduces)-1]
	other := Item(g, last, len(g.Rules[last].RHS))
	if cell.Shift {
		shift := c.Set.Shifts(c.Conflict)[0]
		other = Item(g, shift.Rule, shift.Dot)
	}
	rhs, ahead := g.Rules[first].RHS, cell.Lookahead[0]
	switch {
	case len(rhs) == 1 && g.IsTerminal(rhs[0]) && rhs[0] != g.Error:
		return fmt.Sprintf("have the lexer return two tokens for %s, as C's does for the names of types: one for “%s”, and one for “%s”",
			Quoted(g, rhs[0]), Item(g, first, 1), other)
	case cell.Shift && ahead != grammar.End && ahead != g.Error:
		return fmt.Sprintf("have the lexer return two tokens for %s: one for “%s”, and one for what follows a whole %s",
			Quoted(g, ahead), other, name(g, g.Rules[first].LHS))
	}
	return ""
}
