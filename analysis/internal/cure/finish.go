package cure

import (
	"slices"
	"strconv"

	"lrls/analysis/internal/compare"
	"lrls/analysis/internal/edit"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// maxReplans is how often a ladder is planned anew without the outcomes that proved harmful.
const maxReplans = 4

// finish writes a draft, adds precedence, and verifies the result. It returns
// nil unless that is a cure.
func (s *search) finish(a *assessment) *Cure {
	s.written++
	cure := &Cure{File: s.file, Table: s.Table, Steps: a.steps, size: a.size}
	if len(a.steps) > 0 {
		edits, err := a.edits()
		if err != nil || !s.apply(cure, edits) {
			return nil
		}
	}
	conflicts, ok := a.inPlayIn(cure.Table)
	if !ok {
		return nil
	}
	if len(conflicts) > 0 && s.mayDeclare() && !s.settle(cure, conflicts) {
		return nil
	}
	conflicts, ok = a.inPlayIn(cure.Table)
	if !ok || cure.Removed <= 0 || a.anyMade(cure.Table, conflicts) || !s.isHarmless(a.model, cure) || s.ctx.Err() != nil {
		return nil
	}
	cure.whole = len(conflicts) == 0
	if !cure.whole && len(a.steps) > 0 && !a.prunes {
		return nil
	}
	cure.KeepsTrees = !a.prunes && !a.regroups && !a.decidesMore() && len(cure.Outcomes) == 0
	if a.caveat != "" && cure.Harm == nil {
		cure.Harm = &Harm{Kind: Other, Caveat: a.caveat}
	}
	return cure
}

// edits writes a draft.
func (d *draft) edits() ([]grammar.Edit, error) {
	p := d.src.NewPlan(d.ctx, edit.MaxSymbols)
	for _, n := range d.added {
		p.Define(n.base, n.role, n.near).Use = n.use
	}
	replacements := map[grammar.RuleID][]edit.Alternative{}
	untouched, defined := make([]bool, len(d.g.Rules)), make([]bool, len(d.g.Symbols))
	for _, r := range d.rules {
		switch {
		case d.isAdded(r.lhs):
			definition := p.Added[int(r.lhs)-len(d.g.Symbols)]
			definition.Alternatives = append(definition.Alternatives, *r.alt)
			continue
		case r.alt == nil:
			untouched[r.origin] = true
		default:
			replacements[r.origin] = append(replacements[r.origin], *r.alt)
		}
		defined[r.lhs] = true
	}
	p.Added = slices.DeleteFunc(p.Added, func(definition *edit.Definition) bool { return definition.Alternatives == nil })
	for i, written := range d.g.Rules {
		r := grammar.RuleID(i)
		if untouched[r] {
			continue
		}
		// That the same code runs is verified on the result.
		p.Drop(d.file.Rules[r].Action.Start)
		switch {
		case d.g.Symbols[written.LHS].Origin != grammar.Written:
		case defined[written.LHS]:
			p.Replace(r, replacements[r]...)
		default:
			p.Delete(written.LHS)
		}
	}
	return p.Edits()
}

// apply makes further edits to a cure's file. It reports false if they break it.
func (s *search) apply(cure *Cure, edits []grammar.Edit) bool {
	next := cure.File.Reparse(grammar.Apply(cure.File.Text, edits))
	if next.Broken() || next.Traits.Generator != s.file.Traits.Generator {
		return false
	}
	table, err := lr.Build(s.ctx, next.Grammar, s.Table.Method)
	s.Work -= 2 * (len(next.Rules) + s.Table.States())
	if err != nil {
		return false
	}
	cure.Edits = edit.Compose(s.file.Text, cure.Edits, edits)
	cure.File, cure.Table, cure.Removed = next, table, weight(s.Table)-weight(table)
	return true
}

// settle declares the precedence that safely settles some conflicts of a cure's
// table, if there is any. It reports false if that could not be written.
func (s *search) settle(cure *Cure, conflicts []lr.Conflict) bool {
	all, parser := wishesOf(cure.Table, s.unknown), compare.NewParser(cure.Table)
	defer s.pay(parser, 0)
	for range maxReplans {
		l := planLadder(cure.File, all, compare.SortedPairs(all.outcomes(conflicts)))
		outcomes := l.decided()
		if len(outcomes) == 0 {
			break
		}
		harmful := parser.Harmful(s.ctx, outcomes, scrutiny(s.Table))
		if len(harmful) == 0 {
			return s.declare(cure, l)
		}
		for pair := range harmful {
			all.forbid(pair)
		}
	}
	return true
}

// declare writes a ladder. It reports false unless the generator would decide just what was planned.
func (s *search) declare(cure *Cure, l *ladder) bool {
	before := cure.Table
	edits, lines := l.write()
	if !s.apply(cure, edits) {
		return false
	}
	cure.Levels, cure.Precs, cure.Outcomes = lines, len(l.precs), l.decided()
	cure.size += sizeLevel*len(lines) + sizePrec*len(l.precs)
	type named struct {
		rule  grammar.RuleID
		token string
	}
	planned := map[named]lr.Outcome{}
	for _, d := range before.Decisions {
		planned[named{d.Rule, before.Grammar.Symbols[d.Token].Name}] = d.Outcome
	}
	for pair, outcome := range cure.Outcomes {
		planned[named{pair.Rule, before.Grammar.Symbols[pair.Token].Name}] = outcome
		cure.Usual = cure.Usual || l.wishes[pair].asked || outcome == lr.ReduceWins
	}
	return !slices.ContainsFunc(cure.Table.Decisions, func(d lr.Decision) bool {
		outcome, ok := planned[named{d.Rule, cure.Table.Grammar.Symbols[d.Token].Name}]
		return !ok || outcome != d.Outcome
	})
}

// counterparts returns, for each rule of the grammar that was read from a
// model's text, the model's own. It reports false if they differ.
func (m *model) counterparts(read *grammar.Grammar) ([]grammar.RuleID, bool) {
	own := map[string]grammar.RuleID{}
	for r, key := range ruleKeys(m.grammar) {
		own[key] = grammar.RuleID(r)
	}
	rules := make([]grammar.RuleID, len(read.Rules))
	for r, key := range ruleKeys(read) {
		var ok bool
		rules[r], ok = own[key]
		if !ok {
			return nil, false
		}
	}
	return rules, len(rules) == len(own)
}

// ruleKeys gives each rule a name of its own. A mid-rule action goes by its place in its host.
func ruleKeys(g *grammar.Grammar) []string {
	keys, seen := compare.RuleKeys(g), map[string]int{}
	hosts := map[grammar.SymbolID]string{}
	for r, rule := range g.Rules {
		seen[keys[r]]++
		keys[r] += strconv.Itoa(seen[keys[r]])
		for k, s := range rule.RHS {
			if g.Symbols[s].Origin == grammar.MidRule {
				hosts[s] = keys[r] + "@" + strconv.Itoa(k)
			}
		}
	}
	for r, rule := range g.Rules {
		if key, ok := hosts[rule.LHS]; ok {
			keys[r] = key
		}
	}
	return keys
}

// inPlayIn returns the conflicts that are to go, in a table of the model's text.
func (m *model) inPlayIn(t *lr.Table) (conflicts []lr.Conflict, ok bool) {
	rules, ok := m.counterparts(t.Grammar)
	for _, c := range t.Conflicts {
		if ok && !m.bystanders[m.identifyIn(t.Grammar, rules, c)] {
			conflicts = append(conflicts, c)
		}
	}
	return conflicts, ok
}

// anyMade reports whether the file did not have one of some conflicts.
func (m *model) anyMade(t *lr.Table, conflicts []lr.Conflict) bool {
	if len(conflicts) == 0 {
		return false
	}
	rules, _ := m.counterparts(t.Grammar)
	return slices.ContainsFunc(conflicts, func(c lr.Conflict) bool { return !m.targets[m.identifyIn(t.Grammar, rules, c)] })
}
