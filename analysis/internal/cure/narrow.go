package cure

import (
	"maps"
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/edit"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// narrow takes an alternative out of the places where the parser never reduces
// it, since a special case always wins. The parser stays as it is.
//
//	dim: '[' NUM ']' | '[' val ']' ;   →   dim: '[' NUM ']' | '[' val_general ']' ;
//	val: NUM | WORD | '-' val ;            val: NUM | val_general ;
//	                                       val_general: WORD | '-' val ;
//
// The places are the uses of its left side, or else the uses further out where
// the phrase began.
func (m *model) narrow(c lr.Conflict) []*draft {
	if m.table.Method.K != 1 {
		return nil
	}
	var drafts []*draft
	for _, r := range c.Reduces {
		if _, isMidRule := m.midRule(r); isMidRule || !c.Shift && r == c.Reduces[0] {
			continue
		}
		above := m.beginningWith(m.grammar.Rules[r].LHS)
		direct, outer := m.itemsWhereLost(r, above)
		for _, items := range [][]automaton.Item{direct, outer} {
			if uses := m.whereNeverReduced(r, items); len(uses) > 0 && len(uses) <= maxGrowth {
				d := m.next("drop " + m.spell(r) + " where another rule always wins")
				drafts = append(drafts, d.newNarrowing(m.at[r].rule, uses, above).run()...)
			}
		}
	}
	return drafts
}

// beginningWith returns a symbol, and the nonterminals that can begin with it.
func (m *model) beginningWith(s grammar.SymbolID) map[grammar.SymbolID]bool {
	above := map[grammar.SymbolID]bool{s: true}
	for grown := true; grown; {
		grown = false
		for _, rule := range slices.Backward(m.grammar.Rules) {
			if len(rule.RHS) > 0 && above[rule.RHS[0]] && !above[rule.LHS] {
				above[rule.LHS], grown = true, true
			}
		}
	}
	return above
}

// itemsWhereLost returns the items that call for a rule which then loses a
// conflict: those with its left side next, and the kernel items that lead to those.
func (m *model) itemsWhereLost(r grammar.RuleID, above map[grammar.SymbolID]bool) (direct, outer []automaton.Item) {
	auto, seen := m.table.Automaton(), map[lr.StateID]bool{}
	for _, c := range m.table.Conflicts {
		if seen[c.State] || !slices.Contains(c.Reduces, r) {
			continue
		}
		seen[c.State] = true
		for _, s := range m.lookback(c.State, r) {
			direct = slices.AppendSeq(direct, auto.ItemsBefore(s, m.grammar.Rules[r].LHS))
			for _, item := range auto.States[s].Kernel {
				if above[auto.Next[item]] {
					outer = append(outer, item)
				}
			}
		}
	}
	slices.Sort(direct)
	slices.Sort(outer)
	return slices.Compact(direct), slices.Compact(outer)
}

// whereNeverReduced returns the places of those of some items at which a rule
// may begin, but is never reduced.
func (m *model) whereNeverReduced(r grammar.RuleID, items []automaton.Item) []place {
	auto, rule := m.table.Automaton(), &m.grammar.Rules[r]
	wins := map[lr.StateID]bool{}
	for s := range lr.StateID(m.table.States()) {
		if auto.Goto(s, rule.LHS) == lr.NoState {
			continue
		}
		end := s
		for _, symbol := range rule.RHS {
			end = auto.Goto(end, symbol)
		}
		if _, known := wins[end]; !known {
			isDefault := func(cell lr.Cell) bool { return len(cell.Actions) > 0 && cell.Actions[0].Rule == r }
			wins[end] = !auto.Inadequate(end) || slices.ContainsFunc(m.table.Row(end), isDefault)
		}
		if wins[end] {
			items = slices.DeleteFunc(items, func(item automaton.Item) bool {
				next := auto.Goto(s, auto.Next[item])
				return next != lr.NoState && auto.KernelIndex(next, item+1) >= 0
			})
		}
	}
	places := make([]place, len(items))
	for i, item := range items {
		places[i] = m.placeOf(item)
	}
	return places
}

// narrowing removes a rule from the left edge of some uses. Each nonterminal on
// the way down to the rule gets a variant, unless it has no other use.
type narrowing struct {
	*draft
	dropped int
	uses    []place
	// edge are the nonterminals on the way, and links the places where one begins a rule of another.
	edge  []grammar.SymbolID
	links []place
	// inPlace are those that need no variant, and live those that can begin otherwise than with the rule.
	inPlace, live map[grammar.SymbolID]bool
	variants      map[grammar.SymbolID]edit.Item
}

func (d *draft) newNarrowing(dropped int, uses []place, above map[grammar.SymbolID]bool) *narrowing {
	n := &narrowing{draft: d, dropped: dropped, uses: uses, variants: map[grammar.SymbolID]edit.Item{}}
	enter := func(s grammar.SymbolID) {
		if !slices.Contains(n.edge, s) {
			n.edge = append(n.edge, s)
		}
	}
	for _, use := range uses {
		enter(d.symbols(d.rules[use.rule])[use.index])
	}
	for j := 0; j < len(n.edge); j++ {
		for _, i := range d.rulesOf(n.edge[j]) {
			if rhs := d.symbols(d.rules[i]); i != dropped && len(rhs) > 0 && above[rhs[0]] {
				enter(rhs[0])
				n.links = append(n.links, place{i, 0})
			}
		}
	}
	n.findInPlace()
	n.findLive()
	return n
}

func (n *narrowing) findInPlace() {
	n.inPlace = map[grammar.SymbolID]bool{}
	for _, s := range n.edge {
		n.inPlace[s] = true
	}
	stays := func(use place) bool {
		return !slices.Contains(n.uses, use) && (!slices.Contains(n.links, use) || !n.inPlace[n.rules[use.rule].lhs])
	}
	for size := 0; size != len(n.inPlace); {
		size = len(n.inPlace)
		maps.DeleteFunc(n.inPlace, func(s grammar.SymbolID, _ bool) bool { return slices.ContainsFunc(n.usesOf(s), stays) })
	}
}

func (n *narrowing) findLive() {
	n.live = map[grammar.SymbolID]bool{}
	for size := -1; size != len(n.live); {
		size = len(n.live)
		for _, s := range n.edge {
			for _, i := range n.rulesOf(s) {
				rhs := n.symbols(n.rules[i])
				if i != n.dropped && (len(rhs) == 0 || !slices.Contains(n.edge, rhs[0]) || n.live[rhs[0]]) {
					n.live[s] = true
				}
			}
		}
	}
}

// run returns the draft, or nothing if it cannot be made.
func (n *narrowing) run() []*draft {
	if !n.defineVariants() {
		return nil
	}
	changes, ok := n.changes()
	if !ok {
		return nil
	}
	copies, origins := map[grammar.SymbolID][]edit.Alternative{}, map[grammar.SymbolID][]grammar.RuleID{}
	growth := 0
	for _, s := range n.edge {
		if n.inPlace[s] || !n.live[s] {
			continue
		}
		others := slices.DeleteFunc(n.rulesOf(s), func(i int) bool { return i == n.dropped })
		for _, i := range others {
			for _, alt := range n.varied(i, slices.Concat(n.uses, n.links)) {
				copies[s], origins[s] = append(copies[s], alt), append(origins[s], n.rules[i].origin)
				growth++
			}
		}
		// Where the variant is just the other alternatives, they move and are not copied.
		if !slices.ContainsFunc(n.links, func(link place) bool { return n.rules[link.rule].lhs == s }) {
			for _, i := range others {
				changes[i] = nil
			}
			changes[others[0]] = []edit.Alternative{n.passing(n.variants[s])}
		}
	}
	if growth > maxGrowth {
		return nil
	}
	n.replace(changes)
	for _, s := range n.edge {
		if copies[s] != nil {
			n.add(n.variants[s].Symbol, origins[s], copies[s])
		}
	}
	return []*draft{n.draft}
}

func (n *narrowing) defineVariants() bool {
	for _, s := range n.edge {
		if _, _, ok := n.readAll(s); !ok {
			return false
		}
		n.variants[s] = n.use(s)
		if n.inPlace[s] || !n.live[s] {
			continue
		}
		if !n.canVary(s) {
			return false
		}
		n.variants[s] = n.define(n.name(s), "general", s, n.nearRule(s))
	}
	return true
}

// changes returns what becomes of the rules that are there already.
func (n *narrowing) changes() (map[int][]edit.Alternative, bool) {
	places := slices.Clone(n.uses)
	for _, link := range n.links {
		if n.inPlace[n.rules[link.rule].lhs] {
			places = append(places, link)
		}
	}
	changes := map[int][]edit.Alternative{}
	for _, at := range places {
		if _, ok := n.read(at.rule); !ok {
			return nil, false
		}
		if s := n.symbols(n.rules[at.rule])[at.index]; !n.inPlace[s] || !n.live[s] {
			changes[at.rule] = n.varied(at.rule, places)
		}
	}
	if n.inPlace[n.rules[n.dropped].lhs] {
		changes[n.dropped] = nil
	}
	losesCode := false
	for i, alts := range changes {
		alt, _ := n.read(i)
		losesCode = losesCode || alts == nil && alt.HasCode()
	}
	if losesCode {
		n.steps[len(n.steps)-1] += ", with an action that never runs"
		n.size += sizeLostAction
	}
	return changes, true
}

// varied returns a rule with the variants at those of some places that are its
// own, or nothing if one of them derives nothing.
func (n *narrowing) varied(i int, places []place) []edit.Alternative {
	alt, _ := n.read(i)
	for k, s := range n.symbols(n.rules[i]) {
		if !slices.Contains(places, place{i, k}) {
			continue
		}
		if !n.live[s] {
			return nil
		}
		alt = withItem(alt, k, n.variants[s])
	}
	return []edit.Alternative{alt}
}
