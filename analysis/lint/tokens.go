package lint

import (
	"fmt"
	"slices"

	"lrls/analysis/internal/edit"
	"lrls/grammar"
)

// isUnused reports whether a token is declared and no more. One that only
// useless rules use is not blamed for them.
func (l *linter) isUnused(s grammar.SymbolID) bool {
	if symbol := &l.g.Symbols[s]; !l.g.IsTerminal(s) || !symbol.Unreachable || symbol.Origin != grammar.Written {
		return false
	}
	// A token may also serve in %fallback, %wildcard and excluded rules.
	serves := l.Traits.Checks.Fallbacks && l.mentionedAs(s, grammar.RoleOther)
	return !serves && l.mentionedAs(s, grammar.RoleDeclaration) && !l.mentionedAs(s, grammar.RoleRHS) && !l.mentionedAs(s, grammar.RolePrec)
}

// reportDeclarations gives each line of a declaration one hint at most, for its
// tokens that no rule uses or whose precedence never matters.
func (l *linter) reportDeclarations() {
	for _, d := range l.f.Directives {
		if d.Name.Text == "%prec" || d.Name.Text == "%type" {
			continue
		}
		var line []grammar.Mention
		for _, m := range edit.Mentions(l.f, d.Span) {
			if !l.isIdle(d, m) && (!l.isUnused(m.Symbol) || l.f.Symbols[m.Symbol].Definition != m.Span) {
				continue
			}
			if len(line) > 0 && edit.HasLineBreak(l.f.Text[line[len(line)-1].Span.End:m.Span.Start]) {
				l.reportLine(d, line)
				line = nil
			}
			line = append(line, m)
		}
		if len(line) > 0 {
			l.reportLine(d, line)
		}
	}
}

func (l *linter) reportLine(d grammar.Directive, line []grammar.Mention) {
	if slices.ContainsFunc(line, func(m grammar.Mention) bool { return l.isIdle(d, m) }) {
		l.reportIdleTokens(d, line)
	} else {
		l.reportUnusedTokens(d, line)
	}
}

func (l *linter) reportUnusedTokens(d grammar.Directive, line []grammar.Mention) {
	at := l.firstRun(line)
	if !l.admits(codeUnusedToken, at) {
		return
	}
	kind, names := "token", l.namesOf(line)
	fix := grammar.Fix{Title: "Remove the declaration of " + names}
	var mentions []grammar.Mention
	for _, m := range line {
		mentions = append(mentions, l.declarationsOf(m.Symbol)...)
	}
	slices.SortFunc(mentions, func(a, b grammar.Mention) int { return a.Span.Start - b.Span.Start })
	if spans, ok := edit.SymbolSpans(l.f, mentions, among(line)); ok {
		fix.Edits = edit.RemoveAll(l.f, spans)
	}
	switch {
	case d.Name.Text == "%token_class":
		kind, fix.Edits = "token class", []grammar.Edit{edit.Remove(l.f, d.Span)}
	case len(line) > 1:
		kind = "tokens"
	}
	l.report(codeUnusedToken, at, grammar.Hint, fmt.Sprintf("no rule uses the %s %s", kind, names), fix)
}

// firstRun returns the span of the first mentions that follow each other, so
// that no other symbol is marked with them.
func (l *linter) firstRun(line []grammar.Mention) grammar.Span {
	run, isMeant := line[0].Span, among(line)
	for _, m := range edit.Mentions(l.f, edit.Between(run.Start, line[len(line)-1].Span.End)) {
		if !isMeant(m.Symbol) {
			break
		}
		run.End = m.Span.End
	}
	return run
}

func among(mentions []grammar.Mention) func(grammar.SymbolID) bool {
	set := map[grammar.SymbolID]bool{}
	for _, m := range mentions {
		set[m.Symbol] = true
	}
	return func(s grammar.SymbolID) bool { return set[s] }
}

func (l *linter) namesOf(mentions []grammar.Mention) string {
	var names []string
	for _, m := range mentions {
		names = append(names, l.Name(m.Symbol))
	}
	return list(names, "and")
}
