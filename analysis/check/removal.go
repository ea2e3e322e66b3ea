package check

import (
	"context"
	"errors"
	"slices"
	"time"

	"lrls/analysis/check/internal/conflict"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// removal is what becomes of each conflict in the table without one rule.
type removal struct {
	gone []bool // nil if that table could not be built
	// orphaned says that a rule which the conflict reduces is of no use without the removed one.
	orphaned []bool
}

// removalOf returns what is known of the table without a rule, or nil.
func (a *analysis) removalOf(rule grammar.RuleID) *removal {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.removals[rule]
}

// tryRemovals builds the table without each rule, for as long as there is time.
// It fails only with ctx's error.
func (a *analysis) tryRemovals(ctx context.Context, rules []grammar.RuleID, most time.Duration) error {
	timed, cancel := withDeadline(ctx, most)
	defer cancel()
	for _, rule := range rules {
		result := a.tryRemoval(timed, rule)
		if err := ctx.Err(); err != nil {
			return err
		}
		a.mu.Lock()
		a.removals[rule] = result
		a.mu.Unlock()
	}
	return nil
}

func (a *analysis) tryRemoval(ctx context.Context, rule grammar.RuleID) *removal {
	if ctx.Err() != nil {
		return &removal{}
	}
	g, conflicts := withoutRules(a.grammar, func(r grammar.RuleID) bool { return r == rule }), a.conflicts.Table.Conflicts
	table, err := lr.Build(ctx, g, a.method)
	if errors.Is(err, lr.ErrNoSentence) {
		all := slices.Repeat([]bool{true}, len(conflicts))
		return &removal{all, all}
	} else if err != nil {
		return &removal{}
	}
	result, left := &removal{make([]bool, len(conflicts)), make([]bool, len(conflicts))}, conflict.NewSet(table).Index()
	for i, c := range conflicts {
		result.gone[i] = !left.Remains(a.conflicts, i)
		result.orphaned[i] = slices.ContainsFunc(c.Reduces, func(r grammar.RuleID) bool { return r != rule && g.Rules[r].Useless })
	}
	return result
}

// orphans counts the other rules that are of no use without one.
func (a *analysis) orphans(rule grammar.RuleID) int {
	a.mu.Lock()
	defer a.mu.Unlock()
	count, known := a.orphanCounts[rule]
	if known {
		return count
	}
	for r, left := range withoutRules(a.grammar, func(r grammar.RuleID) bool { return r == rule }).Rules {
		if grammar.RuleID(r) != rule && left.Useless && !a.grammar.Rules[r].Useless {
			count++
		}
	}
	a.orphanCounts[rule] = count
	return count
}

// withoutRules returns a grammar in which some rules are useless. All keep their numbers.
func withoutRules(whole *grammar.Grammar, removed func(grammar.RuleID) bool) *grammar.Grammar {
	g := *whole
	dead := []grammar.SymbolID{grammar.SymbolID(len(g.Symbols))} // derives nothing
	g.Symbols, g.Rules = append(slices.Clip(g.Symbols), grammar.Symbol{Origin: grammar.Builtin}), slices.Clone(g.Rules)
	for r := range g.Rules {
		if removed(grammar.RuleID(r)) {
			g.Rules[r].RHS = dead
		}
	}
	g.MarkUseless()
	return &g
}
