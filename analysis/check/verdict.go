package check

import (
	"context"
	"slices"
	"time"

	"lrls/analysis/check/internal/wording"
	"lrls/analysis/internal/compare"
	"lrls/analysis/internal/cure"
	"lrls/analysis/internal/edit"
	"lrls/analysis/lr"
	"lrls/grammar"
)

const codeLostInput = "lost-input"

// maxLostInputs is the most diagnostics about inputs that precedence loses.
const maxLostInputs = 20

// verdicts is what the defaults and the precedence of a table cost.
type verdicts struct {
	conflicts []compare.Verdict
	overruled []*compare.Loss
	unusual   []cure.Unusual
}

// hasChoices reports whether a table has conflicts, or had until precedence decided them.
func (a *analysis) hasChoices() bool {
	return len(a.conflicts.Table.Conflicts)+len(a.conflicts.Table.Decisions) > 0
}

// judge searches for the inputs that the parser wrongly rejects.
func (a *analysis) judge(ctx context.Context, budget time.Duration) verdicts {
	table, work := a.conflicts.Table, workIn(budget)
	parser := compare.NewParser(table)
	v := verdicts{conflicts: make([]compare.Verdict, len(table.Conflicts))}
	numbers, conflicts := a.pick(func(int) bool { return true })
	if len(conflicts) > 0 {
		effort := compare.Effort{Steps: work / 10, Samples: min(work/1000, 200+40*len(table.Grammar.Rules))}
		for j, verdict := range parser.Verdicts(ctx, conflicts, effort) {
			v.conflicts[numbers[j]] = verdict
		}
	}
	v.unusual = cure.UnusualGroupings(table)
	v.overruled = parser.Overruled(ctx, compare.Effort{Steps: min(work/100, 100*table.States()), Samples: work / 10_000})
	return v
}

// verdictOf returns what the default of a conflict costs, as far as is known.
// A GLR parser has no default.
func (r *Report) verdictOf(i int) compare.Verdict {
	if r.causes == nil || r.causes.verdicts.conflicts == nil || r.File.GLR || r.Table == nil {
		return compare.Verdict{}
	}
	return r.causes.verdicts.conflicts[i]
}

// verdictOn joins the verdicts of a diagnostic's conflicts.
func (r *Report) verdictOn(members []int) compare.Verdict {
	all := compare.Verdict{Searched: true, Exhausted: true}
	for _, i := range members {
		v := r.verdictOf(i)
		all.Searched, all.Exhausted = all.Searched && v.Searched, all.Exhausted && v.Exhausted
		if all.Loss == nil {
			all.Loss = v.Loss
		}
	}
	return all
}

// shortestLoss returns the index of the one of some conflicts that costs the shortest input, or -1.
func (r *Report) shortestLoss(members []int) int {
	best := -1
	for j, i := range members {
		loss := r.verdictOf(i).Loss
		if loss != nil && (best < 0 || len(loss.Input) < len(r.verdictOf(members[best]).Loss.Input)) {
			best = j
		}
	}
	return best
}

// anyLoss returns an input that one of some conflicts costs, or else that any other does, or nil.
func (r *Report) anyLoss(members []int) *compare.Loss {
	loss := r.verdictOn(members).Loss
	for i := 0; loss == nil && i < len(r.Table.Conflicts); i++ {
		loss = r.verdictOf(i).Loss
	}
	return loss
}

// addLostInputs reports each line of precedence that costs a sentence of the rules.
func (r *Report) addLostInputs(ctx context.Context) {
	r.add(r.groupingProblems())
	if r.causes == nil || r.Table == nil || r.off[codeLostInput] || r.options.OnlyNew {
		return
	}
	var findings []Finding
	for _, loss := range r.causes.verdicts.overruled {
		rule := loss.Needed.Rule
		if loss.Taken.Kind == lr.Reduce {
			rule = loss.Taken.Rule
		}
		span := r.precedenceOf(loss.Cell.Token, rule)
		if len(findings) == maxLostInputs || slices.ContainsFunc(findings, func(f Finding) bool { return r.inOneDirective(f.Span, span) }) {
			continue
		}
		g := r.Table.Grammar
		findings = append(findings, Finding{
			Problem: grammar.Problem{Span: span, Severity: grammar.Information, Code: codeLostInput, Message: r.speller(ctx).LostInput(g, loss)},
			Related: []Related{{r.spanOf(rule), "reduce " + wording.Item(g, rule, len(g.Rules[rule].RHS))}},
		})
	}
	slices.SortStableFunc(findings, func(a, b Finding) int { return a.Span.Start - b.Span.Start })
	r.Findings = append(r.Findings, findings...)
}

func (r *Report) inOneDirective(a, b grammar.Span) bool {
	d, declared := edit.DirectiveAt(r.File, a)
	return a == b || declared && edit.Within(b, d.Span)
}

// precedenceOf returns where a token gets its level or, if it has none, the rule that it met.
func (r *Report) precedenceOf(token grammar.SymbolID, rule grammar.RuleID) grammar.Span {
	for _, d := range r.File.Directives {
		if d.Level == 0 {
			continue
		}
		for _, m := range edit.Mentions(r.File, d.Span) {
			if m.Symbol == token {
				return m.Span
			}
		}
	}
	return r.spanOf(rule)
}
