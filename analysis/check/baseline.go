package check

import (
	"lrls/analysis/check/internal/conflict"
	"lrls/grammar"
)

// Baseline is the conflicts of an earlier version of a file, known by their
// rules and lookaheads and not by their state numbers.
type Baseline struct {
	index    *conflict.Index
	expected []bool
	grammar  *grammar.Grammar
}

// Baseline returns the report's conflicts, or nil if it has no Table.
func (r *Report) Baseline() *Baseline {
	if r.Table == nil {
		return nil
	}
	return &Baseline{r.analysis.conflicts.Index(), r.expected, r.analysis.grammar}
}

// age is how a conflict stands to a baseline.
type age uint8

const (
	old        age = iota
	oldCovered     // and %expect accounted for it
	fresh
)

// ages compares conflicts with the baseline. Without one, all are old.
func (b *Baseline) ages(s *conflict.Set) []age {
	ages := make([]age, len(s.Table.Conflicts))
	if b == nil {
		return ages
	}
	for i := range ages {
		if j, ok := b.index.Covering(s, i); !ok {
			ages[i] = fresh
		} else if b.expected[j] {
			ages[i] = oldCovered
		}
	}
	return ages
}
