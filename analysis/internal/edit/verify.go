package edit

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"lrls/grammar"
)

// ErrMisread guards against BNF, where the habits of a whole file decide what
// a word or a mark means, and so one changed rule can change the others.
var ErrMisread = errors.New("in this file's notation the new text would not be read as it is meant")

var errStartMoved = fmt.Errorf("%w: the start symbol would change", ErrMisread)

// verify reads the edited file, and compares it with the plan.
func (p *Plan) verify(edits []grammar.Edit) error {
	next := p.File.Reparse(grammar.Apply(p.File.Text, edits))
	after := NewSource(next)
	if next.Grammar != nil && after.Name(after.Root()) != p.wantedStart() {
		return errStartMoved
	}
	if next.Grammar == nil || FirstNewError(p.File, next) != nil || next.Traits.Generator != p.Traits.Generator {
		return ErrMisread
	}
	wanted := p.tally(func(r grammar.RuleID) bool { _, replaced := p.replaced[r]; return !replaced })
	for r, alternatives := range p.replaced {
		for _, a := range alternatives {
			wanted[ruleKey(p.Name(p.Grammar.Rules[r].LHS), a.Spelling())]++
		}
	}
	for _, d := range p.Added {
		for _, a := range d.Alternatives {
			wanted[ruleKey(d.Use.Text, a.Spelling())]++
		}
	}
	if !maps.Equal(wanted, after.tally(func(grammar.RuleID) bool { return true })) {
		return ErrMisread
	}
	return nil
}

// tally counts some of the written alternatives, by their symbols.
func (src *Source) tally(counts func(grammar.RuleID) bool) map[string]int {
	tally := map[string]int{}
	for group, g := range src.File.Groups {
		for _, r := range Alternatives(src.File, group) {
			if counts(r) {
				tally[ruleKey(src.Name(g.LHS), src.Spell(Mentions(src.File, src.File.Rules[r].Extent)))]++
			}
		}
	}
	return tally
}

func ruleKey(lhs string, symbols []string) string {
	return lhs + "\x00" + strings.Join(symbols, "\x00")
}

// FirstNewError returns an error of a kind that an edit made more common, or nil.
func FirstNewError(before, after *grammar.File) *grammar.Problem {
	known := map[string]int{}
	for _, p := range before.Problems {
		if p.Severity == grammar.Error {
			known[p.Code]++
		}
	}
	for i, p := range after.Problems {
		if p.Severity == grammar.Error {
			known[p.Code]--
			if known[p.Code] < 0 {
				return &after.Problems[i]
			}
		}
	}
	return nil
}

// spacingFix returns the edits that part the symbols of a file which runs them
// together, as in "S -> aSb", or nil.
func spacingFix(f *grammar.File) []grammar.Edit {
	if i := slices.IndexFunc(f.Problems, func(p grammar.Problem) bool { return p.Code == "run-together" && len(p.Fixes) > 0 }); i >= 0 {
		return f.Problems[i].Fixes[0].Edits
	}
	return nil
}

// AfterSpacing tries a change that failed again, with the symbols of the file
// parted by spaces. The edits do both.
func AfterSpacing(f *grammar.File, at grammar.Span, failure error, change func(*grammar.File, grammar.Span) ([]grammar.Edit, error)) ([]grammar.Edit, error) {
	spaces := spacingFix(f)
	if spaces == nil {
		return nil, failure
	}
	moved := at
	for _, e := range spaces {
		if e.Span.Start <= at.Start {
			moved.Start += len(e.Text)
		}
		if e.Span.Start < at.End || e.Span.Start <= at.Start {
			moved.End += len(e.Text)
		}
	}
	spaced := f.Reparse(grammar.Apply(f.Text, spaces))
	sameSymbol := func(a, b grammar.Mention) bool { return a.Symbol == b.Symbol }
	if !slices.EqualFunc(f.Mentions, spaced.Mentions, sameSymbol) {
		return nil, failure // the spaces alone change how the file is read
	}
	edits, err := change(spaced, moved)
	if err != nil {
		return nil, err
	}
	return Compose(f.Text, spaces, edits), nil
}
