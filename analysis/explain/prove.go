package explain

import (
	"context"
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
	// adaptSteps is what one conflict may spend on the proofs of its neighbours.
	adaptSteps = 1500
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

	groups := e.groupByState(ctx, conflicts)
	work := int(budget.Seconds() * workPerSecond)
	// The last round gives even the last conflict of a state the largest allowance.
	last := maxConfigurations * allowanceGrowth * len(conflicts)
	for allowance := firstAllowance; allowance < last && store.spent < work && ctx.Err() == nil; allowance *= allowanceGrowth {
		store.spent += e.runRound(ctx, planRound(groups, allowance, work-store.spent), min(allowance, maxConfigurations))
	}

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

// groupByState returns the cases of each state. They tend to stand or fall together.
func (e *Explainer) groupByState(ctx context.Context, conflicts []lr.Conflict) [][]*proofCase {
	var groups [][]*proofCase
	place := map[lr.StateID]int{}
	for _, c := range conflicts {
		if ctx.Err() != nil {
			break
		}
		if _, known := place[c.State]; !known {
			place[c.State], groups = len(groups), append(groups, nil)
		}
		e.proofs.mu.Lock()
		groups[place[c.State]] = append(groups[place[c.State]], e.caseOf(c))
		e.proofs.mu.Unlock()
	}
	return groups
}

// turn is the share of one state in a round.
type turn struct {
	cases     []*proofCase
	allowance int // for the first search; each failure lowers it for the next
	total     int
}

// planRound shares out the work beforehand, so that the order in which the
// workers finish decides nothing.
func planRound(groups [][]*proofCase, allowance, work int) []turn {
	var turns []turn
	for _, group := range groups {
		if slices.ContainsFunc(group, func(pc *proofCase) bool { return pc.wants(min(allowance, maxConfigurations)) }) {
			turns = append(turns, turn{cases: group, allowance: allowance})
		}
	}
	for i := range turns {
		turns[i].total = max(work/len(turns), firstAllowance)
	}
	return turns
}

// wants reports whether a search with an allowance would go well past the last.
func (pc *proofCase) wants(allowance int) bool {
	return pc.proof == nil && !pc.exhausted && allowance > pc.tried+pc.tried/2
}

// runRound returns the work that it did.
func (e *Explainer) runRound(ctx context.Context, turns []turn, largest int) int {
	var spent atomic.Int64
	room := make(chan struct{}, maxLiveConfigurations/largest)
	parallel.Each(len(turns), func(i int) {
		room <- struct{}{}
		defer func() { <-room }()
		spent.Add(int64(e.takeTurn(ctx, turns[i])))
	})
	return int(spent.Load())
}

func (e *Explainer) takeTurn(ctx context.Context, t turn) (spent int) {
	var neighbours []*Proof
	for _, pc := range t.cases {
		if pc.proof != nil {
			neighbours = append(neighbours, pc.proof)
		}
	}
	failures := 0
	for _, pc := range t.cases {
		if pc.proof != nil || ctx.Err() != nil {
			continue
		}
		adapter := confirmer{e.index(), adaptSteps}
		proof := adapter.adapt(pc, neighbours)
		spent += adaptSteps - adapter.steps
		if allowance := min(t.allowance/(1+failures), maxConfigurations, t.total-spent); proof == nil && pc.wants(allowance) {
			var work int
			proof, work = e.search(ctx, pc, allowance)
			spent += work
			if proof == nil {
				failures++
			} else {
				neighbours = append(neighbours, proof)
			}
		}
		if proof != nil {
			e.proofs.mu.Lock()
			e.record(pc, proof)
			e.proofs.mu.Unlock()
		}
	}
	return spent
}

// adapt tries the sentences that proved other lookaheads of the same state.
func (cf *confirmer) adapt(pc *proofCase, neighbours []*Proof) *Proof {
	const most = 8
	if len(pc.conflict.Lookahead) != 1 || pc.neighbours == len(neighbours) {
		return nil
	}
	pc.neighbours = len(neighbours)
	for _, neighbour := range neighbours[max(len(neighbours)-most, 0):] {
		example := neighbour.Examples[0]
		if example.Dot < len(example.Tokens) {
			tokens := slices.Clone(example.Tokens)
			tokens[example.Dot] = pc.conflict.Lookahead[0]
			if proof := cf.confirm(pc.conflict, tokens, example.Dot); proof != nil {
				return proof
			}
		}
	}
	return nil
}

// search walks from each pair of the conflict's actions in turn.
func (e *Explainer) search(ctx context.Context, pc *proofCase, allowance int) (proof *Proof, work int) {
	const mostActions = 5
	actions := pc.conflict.Actions()
	actions = actions[:min(len(actions), mostActions)]
	share, exhausted := allowance/(len(actions)*(len(actions)-1)/2), true
	for j, second := range actions {
		for _, first := range actions[:j] {
			w := newWalk(newGrower(ctx, e.index(), quick), pc.conflict.Lookahead, first, second)
			found := w.run([]lr.StateID{pc.conflict.State}, share)
			work += w.work
			if found.roots[0] != nil {
				examples := [2]*Example{w.newExample(found.roots[0], found.dot, false), w.newExample(found.roots[1], found.dot, false)}
				return &Proof{[2]lr.Action{first, second}, examples}, work
			}
			exhausted = exhausted && w.err == nil
		}
	}
	if ctx.Err() == nil {
		pc.tried, pc.exhausted = allowance, exhausted
	}
	return nil, work
}
