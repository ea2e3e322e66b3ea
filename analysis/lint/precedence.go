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

// judgesPrecedence is false under LR(0), where every conflict lacks a lookahead.
func (l *linter) judgesPrecedence() bool { return l.table != nil && l.table.Method.Kind != lr.LR0 }

// isIdle reports whether a declaration gives a precedence that never matters to a token in use.
func (l *linter) isIdle(d grammar.Directive, m grammar.Mention) bool {
	return d.Level > 0 && l.judgesPrecedence() && !l.isContested(m) && !l.isUnused(m.Symbol)
}

func (l *linter) isContested(m grammar.Mention) bool {
	return !l.g.IsTerminal(m.Symbol) || l.contestedToken[m.Symbol]
}

// reportIdleTokens gives a hint, since no generator reports this unless asked.
// Some tokens of the line may be unused altogether.
func (l *linter) reportIdleTokens(d grammar.Directive, line []grammar.Mention) {
	at := l.firstRun(line)
	if !l.admits(codePrecedence, at) {
		return
	}
	message := fmt.Sprintf("the precedence of %s never matters: it settles no conflict", l.namesOf(line))
	if unused := slices.DeleteFunc(slices.Clone(line), func(m grammar.Mention) bool { return !l.isUnused(m.Symbol) }); len(unused) > 0 {
		message += ", and no rule uses " + l.namesOf(unused)
	}
	l.report(codePrecedence, at, grammar.Hint, message, l.withoutLevel(d, line))
}

// reportIdlePrec reports each %prec on a rule that is in no conflict.
func (l *linter) reportIdlePrec() {
	if !l.judgesPrecedence() {
		return
	}
	// One %prec serves all the rules that its alternative is written out as.
	matters := map[grammar.Span]bool{}
	for r := range l.f.Rules {
		if at := l.f.Rules[r].Prec; !at.Empty() && l.contestedRule[r] {
			matters[at] = true
		}
	}
	for r := range l.f.Rules {
		if at := l.f.Rules[r].Prec; !at.Empty() && !matters[at] && !l.g.Rules[r].Useless && l.admits(codePrecedence, at) {
			matters[at] = true // said once
			l.report(codePrecedence, at, grammar.Hint, l.Text(at)+" never matters: this alternative is in no conflict",
				grammar.Fix{Title: "Remove " + l.Text(at), Edits: []grammar.Edit{edit.Remove(l.f, at)}})
		}
	}
}

// withoutLevel returns the fix that takes the precedence of some tokens away, or
// of as many as it can, and leaves them declared as they were.
func (l *linter) withoutLevel(d grammar.Directive, tokens []grammar.Mention) grammar.Fix {
	all := edit.Mentions(l.f, d.Span)
	removable := slices.DeleteFunc(slices.Clone(tokens), func(m grammar.Mention) bool { return !l.onlyGetsLevel(d, m) })
	switch {
	case len(removable) < len(tokens) && !slices.ContainsFunc(all, l.isContested) && !slices.ContainsFunc(all, l.cannotMoveToToken):
		return grammar.Fix{Title: fmt.Sprintf("Change %s to %%token", d.Name.Text), Edits: []grammar.Edit{{Span: d.Name.Span, Text: "%token"}}}
	case len(removable) > 0:
		spans := edit.EntrySpans(l.f, d, among(removable))
		return grammar.Fix{Title: fmt.Sprintf("Remove %s from %s", l.namesOf(removable), d.Name.Text), Edits: edit.RemoveAll(l.f, spans)}
	}
	return grammar.Fix{}
}

// onlyGetsLevel reports whether an entry of a precedence line can go without loss:
// it neither declares its token, nor gives it a number or a type, nor serves a %prec.
func (l *linter) onlyGetsLevel(d grammar.Directive, m grammar.Mention) bool {
	declares := l.Traits.Writing.Sections && edit.Within(l.f.Symbols[m.Symbol].Definition, d.Span) && l.f.Text[m.Span.Start] != '\''
	rest := strings.TrimLeft(l.f.Text[m.Span.End:d.Span.End], " \t")
	numbered := rest != "" && '0' <= rest[0] && rest[0] <= '9'
	typed := l.Traits.Writing.Tags && l.f.Symbols[m.Symbol].Type != "" && strings.Contains(l.f.Text[d.Span.Start:m.Span.Start], "<")
	return !declares && !numbered && !typed && !l.mentionedAs(m.Symbol, grammar.RolePrec)
}

// cannotMoveToToken reports whether %token would misread or repeat an entry of a precedence line.
func (l *linter) cannotMoveToToken(m grammar.Mention) bool {
	return l.f.Text[m.Span.Start] == '"' || l.f.Symbols[m.Symbol].Definition != m.Span || l.mentionedAs(m.Symbol, grammar.RolePrec)
}
