package check

import (
	"cmp"
	"slices"
	"strings"

	"lrls/analysis/check/internal/conflict"
	"lrls/grammar"
)

// An editor shows a diagnostic in a hover of a dozen lines, which it must share
// with what is under the cursor.
const (
	maxBriefLines   = 4
	maxBriefRelated = 3
)

// brief is the short form of a conflict's finding.
type brief struct {
	body, lastLine string
	// few stands for the competing rules, which are the first so many of Related.
	few         []Related
	competitors int
}

// Brief returns the message and the related places for an editor: four lines at
// most, which leave out what the places say.
func (f Finding) Brief() (message string, related []Related) {
	if f.brief == nil || len(f.Related) < f.brief.competitors {
		return withinLines(cmp.Or(f.short, f.Message)), f.Related
	}
	return withinLines(f.brief.body + "\n" + f.brief.lastLine), slices.Concat(f.brief.few, f.Related[f.brief.competitors:])
}

// BriefAlone is the message of [Finding.Brief] for an editor that shows no
// related places. It names a conflict's competing rules itself.
func (f Finding) BriefAlone() string {
	if f.brief == nil || len(f.Related) < f.brief.competitors {
		return withinLines(cmp.Or(f.short, f.Message))
	}
	rules := make([]string, len(f.brief.few))
	for i, related := range f.brief.few {
		rules[i] = related.Message
	}
	lines := []string{f.brief.body, "Either " + strings.Join(rules, "  or "), f.brief.lastLine}
	for _, related := range f.Related[f.brief.competitors:] {
		lines = append(lines, "("+related.Message+")")
	}
	return withinLines(strings.Join(lines, "\n"))
}

// shortenNeverReduced cuts the finding that a rule always loses down to a few
// words, where it shares a hover with the conflict that gives the reason.
func (r *Report) shortenNeverReduced() {
	inConflict := map[grammar.Span]bool{}
	for i := range r.Findings {
		switch f := &r.Findings[i]; {
		case f.brief != nil:
			inConflict[f.Span] = true
		case f.Code == codeNeverReduced && inConflict[f.Span]:
			f.short = "the parser never uses this rule"
		}
	}
}

// withinLines joins the lines that are too many to the last one allowed.
func withinLines(message string) string {
	if strings.Count(message, "\n") < maxBriefLines {
		return message
	}
	lines := strings.SplitN(message, "\n", maxBriefLines)
	lines[maxBriefLines-1] = strings.ReplaceAll(lines[maxBriefLines-1], "\n", " ")
	return strings.Join(lines, "\n")
}

// fewCompetitors cuts a list down to the rules of the conflict that the message
// shows, with one shift for all.
func fewCompetitors(s *conflict.Set, shown int, all []competitor) []competitor {
	few := competitors(s, []int{shown})
	if shifts := min(len(s.Shifts(shown)), maxRelated/2); shifts > 1 {
		few = slices.Delete(few, 1, shifts)
	}
	few = few[:min(len(few), maxBriefRelated)]
	if len(few) < len(all) {
		few[0].message += "  (and other rules)"
	}
	return few
}
