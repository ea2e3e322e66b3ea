package cure

import (
	"slices"

	"lrls/analysis/internal/compare"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// assessment is what a draft leaves, once precedence has done what it safely can.
type assessment struct {
	*model
	// inPlay are the conflicts that are to go: the targets, and those that steps made.
	inPlay []lr.Conflict
	// obstacle is the first of them that stays, or nil. obstacles counts their distinct rules.
	obstacle  *lr.Conflict
	obstacles int
	madeStays bool // one that a step made stays
	left      int  // of all conflicts, as the table counts them
	isUsual   bool // all are between operators, and the file or convention says how they group
}

// isProgress reports whether a draft is worth writing. One that only moves rules
// about must clear every obstacle, or it has just put the choice off.
func (a *assessment) isProgress() bool {
	return !a.madeStays && a.left < weight(a.Table) && (a.obstacle == nil || len(a.steps) == 0 || a.prunes)
}

func weight(t *lr.Table) int { return t.ShiftReduce + t.ReduceReduce }

// build returns the model of a draft with its table, or nil.
func (s *search) build(d *draft) *model {
	d.dropUnused()
	m := d.newModel()
	table, err := lr.Build(s.ctx, m.grammar, s.Table.Method)
	s.Work -= workPerDraft + len(d.rules) + s.Table.States()
	if err != nil {
		return nil
	}
	m.table, m.parser = table, compare.NewParser(table)
	return m
}

// assess returns nil for a draft that has no table, or that is plainly harmful.
func (s *search) assess(d *draft) *assessment {
	m := s.root
	if d != m.draft {
		m = s.build(d)
		if m != nil && m.dropCutOffCopies() {
			m = s.build(d)
		}
	}
	if m == nil {
		return nil
	}
	a := &assessment{model: m, left: weight(m.table)}
	for _, c := range m.table.Conflicts {
		if !s.bystanders[m.identify(c)] {
			a.inPlay = append(a.inPlay, c)
		}
	}
	outcomes := a.safeOutcomes()
	rules := map[grammar.RuleID]bool{}
	for i, c := range a.inPlay {
		stays := weightAfter(c, outcomes)
		a.left -= len(c.Actions()) - 1 - stays
		if stays == 0 {
			continue
		}
		rules[c.Reduces[0]] = true
		a.madeStays = a.madeStays || !s.targets[m.identify(c)]
		if a.obstacle == nil {
			a.obstacle = &a.inPlay[i]
		}
	}
	a.obstacles = len(rules)
	if d.unchecked && !s.seemsHarmless(m, outcomes) {
		return nil
	}
	d.unchecked = false
	return a
}

// safeOutcomes returns what precedence could settle, as far as a glance shows.
func (a *assessment) safeOutcomes() map[compare.Pair]lr.Outcome {
	if !a.mayDeclare() || len(a.steps) > maxStepsBeforePrecedence || a.joinsToken || !slices.ContainsFunc(a.inPlay, func(c lr.Conflict) bool { return c.Shift }) {
		return nil
	}
	all := wishesOf(a.table, a.unknown)
	outcomes := all.outcomes(a.inPlay)
	a.isUsual = true
	for pair := range outcomes {
		a.isUsual = a.isUsual && all[pair].asked
	}
	for pair := range a.parser.Harmful(a.ctx, outcomes, glance(len(outcomes))) {
		delete(outcomes, pair)
	}
	a.Work -= a.parser.TakeWork() + a.table.States()
	return outcomes
}

// glance is the effort for a draft that may not win.
func glance(cells int) compare.Effort { return compare.Effort{Steps: min(300*cells, 3000)} }

// successors returns the drafts that one more step makes.
func (a *assessment) successors() []*draft {
	c := a.obstacle
	// Precedence that only repeats the default may have a neater rewrite beside it.
	if c == nil && len(a.inPlay) > 0 && !a.isUsual {
		c = &a.inPlay[0]
	}
	if c == nil || len(a.steps) == maxSteps {
		return nil
	}
	// The rule that accepts is not the author's to rewrite.
	c = new(*c)
	c.Reduces = slices.DeleteFunc(slices.Clone(c.Reduces), func(r grammar.RuleID) bool { return a.grammar.Rules[r].LHS == a.g.Accept() })
	var drafts []*draft
	for _, step := range steps {
		if step.prunes && !a.mayPrune {
			continue
		}
		for _, d := range step.try(a.model, *c) {
			if !d.regroups && d.hidesOperator() {
				continue
			}
			d.prunes, d.unchecked = d.prunes || step.prunes, step.prunes
			drafts = append(drafts, d)
			a.Work -= len(d.rules) / 8
		}
	}
	return drafts
}

// hidesOperator reports whether a draft has changed an operand of a rule whose
// conflicts convention should settle. It would no longer look like an operator,
// and would be settled by the parser's default.
func (d *draft) hidesOperator() bool {
	return slices.ContainsFunc(d.rules, func(r rule) bool {
		if r.alt == nil || !d.unsettled()[r.origin] {
			return false
		}
		was, is := d.g.Rules[r.origin].RHS, d.symbols(r)
		last := was[len(was)-1]
		return len(is) == 0 || is[len(is)-1] != last || was[0] == last && is[0] != last || d.isAdded(r.lhs)
	})
}

// findUnsettled returns the rules of the operators that have conflicts with a usual outcome.
func (s *search) findUnsettled() map[grammar.RuleID]bool {
	rules := map[grammar.RuleID]bool{}
	for pair, w := range wishesOf(s.Table, s.unknown) {
		if w.asked {
			rules[pair.Rule] = true
		}
	}
	return rules
}
