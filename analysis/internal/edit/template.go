package edit

import (
	"slices"

	"lrls/grammar"
)

// isExpanded reports whether a rule stands in a parameterised or inline rule, or
// uses one. Its text then says more, or less, than the rule.
func (src *Source) isExpanded(r grammar.RuleID) bool {
	f, symbols := src.File, src.Grammar.Symbols
	if !src.Traits.Syntax.Templates {
		return false
	}
	written := &f.Rules[r]
	return symbols[f.Groups[written.Group].LHS].Origin == grammar.Template ||
		slices.ContainsFunc(src.Grammar.Rules[r].RHS, func(s grammar.SymbolID) bool { return symbols[s].Origin == grammar.Construct }) ||
		slices.ContainsFunc(Mentions(f, written.Extent), func(m grammar.Mention) bool { return symbols[m.Symbol].Origin == grammar.Template })
}
