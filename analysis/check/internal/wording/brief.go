package wording

import (
	"slices"
	"strings"

	"lrls/analysis/explain"
)

// briefLookaheads is how many lookaheads the short form names.
const briefLookaheads = 3

// Brief writes the short form of a diagnostic, for an editor, but for its
// [Case.BriefLastLine]. It leaves the competing rules to the related information:
//
//	shift/reduce conflict on ELSE, a dangling else: IF IF X • ELSE X
//	Ambiguous: ELSE can belong to the inner or the outer IF.
func (c *Case) Brief(s Setting) string {
	headline := c.subject(s, briefLookaheads)
	label, detail := c.briefCause()
	if label != "" {
		headline += ", " + label
	}
	if c.Loss != nil {
		headline += ": " + c.Speller.rejection(c.grammar(), c.Loss)
	} else if e := c.shown(); e != nil {
		headline += ": " + c.show(e, c.tellingExample(e))
	}
	if detail == "" {
		return headline
	}
	return headline + "\n" + detail
}

// BriefLastLine is [Case.LastLine] with the verdict in fewer words, and without
// a rejected input, which the first line has.
func (c *Case) BriefLastLine(s Setting) string {
	sure, unsure := "loses no input", "seems to lose no input"
	if s.Ambiguous {
		sure, unsure = "only picks a reading", "seems only to pick a reading"
	}
	switch action := c.defaultAction(); {
	case s.Verdict.Loss == nil && s.Verdict.Exhausted:
		return c.lastLine(s, "The parser "+action+", which "+sure)
	case s.Verdict.Loss == nil && s.Verdict.Searched:
		return c.lastLine(s, "The parser "+action+", which "+unsure)
	default:
		return c.lastLine(s, "By default the parser "+action)
	}
}

// briefCause returns the cause in a few words, and the line that explains them.
// It takes both from [Case.Causes], whose sentences read "Label: detail", or
// "Ambiguous, label: detail".
func (c *Case) briefCause() (label, detail string) {
	causes := c.Causes()
	if len(causes) == 0 {
		return "", ""
	}
	if c.Proof != nil && c.Shape() == NoShape {
		groupings := c.Groupings()
		return "ambiguous", "Read as " + groupings[0] + "  or as " + groupings[1]
	}
	cause := causes[0]
	if strings.HasPrefix(cause, "Cause unknown") {
		return "", cause
	}
	if usable, _, found := strings.Cut(cause, "; "); found && c.Barrier != "" {
		cause = usable + "." // without the method that the generator cannot build
	}
	label, detail, found := strings.Cut(cause, ": ")
	if !found {
		label, detail, _ = strings.Cut(strings.TrimSuffix(cause, "."), "; ")
		detail = strings.TrimPrefix(detail+".", ".")
	}
	if shape, ok := strings.CutPrefix(label, "Ambiguous, "); ok {
		return shape, "Ambiguous: " + detail
	}
	label = strings.ToLower(label[:1]) + label[1:]
	if detail == "" {
		return label, ""
	}
	return label, "Why: " + detail
}

// tellingExample is the least of an example that shows the conflict: of an
// ambiguous one, the phrase that has two trees.
func (c *Case) tellingExample(e *explain.Example) form {
	if c.Proof == nil {
		return c.headExample(e)
	}
	p := c.part()
	top, dot := p.tops[0], e.Dot
	after := max(top.end-dot, len(c.cell().Lookahead))
	if phrase := c.sentence(e).around(max(dot-top.start, 1), after); phrase.fits(c.grammar()) {
		return phrase
	}
	// With its nonterminals for what plays no part, it may still fit whole.
	folded := p.derivations[0].form(top, p.folded)
	if top.end > dot && slices.Index(folded, dotMark) > 0 && folded.fits(c.grammar()) {
		return folded
	}
	return c.headExample(e)
}
