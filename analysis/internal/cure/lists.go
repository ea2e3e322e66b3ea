package cure

import (
	"slices"

	"lrls/analysis/internal/edit"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// turnList makes a list grow at its other end. Only one without actions can.
//
//	elems: ITEM | ITEM ',' elems ;   →   elems: ITEM | elems ',' ITEM ;
func (m *model) turnList(c lr.Conflict) []*draft {
	var drafts []*draft
	for _, lhs := range m.leftSides(m.rivals(c)) {
		indices, alts, ok := m.readAll(lhs)
		if !ok || len(alts) != 2 || !m.isPlain(lhs, alts) {
			continue
		}
		if mentions(alts[0], lhs) {
			slices.Reverse(indices)
			slices.Reverse(alts)
		}
		if turned, side, ok := m.turned(lhs, alts[0], alts[1]); ok {
			d := m.next("make " + m.name(lhs) + " " + side + "-recursive")
			d.replace(map[int][]edit.Alternative{indices[1]: {turned}})
			d.reshapes = true
			drafts = append(drafts, d)
		}
	}
	return drafts
}

// turned returns the recursive alternative of a list the other way round.
func (m *model) turned(lhs grammar.SymbolID, base, recursive edit.Alternative) (turned edit.Alternative, side string, ok bool) {
	items, n := recursive.Items, len(base.Items)
	last := len(items) - 1
	switch {
	case mentions(base, lhs) || last < max(n, 1):
	case items[last].Symbol == lhs && sameSymbols(items[:n], base.Items) && !mentions(edit.Sequence(items[:last]...), lhs):
		return m.sequence(items[last:], items[n:last], items[:n]), "left", true
	case items[0].Symbol == lhs && sameSymbols(items[last+1-n:], base.Items) && !mentions(edit.Sequence(items[1:]...), lhs):
		return m.sequence(items[last+1-n:], items[1:last+1-n], items[:1]), "right", true
	}
	return edit.Alternative{}, "", false
}

// leftSides returns the distinct left sides of some rules, but for those that have no name.
func (m *model) leftSides(rules []grammar.RuleID) []grammar.SymbolID {
	var symbols []grammar.SymbolID
	for _, r := range rules {
		if lhs := m.grammar.Rules[r].LHS; m.grammar.Symbols[lhs].Origin == grammar.Written && !slices.Contains(symbols, lhs) {
			symbols = append(symbols, lhs)
		}
	}
	return symbols
}

// straighten makes a list of a nonterminal that is any two of itself, where it has no actions.
//
//	stmts: %empty | stmt | stmts stmts ;   →   stmts: %empty | stmts stmt ;
func (m *model) straighten(c lr.Conflict) []*draft {
	var drafts []*draft
	for _, list := range m.leftSides(c.Reduces) {
		indices, alts, ok := m.readAll(list)
		isPair := func(alt edit.Alternative) bool {
			return len(alt.Items) == 2 && alt.Items[0].Symbol == list && alt.Items[1].Symbol == list
		}
		pair := slices.IndexFunc(alts, isPair)
		if !ok || pair < 0 || !m.isPlain(list, alts) {
			continue
		}
		nullable := slices.ContainsFunc(alts, edit.Alternative.IsEmpty)
		changes := map[int][]edit.Alternative{indices[pair]: nil}
		for j, alt := range alts {
			if j == pair || alt.IsEmpty() {
				continue
			}
			ok = ok && !alt.StartsWith(list) && alt.Items[len(alt.Items)-1].Symbol != list
			changes[indices[pair]] = append(changes[indices[pair]], m.sequence(alts[pair].Items[:1], alt.Items))
			if nullable {
				changes[indices[j]] = nil
			}
		}
		if ok {
			d := m.next("make " + m.name(list) + " a plain list")
			d.replace(changes)
			d.regroups = true
			drafts = append(drafts, d)
		}
	}
	return drafts
}

// flatten makes one list of a list of lists, where neither has actions.
//
//	cmd: %empty | cmd args ;      →   cmd: %empty | cmd ARG ;
//	args: %empty | args ARG ;
func (m *model) flatten(c lr.Conflict) []*draft {
	var drafts []*draft
	for _, inner := range m.leftSides(m.rivals(c)) {
		element, nullable := m.elementOf(inner)
		if element == nil {
			continue
		}
		for _, use := range m.usesOf(inner) {
			outer, rhs := m.rules[use.rule].lhs, m.symbols(m.rules[use.rule])
			if outer != inner && len(rhs) == 2 && rhs[1-use.index] == outer {
				drafts = append(drafts, m.flattenInto(outer, inner, element, nullable)...)
			}
		}
	}
	return drafts
}

// elementOf returns the x of a plain list that derives x+, or x* if it is nullable.
func (m *model) elementOf(list grammar.SymbolID) (element []edit.Item, nullable bool) {
	_, alts, ok := m.readAll(list)
	if !ok || len(alts) != 2 || !m.isPlain(list, alts) {
		return nil, false
	}
	if mentions(alts[0], list) {
		slices.Reverse(alts)
	}
	base, items := alts[0].Items, alts[1].Items
	switch {
	case len(items) < 2:
		return nil, false
	case items[0].Symbol == list:
		element = items[1:]
	case items[len(items)-1].Symbol == list:
		element = items[:len(items)-1]
	}
	if mentions(edit.Sequence(element...), list) || len(base) > 0 && !sameSymbols(base, element) {
		return nil, false
	}
	return element, len(base) == 0
}

func (m *model) flattenInto(outer, inner grammar.SymbolID, element []edit.Item, nullable bool) []*draft {
	indices, alts, ok := m.readAll(outer)
	if !ok || !m.isPlain(outer, alts) {
		return nil
	}
	changes := map[int][]edit.Alternative{}
	for j, alt := range alts {
		switch items := alt.Items; {
		case len(items) == 2 && items[0].Symbol == outer && items[1].Symbol == inner:
			changes[indices[j]] = []edit.Alternative{m.sequence(items[:1], element)}
		case len(items) == 2 && items[0].Symbol == inner && items[1].Symbol == outer:
			changes[indices[j]] = []edit.Alternative{m.sequence(element, items[1:])}
		case len(items) == 1 && items[0].Symbol == inner && nullable:
			changes[indices[j]] = []edit.Alternative{edit.Sequence()}
		case len(items) == 1 && items[0].Symbol == inner:
			changes[indices[j]] = []edit.Alternative{m.sequence(element)}
		}
	}
	d := m.next("flatten " + m.name(inner) + " into " + m.name(outer))
	d.replace(changes)
	d.reshapes = true
	return []*draft{d}
}
