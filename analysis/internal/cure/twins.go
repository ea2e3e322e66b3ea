package cure

import (
	"maps"
	"slices"

	"lrls/analysis/internal/edit"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// mergeTwins keeps one of two nonterminals that differ in name alone.
//
//	module: WORD | module '.' WORD ;   →   module: WORD | module '.' WORD ;
//	owner: WORD | owner '.' WORD ;
func (m *model) mergeTwins(c lr.Conflict) []*draft {
	var drafts []*draft
	symbols := m.leftSides(m.rivals(c))
	for i, kept := range symbols {
		for _, twin := range symbols[i+1:] {
			twins := map[grammar.SymbolID]grammar.SymbolID{}
			if m.areTwins(kept, twin, twins) {
				drafts = append(drafts, m.next("merge "+m.name(twin)+" into its twin "+m.name(kept)).merge(twins)...)
			}
		}
	}
	return drafts
}

// maxTwins bounds the pairs of nonterminals that one merge compares.
const maxTwins = 8

// areTwins reports whether two symbols have the same alternatives with the same
// actions, given that the pairs in assumed do. It adds the pairs that it rests on.
func (m *model) areTwins(kept, twin grammar.SymbolID, assumed map[grammar.SymbolID]grammar.SymbolID) bool {
	if known, ok := assumed[twin]; ok || kept == twin {
		return kept == twin || known == kept
	}
	_, chained := assumed[kept]
	if chained || len(assumed) == maxTwins || m.g.IsTerminal(kept) || m.g.IsTerminal(twin) || m.use(kept).Type != m.use(twin).Type {
		return false
	}
	_, own, ok := m.readAll(kept)
	_, others, alsoOK := m.readAll(twin)
	if !ok || !alsoOK || len(own) != len(others) || !m.canVary(kept) || !m.canVary(twin) {
		return false
	}
	assumed[twin] = kept
	for _, alt := range own {
		match := slices.IndexFunc(others, func(other edit.Alternative) bool {
			more := maps.Clone(assumed)
			if !m.areSame(alt, other, more) {
				return false
			}
			maps.Copy(assumed, more)
			return true
		})
		if match < 0 {
			return false
		}
		others = slices.Delete(others, match, match+1)
	}
	return true
}

func (m *model) areSame(a, b edit.Alternative, assumed map[grammar.SymbolID]grammar.SymbolID) bool {
	return a.Prec == b.Prec && m.src.AreEqual(a.Action, b.Action) && slices.EqualFunc(a.Items, b.Items, func(x, y edit.Item) bool {
		if x.Action != nil || y.Action != nil {
			return x.Action != nil && y.Action != nil && m.src.AreEqual(x.Action, y.Action)
		}
		return m.areTwins(x.Symbol, y.Symbol, assumed)
	})
}

func (d *draft) merge(twins map[grammar.SymbolID]grammar.SymbolID) []*draft {
	changes := map[int][]edit.Alternative{}
	isTwin := func(s grammar.SymbolID) bool {
		_, ok := twins[s]
		return ok
	}
	for i, r := range d.rules {
		if isTwin(r.lhs) || !slices.ContainsFunc(d.symbols(r), isTwin) {
			continue
		}
		alt, ok := d.read(i)
		if !ok {
			return nil
		}
		for k, it := range alt.Items {
			if isTwin(it.Symbol) {
				alt = withItem(alt, k, d.use(twins[it.Symbol]))
			}
		}
		changes[i] = []edit.Alternative{alt}
	}
	d.replace(changes)
	return []*draft{d}
}

// shareActions gives equal mid-rule actions one nonterminal, so that the parser
// need not know yet which rule it is in.
//
//	s: IF c { test(); } s | IF c { test(); } s ELSE s ;   →   s: IF c s_mark s | IF c s_mark s ELSE s ;
//	                                                          s_mark: %empty { test(); } ;
func (m *model) shareActions(c lr.Conflict) []*draft {
	var places []place
	var shared edit.Alternative
	var first edit.Item
	for _, r := range c.Reduces {
		at, isMidRule := m.midRule(r)
		if !isMidRule {
			continue
		}
		host, ok := m.read(at.rule)
		if !ok {
			continue
		}
		own := edit.Sequence()
		own.Action = host.Items[at.index].Action
		own = own.Shifted(-at.index)
		if places == nil {
			shared, first = own, host.Items[at.index]
		}
		if m.src.AreEqual(own.Action, shared.Action) && host.Items[at.index].Type == first.Type {
			places = append(places, at)
		}
	}
	if len(places) < 2 || shared.Refers(func(r edit.Ref) bool { return r.IsBelow() && !m.src.CanReadBelow(r.Index) }) {
		return nil
	}
	d, host := m.next("share the equal mid-rule actions"), m.rules[places[0].rule]
	marker := d.define(d.name(host.lhs), "action", grammar.NoSymbol, d.nearRule(host.lhs))
	marker.Type = first.Type
	d.added[len(d.added)-1].use = marker
	changes := map[int][]edit.Alternative{}
	for _, at := range places {
		alt, _ := d.read(at.rule)
		alt = withItem(alt, at.index, marker)
		alt.Items[at.index].Action = nil
		changes[at.rule] = []edit.Alternative{alt}
	}
	d.replace(changes)
	d.add(marker.Symbol, []grammar.RuleID{host.origin}, []edit.Alternative{shared})
	return []*draft{d}
}

// delayAction moves a mid-rule action to the right, until the parser knows which rule it is in.
//
//	s: A { x(); } B C | A B D ;   →   s: A B C { x(); } | A B D ;
func (m *model) delayAction(c lr.Conflict) []*draft {
	var drafts []*draft
	for _, r := range c.Reduces {
		at, isMidRule := m.midRule(r)
		if !isMidRule {
			continue
		}
		alt, ok := m.read(at.rule)
		ok = ok && !alt.Items[at.index].Action.Refers(edit.Ref.IsResultLocation)
		for k := at.index; ok && k+1 < len(alt.Items) && alt.Items[k+1].Action == nil; k++ {
			d := m.next("run the mid-rule action after " + alt.Items[k+1].Text)
			alt = alt.Delayed(k)
			if !d.mayWait(alt.Items[k+1].Action, alt.Items[at.index:k+1]) {
				break
			}
			moved := alt
			if k+2 == len(alt.Items) {
				var err error
				moved, err = d.plan.Postpone(alt, k+1, d.typedLike(d.rules[at.rule].lhs))
				if err != nil {
					break
				}
			}
			d.replace(map[int][]edit.Alternative{at.rule: {moved}})
			drafts = append(drafts, d)
		}
	}
	return drafts
}
