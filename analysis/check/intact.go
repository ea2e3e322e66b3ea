package check

import (
	"slices"
	"strings"

	"lrls/analysis/internal/edit"
	"lrls/grammar"
	"lrls/grammar/lazy"
)

// While a rule is half typed, the conflicts are those of the intact rules
// alone. Adding rules takes no conflict away, so each of them will still be
// there once the file is whole: none is a phantom. It needs no earlier version
// of the file, so it is also what a fresh open shows.

// intactGrammar returns the grammar of a broken file with its damaged rules
// made useless, or nil if the damage may lie elsewhere, as in a precedence.
func intactGrammar(f *grammar.File) *grammar.Grammar {
	if f.Grammar == nil {
		return nil
	}
	damaged := make([]bool, len(f.Rules))
	for _, p := range f.Problems {
		switch {
		case p.Severity != grammar.Error || p.Code == "undefined-symbol" || p.Code == "invalid-declaration":
		case p.Code != "syntax" || p.Span.Start < f.RuleSection.Start || swallowsPrecedence(f, p.Span):
			return nil
		default:
			markRulesAt(f, p.Span, damaged)
		}
	}
	markLostHeads(f, damaged)
	markUndefined(f.Grammar, damaged)

	return withoutRules(f.Grammar, func(r grammar.RuleID) bool { return damaged[r] })
}

// markRulesAt marks the alternatives that a syntax error may have cut short or
// run together: those it touches, the one before it unless that is closed, and
// all under a left side that it touches.
func markRulesAt(f *grammar.File, at grammar.Span, damaged []bool) {
	touches := func(s grammar.Span) bool { return s.Start <= at.End && at.Start <= s.End }
	var before grammar.Span
	for i := range f.Rules {
		if s := &f.Rules[i]; s.Group >= 0 && s.Host == grammar.NoRule && before.Start <= s.Extent.Start && s.Extent.End <= at.Start {
			before = s.Extent
		}
	}
	// A ';' on the error's own line may be what is left of the token ';'.
	gap := f.Text[before.End:at.Start]
	closed := strings.Contains(gap, "|") || strings.ContainsAny(gap, ";.") && strings.ContainsAny(gap, "\r\n")
	for r := range f.Rules {
		if s := &f.Rules[r]; s.Group >= 0 {
			group := &f.Groups[s.Group]
			damaged[r] = damaged[r] || touches(s.Extent) || s.Extent == before && !closed ||
				group.Span.Start <= at.Start && at.Start < group.Arrow.Start
		}
	}
}

// markLostHeads marks the alternatives after a left side that lacks its colon.
// That reads as an undefined symbol at the start of a line, and its
// alternatives as those of the group above.
func markLostHeads(f *grammar.File, damaged []bool) {
	for _, group := range f.Groups {
		lost := false
		for _, r := range group.Rules {
			for i, s := range f.Grammar.Rules[r].RHS {
				lost = lost || f.Grammar.Symbols[s].Origin == grammar.Undefined && edit.StartsLine(f.Text, f.Rules[r].RHS[i].Span.Start)
			}
			damaged[r] = damaged[r] || lost
		}
	}
}

var precedenceDirective = lazy.Regexp(`%(left|right|nonassoc|precedence)\b`)

// swallowsPrecedence reports whether an error may have damaged or hidden a
// precedence declaration that stands among the rules.
func swallowsPrecedence(f *grammar.File, at grammar.Span) bool {
	from := strings.LastIndexAny(f.Text[:at.Start], "\r\n") + 1
	for _, match := range precedenceDirective().FindAllStringIndex(f.Text[from:], -1) {
		start := from + match[0]
		if !slices.ContainsFunc(f.Directives, func(d grammar.Directive) bool { return d.Span.Start == start && at.End < start }) {
			return true
		}
	}
	return strings.HasPrefix(strings.TrimSpace(f.Text[from:]), "%")
}

// markUndefined marks the rules that use an undefined symbol. A nonterminal's
// only rules stay, or all that is reached through them would go too.
func markUndefined(g *grammar.Grammar, damaged []bool) {
	hasOther := make([]bool, len(g.Symbols))
	for r, rule := range g.Rules {
		if !damaged[r] && !usesUndefined(g, rule.RHS) {
			hasOther[rule.LHS] = true
		}
	}
	for r, rule := range g.Rules {
		damaged[r] = damaged[r] || hasOther[rule.LHS] && usesUndefined(g, rule.RHS)
	}
}

func usesUndefined(g *grammar.Grammar, symbols []grammar.SymbolID) bool {
	return slices.ContainsFunc(symbols, func(s grammar.SymbolID) bool { return g.Symbols[s].Origin == grammar.Undefined })
}

// restsOnUndefined reports whether a conflict may be due to a name that is not
// yet typed in full.
func (a *analysis) restsOnUndefined(i int) bool {
	g, c := a.grammar, a.conflicts.Table.Conflicts[i]
	return usesUndefined(g, c.Lookahead) ||
		slices.ContainsFunc(c.Reduces, func(r grammar.RuleID) bool { return usesUndefined(g, g.Rules[r].RHS) })
}
