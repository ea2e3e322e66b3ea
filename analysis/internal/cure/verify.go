package cure

import (
	"context"
	"slices"

	"lrls/analysis/internal/compare"
	"lrls/analysis/lint"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// scrutiny is the effort for a cure that is about to be offered. It grows with the grammar, up to a bound.
func scrutiny(t *lr.Table) compare.Effort {
	return compare.Effort{Steps: min(2000+200*t.States(), 60_000), Samples: min(400+60*len(t.Grammar.Rules), 4000)}
}

// pay accounts for a comparison of the old parser with another, and for some work besides.
func (s *search) pay(parser *compare.Parser, besides int) {
	s.Work -= s.root.parser.TakeWork() + parser.TakeWork() + besides
}

// seemsHarmless takes a glance at a draft that took trees away, given the precedence that would follow.
func (s *search) seemsHarmless(m *model, outcomes map[compare.Pair]lr.Outcome) bool {
	effort := compare.Effort{Steps: 2000, Samples: 100}
	defer s.pay(m.parser, 4*len(m.rules))
	for t := range compare.Trials(s.ctx, s.root.parser, m.parser.Settled(outcomes), effort) {
		if t.Old.Holds && !t.New.Holds && !t.Recovers() {
			return false
		}
	}
	return true
}

// isHarmless runs a cure's parser beside the old one. A lenient search lets it
// choose another tree, and notes that in the cure.
func (s *search) isHarmless(m *model, cure *Cure) bool {
	if faults(s, cure.File, cure.Table) > faults(s, s.file, s.Table) {
		return false
	}
	if len(cure.Steps) == 0 {
		return true // its outcomes were each searched for harm
	}
	rules, _ := m.counterparts(cure.Table.Grammar)
	asked := askedReductions(s.Table, cure.Table)
	code := newCodeIndex(s)
	parser := compare.NewParser(cure.Table)
	defer s.pay(parser, 4*len(m.rules))
	for t := range compare.Trials(s.ctx, s.root.parser, parser, scrutiny(s.Table)) {
		if t.Old.Parses && !t.New.Parses || t.Old.Holds != t.New.Holds && !t.Recovers() {
			return false
		}
		isAsked := func(p compare.Phrase) bool { return asked[compare.Pair{Rule: p.Rule, Token: p.Next}] }
		if !t.Old.Parses || m.regroups || slices.ContainsFunc(t.New.Phrases, isAsked) {
			continue
		}
		before := code.run(t.Old.Phrases, s.root.origins)
		after := code.run(t.New.Phrases, func(r grammar.RuleID) []int { return m.origins(rules[r]) })
		_, _, crossing := t.Crossing()
		revalued := slices.ContainsFunc(t.Old.Phrases, func(p compare.Phrase) bool { return slices.Contains(m.revalued, p.Rule) })
		if (!crossing || m.reshapes) && !revalued && before.sameAs(after, m.caveat == "") {
			continue
		}
		if !s.lenient {
			return false
		}
		if cure.Harm == nil || len(t.Input) < len(cure.Harm.Input) {
			cure.Harm = &Harm{Kind: Rereads, Input: t.Input, Grammar: t.Grammar}
		}
	}
	return true
}

// HarmOfMethod returns what another method's table changes, or nil. Without
// precedence it changes nothing. With it, states that were merged may have been decided as one.
func HarmOfMethod(ctx context.Context, before, after *lr.Table) *Harm {
	if len(before.Decisions) == 0 {
		return nil
	}
	old, switched, effort := compare.NewParser(before), compare.NewParser(after), scrutiny(before)
	for _, loss := range old.Overruled(ctx, effort) {
		if switched.Holds(loss.Input) {
			return &Harm{Kind: Accepts, Input: loss.Input, Grammar: before.Grammar}
		}
	}
	for t := range compare.Trials(ctx, old, switched, effort) {
		switch {
		case t.Old.Parses && !t.New.Parses, t.Old.Holds && !t.New.Holds:
			return &Harm{Kind: Rejects, Input: t.Input, Grammar: t.Grammar}
		case t.New.Holds && !t.Old.Holds:
			return &Harm{Kind: Accepts, Input: t.Input, Grammar: t.Grammar}
		}
	}
	return nil
}

// faults counts the errors and warnings of a file, conflicts aside.
func faults(s *search, f *grammar.File, t *lr.Table) int {
	n := 0
	for _, p := range slices.Concat(f.Problems, lint.Analyse(f.Grammar, t).Problems(s.ctx, f)) {
		if p.Severity <= grammar.Warning {
			n++
		}
	}
	return n
}

// askedReductions returns the reductions that precedence prefers in a new table
// and did not in the old. They group as the declarations or convention ask.
func askedReductions(before, after *lr.Table) map[compare.Pair]bool {
	old := map[[2]string]bool{}
	keys := compare.RuleKeys(before.Grammar)
	for _, d := range before.Decisions {
		old[[2]string{keys[d.Rule], before.Grammar.Symbols[d.Token].Name}] = true
	}
	asked := map[compare.Pair]bool{}
	keys = compare.RuleKeys(after.Grammar)
	o := newOperators(after)
	for _, d := range after.Decisions {
		if d.Outcome == lr.ReduceWins && !old[[2]string{keys[d.Rule], after.Grammar.Symbols[d.Token].Name}] && o.ofRule(d.Rule) != nil {
			asked[compare.Pair{Rule: d.Rule, Token: d.Token}] = true
		}
	}
	return asked
}

// origins returns the offsets of the written actions that reducing a rule runs.
func (m *model) origins(r grammar.RuleID) []int {
	at := m.at[r]
	switch own := m.rules[at.rule]; {
	case own.alt == nil && m.file.Rules[own.origin].Action.Empty():
		return nil
	case own.alt == nil:
		return []int{m.file.Rules[own.origin].Action.Start}
	case at.index >= 0:
		return own.alt.Items[at.index].Action.Origins()
	default:
		return own.alt.Action.Origins()
	}
}

// codeIndex knows the written actions by their offsets.
type codeIndex struct {
	s     *search
	rules map[int]grammar.RuleID
	known map[int]code
}

// code is what an action does, whichever rule it stands in.
type code struct {
	text     string // empty if it only passes a value on
	timeless bool
}

func newCodeIndex(s *search) *codeIndex {
	index := &codeIndex{s, map[int]grammar.RuleID{}, map[int]code{}}
	for r := range s.file.Rules {
		if action := s.file.Rules[r].Action; !action.Empty() {
			index.rules[action.Start] = grammar.RuleID(r)
		}
	}
	return index
}

// trace is the code that a parse runs: in order where time matters, and else sorted.
type trace struct{ timed, timeless []string }

func (index *codeIndex) run(phrases []compare.Phrase, origins func(grammar.RuleID) []int) trace {
	var t trace
	for _, phrase := range phrases {
		for _, origin := range origins(phrase.Rule) {
			switch c := index.at(origin); {
			case c.text == "":
			case c.timeless:
				t.timeless = append(t.timeless, c.text)
			default:
				t.timed = append(t.timed, c.text)
			}
		}
	}
	slices.Sort(t.timeless)
	return t
}

func (index *codeIndex) at(origin int) code {
	c, known := index.known[origin]
	if !known {
		if action := index.s.src.WrittenAction(index.rules[origin]); action.Passed() == 0 {
			c = code{action.Code(), index.s.src.IsTimeless(action)}
		}
		index.known[origin] = c
	}
	return c
}

func (t trace) sameAs(other trace, inOrder bool) bool {
	if !inOrder {
		slices.Sort(t.timed)
		slices.Sort(other.timed)
	}
	return slices.Equal(t.timed, other.timed) && slices.Equal(t.timeless, other.timeless)
}
