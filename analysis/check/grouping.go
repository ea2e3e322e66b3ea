package check

import (
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/internal/cure"
	"lrls/grammar"
)

const codeUnusualGrouping = "unusual-grouping"

// groupingProblems hints at each declaration that groups a familiar operator against convention.
func (r *Report) groupingProblems() []grammar.Problem {
	if r.causes == nil || r.Table == nil {
		return nil
	}
	var problems []grammar.Problem
	for _, u := range r.causes.verdicts.unusual {
		span := r.precedenceOf(u.Left, u.Rule)
		other := r.precedenceOf(u.Right, u.Rule)
		if !slices.ContainsFunc(problems, func(p grammar.Problem) bool { return p.Span == span || p.Span == other }) {
			problems = append(problems, grammar.Problem{Span: span, Severity: grammar.Hint, Code: codeUnusualGrouping, Message: unusualMessage(r.Table.Grammar, u)})
		}
	}
	return problems
}

func unusualMessage(g *grammar.Grammar, u cure.Unusual) string {
	left, right := strings.Trim(g.Symbols[u.Left].Name, `'"`), strings.Trim(g.Symbols[u.Right].Name, `'"`)
	is, usual := fmt.Sprintf("a %s (b %s c)", left, right), fmt.Sprintf("(a %s b) %s c", left, right)
	if u.ToTheLeft {
		is, usual = usual, is
	}
	return fmt.Sprintf("precedence groups a %s b %s c as %s, and not as the usual %s\n"+
		"A later line of precedence binds tighter, and the operators of one line group as its %%left or %%right says.", left, right, is, usual)
}
