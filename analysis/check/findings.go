package check

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"lrls/analysis/check/internal/conflict"
	"lrls/analysis/check/internal/fix"
	"lrls/analysis/check/internal/wording"
	"lrls/analysis/render"
	"lrls/grammar"
)

const (
	// maxConflictFindings is the most diagnostics about conflicts in one file.
	maxConflictFindings = 100
	// maxRelated is the most competing items that one diagnostic points to.
	maxRelated = 10
)

// entry is a group of conflicts as one report sees it.
type entry struct {
	conflict.Group
	index    int // of the group
	span     grammar.Span
	fresh    int // how many members are new
	expected bool
}

func (e *entry) code() string {
	if e.Shift {
		return codeShiftReduce
	}
	return codeReduceReduce
}

// rank puts what is new first, and then what %expect does not cover.
func (e *entry) rank() int {
	rank := 0
	if e.fresh == 0 {
		rank += 2
	}
	if e.expected {
		rank++
	}
	return rank
}

// entries returns the groups to report, in order.
func (r *Report) entries() []entry {
	var entries []entry
	for index, group := range r.study.conflicts.Groups {
		e := entry{Group: group, index: index, span: r.spanOf(group.Rule), expected: true}
		if r.Table == nil {
			e.Members = slices.DeleteFunc(slices.Clone(e.Members), r.study.restsOnUndefined)
		}
		for _, i := range e.Members {
			e.expected = e.expected && r.expected[i]
			if r.ages[i] == fresh {
				e.fresh++
			}
		}
		if len(e.Members) > 0 && !r.off[e.code()] && (e.fresh > 0 || !r.options.OnlyNew) {
			entries = append(entries, e)
		}
	}
	slices.SortStableFunc(entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.rank(), b.rank()), cmp.Compare(a.span.Start, b.span.Start))
	})
	return entries
}

// spanOf returns what to underline for a rule. Rule 0 stands for the start symbol.
func (r *Report) spanOf(rule grammar.RuleID) grammar.Span {
	if span := r.File.Rules[rule].Span; !span.Empty() {
		return span
	}
	return r.File.Symbols[r.File.Grammar.Start].Definition
}

// addConflicts appends a finding for each group of conflicts, up to the limit.
func (r *Report) addConflicts(ctx context.Context) error {
	entries := r.entries()
	r.failed = r.failed || slices.ContainsFunc(entries, func(e entry) bool { return !e.expected || r.options.OnlyNew })
	shown := min(len(entries), maxConflictFindings)
	for _, e := range entries[:shown] {
		t, err := r.textOf(ctx, e)
		if err != nil {
			return err
		}
		r.Findings = append(r.Findings, r.conflictFinding(e, t))
	}
	if rest := entries[shown:]; len(rest) > 0 && !r.off[codeLimit] {
		n := 0
		for _, e := range rest {
			n += len(e.Members)
		}
		r.Findings = append(r.Findings, Finding{Problem: grammar.Problem{
			Span: rest[0].span, Severity: grammar.Information, Code: codeLimit,
			Message: fmt.Sprintf("%s in %s not shown: the limit is %d diagnostics (maxConflictFindings)",
				render.Count(n, "more conflict"), render.Count(len(rest), "rule"), maxConflictFindings),
		}})
	}
	return nil
}

func (r *Report) conflictFinding(e entry, t *text) Finding {
	f := Finding{Problem: grammar.Problem{Span: e.span, Severity: grammar.Warning, Code: e.code(), Message: t.message}, New: e.fresh > 0}
	if e.expected && !r.options.OnlyNew {
		f.Severity, f.Message = grammar.Hint, f.Message+" Covered by %expect."
	}
	if r.Table != nil {
		f.Conflicts = t.members
	}
	f.Related = make([]Related, len(t.items))
	for i, item := range t.items {
		f.Related[i] = Related{r.spanOf(item.rule), item.message}
	}
	return f
}

// text is the part of a finding that holds no position.
type text struct {
	members []int // the one that the message shows, the other new ones, the old ones
	message string
	items   []competitor
}

type competitor struct {
	rule    grammar.RuleID
	message string
}

// textKey is all that a text depends on within a study.
type textKey struct {
	group      int
	baseline   *Baseline // nil if no member is new
	depth      *depth
	noExamples bool
	dialect    grammar.Dialect
	glr        bool
}

func (r *Report) textOf(ctx context.Context, e entry) (*text, error) {
	key := textKey{group: e.index, depth: r.depth, noExamples: r.options.NoExamples, dialect: r.File.Dialect, glr: r.File.GLR}
	if e.fresh > 0 {
		key.baseline = r.options.Baseline
	}
	s := r.study
	s.mu.Lock()
	t := s.texts[key]
	s.mu.Unlock()
	if t != nil {
		return t, nil
	}
	t = &text{members: r.ordered(e)}
	c, err := r.caseOf(ctx, t.members[0])
	if err != nil {
		return nil, err
	}
	barrier := ""
	if c.Remedy != nil && c.Remedy.Found && !fix.CanUse(r.File, c.Remedy.Method) {
		barrier = wording.Generator(key.dialect)
	}
	t.message = c.Message(wording.Setting{Others: t.members[1:], New: e.fresh, GLR: key.glr, Partial: r.Table == nil, Barrier: barrier})
	t.items = competitors(s.conflicts, t.members)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.texts[key] = t
	return t, nil
}

// ordered puts the new members of a group first, and at their head the one
// that makes the best example: proved ambiguous, and on an ordinary token.
func (r *Report) ordered(e entry) []int {
	table := r.study.conflicts.Table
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
	if at := slices.IndexFunc(eligible, func(i int) bool { return r.proofOf(i) != nil }); at > 0 {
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
