package trial

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/lrbase"
	"lrls/analysis/limit"
	"lrls/grammar"
)

const (
	// maxRemedySteps bounds the work on each method that Remedies tries.
	maxRemedySteps = 30_000_000
	// maxCostlySteps does for those that only a small grammar can afford: LR(2) and
	// stronger, and any with over three tokens.
	maxCostlySteps = 3_000_000
	// maxTraceSteps bounds the part that goes to tracing one conflict.
	maxTraceSteps = 500_000
)

// Remedy says which method would be rid of a conflict.
type Remedy struct {
	// Method, if Found, is the weakest of the stronger methods whose table has no
	// conflict with the same core, the same first token and two of the same actions.
	Found  bool
	Method lrbase.Method
	// Enough, unless Found, is the weakest method whose lookaheads tell the actions
	// apart although its whole table is beyond a limit. Its K is 0 if there is none.
	Enough lrbase.Method
	// Tried is the strongest method before that which is known to keep the conflict.
	Tried lrbase.Method
	// Limit is the first that left a method untested, or nil.
	Limit *limit.Error
	// Contexts are what LALR merges, where splitting states is the cure.
	Contexts []Context
	// Deciders tell the actions apart, where Method or Enough has K > 1.
	Deciders []Decider
}

// problem is the conflicts with one core, first token and set of actions.
type problem struct {
	lrbase.Conflict
	core string
	Remedy
}

// trial is the draft of a method, with its conflicts by core.
type trial struct {
	*Draft
	byCore     map[string][]lrbase.Conflict
	unanswered map[string]int // the traces that ran out of steps, by core and actions
	err        error          // why there is no draft
}

// Remedies returns the Remedy for each of some conflicts of a method, among the methods
// with up to maxK tokens. A method is Found only once its table has been built.
// The work for each k is bounded, and the only error is ctx's.
//
// Where LALR(1) merges too much, a generator's grammar gets IELR(1), and a
// textbook's gets LR(1).
func Remedies(ctx context.Context, build Builder, auto *automaton.Automaton, method lrbase.Method, conflicts []lrbase.Conflict, maxK int) ([]Remedy, error) {
	var open []*problem
	each, byKey := make([]*problem, len(conflicts)), map[string]*problem{}
	for i, c := range conflicts {
		c.Lookahead = c.Lookahead[:min(1, len(c.Lookahead))]
		if i > 0 && sameCell(c, each[i-1].Conflict) {
			each[i] = each[i-1]
			continue
		}
		core := coreOf(auto, c.State)
		key := fmt.Sprint(c.Lookahead, c.Shift, c.Reduces, core)
		if byKey[key] == nil {
			byKey[key] = &problem{c, core, Remedy{Tried: method}}
			open = append(open, byKey[key])
		}
		each[i] = byKey[key]
	}
	all := slices.Clone(open)
	for k := max(1, method.K); k <= max(maxK, 1) && len(open) > 0 && ctx.Err() == nil; k++ {
		open = build.tryK(ctx, auto.Grammar, method, k, open)
	}
	if method.Kind <= lrbase.LALR {
		probe(ctx, auto, all, maxK)
	}
	remedies := make([]Remedy, len(each))
	for i, c := range each {
		remedies[i] = c.Remedy
	}
	return remedies, ctx.Err()
}

func sameCell(a, b lrbase.Conflict) bool {
	return a.State == b.State && a.Shift == b.Shift && slices.Equal(a.Lookahead, b.Lookahead) && slices.Equal(a.Reduces, b.Reduces)
}

// coreOf returns the kernel of a state as a key.
func coreOf(auto *automaton.Automaton, s automaton.StateID) string {
	var key []byte
	for _, item := range auto.States[s].Kernel {
		key = binary.LittleEndian.AppendUint32(key, uint32(item))
	}
	return string(key)
}

// tryK tries the methods with k tokens, and returns what more tokens may yet
// cure. LALR(k) comes first because what it keeps, SLR(k) keeps too, and tracing
// its conflicts mostly shows that LR(k) is not worth building.
func (build Builder) tryK(ctx context.Context, g *grammar.Grammar, own lrbase.Method, k int, open []*problem) []*problem {
	stronger := func(kind lrbase.Kind) bool { return k > own.K || kind > own.Kind }
	if !stronger(lrbase.Canonical) {
		return open
	}
	lalr := build.newTrial(ctx, g, lrbase.Method{Kind: lrbase.LALR, K: k})
	if stronger(lrbase.LALR) {
		var cured []*problem
		cured, open = lalr.sort(ctx, open)
		if stronger(lrbase.SLR) && len(cured) > 0 {
			slr := build.newTrial(ctx, g, lrbase.Method{Kind: lrbase.SLR, K: k})
			curedToo, _ := slr.sort(ctx, cured)
			slr.confirm(ctx, curedToo)
		}
		lalr.confirm(ctx, cured)
	}

	methods := []lrbase.Method{{Kind: lrbase.Canonical, K: k}}
	if k == 1 && stronger(lrbase.IELR) {
		methods = append(methods, lrbase.Method{Kind: lrbase.IELR, K: 1})
		if traits := g.Construction(); !traits.Textbook && !traits.NoIELR {
			slices.Reverse(methods)
		}
	}
	lalr.trySplitting(ctx, build, methods, slices.DeleteFunc(slices.Clone(open), func(c *problem) bool { return !lalr.maySplitAway(ctx, c) }))
	return slices.DeleteFunc(open, func(c *problem) bool { return c.Found || c.Enough.K > 0 })
}

// trySplitting tries methods that split the states of this LALR(k) draft, in
// turn, until a problem is cured or the canonical one has kept it.
func (tl *trial) trySplitting(ctx context.Context, build Builder, methods []lrbase.Method, open []*problem) {
	for _, method := range methods {
		if len(open) == 0 {
			return
		}
		split := build.newTrial(ctx, tl.Auto.Grammar, method)
		cured, _ := split.sort(ctx, open)
		split.confirm(ctx, cured)
		tl.findContexts(ctx, split, cured)
		open = slices.DeleteFunc(open, func(c *problem) bool { return c.Found || c.Tried == lrbase.Method{Kind: lrbase.Canonical, K: method.K} })
	}
}

func (build Builder) newTrial(ctx context.Context, g *grammar.Grammar, method lrbase.Method) *trial {
	steps := maxRemedySteps
	if method.K > 3 || method.K > 1 && method.Kind == lrbase.Canonical {
		steps = maxCostlySteps
	}
	t, err := build(ctx, g, method, steps)
	if err != nil {
		return &trial{err: err}
	}
	byCore := map[string][]lrbase.Conflict{}
	for _, c := range t.Conflicts {
		core := coreOf(t.Auto, c.State)
		byCore[core] = append(byCore[core], c)
	}
	return &trial{Draft: t, byCore: byCore, unanswered: map[string]int{}}
}

// stopped notes a limit. Any other error is ctx's, which Remedies returns.
func (c *problem) stopped(err error) {
	if c.Limit == nil {
		errors.As(err, &c.Limit)
	}
}

// rivals returns the conflicts of the draft that have the core and the first
// token of c, with only the actions that c has, where two or more are left.
func (tl *trial) rivals(c *problem) []lrbase.Conflict {
	var rivals []lrbase.Conflict
	for _, other := range tl.byCore[c.core] {
		if len(c.Lookahead) > 0 && c.Lookahead[0] != other.Lookahead[0] {
			continue
		}
		other.Shift = other.Shift && c.Shift
		other.Reduces = slices.DeleteFunc(slices.Clone(other.Reduces), func(r grammar.RuleID) bool {
			_, shared := slices.BinarySearch(c.Reduces, r)
			return !shared
		})
		if len(other.Actions()) > 1 {
			rivals = append(rivals, other)
		}
	}
	return rivals
}

func (tl *trial) keeps(ctx context.Context, c *problem) (bool, error) {
	if tl.err != nil {
		return false, tl.err
	}
	for _, rival := range tl.rivals(c) {
		if tl.Method.K == 1 {
			return true, nil
		}
		if found, err := tl.Contest(ctx, rival); err != nil || found.Shared != nil {
			return true, err
		}
	}
	return false, nil
}

// sort parts the problems that the method cures from those that it keeps. One
// that a limit leaves undecided is in neither.
func (tl *trial) sort(ctx context.Context, problems []*problem) (cured, kept []*problem) {
	for _, c := range problems {
		switch keeps, err := tl.keeps(ctx, c); {
		case err != nil:
			c.stopped(err)
		case keeps:
			c.Tried, kept = tl.Method, append(kept, c)
		default:
			cured = append(cured, c)
		}
	}
	return cured, kept
}

// confirm names the method for the cured that have none yet, provided that Build
// would finish its table.
func (tl *trial) confirm(ctx context.Context, cured []*problem) {
	var err error
	if len(cured) > 0 && tl.Method.K > 1 {
		err = tl.Finishes(ctx)
	}
	for _, c := range cured {
		switch {
		case c.Found:
		case err != nil:
			c.stopped(err)
			if c.Enough.K == 0 {
				c.Enough, c.Deciders = tl.Method, tl.deciders(ctx, c)
			}
		default:
			c.Enough = lrbase.Method{}
			c.Found, c.Method, c.Deciders = true, tl.Method, tl.deciders(ctx, c)
		}
	}
}

// maySplitAway reports whether canonical LR(k) is worth building for a problem
// that LALR(k) keeps: not if tracing finds the conflict there too.
func (tl *trial) maySplitAway(ctx context.Context, c *problem) bool {
	if tl.err != nil {
		c.stopped(tl.err)
		return false
	}
	// Conflicts that differ only in their token would each use up the allowance.
	actions, certain := fmt.Sprint(c.Shift, c.Reduces, c.core), true
	for _, rival := range tl.rivals(c) {
		switch tr, answered, err := tl.trace(ctx, rival, maxTraceSteps/(1+tl.unanswered[actions])); {
		case err != nil:
			c.stopped(err)
			return false
		case tr.found != nil:
			c.Tried = lrbase.Method{Kind: lrbase.Canonical, K: tl.Method.K}
			return false
		case !answered:
			certain = false
			tl.unanswered[actions]++
		}
	}
	if certain && tl.Method.K > 1 {
		c.Enough = lrbase.Method{Kind: lrbase.Canonical, K: tl.Method.K}
	}
	return true
}
