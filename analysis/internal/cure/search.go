package cure

import (
	"context"
	"slices"

	"lrls/analysis/internal/compare"
	"lrls/analysis/internal/edit"
	"lrls/analysis/internal/queue"
	"lrls/analysis/lr"
	"lrls/grammar"
)

const (
	// maxSteps is the longest sequence of steps, and maxSize the largest edit.
	maxSteps, maxSize = 6, 80
	// sizeObstacle is what the search expects it to take to clear one more obstacle.
	sizeObstacle = 4
	// maxWritten is how many drafts are written and verified before a search gives up.
	maxWritten = 12
	// workPerDraft is the work of a draft, besides one unit for each rule and state.
	workPerDraft = 150
)

// Problem is some conflicts of a file.
type Problem struct {
	File  *grammar.File
	Table *lr.Table
	// Conflicts index those of the Table.
	Conflicts []int
	// Work bounds a search. A unit is about a microsecond, and one draft takes
	// a unit for each rule and state.
	Work int
	// KeepTrees allows only the rewrites that keep every tree, and no precedence.
	KeepTrees bool
}

// search is the state of one search, which its drafts share.
type search struct {
	Problem
	ctx  context.Context
	file *grammar.File
	g    *grammar.Grammar
	src  *edit.Source
	plan *edit.Plan // only reads and substitutes
	root *model
	// lenient lets an action run later than is safe, and an input get another tree.
	lenient, mayPrune bool
	unknown           binding

	targets, bystanders map[identity]bool
	alternatives        map[grammar.RuleID]*edit.Alternative // nil for one that cannot be rewritten
	codeUnder           map[grammar.SymbolID]bool
	written             int
}

func newSearch(ctx context.Context, p Problem) *search {
	s := &search{
		Problem: p, ctx: ctx, file: p.File, g: p.File.Grammar, src: edit.NewSource(p.File), mayPrune: !p.KeepTrees,
		targets: map[identity]bool{}, bystanders: map[identity]bool{},
		alternatives: map[grammar.RuleID]*edit.Alternative{}, codeUnder: map[grammar.SymbolID]bool{},
	}
	s.plan = s.src.NewPlan(ctx, 10*edit.MaxSymbols)
	if p.File.Traits.IsTextbook() {
		s.unknown = bindsTightest // there is no parser yet whose ways could be kept
	}
	s.root = s.firstDraft().newModel()
	s.root.grammar, s.root.table, s.root.parser = s.g, p.Table, compare.NewParser(p.Table)
	for _, i := range p.Conflicts {
		s.targets[s.root.identify(p.Table.Conflicts[i])] = true
	}
	for _, c := range p.Table.Conflicts {
		if id := s.root.identify(c); !s.targets[id] {
			s.bystanders[id] = true
		}
	}
	return s
}

// mayDeclare reports whether a cure may have precedence.
func (s *search) mayDeclare() bool { return !s.KeepTrees && s.file.Traits.Writing.Prec.Open != "" }

// best returns the smallest cure of all the conflicts, or else the one that leaves fewest, or nil.
func (s *search) best() *Cure {
	var best *Cure
	var partial *assessment
	s.explore(func(a *assessment, promise int) bool {
		switch cured := best != nil && best.whole; {
		case cured && promise >= best.size:
			return false
		case !a.isProgress():
		case a.obstacle == nil && (!cured || a.size < best.size):
			best = better(best, s.finish(a))
		case partial == nil || a.left < partial.left:
			partial = a
		}
		return s.written < maxWritten
	})
	if partial != nil && (best == nil || !best.whole) && s.ctx.Err() == nil {
		best = better(best, s.finish(partial))
	}
	return best
}

// explore visits drafts, the most promising first, until visit returns false or the work is spent.
func (s *search) explore(visit func(a *assessment, promise int) bool) {
	var ready queue.Queue[*draft]
	ready.Push(0, s.root.draft)
	seen := map[uint64]bool{}
	for ready.Len() > 0 && s.Work > 0 && s.ctx.Err() == nil {
		d, promise := ready.Pop()
		a := s.assess(d)
		if a == nil {
			continue
		}
		if !visit(a, int(promise)) {
			return
		}
		for _, next := range a.successors() {
			if key := next.hash(); !seen[key] && next.size <= maxSize {
				seen[key] = true
				ready.Push(int64(next.size+sizeObstacle*max(a.obstacles-1, 0)), next)
			}
		}
	}
}

func better(a, b *Cure) *Cure {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	case a.whole != b.whole:
		if b.whole {
			return b
		}
		return a
	case !a.whole && b.Removed > a.Removed, a.whole && b.size < a.size:
		return b
	}
	return a
}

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
	if !a.mayDeclare() || !slices.ContainsFunc(a.inPlay, func(c lr.Conflict) bool { return c.Shift }) {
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
			d.prunes, d.unchecked = d.prunes || step.prunes, step.prunes
			drafts = append(drafts, d)
			a.Work -= len(d.rules) / 8
		}
	}
	return drafts
}

// readWritten returns a rule of the file, if it is written as the plain sequence that it is.
func (s *search) readWritten(r grammar.RuleID) (edit.Alternative, bool) {
	alt, known := s.alternatives[r]
	if !known {
		alt = s.readPlain(r)
		s.alternatives[r] = alt
	}
	if alt == nil {
		return edit.Alternative{}, false
	}
	return *alt, true
}

func (s *search) readPlain(r grammar.RuleID) *edit.Alternative {
	source, rule := &s.file.Rules[r], &s.g.Rules[r]
	if source.Group < 0 || source.Host != grammar.NoRule || rule.LHS == s.g.Accept() || source.Expect != nil || source.ExpectRR != nil {
		return nil
	}
	alt, err := s.plan.Read(r)
	isSame := func(it edit.Item, symbol grammar.SymbolID) bool { return it.Symbol == symbol || it.Action != nil }
	if err != nil || !slices.EqualFunc(alt.Items, rule.RHS, isSame) {
		return nil
	}
	return &alt
}

// hasCodeUnder reports whether a nonterminal of the file, or one below it, has an action whose time matters.
func (s *search) hasCodeUnder(root grammar.SymbolID) bool {
	if has, known := s.codeUnder[root]; known {
		return has
	}
	s.codeUnder[root] = true
	seen := map[grammar.SymbolID]bool{root: true}
	for todo := []grammar.SymbolID{root}; len(todo) > 0; todo = todo[1:] {
		for _, r := range s.Table.Automaton().RulesOf(todo[0]) {
			if !s.src.WrittenAction(r).IsTimeless() {
				return true
			}
			for _, symbol := range s.g.Rules[r].RHS {
				if !s.g.IsTerminal(symbol) && !seen[symbol] {
					seen[symbol] = true
					todo = append(todo, symbol)
				}
			}
		}
	}
	s.codeUnder[root] = false
	return false
}
