package lexer

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/internal/dfa"
	"lrls/analysis/internal/edit"
	"lrls/grammar"
	"lrls/grammar/lex"
)

// This file reports the rules that can never match, as "if" here:
//
//	[a-z]+  return ID;
//	"if"    return IF;
//
// and offers to move each above the rules that take its text.

func (l *Lexer) unmatched(ctx context.Context, b *built) []Finding {
	var findings []Finding
	var statesOf [][]dfa.State
	var seen []bool
	for i, rule := range l.File.Rules {
		if b.wins[i] || rule.Head == nil || len(findings) > maxFindings || ctx.Err() != nil {
			continue
		}
		if statesOf == nil {
			statesOf, seen = l.acceptingStates(b), l.matchableToFlex(b)
		}
		// The verdict is ours. The code tells whether flex gives the same warning.
		code := codeUnmatched
		if warn, isSet := l.File.Option("warn"); seen[i] || isSet && !warn.On {
			code = codeShadowed
		}
		f := finding(grammar.Warning, code, rule.Pattern, "this rule can never match")
		if len(statesOf[i]) == 0 {
			f.Message += ": its pattern matches no character"
		} else {
			l.explainLoss(ctx, b, i, statesOf[i], &f)
		}
		findings = append(findings, f)
	}
	return bounded(findings)
}

// acceptingStates returns, for each rule that never wins, the states that accept it.
func (l *Lexer) acceptingStates(b *built) [][]dfa.State {
	states := make([][]dfa.State, len(b.wins))
	for s, reached := range b.Reached() {
		for _, rule := range b.Accepts(dfa.State(s)) {
			if reached && !b.wins[rule] {
				states[rule] = append(states[rule], dfa.State(s))
			}
		}
	}
	return states
}

// matchableToFlex says by rule whether flex thinks that it can match. Flex
// counts a match of no text, though the default rule always beats that.
func (l *Lexer) matchableToFlex(b *built) []bool {
	seen, all := make([]bool, len(b.wins)), l.triesAllRules()
	for s := range dfa.State(b.States()) {
		for i, rule := range b.Accepts(s) {
			seen[rule] = seen[rule] || i == 0 || all
		}
	}
	return seen
}

// explainLoss names the rule that wins, with a text, and adds the fixes.
func (l *Lexer) explainLoss(ctx context.Context, b *built, loser int, states []dfa.State, f *Finding) {
	var winners []int
	for _, s := range states {
		winners = append(winners, int(b.Accepts(s)[0]))
	}
	slices.Sort(winners)
	winners = slices.Compact(winners)

	rule := &l.File.Rules[loser]
	whole := rule.Head
	if rule.Trail != nil {
		whole = &lex.Pattern{Kind: lex.Sequence, Parts: []*lex.Pattern{rule.Head, rule.Trail}}
	}
	shown, text := winners[0], "the same text"
	if a := alone(ctx, whole); a != nil {
		for _, sample := range a.Samples(a.Start(0, false), 1, 1)[0] {
			if winner := b.winner(rule.Active[0], rule.AtLineStart, sample); slices.Contains(winners, winner) {
				shown, text = winner, quoteText(sample)
			}
		}
	}
	f.Message += fmt.Sprintf(": %s comes first, and matches %s too", l.ruleName(shown), text)
	if len(winners) > 1 {
		f.Message += "\nOther earlier rules take the rest of its matches."
	}
	f.Message += "\nOf the rules with the longest match, the first wins."
	const mostRelated = 3
	f.Related = []grammar.Word{{Span: l.File.Rules[shown].Pattern, Text: "this rule wins on " + text}}
	for _, winner := range winners {
		if winner != shown && len(f.Related) < mostRelated {
			f.Related = append(f.Related, grammar.Word{Span: l.File.Rules[winner].Pattern, Text: "this rule wins on other text"})
		}
	}
	if l.File.Broken() {
		return
	}
	if fix, ok := l.moveUp(b, loser, winners); ok {
		f.Fixes = append(f.Fixes, fix)
	} else if fix, ok := l.removal(loser); ok {
		f.Fixes = append(f.Fixes, fix)
	}
}

// chain returns the first and the last of the rules that "|" joins to one.
func (l *Lexer) chain(rule int) (first, last int) {
	first = rule
	for first > 0 && l.File.Rules[first-1].Continues {
		first--
	}
	return first, l.File.ActionOf(rule)
}

// lines returns the whole lines of the rules from first to last, if they have those to themselves.
func (l *Lexer) lines(first, last int) (grammar.Span, bool) {
	text, start := l.File.Text, l.File.Rules[first].Span.Start
	end := l.File.Rules[last].Span.End
	n := strings.IndexByte(text[end:], '\n')
	whole := n >= 0 && edit.StartsLine(text, start) && l.File.Rules[first].Scope == l.File.Rules[last].Scope
	return grammar.Span{Start: edit.LineStart(text, start), End: end + n + 1}, whole
}

// moveUp moves a rule, with those that share its action, above as many of the
// rules that beat it as it can pass and leave each rule a text to match.
func (l *Lexer) moveUp(b *built, loser int, winners []int) (grammar.Fix, bool) {
	const mostTried = 4
	f := l.File
	first, last := l.chain(loser)
	if last == len(f.Rules) {
		return grammar.Fix{}, false
	}
	moved, whole := l.lines(first, last)
	for _, winner := range winners[:min(len(winners), mostTried)] {
		target, _ := l.chain(winner)
		at, ok := l.placeBefore(target, f.Rules[first].Scope)
		for target > 0 && f.Rules[target-1].Span.Start >= at {
			target--
		}
		// Code between the rules may define what the action uses.
		passed := func(c lex.Code) bool {
			return c.Kind == lex.Stray && edit.Within(c.Span, edit.Between(at, moved.Start))
		}
		if !ok || !whole || slices.ContainsFunc(f.Code, passed) || target >= first || !keepsWinners(b, first, last, target, loser) {
			continue
		}
		// An indented rule at the top of the section would be taken for code.
		line := edit.LineStart(f.Text, at)
		text := f.Text[line:at] + strings.TrimLeft(f.TextOf(moved), " \t")
		return grammar.Fix{
			Title: "Move the rule above " + l.ruleName(winner),
			Edits: []grammar.Edit{edit.Insert(line, text), {Span: moved}},
		}, true
	}
	return grammar.Fix{}, false
}

// placeBefore returns where a rule of a scope can stand before another rule,
// and keep its start conditions: at that rule, or at a scope around it.
func (l *Lexer) placeBefore(rule, scope int) (int, bool) {
	f := l.File
	at := f.Rules[rule].Span.Start
	if scope >= 0 && !edit.Within(f.Rules[rule].Span, f.Scopes[scope].Span) {
		return at, false
	}
	for _, inner := range f.Scopes[scope+1:] {
		if edit.Within(f.Rules[rule].Span, inner.Span) {
			at = inner.Span.Start
			break
		}
	}
	return at, edit.StartsLine(f.Text, at)
}

// keepsWinners reports whether, with the rules from first to last put before
// target, the loser and every rule that now wins somewhere still does.
func keepsWinners(b *built, first, last, target, loser int) bool {
	wins := make([]bool, len(b.wins))
	for s, reached := range b.Reached() {
		rules := b.Accepts(dfa.State(s))
		if !reached || len(rules) == 0 {
			continue
		}
		winner := rules[0]
		if i, _ := slices.BinarySearch(rules, int32(first)); int(winner) >= target && i < len(rules) && int(rules[i]) <= last {
			winner = rules[i]
		}
		wins[winner] = true
	}
	for s, reached := range b.Reached() {
		if rules := b.Accepts(dfa.State(s)); reached && len(rules) > 0 && !wins[rules[0]] {
			return false
		}
	}
	return wins[loser]
}

// removal deletes a rule whose action no other rule needs.
func (l *Lexer) removal(rule int) (grammar.Fix, bool) {
	rules := l.File.Rules
	lines, whole := l.lines(rule, rule)
	sharedAction := rule > 0 && rules[rule-1].Continues && !rules[rule].Continues
	return grammar.Fix{Title: "Remove the rule", Edits: []grammar.Edit{{Span: lines}}}, whole && !sharedAction
}
