package lint

import (
	"fmt"
	"math/bits"
	"slices"

	"lrls/grammar"
)

// duplicate is a rule with the same two sides as an earlier one.
type duplicate struct{ rule, original grammar.RuleID }

// findDuplicates uses open addressing, since a map would need a key for each rule.
func findDuplicates(g *grammar.Grammar) []duplicate {
	const goldenRatio = 0x9E3779B97F4A7C15
	size := bits.Len(uint(len(g.Rules))) + 1
	slots := make([]grammar.RuleID, 1<<size) // rule 0 has no duplicate, and marks a free slot
	var found []duplicate
	for r := grammar.RuleID(1); int(r) < len(g.Rules); r++ {
		rule := &g.Rules[r]
		hash := uint64(rule.LHS) * goldenRatio
		for _, s := range rule.RHS {
			hash = (bits.RotateLeft64(hash, 23) + uint64(s)) * goldenRatio
		}
		i := int(hash >> (64 - size))
		for slots[i] != 0 && (g.Rules[slots[i]].LHS != rule.LHS || !slices.Equal(g.Rules[slots[i]].RHS, rule.RHS)) {
			i = (i + 1) % len(slots)
		}
		if slots[i] == 0 {
			slots[i] = r
		} else {
			found = append(found, duplicate{r, slots[i]})
		}
	}
	return found
}

func (l *linter) reportDuplicates() {
	var previous grammar.Span
	for _, d := range l.duplicates {
		rule, source := &l.g.Rules[d.rule], &l.f.Rules[d.rule]
		if source.Span == previous || !l.admits(codeDuplicate, source.Span) {
			continue
		}
		previous = source.Span
		// With another precedence, or under GLR, each of the two may have its use.
		distinct := rule.Prec != l.g.Rules[d.original].Prec || l.f.GLR
		severity := l.neverReducedSeverity()
		if distinct || rule.Useless || l.meantNeverToReduce(d.rule) {
			severity = grammar.Hint
		}
		var fix grammar.Fix
		if !distinct {
			fix = l.removal("Remove the duplicate alternative", d.rule)
		}
		l.report(codeDuplicate, source.Span, severity, l.describeDuplicate(d), fix)
	}
}

func (l *linter) describeDuplicate(d duplicate) string {
	const consequence = "\nA parser cannot tell the two apart."
	rule := &l.g.Rules[d.rule]
	switch {
	case l.f.Rules[d.rule].Host != grammar.NoRule:
		what := l.g.Spell(slices.DeleteFunc(slices.Clone(rule.RHS), func(s grammar.SymbolID) bool { return s == rule.LHS }))
		if what == "" {
			what = "the empty string"
		}
		return fmt.Sprintf("%s allows %s twice%s", l.Name(rule.LHS), what, consequence)
	case l.sharesAlternative(d.rule) || l.sharesAlternative(d.original):
		return fmt.Sprintf("this alternative and an earlier one both allow %s%s", l.ruleText(d.rule), consequence)
	}
	return fmt.Sprintf("duplicate alternative: %s is written twice%s", l.ruleText(d.rule), consequence)
}
