package explain

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"lrls/analysis/internal/parallel"
	"lrls/analysis/lr"
)

// Proof shows that a grammar is ambiguous: one sentence with two trees, whose
// parses part at a conflict.
type Proof struct {
	Actions  [2]lr.Action
	Examples [2]*Example
}

const (
	// workPerSecond turns a budget into an amount of work, so that the result
	// doesn't depend on the clock. One core does this much in about half the time.
	workPerSecond   = 1_000_000
	firstAllowance  = 400
	allowanceGrowth = 4
	// casesPerShare is how many conflicts in a bundle double its share of the work.
	casesPerShare = 30
	// maxLiveConfigurations bounds the memory of all workers together.
	maxLiveConfigurations = 2 * maxConfigurations
)

// Prove searches for a proof of ambiguity for each conflict, and returns nil
// where it found none. It takes the conflicts in rounds of growing allowance, so
// that a hard one starves no other. The budget stands for an amount of work;
// only ctx has a clock. A later call goes on where this one stopped, and counts
// the work already done against its budget.
func (e *Explainer) Prove(ctx context.Context, conflicts []lr.Conflict, budget time.Duration) []*Proof {
	store := &e.proofs
	store.searching.Lock()
	defer store.searching.Unlock()

	bundles := e.bundle(ctx, conflicts)
	work := int(budget.Seconds() * workPerSecond)
	// The last round gives even the last conflict of a kind the largest allowance.
	last := maxConfigurations * allowanceGrowth * len(conflicts)
	for allowance := firstAllowance; allowance < last && store.spent < work && ctx.Err() == nil; allowance *= allowanceGrowth {
		store.spent += e.runRound(ctx, planRound(bundles, allowance, work-store.spent), endingsOf(bundles), min(allowance*allowanceGrowth, maxConfigurations))
	}
	// The proofs of the last round have yet to be tried in other states.
	e.runRound(ctx, planRound(bundles, firstAllowance, min(work/10, firstAllowance*len(bundles))), endingsOf(bundles), firstAllowance*allowanceGrowth)

	store.mu.Lock()
	defer store.mu.Unlock()
	proofs := make([]*Proof, len(conflicts))
	for i, c := range conflicts {
		if known := store.cases[e.keyOf(c)]; known != nil {
			proofs[i] = known.proof
		}
	}
	return proofs
}

func (e *Explainer) bundle(ctx context.Context, conflicts []lr.Conflict) []bundle {
	var bundles []bundle
	place := map[string]int{}
	for _, c := range conflicts {
		if ctx.Err() != nil {
			break
		}
		key := fmt.Sprint(c.State, c.Shift, c.Reduces)
		if _, known := place[key]; !known || len(c.Lookahead) != 1 {
			place[key], bundles = len(bundles), append(bundles, nil)
		}
		e.proofs.mu.Lock()
		bundles[place[key]] = append(bundles[place[key]], e.caseOf(c))
		e.proofs.mu.Unlock()
	}
	return bundles
}

// turn is the share of one bundle in a round.
type turn struct {
	cases     bundle
	allowance int // for one search
	total     int
}

// planRound shares out the work beforehand, so that the order in which the
// workers finish decides nothing. Bundles with the same actions tend to stand or
// fall together: until one has a proof, the nth gets an nth of the allowance.
func planRound(bundles []bundle, allowance, work int) []turn {
	actionsOf := func(b bundle) string { return fmt.Sprint(b[0].conflict.Shift, b[0].conflict.Reduces) }
	proved := map[string]bool{}
	for _, b := range bundles {
		if slices.ContainsFunc(b, func(pc *proofCase) bool { return pc.proof != nil }) {
			proved[actionsOf(b)] = true
		}
	}
	var turns []turn
	alike, shares := map[string]int{}, 0
	for _, b := range bundles {
		open := b.open(maxConfigurations)
		if len(open) == 0 {
			continue
		}
		t := turn{cases: open, allowance: allowance}
		if actions := actionsOf(b); !proved[actions] {
			alike[actions]++
			t.allowance = max(allowance/alike[actions], firstAllowance)
		}
		turns, shares = append(turns, t), shares+casesPerShare+len(open)
	}
	for i, t := range turns {
		turns[i].total = max(work*(casesPerShare+len(t.cases))/shares, firstAllowance)
		// Each round starts afresh, so the last that can be afforded takes all that is left.
		if each := turns[i].total / min(len(t.cases), 2); each < allowanceGrowth*t.allowance {
			turns[i].allowance = max(each, t.allowance)
		}
	}
	return turns
}

// wants reports whether a search with an allowance would go well past the last.
func (pc *proofCase) wants(allowance int) bool {
	return pc.proof == nil && !pc.exhausted && allowance > pc.tried+pc.tried/2
}

// runRound returns the work that it did.
func (e *Explainer) runRound(ctx context.Context, turns []turn, known endings, largest int) int {
	var spent atomic.Int64
	room := make(chan struct{}, maxLiveConfigurations/largest)
	parallel.Each(len(turns), func(i int) {
		room <- struct{}{}
		defer func() { <-room }()
		spent.Add(int64(e.takeTurn(ctx, turns[i], known)))
	})
	return int(spent.Load())
}

// takeTurn searches for one case at a time, which is quickest while that succeeds.
// After a failure it searches for all the rest at once.
func (e *Explainer) takeTurn(ctx context.Context, t turn, known endings) (spent int) {
	spent = e.tryEndings(ctx, t.cases, known, t.total/2)
	for failures := 0; ctx.Err() == nil; {
		allowance := min(t.allowance/max(failures, 1), maxConfigurations, t.total-spent)
		open := t.cases.open(allowance)
		if len(open) == 0 {
			break
		}
		// What the largest walk has left open for all may yet be proved for one alone.
		if failures == 0 || t.allowance > 2*maxConfigurations {
			open = open[:1]
		}
		proof, work := e.search(ctx, open, allowance)
		spent += work
		switch {
		case proof != nil:
			e.keep(open.caseOf(proof), proof)
			spent += e.adapt(ctx, t.cases, proof)
		case len(open) > 1:
			return spent
		default:
			failures++
		}
	}
	return spent
}

func (e *Explainer) keep(pc *proofCase, proof *Proof) {
	e.proofs.mu.Lock()
	defer e.proofs.mu.Unlock()
	e.record(pc, proof)
}

// search looks for a proof of any one of some cases. It walks from each pair of
// their actions in turn.
func (e *Explainer) search(ctx context.Context, cases bundle, allowance int) (proof *Proof, work int) {
	const mostActions = 5
	c := cases[0].conflict
	actions := c.Actions()
	actions = actions[:min(len(actions), mostActions)]
	share, exhausted := allowance/(len(actions)*(len(actions)-1)/2), true
	for j, second := range actions {
		for _, first := range actions[:j] {
			w := newWalk(newGrower(ctx, e.index(), quick), c.Lookahead, first, second)
			if len(cases) > 1 {
				w.anyOf = cases.tokens()
			}
			found := w.run([]lr.StateID{c.State}, share)
			work += w.work
			if found.roots[0] != nil {
				examples := [2]*Example{w.newExample(found.roots[0], found.dot, false), w.newExample(found.roots[1], found.dot, false)}
				return &Proof{[2]lr.Action{first, second}, examples}, work
			}
			exhausted = exhausted && w.err == nil
		}
	}
	if len(cases) > 1 {
		allowance /= 2 // each has had less than a search of its own
	}
	if ctx.Err() == nil {
		for _, pc := range cases {
			pc.tried, pc.exhausted = allowance, exhausted
		}
	}
	return nil, work
}
