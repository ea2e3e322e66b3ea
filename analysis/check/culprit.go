package check

import (
	"cmp"
	"fmt"
	"slices"

	"lrls/analysis/check/internal/wording"
	"lrls/analysis/render"
	"lrls/grammar"
)

// A conflict is shown on the rule that it reduces, which may be thousands of
// lines from the rule that made it. This file finds that rule, the culprit. The
// examples name the suspects, and a table without a suspect shows which
// conflicts are its doing. Only Deepen builds such tables; until then, a changed
// rule that the examples pass through is blamed on their word.

const (
	codeCulprit = "culprit"
	// leastBlamed is how many diagnostics a rule that has not changed must be behind,
	// and blamedShare says that they must be a third of all. Any rule is behind a few.
	leastBlamed, blamedShare = 3, 3
	// maxRemovals is the most tables that are built for changed rules, and for others.
	maxRemovals = 8
	// maxOrphans is the most rules that may depend on a culprit that has not
	// changed. One on which more depend is just the way to the conflicts.
	maxOrphans = 30
)

type culprit struct {
	wording.Suspect
	entries   []int // that it is behind
	conflicts int
	isNew     bool
	// atLeast says that new conflicts that have no culprit may be its doing too.
	atLeast bool
}

// inquiry looks for the culprits of a report's entries. Those that are shown have texts.
type inquiry struct {
	*Report
	entries []entry
	texts   []*text
	blamed  []bool // by entry
}

// addCulprits puts a finding for each culprit before those for its conflicts,
// which are the first of r.Findings, and links them to it.
func (r *Report) addCulprits(entries []entry, texts []*text) {
	if r.off[codeCulprit] || r.options.NoExamples {
		return
	}
	q := &inquiry{r, entries, texts, make([]bool, len(entries))}
	var fresh, old []Finding
	for _, c := range q.changedCulprits() {
		// A rule whose conflicts are all shown on itself needs no other mark.
		if slices.ContainsFunc(c.entries, func(i int) bool { return entries[i].span != r.spanOf(c.Rule) }) {
			fresh = append(fresh, q.finding(c))
		}
	}
	for _, c := range q.oldCulprits() {
		old = append(old, q.finding(c))
	}
	r.Findings = slices.Insert(r.Findings, min(q.freshEntries(), len(texts)), old...)
	r.Findings = slices.Insert(r.Findings, 0, fresh...)
}

// freshEntries counts those with a new conflict, which come first.
func (q *inquiry) freshEntries() int {
	if i := slices.IndexFunc(q.entries, func(e entry) bool { return e.fresh == 0 }); i >= 0 {
		return i
	}
	return len(q.entries)
}

// open reports whether an entry is a warning that has no culprit yet.
func (q *inquiry) open(i int) bool {
	return !q.blamed[i] && (!q.entries[i].expected || q.options.OnlyNew)
}

// removal returns nil until the table without a rule has been tried, and then asks Deepen for it.
func (q *inquiry) removal(rule grammar.RuleID) *removal {
	known := q.analysis.removalOf(rule)
	if known == nil && q.causes != nil {
		q.untried = append(q.untried, rule)
	}
	return known
}

// changedCulprits blames each new conflict on the changed rule that is nearest in its examples.
func (q *inquiry) changedCulprits() []culprit {
	fresh := q.freshEntries()
	if fresh == 0 {
		return nil
	}
	change := q.analysis.changeFrom(q.options.Baseline.grammar)
	var suspects []culprit
	unassigned := fresh
	for i, t := range q.texts[:min(fresh, len(q.texts))] {
		at := slices.IndexFunc(t.suspects, func(s wording.Suspect) bool { return change.Rules[s.Rule] })
		if at < 0 || !q.open(i) {
			continue
		}
		s := t.suspects[at]
		j := slices.IndexFunc(suspects, func(c culprit) bool { return c.Rule == s.Rule })
		if j < 0 {
			j, suspects = len(suspects), append(suspects, culprit{Suspect: s, isNew: true})
		}
		if s.Place != wording.Aside && !change.Precedence {
			suspects[j].entries = append(suspects[j].entries, i)
			unassigned--
			suspects[j].conflicts += q.entries[i].fresh
		}
	}
	slices.SortStableFunc(suspects, func(a, b culprit) int { return b.conflicts - a.conflicts })
	var culprits []culprit
	for rank, c := range suspects {
		c.atLeast = unassigned > 0
		if rank < maxRemovals {
			c = q.confirmed(c)
		}
		if len(c.entries) > 0 {
			culprits = append(culprits, c)
		}
	}
	return culprits
}

// confirmed corrects a changed culprit by the table without it, if that is known.
func (q *inquiry) confirmed(c culprit) culprit {
	without := q.removal(c.Rule)
	if without == nil || without.gone == nil {
		return c
	}
	c.entries, c.conflicts, c.atLeast = nil, 0, false
	for i, e := range q.entries[:q.freshEntries()] {
		before := c.conflicts
		for _, member := range e.Members {
			if q.open(i) && q.ages[member] == fresh && without.gone[member] {
				c.conflicts++
			}
		}
		if c.conflicts > before {
			c.entries, q.blamed[i] = append(c.entries, i), c.conflicts-before == e.fresh
		}
	}
	return c
}

// oldCulprits finds the rules without which several whole diagnostics go, of
// those that are not new.
func (q *inquiry) oldCulprits() []culprit {
	if q.causes == nil {
		return nil
	}
	open := 0
	for i := q.freshEntries(); i < len(q.entries); i++ {
		if q.open(i) {
			open++
		}
	}
	suspects, least := q.commonSuspects(), max(leastBlamed, (open+blamedShare-1)/blamedShare)
	var culprits []culprit
	for {
		var best culprit
		for _, s := range suspects {
			if c := q.behind(s); cmp.Or(len(c.entries)-len(best.entries), c.conflicts-best.conflicts) > 0 {
				best = c
			}
		}
		if len(best.entries) < least {
			return culprits
		}
		for _, i := range best.entries {
			q.blamed[i] = true
		}
		culprits = append(culprits, best)
	}
}

// commonSuspects returns the rules that are at the choice in the most diagnostics.
func (q *inquiry) commonSuspects() []wording.Suspect {
	var suspects []wording.Suspect
	counts, last := map[grammar.RuleID]int{}, map[grammar.RuleID]int{}
	for i := q.freshEntries(); i < len(q.texts); i++ {
		for _, s := range q.texts[i].suspects {
			if s.Place != wording.AtChoice || !q.open(i) || last[s.Rule] == i+1 {
				continue
			}
			last[s.Rule] = i + 1
			counts[s.Rule]++
			if counts[s.Rule] == 1 {
				suspects = append(suspects, s)
			}
		}
	}
	slices.SortStableFunc(suspects, func(a, b wording.Suspect) int { return counts[b.Rule] - counts[a.Rule] })
	var chosen []wording.Suspect
	for _, s := range suspects {
		if counts[s.Rule] < leastBlamed || len(chosen) == maxRemovals {
			break
		}
		if q.analysis.orphans(s.Rule) <= maxOrphans {
			chosen = append(chosen, s)
		}
	}
	return slices.DeleteFunc(chosen, func(s wording.Suspect) bool {
		without := q.removal(s.Rule)
		return without == nil || without.gone == nil
	})
}

func (q *inquiry) behind(s wording.Suspect) culprit {
	c, without := culprit{Suspect: s}, q.removal(s.Rule)
	for i := q.freshEntries(); i < len(q.entries); i++ {
		members := q.entries[i].Members
		if q.open(i) && !slices.ContainsFunc(members, func(m int) bool { return !without.gone[m] || without.orphaned[m] }) {
			c.entries, c.conflicts = append(c.entries, i), c.conflicts+len(members)
		}
	}
	return c
}

// finding writes the warning for a culprit, and links its conflicts' findings to it.
func (q *inquiry) finding(c culprit) Finding {
	g, span := q.analysis.grammar, q.spanOf(c.Rule)
	verb, count, link := "is behind", render.Count(c.conflicts, "conflict"), "the alternative behind this: "
	if c.isNew {
		verb, count, link = "causes", render.Count(c.conflicts, "new conflict"), "the change behind this: "
	}
	if c.atLeast {
		count = "at least " + count
	}
	f := Finding{Problem: grammar.Problem{Span: span, Severity: grammar.Warning, Code: codeCulprit}, New: c.isNew}
	var owners []string
	for _, i := range c.entries {
		e := &q.entries[i]
		if owner := wording.Owner(g, e.Rule); !slices.Contains(owners, owner) {
			owners = append(owners, owner)
		}
		if i >= len(q.texts) || e.span == span {
			continue
		}
		if len(f.Related) < maxRelated {
			f.Related = append(f.Related, Related{e.span, render.Count(len(e.Members), "conflict") + " at " + wording.Item(g, e.Rule, len(g.Rules[e.Rule].RHS))})
		}
		linked, origin := &q.Findings[i], " Comes from an alternative of "+wording.Owner(g, c.Rule)+"."
		linked.Related = append(linked.Related, Related{span, link + wording.Rule(g, c.Rule)})
		linked.Message += origin
	}
	const mostOwners = 4
	f.Message = fmt.Sprintf("this alternative %s %s, as in %s\nWithout it, the parser has no such choice to make in %s. The details are shown there.",
		verb, count, c.Input, wording.List(owners, mostOwners))
	return f
}
