package lexer

import (
	"context"
	"fmt"
	"slices"

	"lrls/analysis/internal/dfa"
	"lrls/grammar"
	"lrls/grammar/lex"
)

// Findings returns what the automaton shows to be wrong with the lexer alone.
// It fails only with ctx's error.
func (l *Lexer) Findings(ctx context.Context) ([]Finding, error) {
	if len(l.File.Rules) == 0 && l.File.Broken() {
		return nil, nil
	}
	b, err := l.automaton(ctx)
	if err != nil {
		return nil, err
	}
	if b.limit != nil {
		at := l.File.Rules[min(b.limit.Rule, len(l.File.Rules)-1)].Pattern
		message := fmt.Sprintf("the rules are not compared: the automaton %v, mostly for this pattern\nFlex must build the same automaton, and may take very long.", b.limit)
		return []Finding{finding(grammar.Information, codeLimit, at, message)}, nil
	}
	findings := l.unmatched(ctx, b)
	for i, rule := range l.File.Rules {
		// Flex takes all of a "$" for context that the head may end in.
		if b.Dangerous[i] || rule.VariableTrail && l.File.Text[rule.Pattern.End-1] == '$' {
			findings = append(findings, finding(grammar.Warning, codeTrailing, rule.Pattern,
				"dangerous trailing context: the text before it can also end inside it, so the action may get too much"))
		}
	}
	return append(findings, l.defaultRule(b)...), ctx.Err()
}

// triesAllRules reports whether flex keeps every rule of a state for REJECT,
// and therefore says nothing of a rule that never wins.
func (l *Lexer) triesAllRules() bool {
	return l.File.Rejects || slices.ContainsFunc(l.File.Rules, func(r lex.Rule) bool { return r.VariableTrail })
}

// lacksDefault reports whether text that no rule matches is an error.
func (l *Lexer) lacksDefault() bool {
	option, isSet := l.File.Option("default")
	return isSet && !option.On
}

// defaultRule reports a text that no rule matches, under "%option nodefault".
func (l *Lexer) defaultRule(b *built) []Finding {
	option, _ := l.File.Option("default")
	fallback := len(l.File.Rules)
	if !l.lacksDefault() || !b.wins[fallback] || l.File.Broken() || l.File.Rejects {
		return nil
	}
	var findings []Finding
	for c, condition := range l.File.Conditions {
		samples := l.samplesFrom(b, b.Start(c, false))[fallback]
		if len(samples) == 0 {
			continue
		}
		at, where := option.Span, ""
		if c > 0 {
			at, where = condition.Name.Span, " in "+condition.Name.Text
		}
		findings = append(findings, finding(grammar.Warning, codeDefaultRule, at,
			fmt.Sprintf("no rule matches %s%s, so under nodefault the scanner stops there with an error", quoteText(samples[0]), where)))
	}
	return findings
}

// samplesFrom returns, by rule, a few texts on which it wins from a state.
func (l *Lexer) samplesFrom(b *built, start dfa.State) [][]string {
	const each = 6
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.samples[start] == nil {
		l.samples[start] = b.Samples(start, each, 1)
	}
	return l.samples[start]
}
