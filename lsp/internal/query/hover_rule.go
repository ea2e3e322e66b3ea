package query

import (
	"fmt"
	"slices"

	"lrls/analysis/lr"
	"lrls/analysis/render"
	"lrls/grammar"
)

func (h *hover) alternative(r grammar.RuleID) {
	rule, source := h.g.Rules[r], &h.File.Rules[r]
	// EBNF's optional parts turn one alternative into several rules.
	var siblings []string
	for _, other := range h.File.Groups[source.Group].Rules {
		if s := &h.File.Rules[other]; s.Host == grammar.NoRule && s.Extent == source.Extent && other != r {
			siblings = append(siblings, fmt.Sprint(other))
		}
	}
	h.paragraph(fmt.Sprintf("Rule %d: %s", r, h.code(h.g.RuleText(r, -1))))
	if siblings != nil {
		h.paragraph("Written out, this alternative is also " + render.Count(len(siblings), "more rule") + ": " + join(", ", siblings...) + ".")
	}
	if rule.Useless {
		h.paragraph("It takes part in no sentence, so the parser leaves it out.")
		return
	}
	h.firstFact(rule.RHS)
	if rule.Prec == grammar.NoSymbol || h.g.Symbols[rule.Prec].Level == 0 {
		h.fact("Precedence", "", "none")
		return
	}
	token := h.g.Symbols[rule.Prec]
	h.fact("Precedence", "", fmt.Sprintf("that of %s, level %d%s", h.code(token.Name), token.Level, assocNames[token.Assoc]))
	h.settled(r)
}

var assocNames = [...]string{grammar.AssocLeft: ", left", grammar.AssocRight: ", right", grammar.AssocNonassoc: ", nonassoc"}

// settled lists, by outcome, the lookaheads on which precedence decided about a rule.
func (h *hover) settled(r grammar.RuleID) {
	if h.Table == nil {
		return
	}
	outcomes := [...]string{
		lr.ReduceWins:    "reduces by this rule before ",
		lr.ShiftWins:     "shifts, and reduces later, on ",
		lr.NeitherWins:   "reports a syntax error on ",
		lr.OtherRuleWins: "reduces by another rule before ",
	}
	var tokens [len(outcomes)][]grammar.SymbolID
	count := 0
	for _, d := range h.Table.Decisions {
		if d.Rule == r {
			tokens[d.Outcome] = append(tokens[d.Outcome], d.Token)
			count++
		}
	}
	if count == 0 {
		h.paragraph("Its precedence settles no conflict.")
		return
	}
	h.paragraph("Precedence settles " + render.Count(count, "conflict") + ". At the end of this rule the parser")
	h.inList = true
	for outcome, on := range tokens {
		slices.Sort(on)
		on = slices.Compact(on)
		if len(on) > 0 {
			set := h.Facts.addTokens(lookaheads{}, slices.Values(on), len(on))
			h.item("- " + outcomes[outcome] + h.list(set.some, set.total))
		}
	}
}
