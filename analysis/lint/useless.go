package lint

import (
	"fmt"
	"slices"

	"lrls/analysis/internal/derive"
	"lrls/analysis/internal/edit"
	"lrls/grammar"
)

func findConnected(g *grammar.Grammar) []bool {
	if !slices.ContainsFunc(g.Symbols[g.Terminals:], func(s grammar.Symbol) bool { return s.Unproductive || s.Unreachable }) {
		return nil
	}
	uses := derive.NewGraph(g)
	for _, rule := range g.Rules {
		for _, s := range rule.RHS {
			if !g.IsTerminal(s) {
				uses.Add(rule.LHS, s)
			}
		}
	}
	return uses.Reach(g.Accept())
}

// reportUseless reports the nonterminals that are part of no sentence. A helper
// is useless only through one that the user named.
func (l *linter) reportUseless() {
	if l.connected == nil {
		return
	}
	for id := l.g.Terminals; id < len(l.g.Symbols); id++ {
		s, symbol, at := grammar.SymbolID(id), &l.g.Symbols[id], l.f.Symbols[id].Definition
		switch {
		case symbol.Origin != grammar.Written:
		case symbol.Unproductive && l.admits(codeUnproductive, at):
			l.report(codeUnproductive, at, l.uselessSeverity(s), l.whyUnproductive(s), l.deletion(s))
		case symbol.Unreachable && len(l.GroupsOf(s)) > 0 && l.admits(codeUnreachable, at):
			l.report(codeUnreachable, at, l.uselessSeverity(s), l.whyUnreachable(s), l.deletion(s))
		}
	}
}

func (l *linter) uselessSeverity(s grammar.SymbolID) grammar.Severity {
	checks := &l.Traits.Checks
	severity := checks.Unreachable
	if l.g.Symbols[s].Unproductive {
		severity = checks.Unproductive
	}
	switch {
	case checks.AliasMeansFork && slices.ContainsFunc(l.g.Symbols, func(s grammar.Symbol) bool { return s.Alias != "" }):
		return grammar.Hint
	case severity != 0:
		return severity
	case l.connected[s], !slices.ContainsFunc(l.GroupsOf(s), func(i int) bool { return !l.meantNeverToReduce(l.f.Groups[i].Rules[0]) }):
		return grammar.Hint // the generator only notices rules that are in no state
	}
	return l.neverReducedSeverity()
}

func (l *linter) whyUnproductive(s grammar.SymbolID) string {
	if len(l.GroupsOf(s)) == 0 {
		return l.Name(s) + " is declared as a nonterminal, but has no rules"
	}
	var needed []string
	for _, group := range l.GroupsOf(s) {
		for _, r := range l.f.Groups[group].Rules {
			rhs := l.g.Rules[r].RHS
			name := l.Name(rhs[slices.IndexFunc(rhs, func(s grammar.SymbolID) bool { return l.g.Symbols[s].Unproductive })])
			if len(needed) <= mostListed && !slices.Contains(needed, name) {
				needed = append(needed, name)
			}
		}
	}
	if len(needed) == 1 && needed[0] == l.Name(s) {
		return fmt.Sprintf("%s derives no sentence: each of its alternatives needs %[1]s again\nAdd an alternative that ends the recursion.", l.Name(s))
	}
	return fmt.Sprintf("%s derives no sentence: each of its alternatives needs %s\n"+
		"None of these ever ends in tokens alone. Is a base case missing?", l.Name(s), list(needed, "or"))
}

func (l *linter) whyUnreachable(s grammar.SymbolID) string {
	switch start := l.Name(l.g.Start); {
	case l.connected[s]:
		return l.Name(s) + " is part of no sentence: each alternative that leads to it also needs a nonterminal that derives nothing"
	case l.mentionedAs(s, grammar.RoleRHS):
		return fmt.Sprintf("%s is unreachable: the start symbol %s leads to no rule that uses it", l.Name(s), start)
	default:
		return fmt.Sprintf("%s is unreachable: no rule uses it, and the start symbol is %s", l.Name(s), start)
	}
}

// deletion returns the fix that deletes a nonterminal that no other uses and
// that has no code.
func (l *linter) deletion(s grammar.SymbolID) grammar.Fix {
	if l.mentionedAs(s, grammar.RoleRHS) || l.Traits.Writing.Declined != "" {
		return grammar.Fix{}
	}
	spans, ok := edit.SymbolSpans(l.f, l.declarationsOf(s), func(other grammar.SymbolID) bool { return other == s })
	for _, group := range l.GroupsOf(s) {
		whole := edit.Whole(l.f, group)
		spans, ok = append(spans, whole), ok && !edit.HasCode(l.f, whole)
	}
	if !ok {
		return grammar.Fix{}
	}
	return grammar.Fix{Title: "Delete " + l.Name(s), Edits: edit.RemoveAll(l.f, spans)}
}

// declarationsOf returns the mentions of a useless symbol outside right sides.
func (l *linter) declarationsOf(s grammar.SymbolID) []grammar.Mention {
	if l.declared == nil {
		l.declared = map[grammar.SymbolID][]grammar.Mention{}
		for i := range l.f.Mentions {
			m := &l.f.Mentions[i]
			if symbol := &l.g.Symbols[m.Symbol]; m.Role != grammar.RoleRHS && (symbol.Unreachable || symbol.Unproductive) {
				l.declared[m.Symbol] = append(l.declared[m.Symbol], *m)
			}
		}
	}
	return l.declared[s]
}
