package refactor

import (
	"errors"
	"fmt"
	"slices"

	"lrls/analysis/internal/edit"
	"lrls/grammar"
)

// selected returns the symbols of a rule that start in a selection.
func selected(src *edit.Source, r grammar.RuleID, selection grammar.Span) []string {
	symbols := src.File.Rules[r].Span
	if selection.End > src.Slot(r).End && !edit.IsSpace(src.File.Text[src.Slot(r).End:min(selection.End, len(src.File.Text))]) {
		return nil
	}
	return src.Spell(edit.Mentions(src.File, edit.Between(max(selection.Start, symbols.Start), min(selection.End, symbols.End))))
}

// extract makes a nonterminal of the items that a selection touches.
func extract(p *edit.Plan, r grammar.RuleID, selection grammar.Span) error {
	host, err := p.Read(r)
	if err != nil {
		return err
	}
	from := slices.IndexFunc(host.Items, func(it edit.Item) bool { return it.Span.End > selection.Start })
	to := from + 1
	for to < len(host.Items) && host.Items[to].Span.Start < selection.End {
		to++
	}
	lhs := p.Grammar.Rules[r].LHS
	d := p.Define(p.Name(lhs), edit.RolePart, r)
	if only := host.Items[from]; to == from+1 && p.Traits.Syntax.Constructs && only.Symbol == grammar.NoSymbol && !edit.Within(only.Span, selection) {
		return p.ExtractInside(r, host, from, selection, d)
	}
	if from == 0 && to == len(host.Items) {
		return extractWhole(p, r, host, d)
	}

	if from == 0 {
		host = p.Explicit(host, 1)
	}
	part := edit.Sequence(host.Items[from:to]...)
	if part.Refers(func(x edit.Ref) bool { return !x.IsResult() && x.Index <= from }) {
		return errors.New("a mid-rule action in the selection uses a symbol before it")
	}
	part = part.Shifted(-from)
	if to == len(host.Items) && p.Binds(host) {
		part.Prec, part.PrecText = host.Prec, host.PrecText
	}
	use := d.Use
	use.Before, part.Items[0].Before = part.Items[0].Before, edit.Gap{}
	host.Items = slices.Concat(host.Items[:from], []edit.Item{use}, host.Items[to:])
	value, err := valueNeeded(host, from, to)
	if err != nil {
		return err
	}
	if value.Index > 0 {
		inner := part.Items[value.Index-from-1]
		d.Use.Type, part.Action = value.Type, p.Passing(value.Index-from, value.Type)
		host.Items[from].Type, host.Items[from].Label = value.Type, inner.Label
	}
	d.Alternatives = []edit.Alternative{part}
	p.Replace(r, host.Renumbered(func(index int) int {
		if index <= from {
			return index
		}
		return max(index-(to-from-1), from+1)
	}))
	return nil
}

// valueNeeded returns the one reference by which a host, which has lost the
// items in [from, to), reads one of them. Its index is 0 if there is none.
func valueNeeded(host edit.Alternative, from, to int) (edit.Ref, error) {
	var value edit.Ref
	if host.Inherits && from == 0 {
		return value, errors.New("the action relies on its result starting as the value of the first symbol")
	}
	for _, c := range host.Actions() {
		for _, x := range c.Refs {
			switch {
			case x.Index <= from || x.Index > to:
			case x.Location && to-from > 1:
				return value, errors.New("an action uses the location of a symbol in the selection")
			case x.Location:
			case value.Index > 0 && (value.Index != x.Index || value.Type != x.Type):
				return value, fmt.Errorf("an action uses the values of symbols %d and %d, and a nonterminal has only one", min(value.Index, x.Index), max(value.Index, x.Index))
			default:
				value = x
			}
		}
	}
	return value, nil
}

// extractWhole moves an alternative with its action and precedence.
func extractWhole(p *edit.Plan, r grammar.RuleID, whole edit.Alternative, d *edit.Definition) error {
	lhs := p.Grammar.Rules[r].LHS
	if whole.Refers(edit.Ref.IsBelow) {
		return p.CheckStandsAlone(lhs)
	}
	d.Alternatives = []edit.Alternative{whole}
	hasValue := p.HasValue(lhs) || whole.Inherits || whole.Action.Refers(edit.Ref.IsResultValue)
	if hasValue {
		d.Use.Type = p.File.Symbols[lhs].Type
	}
	host := edit.Sequence(d.Use)
	host.ResultLabel = whole.ResultLabel
	if hasValue {
		host.Action = p.Passing(1, d.Use.Type)
	}
	p.Replace(r, host)
	return nil
}
