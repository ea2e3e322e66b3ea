package lint

import (
	"fmt"

	"lrls/analysis/lr"
	"lrls/grammar"
)

// reportNeverReduced reports the rules that conflicts, or the precedence that
// settles them, keep the parser from using. A GLR parser tries every action.
func (l *linter) reportNeverReduced() {
	if l.f.GLR || len(l.outvoted)+len(l.cutOff) == 0 {
		return
	}
	explained, losing := map[grammar.RuleID]bool{}, map[grammar.RuleID]*lr.Conflict{}
	for _, d := range l.duplicates {
		explained[d.rule] = true
	}
	for i, c := range l.table.Conflicts {
		for _, r := range c.Reduces {
			losing[r] = &l.table.Conflicts[i]
		}
	}
	decided := make([]bool, len(l.g.Rules))
	for _, d := range l.table.Decisions {
		decided[d.Rule] = decided[d.Rule] || d.Token != grammar.End
	}
	severity, textbook := l.neverReducedSeverity(), l.Traits.IsTextbook()
	if !textbook && !l.tableIsGenerators() {
		severity = grammar.Hint
	}
	for _, r := range l.outvoted {
		switch c := losing[r]; {
		case explained[r]:
		case c == nil && l.Traits.Checks.OverlooksAccept && !decided[r]:
			l.neverReduced(r, grammar.Hint, "the parser accepts the input first") // and the generator sees no conflict
		case c == nil:
			l.neverReduced(r, severity, "precedence always decides against it")
		case textbook: // no generator settles the conflict by default
		case c.Shift:
			l.neverReduced(r, severity, "it loses each conflict, since the parser shifts by default")
		default:
			l.neverReduced(r, severity, "it loses each conflict, since the parser prefers the "+l.preferredTo(r, c))
		}
	}
	if !l.Traits.Checks.ReportsCutOff {
		severity = grammar.Hint
	}
	for _, r := range l.cutOff {
		l.neverReduced(r, severity, "precedence removes a shift on every way to it")
	}
}

func (l *linter) neverReduced(r grammar.RuleID, severity grammar.Severity, reason string) {
	if at := l.f.Rules[r].Span; !l.meantNeverToReduce(r) && l.admits(codeNeverReduced, at) {
		if l.Traits.Checks.TokenChoices && l.f.Rules[r].Host != grammar.NoRule {
			severity = grammar.Hint // to the generator "A|B" is no rule
		}
		l.report(codeNeverReduced, at, severity, fmt.Sprintf("the parser never uses the %s: %s", l.subject(r), reason))
	}
}

// subject names a rule as the user knows it.
func (l *linter) subject(r grammar.RuleID) string {
	rule := &l.g.Rules[r]
	switch host := l.f.Rules[r].Host; {
	case host == grammar.NoRule:
		return "rule " + l.ruleText(r)
	case l.g.Symbols[rule.LHS].Origin == grammar.MidRule:
		return "mid-rule action in " + l.ruleText(host)
	case len(rule.RHS) == 0:
		return "empty case of " + l.Name(rule.LHS)
	case rule.RHS[0] == rule.LHS:
		return "repetition in " + l.Name(rule.LHS)
	}
	return fmt.Sprintf("case %s of %s", l.g.Spell(rule.RHS), l.Name(rule.LHS))
}

// preferredTo names the rule that wins a reduce/reduce conflict against another.
func (l *linter) preferredTo(r grammar.RuleID, c *lr.Conflict) string {
	if len(c.Lookahead) > 0 {
		if winner := l.table.Actions(c.State, c.Lookahead)[0]; winner.Kind == lr.Reduce && winner.Rule > r {
			return "later " + l.subject(winner.Rule)
		}
	}
	return "earlier " + l.subject(c.Reduces[0])
}
