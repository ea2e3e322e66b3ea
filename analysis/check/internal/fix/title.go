package fix

import (
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/check/internal/wording"
	"lrls/analysis/internal/compare"
	"lrls/analysis/internal/cure"
	"lrls/analysis/lr"
	"lrls/analysis/render"
)

// mostTokens is how many tokens of precedence lines a title names.
const mostTokens = 6

// titleOf says what a cure does, and what it changes if it is not safe.
func (f *finder) titleOf(c *cure.Cure) string {
	parts := slices.Compact(slices.Clone(c.Steps))
	if len(c.Outcomes) > 0 {
		parts = append(parts, declaration(c, f.Lead))
	}
	title := strings.Join(parts, ", then ")
	if c.KeepsTrees && len(parts) == 1 {
		title += ", so that the parser can choose later"
	}
	title = strings.ToUpper(title[:1]) + title[1:]
	return title + f.changeBy(c.Harm)
}

// changeBy is the end of a title that says what a fix changes, or "" for a safe one.
func (f *finder) changeBy(harm *cure.Harm) string {
	if harm == nil {
		return ""
	}
	if harm.Kind == cure.Other {
		return "; " + harm.Caveat
	}
	speller := f.Speller
	if harm.Grammar != f.File.Grammar {
		speller = nil // it knows tokens by their numbers in the file as it is
	}
	input := speller.Input(harm.Grammar, harm.Input, len(harm.Input))
	switch harm.Kind {
	case cure.Rejects:
		return "; this rejects " + input + " for good"
	case cure.Accepts:
		return "; this newly accepts " + input
	}
	return "; this gives " + input + " another tree than today"
}

// declaration says what the precedence of a cure does. lead may be nil.
func declaration(c *cure.Cure, lead *wording.Case) string {
	lines := strings.Join(c.Levels, "; ")
	if tokens := len(strings.Fields(lines)) - len(c.Levels); tokens > mostTokens {
		lines = render.Count(len(c.Levels), "level") + " of precedence"
	}
	text := "declare " + lines
	if len(c.Levels) == 0 {
		text = "add %prec to " + render.Count(c.Precs, "rule")
	} else if c.Precs > 0 {
		text += " and " + render.Count(c.Precs, "%prec")
	}
	switch side, shown := shownSide(c, lead); {
	case shown && side == 0 && lead.Shape() == wording.DanglingElse:
		tail, owner := lead.Dangling()
		text = fmt.Sprintf("bind %s to the nearest %s", tail, owner)
		fallthrough
	case shown:
		return text + ", to group as " + strings.Replace(lead.Groupings()[side], "• ", "", 1)
	case c.Usual:
		return text + ", to group operators as usual"
	}
	return text + ", to shift as the parser does now"
}

// shownSide returns the one of the two readings in a message that a cure chooses, if it does.
func shownSide(c *cure.Cure, lead *wording.Case) (side int, ok bool) {
	if lead == nil || lead.Proof == nil || len(c.Steps) > 0 {
		return 0, false
	}
	cell := lead.Set.Table.Conflicts[lead.Conflict]
	actions := cell.Actions()
	if actions[lead.Proof[0]].Kind != lr.Shift || len(cell.Lookahead) == 0 {
		return 0, false
	}
	outcome, ok := c.Outcomes[compare.Pair{Rule: actions[lead.Proof[1]].Rule, Token: cell.Lookahead[0]}]
	if outcome == lr.ReduceWins {
		side = 1
	}
	return side, ok
}
