package explorer

import (
	"fmt"
	"strings"

	"lrls/grammar"
)

// RouteAt returns the place in the page that shows what is at an offset of the
// file: a conflict there or on its line, or else the diagram of the nonterminal
// or of the rule there. It returns "" if there is none of these.
func (e Explorer) RouteAt(offset int) string {
	file := e.Report.File
	if e.Report.Table == nil {
		return ""
	}
	if conflict, ok := e.conflictIn(grammar.Span{Start: offset, End: offset}); ok {
		return fmt.Sprint("conflicts/", conflict)
	}
	g := file.Grammar
	if m, ok := file.MentionAt(offset); ok && m.Role != grammar.RoleLHS && !g.IsTerminal(m.Symbol) {
		return "diagrams/" + g.Symbols[m.Symbol].Name
	}
	line := lineAt(file.Text, offset)
	if conflict, ok := e.conflictIn(line); ok {
		return fmt.Sprint("conflicts/", conflict)
	}
	for r, rule := range file.Rules {
		if lhs := g.Symbols[g.Rules[r].LHS]; lhs.Origin == grammar.Written && !rule.Span.Empty() && meet(rule.Span, line) {
			return "diagrams/" + lhs.Name
		}
	}
	return ""
}

// conflictIn returns the conflict that the first finding in a span shows.
func (e Explorer) conflictIn(span grammar.Span) (int, bool) {
	for _, f := range e.Report.Findings {
		if len(f.Conflicts) > 0 && meet(f.Span, span) {
			return f.Conflicts[0], true
		}
	}
	return 0, false
}

func meet(a, b grammar.Span) bool { return a.Start <= b.End && b.Start <= a.End }

func lineAt(text string, offset int) grammar.Span {
	line := grammar.Span{Start: strings.LastIndexAny(text[:offset], "\r\n") + 1, End: len(text)}
	if length := strings.IndexAny(text[offset:], "\r\n"); length >= 0 {
		line.End = offset + length
	}
	return line
}
