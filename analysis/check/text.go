package check

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"lrls/analysis/check/internal/conflict"
	"lrls/analysis/check/internal/wording"
	"lrls/grammar"
)

// maxRelated is the most competing items that one diagnostic points to.
const maxRelated = 10

// text is the part of a finding that holds no position.
type text struct {
	members []int // the one that the message shows, the other new ones, the old ones
	// The long and the short form, each with its last line apart.
	body, lastLine       string
	brief, briefLastLine string
	items, fewItems      []competitor
	suspects             []wording.Suspect // only where a culprit is sought
}

type competitor struct {
	rule    grammar.RuleID
	message string
}

// textKey is all that a text depends on within a analysis.
type textKey struct {
	group, members int
	baseline       *Baseline // nil if no member is new
	causes         *causes
	noExamples     bool
	traits         *grammar.Traits
	glr            bool
	spelling       spelling
}

func (r *Report) keyOf(e entry) textKey {
	key := textKey{group: e.index, members: len(e.Members), causes: r.causes, noExamples: r.options.NoExamples, traits: r.File.Traits, glr: r.File.GLR}
	key.spelling = r.spelling()
	if e.fresh > 0 {
		key.baseline = r.options.Baseline
	}
	return key
}

func (a *analysis) cachedText(key textKey) *text {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.texts[key]
}

// write makes and keeps the text of a group. It returns nil if ctx is cancelled.
func (r *Report) write(ctx context.Context, e entry) *text {
	if ctx.Err() != nil {
		return nil
	}
	s := r.analysis
	var kept *carriedMessage
	var members []int
	if r.carries(e) && r.causes == nil {
		kept, members = s.carriedFor(e, r.spelling())
	}
	if kept == nil {
		members = r.ordered(e)
	}
	setting := wording.Setting{Others: members[1:], New: e.fresh, GLR: r.File.GLR, Partial: r.Table == nil}
	setting.Verdict, setting.Ambiguous = r.verdictOn(members), r.proofOf(members[0]) != nil
	t := &text{members: members, items: competitors(s.conflicts, members)}
	t.fewItems = fewCompetitors(s.conflicts, members[0], t.items)
	if kept != nil {
		t.body, t.brief = kept.body, kept.brief
	} else {
		c, err := r.caseOf(ctx, members[0])
		if err != nil {
			return nil
		}
		t.body, t.brief = c.Body(setting), c.Brief(setting)
		if e.fresh > 0 || r.causes != nil {
			t.suspects = c.Suspects()
		}
		if r.carries(e) {
			kept = newCarriedMessage(c, setting, t, r.spelling())
		}
	}
	lead := &wording.Case{Set: s.conflicts, Conflict: members[0]}
	t.lastLine, t.briefLastLine = lead.LastLine(setting), lead.BriefLastLine(setting)

	s.mu.Lock()
	defer s.mu.Unlock()
	// Each edit to the lexer would leave its own texts behind.
	maps.DeleteFunc(s.texts, func(key textKey, _ *text) bool { return key.spelling != r.spelling() })
	s.texts[r.keyOf(e)] = t
	if kept != nil {
		s.toCarry[s.conflicts.Fingerprint(members...)] = kept
	}
	return t
}

// ordered puts the new members of a group first, and at their head the one
// that makes the best example: it costs an input or is proved ambiguous, and is
// on an ordinary token.
func (r *Report) ordered(e entry) []int {
	table := r.analysis.conflicts.Table
	rank := func(i int) int {
		rank := 0
		if r.ages[i] != fresh {
			rank += 2
		}
		if ahead := table.Conflicts[i].Lookahead; len(ahead) > 0 && (ahead[0] == grammar.End || ahead[0] == table.Grammar.Error) {
			rank++
		}
		return rank
	}
	members := slices.Clone(e.Members)
	slices.SortStableFunc(members, func(a, b int) int { return rank(a) - rank(b) })
	eligible := members[:cmp.Or(e.fresh, len(members))]
	at := r.shortestLoss(eligible)
	if at < 0 {
		at = slices.IndexFunc(eligible, func(i int) bool { return r.proofOf(i) != nil })
	}
	if at > 0 {
		lead := members[at]
		copy(members[1:], members[:at])
		members[0] = lead
	}
	return members
}

// competitors lists the items that take part in some conflicts.
func competitors(s *conflict.Set, members []int) []competitor {
	g := s.Table.Grammar
	var items []competitor
	seen := map[[2]int]bool{}
	add := func(verb string, rule grammar.RuleID, dot int) {
		if key := [2]int{int(rule), dot}; !seen[key] && len(items) < maxRelated {
			seen[key] = true
			items = append(items, competitor{rule, verb + " " + wording.Item(g, rule, dot)})
		}
	}
	for _, i := range members {
		shifts := s.Shifts(i)
		for _, item := range shifts[:min(len(shifts), maxRelated/2)] {
			add("shift", item.Rule, item.Dot)
		}
		for _, rule := range s.Table.Conflicts[i].Reduces {
			add("reduce", rule, len(g.Rules[rule].RHS))
		}
	}
	return items
}
