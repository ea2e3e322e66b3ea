package check

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"lrls/analysis/check/internal/conflict"
	"lrls/analysis/internal/parallel"
	"lrls/analysis/render"
	"lrls/grammar"
)

// maxConflictFindings is the most diagnostics about conflicts in one file.
const maxConflictFindings = 100

// entry is a group of conflicts as one report sees it.
type entry struct {
	conflict.Group
	index    int // of its first group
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

// alternatives joins the groups of the rules that one EBNF alternative stands for.
func (r *Report) alternatives() []entry {
	type place struct {
		span  grammar.Span
		shift bool
	}
	groups := r.analysis.conflicts.Groups
	entries, known := make([]entry, 0, len(groups)), make(map[place]int, len(groups))
	for index, group := range groups {
		at := place{r.spanOf(group.Rule), group.Shift}
		if i, ok := known[at]; ok {
			entries[i].Members = slices.Concat(entries[i].Members, group.Members)
			continue
		}
		known[at] = len(entries)
		entries = append(entries, entry{Group: group, index: index, span: at.span, expected: true})
	}
	return entries
}

// entries returns the groups to report, in order.
func (r *Report) entries() []entry {
	var entries []entry
	for _, e := range r.alternatives() {
		if r.Table == nil {
			e.Members = slices.DeleteFunc(slices.Clone(e.Members), r.analysis.restsOnUndefined)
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
	texts := make([]*text, shown)
	var missing []int
	for i, e := range entries[:shown] {
		texts[i] = r.analysis.cachedText(r.keyOf(e))
		if texts[i] == nil {
			missing = append(missing, i)
		}
	}
	parallel.Each(len(missing), func(j int) { texts[missing[j]] = r.write(ctx, entries[missing[j]]) })
	if err := ctx.Err(); err != nil {
		return err
	}
	for i, t := range texts {
		r.Findings = append(r.Findings, r.conflictFinding(entries[i], t))
	}
	if rest := entries[shown:]; len(rest) > 0 && !r.off[codeLimit] {
		n := 0
		for _, e := range rest {
			n += len(e.Members)
		}
		r.Findings = append(r.Findings, Finding{Problem: grammar.Problem{
			Span: rest[0].span, Severity: grammar.Information, Code: codeLimit,
			Message: fmt.Sprintf("%s in %s not shown: the limit is %d diagnostics",
				render.Count(n, "more conflict"), render.Count(len(rest), "rule"), maxConflictFindings),
		}})
	}
	r.addCulprits(entries, texts)
	return nil
}

func (r *Report) conflictFinding(e entry, t *text) Finding {
	f := Finding{Problem: grammar.Problem{Span: e.span, Severity: grammar.Warning, Code: e.code()}, New: e.fresh > 0}
	var covered string
	if e.expected && !r.options.OnlyNew {
		f.Severity, covered = grammar.Hint, " Covered by %expect."
	}
	if r.Table != nil {
		f.Conflicts = t.members
	}
	f.Message, f.Related = t.body+"\n"+t.lastLine+covered, r.placed(t.items)
	f.brief = &brief{t.brief, t.briefLastLine + covered, r.placed(t.fewItems), len(t.items)}
	return f
}

func (r *Report) placed(items []competitor) []Related {
	related := make([]Related, len(items))
	for i, item := range items {
		related[i] = Related{r.spanOf(item.rule), item.message}
	}
	return related
}
