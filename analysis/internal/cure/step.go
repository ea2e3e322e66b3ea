package cure

import (
	"slices"

	"lrls/analysis/internal/edit"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// A step returns the drafts that it can make of a model, near one of its conflicts.
type step func(m *model, c lr.Conflict) []*draft

// steps are all that the search tries. Those that prune take trees away, which
// an input with several can spare.
var steps = []struct {
	try    step
	prunes bool
}{
	{try: (*model).deleteCovered, prunes: true},
	{try: (*model).mergeTwins},
	{try: (*model).shareActions},
	{try: (*model).delayAction},
	{try: (*model).flatten, prunes: true},
	{try: (*model).straighten, prunes: true},
	{try: (*model).turnList},
	{try: (*model).inline},
	{try: (*model).peel},
	{try: (*model).moveContext},
	{try: (*model).narrow, prunes: true},
}

// maxGrowth is the most alternatives that one step may write.
const maxGrowth = 48

// runsCode reports whether parsing an item may run an action whose time matters.
func (d *draft) runsCode(it edit.Item) bool {
	switch {
	case it.Symbol == grammar.NoSymbol:
		return !d.src.IsTimeless(it.Action)
	case d.g.IsTerminal(it.Symbol):
		return false
	}
	written := d.written(it.Symbol)
	return written == grammar.NoSymbol || d.hasCodeUnder(written)
}

// mayWait reports whether an action can run after some items in place of before
// them. A lenient search lets it, and the draft says so.
func (d *draft) mayWait(action *edit.Action, items []edit.Item) bool {
	if d.src.IsTimeless(action) || len(items) == 0 {
		return true
	}
	passed := slices.IndexFunc(items, d.runsCode)
	switch {
	case passed < 0 && !action.IsUrgent():
		return true
	case !d.lenient:
		return false
	case passed < 0:
		d.caveat = "an action whose timing may matter runs later"
	case items[passed].Symbol == grammar.NoSymbol:
		return false
	default:
		d.caveat = "an action runs after those of " + items[passed].Text + ", not before"
	}
	return true
}

// substitute puts an alternative in the place of a host's kth item. Its action
// joins the host's if it may wait, and else stays where it ran, in mid-rule.
func (d *draft) substitute(host edit.Alternative, k int, inner edit.Alternative, lhs grammar.SymbolID) (edit.Alternative, bool) {
	substitute := d.plan.Substitute
	if d.mayWait(inner.Action, host.Items[k+1:]) {
		substitute = d.plan.SubstituteLate
	}
	result, err := substitute(host, k, inner, d.typedLike(lhs))
	return result, err == nil
}

// typedLike returns a symbol of the file with a nonterminal's type, if there is one.
func (d *draft) typedLike(s grammar.SymbolID) grammar.SymbolID {
	if written := d.written(s); written != grammar.NoSymbol {
		return written
	}
	return s
}

// postponeMade joins to the final action the mid-rule actions that steps made, where they can wait now.
func (d *draft) postponeMade(alt edit.Alternative, lhs grammar.SymbolID) edit.Alternative {
	for k := len(alt.Items) - 1; k >= 0; k-- {
		it := alt.Items[k]
		if it.Action == nil || !it.Span.Empty() || !d.mayWait(it.Action, alt.Items[k+1:]) {
			continue
		}
		if joined, err := d.plan.Postpone(alt, k, d.typedLike(lhs)); err == nil {
			alt = joined
		}
	}
	return alt
}

// unfold returns what the rules of some uses become when each use is replaced
// by each of some alternatives and, unless it is nil, by the item rest.
func (d *draft) unfold(uses []place, inners []edit.Alternative, rest *edit.Item) (map[int][]edit.Alternative, bool) {
	changes, growth := map[int][]edit.Alternative{}, 0
	// From the right, so that the positions still to do stay as they are.
	uses = slices.SortedFunc(slices.Values(uses), func(a, b place) int { return b.index - a.index })
	for _, use := range uses {
		hosts, begun := changes[use.rule]
		if !begun {
			host, ok := d.read(use.rule)
			if !ok {
				return nil, false
			}
			hosts = []edit.Alternative{host}
		}
		var variants []edit.Alternative
		for _, host := range hosts {
			for _, inner := range inners {
				variant, ok := d.substitute(host, use.index, inner, d.rules[use.rule].lhs)
				growth++
				if !ok || growth > maxGrowth {
					return nil, false
				}
				variants = append(variants, variant)
			}
			if rest != nil {
				variants = append(variants, withItem(host, use.index, *rest))
			}
		}
		changes[use.rule] = variants
	}
	for i, variants := range changes {
		for j := range variants {
			variants[j] = d.postponeMade(variants[j], d.rules[i].lhs)
		}
	}
	return changes, len(changes) > 0
}

// isPlain reports whether a nonterminal's alternatives can be regrouped at will:
// they have no action and no %prec, and nothing reads its value.
func (d *draft) isPlain(s grammar.SymbolID, alts []edit.Alternative) bool {
	written := d.written(s)
	if written == grammar.NoSymbol || d.src.HasValue(written) {
		return false
	}
	return !slices.ContainsFunc(alts, func(a edit.Alternative) bool { return len(a.Actions()) > 0 || a.PrecText != "" })
}

// canVary reports whether a new nonterminal can take over rules of one in the
// file. A %destructor or %printer that names that one would not know the new one.
func (d *draft) canVary(s grammar.SymbolID) bool {
	written := d.written(s)
	return !d.src.IsNamedBy("%destructor", written) && !d.src.IsNamedBy("%printer", written)
}

func mentions(alt edit.Alternative, s grammar.SymbolID) bool {
	return slices.ContainsFunc(alt.Items, func(it edit.Item) bool { return it.Symbol == s })
}

func sameSymbols(a, b []edit.Item) bool {
	return slices.EqualFunc(a, b, func(x, y edit.Item) bool { return x.Symbol == y.Symbol })
}

// sequence returns an alternative of items that come from elsewhere.
func (d *draft) sequence(parts ...[]edit.Item) edit.Alternative {
	var items []edit.Item
	for _, it := range slices.Concat(parts...) {
		fresh := d.use(it.Symbol)
		fresh.Text = it.Text // a token's alias stays
		items = append(items, fresh)
	}
	return edit.Sequence(items...)
}
