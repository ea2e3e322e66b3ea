package lint

import (
	"fmt"
	"slices"

	"lrls/analysis/lr"
	"lrls/grammar"
)

// rivalShift is a token that one state shifts both as a member of a choice,
// which is Lemon's "A|B" or a %token_class, and for some other item.
type rivalShift struct {
	choice grammar.SymbolID
	other  lr.Item // with the dot after the token
}

// findRivalShifts needs the file only to tell the rules of choices, which is
// the same in every file with this Grammar.
func (l *linter) findRivalShifts() {
	isMember := func(item lr.Item) bool { return l.f.Rules[item.Rule].Host != grammar.NoRule }
	members := make([]bool, len(l.g.Symbols))
	for r, rule := range l.g.Rules {
		if isMember(lr.Item{Rule: grammar.RuleID(r)}) {
			members[rule.RHS[0]] = true
		}
	}
	seen := map[lr.Item]bool{}
	for s := lr.StateID(1); int(s) < l.table.States(); s++ {
		if !members[l.table.Entering(s)] {
			continue
		}
		kernel, _ := l.table.Items(s)
		member := slices.IndexFunc(kernel, isMember)
		for i, item := range kernel {
			if member >= 0 && i != member && !seen[item] {
				seen[item], l.rivalShifts = true, append(l.rivalShifts, rivalShift{l.g.Rules[kernel[member].Rule].LHS, item})
			}
		}
	}
}

// reportShiftShift reports the conflict that Lemon alone has: it gives each
// choice a state of its own, where other generators would share one.
func (l *linter) reportShiftShift() {
	if !l.Traits.Checks.TokenChoices {
		return
	}
	l.findShifts.Do(l.findRivalShifts)
	for _, rival := range l.rivalShifts {
		rule, source := &l.g.Rules[rival.other.Rule], &l.f.Rules[rival.other.Rule]
		at, token, other := source.RHS[rival.other.Dot-1].Span, l.Name(rule.RHS[rival.other.Dot-1]), "by itself"
		if source.Host != grammar.NoRule {
			other = "as part of " + l.Name(rule.LHS)
		}
		if l.admits(codeShiftShift, at) {
			l.report(codeShiftShift, at, grammar.Error, fmt.Sprintf("shift/shift conflict on %s: it is shifted both %s and as part of %s\n"+
				"%s counts that as a conflict. Write one rule for each token.", token, other, l.Name(rival.choice), l.Traits.Generator))
		}
	}
}
