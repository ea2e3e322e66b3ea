package cure

import (
	"slices"

	"lrls/analysis/internal/edit"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// inline writes out a nonterminal that is reduced too early, so that the parser
// can choose later, or so that each operator has a rule of its own.
//
//	cmd: MAKE guard label ;          →   cmd: MAKE IF MISSING label | MAKE label ;
//	guard: IF MISSING | %empty ;
//
// It also writes out the nonterminal that comes next, if that hides the token
// to go by or holds up a mid-rule action.
func (m *model) inline(c lr.Conflict) []*draft {
	var drafts []*draft
	for _, r := range c.Reduces {
		if at, ok := m.midRule(r); ok {
			drafts = append(drafts, m.inlineAfter(at)...)
			continue
		}
		lhs, hosts := m.grammar.Rules[r].LHS, m.hosts(c, r)
		drafts = append(drafts, m.inlineAt(lhs, hosts)...)
		if all := m.usesOf(lhs); len(all) > len(hosts) {
			drafts = append(drafts, m.inlineAt(lhs, all)...)
		}
		if len(hosts) == 1 {
			drafts = append(drafts, m.inlineAfter(hosts[0])...)
		}
		drafts = append(drafts, m.inlineOperator(r)...)
	}
	return drafts
}

func (m *model) inlineAt(s grammar.SymbolID, uses []place) []*draft {
	_, alts, ok := m.readAll(s)
	if !ok {
		return nil
	}
	title := "inline " + m.name(s)
	if len(uses) < len(m.usesOf(s)) && len(uses) > 0 {
		title += " in " + m.name(m.rules[uses[0].rule].lhs)
	}
	d := m.next(title)
	changes, ok := d.unfold(uses, alts, nil)
	if !ok {
		return nil
	}
	d.replace(changes)
	return []*draft{d}
}

// inlineAfter inlines the first nonterminal after a place.
func (m *model) inlineAfter(at place) []*draft {
	for k, s := range m.symbols(m.rules[at.rule]) {
		if k > at.index && s != grammar.NoSymbol && !m.g.IsTerminal(s) {
			return m.inlineAt(s, []place{{at.rule, k}})
		}
	}
	return nil
}

// inlineOperator inlines the symbol of a rule that stands for one of several operators.
func (m *model) inlineOperator(r grammar.RuleID) []*draft {
	rhs := m.grammar.Rules[r].RHS
	for k, s := range rhs[:max(len(rhs)-1, 0)] {
		if k < 2 && !m.grammar.IsTerminal(s) && operatorsOf(m.table, s) != nil {
			return m.inlineAt(s, []place{{m.at[r].rule, k}})
		}
	}
	return nil
}

// peel writes out one alternative of a nonterminal, and leaves the others under a name.
//
//	unit: data code ;                 →   unit: data | data code ;
//	code: %empty | code routine ;         code: routine | code routine ;
//
// That removes an empty rule, or splits a base case off a recursion. If other
// uses are to stay as they are, the rest of the alternatives get a new name.
func (m *model) peel(c lr.Conflict) []*draft {
	var drafts []*draft
	for _, r := range c.Reduces {
		lhs := m.grammar.Rules[r].LHS
		indices, alts, ok := m.readAll(lhs)
		if !ok || len(alts) < 2 {
			continue
		}
		peeled := slices.Index(indices, m.at[r].rule)
		if mentions(alts[peeled], lhs) {
			continue
		}
		title := "split off " + m.spell(r)
		if len(alts[peeled].Items) == 0 {
			title = "remove the empty rule of " + m.name(lhs)
		}
		drafts = append(drafts, m.next(title).peelEverywhere(lhs, indices[peeled])...)
		if hosts := m.hosts(c, r); len(hosts) < len(m.usesOf(lhs)) && m.canVary(lhs) {
			drafts = append(drafts, m.next(title).peelAt(lhs, indices[peeled], hosts)...)
		}
	}
	return drafts
}

func (d *draft) peelEverywhere(lhs grammar.SymbolID, peeled int) []*draft {
	alt, _ := d.read(peeled)
	changes, ok := d.unfold(d.usesOf(lhs), []edit.Alternative{alt}, new(d.use(lhs)))
	if !ok {
		return nil
	}
	changes[peeled] = nil
	d.replace(changes)
	return []*draft{d}
}

func (d *draft) peelAt(lhs grammar.SymbolID, peeled int, hosts []place) []*draft {
	alt, _ := d.read(peeled)
	role := "compound"
	if len(alt.Items) == 0 {
		role = "nonempty"
	}
	rest := d.define(d.name(lhs), role, lhs, d.nearRule(lhs))
	changes, ok := d.unfold(hosts, []edit.Alternative{alt}, &rest)
	if !ok {
		return nil
	}
	var origins []grammar.RuleID
	var moved []edit.Alternative
	for _, i := range d.rulesOf(lhs) {
		if i == peeled {
			continue
		}
		alts, unfolded := changes[i]
		if !unfolded {
			own, _ := d.read(i)
			alts = []edit.Alternative{own}
		}
		changes[i] = nil
		if len(moved) == 0 {
			changes[i] = []edit.Alternative{d.passing(rest)}
		}
		moved = append(moved, alts...)
		origins = append(origins, slices.Repeat([]grammar.RuleID{d.rules[i].origin}, len(alts))...)
	}
	d.replace(changes)
	d.add(rest.Symbol, origins, moved)
	return []*draft{d}
}

// nearRule returns the written rule that a variant of a nonterminal is put next to.
func (d *draft) nearRule(s grammar.SymbolID) grammar.RuleID {
	if d.isAdded(s) {
		return d.added[int(s)-len(d.g.Symbols)].near
	}
	return d.rules[d.rulesOf(s)[0]].origin
}

// passing returns the alternative that is one nonterminal, with its value.
func (d *draft) passing(use edit.Item) edit.Alternative {
	alt := edit.Sequence(use)
	if written := d.written(use.Symbol); d.src.HasValue(written) || use.Type != "" {
		alt.Action = d.src.Passing(1, use.Type)
	}
	return alt
}
