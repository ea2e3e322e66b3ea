package check

import (
	"regexp"
	"slices"
	"strings"

	"lrls/grammar"
)

// While a rule is half typed, the conflicts are those of the intact rules
// alone. Adding rules takes no conflict away, so each of them will still be
// there once the file is whole: none is a phantom. It needs no earlier version
// of the file, so it is also what a fresh open shows.

// intactGrammar returns the grammar of a broken file with its damaged rules
// marked useless, or nil if the damage may lie elsewhere, as in a precedence.
func intactGrammar(f *grammar.File) *grammar.Grammar {
	if f.Grammar == nil {
		return nil
	}
	g := *f.Grammar
	g.Symbols, g.Rules = slices.Clone(g.Symbols), slices.Clone(g.Rules)
	for _, p := range f.Problems {
		switch {
		case p.Severity != grammar.Error || p.Code == "undefined-symbol" || p.Code == "invalid-declaration":
		case p.Code != "syntax" || !dropRulesAt(f, &g, p.Span):
			return nil
		}
	}
	dropUndefined(&g)
	dropUseless(&g)
	return &g
}

// dropRulesAt drops the alternatives that a syntax error may have cut short or
// run together: those it touches, and the one before it unless that is closed.
func dropRulesAt(f *grammar.File, g *grammar.Grammar, at grammar.Span) bool {
	if at.Start < f.RuleSection.Start || swallowsPrecedence(f, at) {
		return false
	}
	var before grammar.Span
	for _, source := range f.Rules {
		if source.Group >= 0 && source.Host == grammar.NoRule && before.Start <= source.Extent.Start && source.Extent.End <= at.Start {
			before = source.Extent
		}
	}
	closed := strings.ContainsAny(f.Text[before.End:at.Start], "|;.")
	for r, source := range f.Rules {
		touched := source.Extent.Start <= at.End && at.Start <= source.Extent.End
		if source.Group >= 0 && (touched || source.Extent == before && !closed) {
			g.Rules[r].Useless = true
		}
	}
	return true
}

var precedenceDirective = regexp.MustCompile(`%(left|right|nonassoc|precedence)\b`)

// swallowsPrecedence reports whether an error may have damaged or hidden a
// precedence declaration that stands among the rules.
func swallowsPrecedence(f *grammar.File, at grammar.Span) bool {
	from := strings.LastIndexAny(f.Text[:at.Start], "\r\n") + 1
	for _, match := range precedenceDirective.FindAllStringIndex(f.Text[from:], -1) {
		start := from + match[0]
		if !slices.ContainsFunc(f.Directives, func(d grammar.Directive) bool { return d.Span.Start == start && at.End < start }) {
			return true
		}
	}
	return strings.HasPrefix(strings.TrimSpace(f.Text[from:]), "%")
}

// dropUndefined drops the rules that use an undefined symbol. A nonterminal's
// only rules stay, or all that is reached through them would go too.
func dropUndefined(g *grammar.Grammar) {
	hasOther := make([]bool, len(g.Symbols))
	for _, rule := range g.Rules {
		if !rule.Useless && !usesUndefined(g, rule.RHS) {
			hasOther[rule.LHS] = true
		}
	}
	for r, rule := range g.Rules {
		if hasOther[rule.LHS] && usesUndefined(g, rule.RHS) {
			g.Rules[r].Useless = true
		}
	}
}

func usesUndefined(g *grammar.Grammar, symbols []grammar.SymbolID) bool {
	return slices.ContainsFunc(symbols, func(s grammar.SymbolID) bool { return g.Symbols[s].Origin == grammar.Undefined })
}

// dropUseless marks what the loss of some rules has left useless.
func dropUseless(g *grammar.Grammar) {
	waiting := make([]int, len(g.Rules)) // nonterminals not yet known to be productive
	usedBy, rulesOf := make([][]int, len(g.Symbols)), make([][]int, len(g.Symbols))
	var ready []int
	for r, rule := range g.Rules {
		if rule.Useless {
			waiting[r] = 1
			continue
		}
		for _, s := range rule.RHS {
			if !g.IsTerminal(s) {
				waiting[r], usedBy[s] = waiting[r]+1, append(usedBy[s], r)
			}
		}
		if waiting[r] == 0 {
			ready = append(ready, r)
		}
	}
	for i := 0; i < len(ready); i++ {
		lhs := g.Rules[ready[i]].LHS
		for _, r := range usedBy[lhs] {
			if waiting[r]--; waiting[r] == 0 {
				ready = append(ready, r)
			}
		}
		usedBy[lhs], rulesOf[lhs] = nil, append(rulesOf[lhs], ready[i])
	}

	reached := make([]bool, len(g.Symbols))
	reached[grammar.End], reached[g.Accept()] = true, true
	for todo := []grammar.SymbolID{g.Accept()}; len(todo) > 0; todo = todo[1:] {
		for _, r := range rulesOf[todo[0]] {
			for _, s := range g.Rules[r].RHS {
				if !reached[s] {
					reached[s], todo = true, append(todo, s)
				}
			}
		}
	}
	for r := range g.Rules {
		g.Rules[r].Useless = waiting[r] > 0 || !reached[g.Rules[r].LHS]
	}
	for s := range g.Symbols {
		symbol := &g.Symbols[s]
		symbol.Unproductive = s >= g.Terminals && rulesOf[s] == nil
		symbol.Unreachable = !symbol.Unproductive && !reached[s]
	}
}

// restsOnUndefined reports whether a conflict may be due to a name that is not
// yet typed in full.
func (s *study) restsOnUndefined(i int) bool {
	g, c := s.grammar, s.conflicts.Table.Conflicts[i]
	return usesUndefined(g, c.Lookahead) ||
		slices.ContainsFunc(c.Reduces, func(r grammar.RuleID) bool { return usesUndefined(g, g.Rules[r].RHS) })
}
