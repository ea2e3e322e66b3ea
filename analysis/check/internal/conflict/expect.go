package conflict

import (
	"cmp"
	"slices"

	"lrls/analysis/lr"
	"lrls/grammar"
)

// Kind is one of the two counts of conflicts.
type Kind uint8

// The kinds of conflict.
const (
	ShiftReduce Kind = iota
	ReduceReduce
)

func (k Kind) String() string { return [...]string{"shift/reduce", "reduce/reduce"}[k] }

// Directive returns the directive that declares the count of a kind.
func (k Kind) Directive(f *grammar.File) string {
	return [...]string{f.Traits.Conflicts.Expect, f.Traits.Conflicts.ExpectRR}[k]
}

// Claim is a count that the file's generator holds the file to.
type Claim struct {
	Kind Kind
	Rule grammar.RuleID // NoRule for the whole file
	// Source is the directive that makes the claim. If Implied, it is the
	// directive of the other kind, which Bison takes to mean none of this one.
	Source          *grammar.Expectation
	Implied         bool
	Expected, Found int
}

// Claims returns the counts that a file declares, those of the whole file first.
func (s *Set) Claims(f *grammar.File) []Claim {
	claims := s.appendClaims(nil, f, grammar.NoRule, f.Expect, f.ExpectRR)
	for r := range f.Rules {
		if source := &f.Rules[r]; source.Expect != nil || source.ExpectRR != nil {
			claims = s.appendClaims(claims, f, grammar.RuleID(r), source.Expect, source.ExpectRR)
		}
	}
	return claims
}

func (s *Set) appendClaims(claims []Claim, f *grammar.File, rule grammar.RuleID, sr, rr *grammar.Expectation) []Claim {
	if !Declarable(f, ReduceReduce) {
		rr = nil
	}
	declared := [...]*grammar.Expectation{ShiftReduce: sr, ReduceReduce: rr}
	for _, kind := range []Kind{ShiftReduce, ReduceReduce} {
		claim := Claim{Kind: kind, Rule: rule, Source: declared[kind]}
		switch other := declared[1-kind]; {
		case claim.Source != nil:
			claim.Expected = claim.Source.Count
		case other != nil && f.Traits.Conflicts.OneCountImpliesOther:
			claim.Source, claim.Implied = other, true
		default:
			continue
		}
		claim.Found = s.Count(f, kind, rule)
		claims = append(claims, claim)
	}
	return claims
}

// IsGenerators reports whether the table is the one that the file's generator
// builds. Under another method, the generator's counts are not known.
func (s *Set) IsGenerators(f *grammar.File) bool {
	method, err := lr.ParseMethod(cmp.Or(f.LRType.Text, f.Traits.Methods.Default))
	return f.Traits.IsTextbook() || f.Traits.Methods.Options[s.Table.Method.Flag()] != "" || err == nil && method == s.Table.Method
}

// Declarable reports whether a file's generator heeds the directive of a kind.
func Declarable(f *grammar.File, kind Kind) bool {
	traits := f.Traits.Conflicts
	if kind == ShiftReduce {
		return traits.Expect != ""
	}
	return traits.ExpectRR != "" && (f.GLR || !traits.ExpectRRNeedsGLR)
}

// Count returns the generator's count for one rule or, with NoRule, for the file.
func (s *Set) Count(f *grammar.File, kind Kind, rule grammar.RuleID) int {
	n := 0
	for _, c := range s.Table.Conflicts {
		if rule == grammar.NoRule || slices.Contains(c.Reduces, rule) {
			n += s.counts(f, c)[kind]
		}
	}
	return n
}

// counts returns what a conflict adds to each count, by the generator's [grammar.Counting].
func (s *Set) counts(f *grammar.File, c lr.Conflict) [2]int {
	g, n, counting := s.Table.Grammar, len(c.Reduces), f.Traits.Conflicts.Counting
	switch inTurn := counting != grammar.CountOnce; {
	case f.Traits.Conflicts.Count != nil && len(c.Lookahead) > 0:
		shiftReduce, reduceReduce := f.Traits.Conflicts.Count(g, grammar.Cell{Token: c.Lookahead[0], Shift: c.Shift, Reduces: c.Reduces})
		return [2]int{shiftReduce, reduceReduce}
	case inTurn && c.Shift:
		return [2]int{n, 0}
	case inTurn && len(c.Lookahead) > 0 && s.Table.ShiftRemoved(c.State, c.Lookahead[0]):
		order := slices.Clone(c.Reduces)
		if counting == grammar.CountInTurnEmptyLast {
			slices.SortStableFunc(order, func(a, b grammar.RuleID) int { return min(len(g.Rules[b].RHS), 1) - min(len(g.Rules[a].RHS), 1) })
		}
		winner := max(slices.IndexFunc(order, func(r grammar.RuleID) bool {
			return g.Rules[r].Prec != grammar.NoSymbol && g.Symbols[g.Rules[r].Prec].Level > 0
		}), 0)
		return [2]int{winner, n - 1 - winner}
	case c.Shift:
		return [2]int{1, n - 1}
	default:
		return [2]int{0, n - 1}
	}
}

// Expected returns, by conflict, whether the claims account for it. Where a
// count of the file is wrong, the conflicts that were covered before an edit
// still are, provided that the count has room for them all.
func (s *Set) Expected(f *grammar.File, claims []Claim, wasCovered func(conflict int) bool) []bool {
	expected := make([]bool, len(s.Table.Conflicts))
	if len(claims) == 0 {
		return expected
	}
	var covered [2]int
	for i, c := range s.Table.Conflicts {
		if wasCovered(i) {
			n := s.counts(f, c)
			covered = [2]int{covered[0] + n[0], covered[1] + n[1]}
		}
	}
	accounts := func(claim Claim, i int) bool {
		if claim.Rule != grammar.NoRule {
			return claim.Found == claim.Expected && slices.Contains(s.Table.Conflicts[i].Reduces, claim.Rule)
		}
		return claim.Found == claim.Expected || wasCovered(i) && covered[claim.Kind] <= claim.Expected
	}
	for i, c := range s.Table.Conflicts {
		left := s.counts(f, c)
		for _, claim := range claims {
			if accounts(claim, i) {
				left[claim.Kind] = 0
			}
		}
		expected[i] = left == [2]int{}
	}
	return expected
}
