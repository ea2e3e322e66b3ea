package check

import (
	"context"
	"maps"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"lrls/analysis/check/internal/conflict"
	"lrls/analysis/explain"
	"lrls/analysis/lint"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// analysis is all that is known about one Grammar under one method. It holds no
// position, so every version of a file with that Grammar shares it.
type analysis struct {
	grammar *grammar.Grammar
	method  lr.Method
	// failure is why there is no table, and then conflicts and explainer are nil.
	failure   error
	conflicts *conflict.Set
	explainer *explain.Explainer
	facts     func() *lint.Facts

	searched  func() []int        // the conflicts whose cause is sought
	searching *semaphore.Weighted // admits one findCauses
	remedies  []*lr.Remedy        // guarded by searching
	causes    atomic.Pointer[causes]

	mu           sync.Mutex
	texts        map[textKey]*text
	removals     map[grammar.RuleID]*removal
	orphanCounts map[grammar.RuleID]int
	// change is how the grammar differs from that of the last baseline.
	baseline *grammar.Grammar
	change   conflict.Change
	// The messages for the next Grammar, and those from the last, by the
	// fingerprint of their group. carried is never changed.
	toCarry, carried map[uint64]*carriedMessage
}

// newAnalysis builds the table, and takes over what it can from an earlier
// analysis, which may be nil. It fails only with ctx's error.
func newAnalysis(ctx context.Context, g *grammar.Grammar, method lr.Method, earlier *analysis) (*analysis, error) {
	a := &analysis{grammar: g, method: method, texts: map[textKey]*text{}, toCarry: map[uint64]*carriedMessage{}, searching: semaphore.NewWeighted(1)}
	table, err := lr.Build(ctx, g, method)
	a.facts = sync.OnceValue(func() *lint.Facts { return lint.Analyse(g, table) })
	a.failure = err
	if err != nil {
		return a, ctx.Err()
	}
	a.removals, a.orphanCounts = map[grammar.RuleID]*removal{}, map[grammar.RuleID]int{}
	a.conflicts, a.explainer = conflict.NewSet(table), explain.New(table)
	a.searched = sync.OnceValue(func() []int { return conflictsToSearch(a.conflicts.Groups) })
	if earlier != nil {
		a.explainer.Adopt(earlier.explainer)
		earlier.mu.Lock()
		defer earlier.mu.Unlock()
		a.carried = maps.Clone(earlier.toCarry)
	}
	return a, ctx.Err()
}

func (a *analysis) changeFrom(baseline *grammar.Grammar) conflict.Change {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.baseline != baseline {
		a.baseline, a.change = baseline, conflict.Compare(baseline, a.grammar)
	}
	return a.change
}

// isNew reports whether no message has been written yet.
func (a *analysis) isNew() bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	return len(a.texts) == 0
}
