package refactor

import (
	"errors"
	"fmt"
	"slices"

	"lrls/analysis/internal/layout"
	"lrls/grammar"
)

// selected returns the symbols of a rule that start in a selection.
func (src *source) selected(r grammar.RuleID, selection grammar.Span) []string {
	symbols := src.f.Rules[r].Span
	if selection.End > src.slot(r).End && !isSpace(src.f.Text[src.slot(r).End:min(selection.End, len(src.f.Text))]) {
		return nil
	}
	return src.spell(layout.Mentions(src.f, layout.Between(max(selection.Start, symbols.Start), min(selection.End, symbols.End))))
}

// extract makes a nonterminal of the items that a selection touches.
func (p *plan) extract(r grammar.RuleID, selection grammar.Span) error {
	host, err := p.read(r)
	if err != nil {
		return err
	}
	from := slices.IndexFunc(host.items, func(it item) bool { return it.span.End > selection.Start })
	to := from + 1
	for to < len(host.items) && host.items[to].span.Start < selection.End {
		to++
	}
	lhs := p.g.Rules[r].LHS
	d := p.define(p.name(lhs), rolePart, r)
	if only := host.items[from]; to == from+1 && p.f.Dialect == grammar.EBNF && only.symbol == grammar.NoSymbol && !layout.Within(only.span, selection) {
		return p.extractInside(r, host, from, selection, d)
	}
	if from == 0 && to == len(host.items) {
		return p.extractWhole(r, host, d)
	}

	if from == 0 {
		host = p.explicit(host, 1)
	}
	part := sequence(host.items[from:to]...)
	if part.refers(func(x ref) bool { return !x.isResult() && x.index <= from }) {
		return errors.New("a mid-rule action in the selection uses a symbol before it")
	}
	part = part.shifted(-from)
	if to == len(host.items) && p.binds(host) {
		part.prec, part.precText = host.prec, host.precText
	}
	use := d.symbol
	use.before, part.items[0].before = part.items[0].before, gap{}
	host.items = slices.Concat(host.items[:from], []item{use}, host.items[to:])
	value, err := valueNeeded(host, from, to)
	if err != nil {
		return err
	}
	if value.index > 0 {
		inner := part.items[value.index-from-1]
		d.symbol.typ, part.action = value.typ, p.passing(value.index-from, value.typ)
		host.items[from].typ, host.items[from].label = value.typ, inner.label
	}
	d.alternatives = []alternative{part}
	p.replaced[r] = []alternative{host.renumbered(func(index int) int {
		if index <= from {
			return index
		}
		return max(index-(to-from-1), from+1)
	})}
	return nil
}

// valueNeeded returns the one reference by which a host, which has lost the
// items in [from, to), reads one of them. Its index is 0 if there is none.
func valueNeeded(host alternative, from, to int) (ref, error) {
	var value ref
	if host.inherits && from == 0 {
		return value, errors.New("the action relies on its result starting as the value of the first symbol")
	}
	for _, c := range host.actions() {
		for _, x := range c.refs {
			switch {
			case x.index <= from || x.index > to:
			case x.location && to-from > 1:
				return value, errors.New("an action uses the location of a symbol in the selection")
			case x.location:
			case value.index > 0 && (value.index != x.index || value.typ != x.typ):
				return value, fmt.Errorf("an action uses the values of symbols %d and %d, and a nonterminal has only one", min(value.index, x.index), max(value.index, x.index))
			default:
				value = x
			}
		}
	}
	return value, nil
}

// extractWhole moves an alternative with its action and precedence.
func (p *plan) extractWhole(r grammar.RuleID, whole alternative, d *definition) error {
	lhs := p.g.Rules[r].LHS
	if whole.refers(ref.isBelow) {
		return p.checkStandsAlone(lhs)
	}
	d.alternatives = []alternative{whole}
	hasValue := p.hasValue(lhs) || whole.inherits || whole.action.refers(ref.isResultValue)
	if hasValue {
		d.symbol.typ = p.f.Symbols[lhs].Type
	}
	host := sequence(d.symbol)
	if host.result = whole.result; hasValue {
		host.action = p.passing(1, d.symbol.typ)
	}
	p.replaced[r] = []alternative{host}
	return nil
}
