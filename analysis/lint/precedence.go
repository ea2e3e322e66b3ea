package lint

import (
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/internal/edit"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// findContested marks the tokens and rules of every conflict, settled or not.
// Those of an open conflict lack a precedence on the other side, which is no
// reason to take theirs away.
func findContested(t *lr.Table) (tokens, rules []bool) {
	tokens, rules = make([]bool, t.Grammar.Terminals), make([]bool, len(t.Grammar.Rules))
	for _, d := range t.Decisions {
		tokens[d.Token], rules[d.Rule] = true, true
		if d.Outcome != lr.OtherRuleWins {
			continue
		}
		for _, a := range t.Actions(d.State, []grammar.SymbolID{d.Token}) {
			if a.Kind == lr.Reduce {
				rules[a.Rule] = true
			}
		}
	}
	for _, c := range t.Conflicts {
		if len(c.Lookahead) > 0 {
			tokens[c.Lookahead[0]] = true
		}
		for _, r := range c.Reduces {
			rules[r] = true
		}
	}
	for r, contested := range rules {
		if prec := t.Grammar.Rules[r].Prec; contested && prec != grammar.NoSymbol && t.Grammar.IsTerminal(prec) {
			tokens[prec] = true
		}
	}
	return tokens, rules
}

// reportPrecedence gives hints, since no generator reports this unless asked.
// Under LR(0) every conflict lacks a lookahead, so nothing can be said.
func (l *linter) reportPrecedence() {
	if l.table.Method.Kind == lr.LR0 {
		return
	}
	idle := func(m grammar.Mention) bool { return l.g.IsTerminal(m.Symbol) && !l.contestedToken[m.Symbol] }
	for _, d := range l.f.Directives {
		if d.Level == 0 {
			continue
		}
		mentions := edit.Mentions(l.f, d.Span)
		allIdle := !slices.ContainsFunc(mentions, func(m grammar.Mention) bool { return !idle(m) })
		for _, m := range mentions {
			if idle(m) && !l.isUnused(m.Symbol) && l.admits(codePrecedence, m.Span) {
				l.report(codePrecedence, m.Span, grammar.Hint,
					fmt.Sprintf("the precedence of %s never matters: it settles no conflict", l.Name(m.Symbol)), l.withoutLevel(d, m, allIdle))
			}
		}
	}
	l.reportIdlePrec()
}

// reportIdlePrec reports each %prec on a rule that is in no conflict.
func (l *linter) reportIdlePrec() {
	for r := 0; r < len(l.f.Rules); r++ {
		at, first := l.f.Rules[r].Prec, r
		if at.Empty() {
			continue
		}
		for r+1 < len(l.f.Rules) && l.f.Rules[r+1].Prec == at {
			r++ // the rules of one EBNF alternative
		}
		if !l.g.Rules[r].Useless && !slices.Contains(l.contestedRule[first:r+1], true) && l.admits(codePrecedence, at) {
			l.report(codePrecedence, at, grammar.Hint, l.Text(at)+" never matters: this alternative is in no conflict",
				grammar.Fix{Title: "Remove " + l.Text(at), Edits: []grammar.Edit{edit.Remove(l.f, at)}})
		}
	}
}

// withoutLevel returns the fix that takes a token's precedence away, and leaves
// it declared as it was.
func (l *linter) withoutLevel(d grammar.Directive, m grammar.Mention, allIdle bool) grammar.Fix {
	if l.mentionedAs(m.Symbol, grammar.RolePrec) {
		return grammar.Fix{}
	}
	definition := l.f.Symbols[m.Symbol].Definition
	needsDeclaration := l.Traits.Writing.Sections && definition == m.Span && l.f.Text[m.Span.Start] != '\''
	rest := strings.TrimLeft(l.f.Text[m.Span.End:d.Span.End], " \t")
	numbered := rest != "" && '0' <= rest[0] && rest[0] <= '9'
	typed := l.Traits.Writing.Tags && strings.Contains(l.f.Text[d.Span.Start:m.Span.Start], "<") && l.f.Symbols[m.Symbol].Type != ""
	switch {
	case !needsDeclaration && !numbered && !typed:
		spans := edit.EntrySpans(l.f, d, func(s grammar.SymbolID) bool { return s == m.Symbol })
		return grammar.Fix{Title: fmt.Sprintf("Remove %s from %s", l.Name(m.Symbol), d.Name.Text), Edits: edit.RemoveAll(l.f, spans)}
	case allIdle && !slices.ContainsFunc(edit.Mentions(l.f, d.Span), l.cannotMoveToToken):
		return grammar.Fix{Title: fmt.Sprintf("Change %s to %%token", d.Name.Text), Edits: []grammar.Edit{{Span: d.Name.Span, Text: "%token"}}}
	}
	return grammar.Fix{}
}

// cannotMoveToToken reports whether %token would misread or repeat an entry of a precedence line.
func (l *linter) cannotMoveToToken(m grammar.Mention) bool {
	return l.f.Text[m.Span.Start] == '"' || l.f.Symbols[m.Symbol].Definition != m.Span || l.mentionedAs(m.Symbol, grammar.RolePrec)
}
