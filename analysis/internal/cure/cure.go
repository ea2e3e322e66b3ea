package cure

import (
	"context"
	"slices"

	"lrls/analysis/internal/compare"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// Cure is an edit that removes conflicts and adds none.
type Cure struct {
	Edits []grammar.Edit
	// File and Table are those after the edits.
	File  *grammar.File
	Table *lr.Table
	// Removed is by how much the counts of conflicts fall.
	Removed int

	// Steps says what each rewrite does.
	Steps []string
	// Levels are the lines of precedence that it adds or changes, and Precs the rules that get a %prec.
	Levels []string
	Precs  int
	// Outcomes are what those decide. Without Steps, the pairs are in the numbers of the first file.
	Outcomes map[compare.Pair]lr.Outcome
	// Usual says that they are between operators, and more than the parser's default.
	Usual bool

	// KeepsTrees says that every input keeps all its trees.
	KeepsTrees bool
	// Harm is nil if the cure is safe.
	Harm *Harm

	whole bool // no conflict of the problem stays
	size  int
}

// Harm is what a cure changes that a safe one would not.
type Harm struct {
	Kind HarmKind
	// Input shows it, in the symbols of Grammar.
	Input   []grammar.SymbolID
	Grammar *grammar.Grammar
	Caveat  string
}

// HarmKind is how a cure does harm.
type HarmKind uint8

// The kinds of harm.
const (
	Rejects HarmKind = iota // the Input leaves the language
	Accepts                 // the Input joins the language
	Rereads                 // the Input gets another of its trees than today
	Other                   // the Caveat says what
)

// Safe returns the best safe cure that it finds, or nil.
func Safe(ctx context.Context, p Problem) *Cure { return newSearch(ctx, p).best() }

// Find returns the cures that it finds, the safe ones first. If ctx ends, it returns those found by then.
func Find(ctx context.Context, p Problem) []*Cure {
	s := newSearch(ctx, p)
	safe := s.best()
	cures := []*Cure{safe}
	if p.KeepTrees {
		return distinct(cures)
	}
	cures = append(cures, s.textbookCure())
	switch {
	case safe == nil:
		cures = append(cures, s.lenientCure(p.Work/2), s.lossyPrecedence())
	case len(safe.Steps) == 0:
		cures = append(cures, s.otherGroupings()...)
	case !safe.KeepsTrees && len(safe.Outcomes) == 0:
		// What the safe cure deletes may be just what the author meant to win.
		s.mayPrune = false
		if other := s.lenientCure(p.Work / 4); other != nil && other.Harm != nil {
			cures = append(cures, other)
		}
	}
	return distinct(cures)
}

func distinct(cures []*Cure) []*Cure {
	var kept []*Cure
	for _, c := range cures {
		if c != nil && !slices.ContainsFunc(kept, func(other *Cure) bool { return other.File.Text == c.File.Text }) {
			kept = append(kept, c)
		}
	}
	return kept
}

// textbookCure rewrites an ambiguous grammar as a course would, without precedence.
func (s *search) textbookCure() *Cure {
	if !s.file.Traits.IsTextbook() {
		return nil
	}
	rewriting := *s
	rewriting.KeepTrees = true
	c := s.Table.Conflicts[s.Conflicts[0]]
	for _, d := range slices.Concat(s.root.layers(c), s.root.matchedAndOpen(c)) {
		d.search = &rewriting
		if a := rewriting.assess(d); a != nil && a.isProgress() {
			return rewriting.finish(a)
		}
	}
	return nil
}

// otherGroupings offers the choices for operators that nothing but the author can order.
func (s *search) otherGroupings() []*Cure {
	all := wishesOf(s.Table, s.unknown)
	pairs := pairsOf(s.Table.Conflicts[s.Conflicts[0]])
	if len(pairs) == 0 || !all[pairs[0]].isOperators {
		return nil
	}
	if all[pairs[0]].asked {
		return []*Cure{s.otherAssociativity(all, pairs[0])}
	}
	var cures []*Cure
	for _, unknown := range []binding{bindsTightest, bindsLoosest} {
		other := *s
		other.unknown = unknown
		if cure := other.finish(other.assess(s.root.draft)); cure != nil {
			if !s.file.Traits.IsTextbook() {
				cure.Harm = &Harm{Kind: Other, Caveat: "this is a guess, and regroups some inputs"}
			}
			cures = append(cures, cure)
		}
	}
	return cures
}

// otherAssociativity lets an infix operator that meets itself group against convention.
func (s *search) otherAssociativity(all wishes, pair compare.Pair) *Cure {
	w := all[pair]
	if s.g.Rules[pair.Rule].Prec != pair.Token || w.token.level > 0 || w.rule.rank != w.token.rank {
		return nil
	}
	all[pair] = wish{outcome: lr.ShiftWins + lr.ReduceWins - w.outcome, rule: operator{rank: w.rule.rank}}
	l := planLadder(s.file, all, []compare.Pair{pair})
	cure := &Cure{File: s.file, Table: s.Table, Harm: &Harm{Kind: Other, Caveat: "this is not the usual way"}}
	if len(s.root.parser.Harmful(s.ctx, l.decided(), scrutiny(s.Table))) > 0 || !s.declare(cure, l) || cure.Removed <= 0 {
		return nil
	}
	return cure
}

// lenientCure searches again, and lets actions change their order and inputs their trees.
func (s *search) lenientCure(work int) *Cure {
	s.lenient, s.Work, s.written = true, work, 0
	return s.best()
}

// lossyPrecedence declares what is wanted, though that costs an input.
func (s *search) lossyPrecedence() *Cure {
	if !s.mayDeclare() {
		return nil
	}
	a := s.assess(s.root.draft)
	all := wishesOf(s.Table, s.unknown)
	l := planLadder(s.file, all, compare.SortedPairs(all.outcomes(a.inPlay)))
	harmful := s.root.parser.Harmful(s.ctx, l.decided(), scrutiny(s.Table))
	if len(harmful) == 0 {
		return nil
	}
	harm := &Harm{Kind: Rejects, Grammar: s.g}
	for _, pair := range compare.SortedPairs(harmful) {
		if input := harmful[pair]; harm.Input == nil || len(input) < len(harm.Input) {
			harm.Input = append([]grammar.SymbolID{}, input...)
		}
	}
	cure := &Cure{File: s.file, Table: s.Table, Harm: harm}
	if !s.declare(cure, l) || cure.Removed <= 0 {
		return nil
	}
	return cure
}
