package check

import (
	"context"
	"maps"
	"sync"
	"sync/atomic"

	"lrls/analysis/check/internal/conflict"
	"lrls/analysis/explain"
	"lrls/analysis/lint"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// study is all that is known about one Grammar under one method. It holds no
// position, so every version of a file with that Grammar shares it.
type study struct {
	grammar *grammar.Grammar
	method  lr.Method
	// failure is why there is no table, and then conflicts and explainer are nil.
	failure   error
	conflicts *conflict.Set
	explainer *explain.Explainer
	facts     func() *lint.Facts

	searched  func() []int // the conflicts whose cause is sought
	deepening turn
	remedies  []*lr.Remedy // guarded by deepening
	depth     atomic.Pointer[depth]

	mu    sync.Mutex
	texts map[textKey]*text
	// These are by the fingerprint of a group. inherited is never changed.
	keepsakes, inherited map[uint64]*keepsake
}

// newStudy builds the table. It fails only with ctx's error.
func newStudy(ctx context.Context, g *grammar.Grammar, method lr.Method, lender *study) (*study, error) {
	s := &study{grammar: g, method: method, texts: map[textKey]*text{}, keepsakes: map[uint64]*keepsake{}, deepening: newTurn()}
	table, err := lr.Build(ctx, g, method)
	s.facts = sync.OnceValue(func() *lint.Facts { return lint.Analyse(g, table) })
	if s.failure = err; err == nil {
		s.conflicts, s.explainer = conflict.NewSet(table), explain.New(table)
		s.searched = sync.OnceValue(func() []int { return share(s.conflicts.Groups) })
		if lender != nil {
			s.explainer.Adopt(lender.explainer)
			lender.mu.Lock()
			s.inherited = maps.Clone(lender.keepsakes)
			lender.mu.Unlock()
		}
	}
	return s, ctx.Err()
}
