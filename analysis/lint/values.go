package lint

import (
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/internal/edit"
	"lrls/grammar"
)

// use is a $-reference, with the action that it stands in.
type use struct {
	*grammar.ValueRef
	action grammar.RuleID // the rule itself, or that of a mid-rule action
	// symbol is the one whose type the generator takes for it, or NoSymbol below
	// the rule and beyond its end.
	symbol grammar.SymbolID
}

// hostOf returns the written rule that a rule is, or is part of.
func (l *linter) hostOf(r grammar.RuleID) grammar.RuleID {
	if host := l.f.Rules[r].Host; host != grammar.NoRule {
		return host
	}
	return r
}

// usesIn yields the references to values in the action of a rule.
func (l *linter) usesIn(r grammar.RuleID, yield func(use)) {
	for i := range l.f.Rules[r].Refs {
		if u := l.useAt(r, i); l.isValue(u) {
			yield(u)
		}
	}
}

func (l *linter) isValue(u use) bool {
	return l.f.Text[u.Span.Start] == '$' && u.Index != grammar.RefUnknown
}

// useAt returns the ith reference in the action of a rule, which may be to a location.
func (l *linter) useAt(r grammar.RuleID, i int) use {
	u, host := use{&l.f.Rules[r].Refs[i], r, grammar.NoSymbol}, &l.g.Rules[l.hostOf(r)]
	switch {
	case u.Index == grammar.RefResult && l.Traits.Types.MidRuleResult:
		u.symbol = host.LHS
	case u.Index == grammar.RefResult:
		u.symbol = l.g.Rules[r].LHS
	case 0 < u.Index && u.Index <= len(host.RHS):
		u.symbol = l.typedLike(host, u.Index-1)
	}
	return u
}

// isRead reports whether an action reads the value of a symbol.
func (l *linter) isRead(s grammar.SymbolID) bool {
	if !l.mentionedAs(s, grammar.RoleRHS) {
		return false
	}
	if l.read == nil {
		l.read = make([]bool, len(l.g.Symbols))
		for r := range grammar.RuleID(len(l.f.Rules)) {
			l.usesIn(r, func(u use) {
				if u.symbol != grammar.NoSymbol && u.Index != grammar.RefResult {
					l.read[u.symbol] = true
				}
			})
		}
	}
	return l.read[s]
}

// typedLike returns the symbol whose type the value at a position of a rule has.
func (l *linter) typedLike(rule *grammar.Rule, position int) grammar.SymbolID {
	if l.Traits.Types.MidRuleValue && l.g.Symbols[rule.RHS[position]].Origin == grammar.MidRule {
		return rule.LHS
	}
	return rule.RHS[position]
}

// tagOf returns the type that a reference has written into it, as in $<tag>1.
func (l *linter) tagOf(u use) (tag grammar.Word, tagged bool) {
	if l.f.Text[u.Span.Start+1] != '<' {
		return tag, false
	}
	at := edit.Between(u.Span.Start+len("$<"), u.Span.Start+strings.LastIndexByte(l.Text(u.Span), '>'))
	return grammar.Word{Text: strings.TrimSpace(l.Text(at)), Span: at}, true
}

func (l *linter) typeOf(s grammar.SymbolID) string {
	if s == grammar.NoSymbol {
		return ""
	}
	return l.f.Symbols[s].Type
}

// reportValues checks the types of values as the generator does. Like the
// references, it runs on every edit.
func (l *linter) reportValues() {
	types := &l.Traits.Types
	if types.DefaultAction == 0 || l.f.Broken() {
		return
	}
	typed := types.FromUnion && len(l.f.Target.Unions) > 0 || slices.ContainsFunc(l.f.Symbols, func(s grammar.SymbolSource) bool { return s.Type != "" })
	union := l.readUnion()
	sawUntyped := false
	check := func(u use) {
		switch tag, tagged := l.tagOf(u); {
		case tagged:
			if !typed && sawUntyped && types.NoLateStart && l.admits(codeUntyped, u.Span) {
				l.report(codeUntyped, u.Span, grammar.Error, l.Text(u.Span)+" has a type, but earlier values have none: declare %union, and a type for each")
			}
			typed = true
			l.checkMember(union, tag, grammar.Warning)
		case l.typeOf(u.symbol) != "":
		case typed:
			l.reportUntyped(u, union)
		default:
			sawUntyped = true
		}
	}
	for r := range grammar.RuleID(len(l.f.Rules)) {
		for i := range l.f.Rules[r].Refs {
			// Nearly all are typed, and too short for a tag. Their text need not be fetched.
			u := l.useAt(r, i)
			if (l.typeOf(u.symbol) == "" || u.Span.End-u.Span.Start >= len("$<t>1")) && l.isValue(u) {
				check(u)
			}
		}
	}
	if !typed {
		return
	}
	l.checkDeclaredTags(union)
	for r := range grammar.RuleID(len(l.f.Rules)) {
		if source := &l.f.Rules[r]; source.Group >= 0 && source.Host == grammar.NoRule && l.typeOf(l.g.Rules[r].LHS) != "" {
			l.checkResult(r)
		}
	}
}

func (l *linter) reportUntyped(u use, union union) {
	beyond := u.symbol == grammar.NoSymbol && u.Index > 0
	if beyond && l.Traits.Values.Unknown == grammar.Error || !l.admits(codeUntyped, u.Span) {
		return // that it is out of range says more
	}
	var reason string
	switch {
	case beyond:
		reason = "it is beyond the rule"
	case u.symbol == grammar.NoSymbol:
		reason = "it lies before the rule, so write the type into it, as in $<type>" + l.Text(u.Key)
	case l.g.Symbols[u.symbol].Origin == grammar.MidRule:
		reason = "it is the value of a mid-rule action, so write the type into it, as in $<type>" + l.Text(u.Span)[1:]
	default:
		reason = "none is declared for " + l.Name(u.symbol)
	}
	l.report(codeUntyped, u.Span, grammar.Error, l.Text(u.Span)+" has no type: "+reason, l.typeFixes(u, union)...)
}

// checkResult reports a rule that may leave its typed left side without a value of that type.
func (l *linter) checkResult(r grammar.RuleID) {
	rule, source := &l.g.Rules[r], &l.f.Rules[r]
	typ, first := l.typeOf(rule.LHS), grammar.NoSymbol
	if len(rule.RHS) > 0 {
		first = l.typedLike(rule, 0)
	}
	switch {
	case !source.Action.Empty():
		// A result starts as $1. A variant starts empty, which is a surprise only where $1 would have done.
		if (l.typeOf(first) == typ) == l.f.Target.Variants && !l.mayGiveResult(source) && l.isRead(rule.LHS) && l.admits(codeUnset, source.Span) {
			l.report(codeUnset, source.Span, grammar.Hint, fmt.Sprintf("the action of this alternative never sets $$, but other actions read the value of %s", l.Name(rule.LHS)))
		}
	case l.typeOf(first) == typ || l.tagsAreRewritten():
	case !l.admits(codeClash, source.Span):
	case first == grammar.NoSymbol:
		l.report(codeClash, source.Span, l.Traits.Types.DefaultAction,
			fmt.Sprintf("%s has the type <%s>, but this empty alternative has no action to give it a value", l.Name(rule.LHS), typ))
	default:
		l.reportClash(r, first)
	}
}

func (l *linter) reportClash(r grammar.RuleID, first grammar.SymbolID) {
	lhs, typ := l.g.Rules[r].LHS, l.typeOf(l.g.Rules[r].LHS)
	var fix grammar.Fix
	other := fmt.Sprintf("%s has <%s>", l.Name(first), l.typeOf(first))
	switch {
	case l.typeOf(first) != "":
	case l.g.Symbols[first].Origin == grammar.MidRule:
		other = "the mid-rule action has none"
	default:
		other = l.Name(first) + " has none"
		if len(l.g.Rules[r].RHS) == 1 && l.counts[codeClash] <= maxFindings { // in "'(' e ')'" it is the action that is missing
			fix = l.typeDeclaration(first, typ)
		}
	}
	l.report(codeClash, l.f.Rules[r].Span, l.Traits.Types.DefaultAction,
		fmt.Sprintf("type clash: %s has the type <%s>, but %s\nAn alternative without an action does $$ = $1.", l.Name(lhs), typ, other), fix)
}

// tagsAreRewritten reports whether the tags are types of Go, which a step before
// the generator replaces, and so may make alike.
func (l *linter) tagsAreRewritten() bool {
	return l.Traits.Actions.Go && slices.ContainsFunc(l.f.Target.Tags, func(tag grammar.Word) bool { return strings.ContainsAny(tag.Text, ".[*") })
}

// exits are parts of the words by which an action may end the parse, so that its result is never read.
var exits = []string{"err", "abort", "accept", "return", "goto", "exit", "throw", "panic", "fatal", "fail", "die", "nomem", "unimpl", "yyval"}

// mayGiveResult reports whether an action names $$, or may not need to. It also
// does so where the reader has said otherwise already.
func (l *linter) mayGiveResult(source *grammar.RuleSource) bool {
	if slices.ContainsFunc(source.Refs, func(ref grammar.ValueRef) bool { return ref.Index == grammar.RefResult }) {
		return true
	}
	code := strings.ToLower(l.Text(source.Action))
	return slices.ContainsFunc(exits, func(word string) bool { return strings.Contains(code, word) }) ||
		slices.ContainsFunc(l.f.Problems, func(p grammar.Problem) bool { return p.Code == codeUnset && p.Span == source.Span })
}
