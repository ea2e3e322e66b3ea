package query

import (
	"fmt"
	"slices"
	"strings"

	"lrls/grammar"
)

// template describes a parameterised or inline rule, by the rules that come of it.
func (h *hover) template(id grammar.SymbolID) {
	f, name := h.File, h.g.Symbols[id].Name
	origin := ""
	if f.Symbols[id].Definition.Empty() {
		origin = " of " + f.Traits.Generator + "'s standard library"
	}
	h.paragraph(h.code(name) + ": a rule" + origin + " that is written out for each use")
	h.paragraph(h.prose(docText(textOf(f, f.Symbols[id].Doc))))
	h.typeFact(tag(f, id))
	var uses []int
	for _, m := range f.Mentions {
		if m.Symbol == id && m.Role == grammar.RoleRHS {
			uses = append(uses, m.Span.Start)
		}
	}
	var applications, users []string
	for r, rule := range h.g.Rules {
		source := &f.Rules[r]
		next, _ := slices.BinarySearch(uses, source.Span.Start)
		switch {
		case strings.HasPrefix(h.g.Symbols[rule.LHS].Name, name+"(") || source.Group >= 0 && f.Groups[source.Group].LHS == id && source.Host == grammar.NoRule:
			applications = append(applications, h.g.RuleText(grammar.RuleID(r), -1))
		case source.Host == grammar.NoRule && next < len(uses) && uses[next] < source.Span.End:
			users = append(users, h.g.RuleText(grammar.RuleID(r), -1))
		}
	}
	rules := applications
	if rules == nil {
		rules = users
	}
	if more := len(rules) - maxListedLines; more > 0 {
		rules = append(rules[:maxListedLines], fmt.Sprintf("and %d more", more))
	}
	if uses == nil {
		h.paragraph("No rule uses it.")
	}
	h.block(strings.Join(rules, "\n"))
}
