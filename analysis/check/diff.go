package check

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"lrls/analysis/check/internal/wording"
	"lrls/analysis/internal/compare"
)

// maxDifferences is how many inputs of each kind a comparison returns.
const maxDifferences = 3

// DifferenceKind is how two parsers differ on an input.
type DifferenceKind string

// The kinds of difference.
const (
	OnlyOld   DifferenceKind = "rejected"  // only the old parser accepts it
	OnlyNew   DifferenceKind = "accepted"  // only the new one does
	Regrouped DifferenceKind = "regrouped" // both do, and a phrase of one overlaps a phrase of the other
)

// Difference is an input that two versions of a grammar treat differently.
type Difference struct {
	Kind   DifferenceKind `json:"kind"`
	Tokens []string       `json:"tokens"`
	// Old and New are a regrouped input with brackets around the phrases that overlap.
	Old string `json:"old,omitempty"`
	New string `json:"new,omitempty"`
}

// Comparison is what a search for differences found.
type Comparison struct {
	Differences []Difference `json:"differences"`
	Tried       int          `json:"tried"`
	// OutOfTime says that the budget ended the search early.
	OutOfTime bool `json:"outOfTime,omitempty"`
}

// Diff returns the shortest inputs that it finds on which the parsers of two
// reports differ. Both reports must have a Table. It fails if it could compare no input.
func Diff(ctx context.Context, before, after *Report) (Comparison, error) {
	if !before.File.Grammar.NamesTerminalsLike(after.File.Grammar) {
		return Comparison{}, errors.New("not compared: the strings and ranges of the two files cut their characters into different terminals")
	}
	budget := cmp.Or(after.options.Budget, DefaultBudget)
	timed, cancel := withDeadline(ctx, budget)
	defer cancel()
	effort := compare.Effort{Steps: workIn(budget) / 10, Samples: workIn(budget) / 200}
	found, tried := map[DifferenceKind][]Difference{}, 0
	for t := range compare.Trials(timed, compare.NewParser(before.Table), compare.NewParser(after.Table), effort) {
		tried++
		d, differs := differenceOf(t)
		isSame := func(other Difference) bool { return slices.Equal(other.Tokens, d.Tokens) }
		if known := found[d.Kind]; differs && !slices.ContainsFunc(known, isSame) {
			known = append(known, d)
			slices.SortStableFunc(known, func(a, b Difference) int { return len(a.Tokens) - len(b.Tokens) })
			found[d.Kind] = known[:min(len(known), maxDifferences)]
		}
	}
	if tried == 0 && ctx.Err() == nil && (timed.Err() != nil || effort.Samples == 0) {
		return Comparison{}, errors.New("not compared: the budget ended before the first input")
	}
	all := append([]Difference{}, slices.Concat(found[OnlyOld], found[OnlyNew], found[Regrouped])...)
	return Comparison{all, tried, timed.Err() != nil}, ctx.Err()
}

func differenceOf(t compare.Trial) (d Difference, differs bool) {
	before, after, crossing := t.Crossing()
	switch {
	case t.Old.Parses && !t.New.Parses:
		d.Kind = OnlyOld
	case t.New.Parses && !t.Old.Parses:
		d.Kind = OnlyNew
	case crossing:
		d.Kind = Regrouped
		d.Old = wording.Bracketed(t.Grammar, t.Input, before.From, before.To)
		d.New = wording.Bracketed(t.Grammar, t.Input, after.From, after.To)
	default:
		return d, false
	}
	d.Tokens = make([]string, len(t.Input))
	for i, token := range t.Input {
		d.Tokens[i] = t.Grammar.Symbols[token].Name
	}
	return d, true
}
