package cure

import (
	"context"
	"slices"
	"sync"

	"lrls/analysis/internal/compare"
	"lrls/analysis/internal/edit"
	"lrls/analysis/internal/queue"
	"lrls/analysis/lr"
	"lrls/grammar"
)

const (
	// maxSteps is the longest sequence of steps, and maxSize the largest edit. A
	// longer one may be right, but nobody would know their grammar again.
	maxSteps, maxSize = 4, 80
	// maxStepsBeforePrecedence is lower, since precedence on rules that far from the author's is a riddle.
	maxStepsBeforePrecedence = 2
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
	unsettled           func() map[grammar.RuleID]bool
	written             int
}

func newSearch(ctx context.Context, p Problem) *search {
	s := &search{
		Problem: p, ctx: ctx, file: p.File, g: p.File.Grammar, src: edit.NewSource(p.File), mayPrune: !p.KeepTrees,
		targets: map[identity]bool{}, bystanders: map[identity]bool{},
		alternatives: map[grammar.RuleID]*edit.Alternative{}, codeUnder: map[grammar.SymbolID]bool{},
	}
	s.unsettled = sync.OnceValue(s.findUnsettled)
	s.plan = s.src.NewPlan(ctx, 10*edit.MaxSymbols)
	if p.File.Traits.IsTextbook() {
		s.unknown = bindsTightest // there is no parser yet whose ways could be kept
	}
	s.root = s.firstDraft().newModel()
	s.root.grammar, s.root.table, s.root.parser = s.g, p.Table, compare.NewParser(p.Table)
	for _, i := range p.Conflicts {
		s.note(s.targets, p.Table.Conflicts[i])
	}
	for _, c := range p.Table.Conflicts {
		if !s.targets[s.root.identify(c)] {
			s.note(s.bystanders, c)
		}
	}
	return s
}

// note adds a conflict of the file to a set, with what is left of it if precedence removes the shift.
func (s *search) note(set map[identity]bool, c lr.Conflict) {
	set[s.root.identify(c)] = true
	if len(c.Reduces) > 1 {
		c.Shift = false
		set[s.root.identify(c)] = true
	}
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
			if !s.src.IsTimeless(s.src.WrittenAction(r)) {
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
