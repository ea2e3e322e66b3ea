// Package conflict describes the conflicts of a table in the user's terms:
// which items compete, which conflicts belong together, which are the same in
// two versions of a grammar, and which of them %expect accounts for.
package conflict

import (
	"slices"
	"sync"

	"lrls/analysis/lr"
	"lrls/grammar"
)

// Set is the conflicts of one table. A conflict's number is its index in
// Table.Conflicts. A Set is safe for concurrent use.
type Set struct {
	Table  *lr.Table
	Groups []Group

	shifts     func() [][]lr.Item
	identities func() []identity
	ids        func() map[string]grammar.SymbolID
}

// Group is the conflicts that share their kind and the alternative that would
// be reduced. It makes one diagnostic.
type Group struct {
	Rule    grammar.RuleID
	Shift   bool
	Members []int
}

// NewSet groups the conflicts of a table.
func NewSet(t *lr.Table) *Set {
	s := &Set{Table: t}
	s.shifts = sync.OnceValue(s.findShifts)
	s.identities = sync.OnceValue(s.identify)
	s.ids = sync.OnceValue(s.nameSymbols)
	type key struct {
		rule  grammar.RuleID
		shift bool
	}
	groups := map[key]int{}
	for i, c := range t.Conflicts {
		k := key{blamed(t.Grammar, c), c.Shift}
		at, ok := groups[k]
		if !ok {
			at = len(s.Groups)
			groups[k] = at
			s.Groups = append(s.Groups, Group{Rule: k.rule, Shift: k.shift})
		}
		s.Groups[at].Members = append(s.Groups[at].Members, i)
	}
	return s
}

// blamed returns the first rule that a conflict reduces, passing over the
// rule that accepts, which is seldom written down.
func blamed(g *grammar.Grammar, c lr.Conflict) grammar.RuleID {
	for _, r := range c.Reduces {
		if g.Rules[r].LHS != g.Accept() {
			return r
		}
	}
	return c.Reduces[0]
}

// Shifts returns the items that shift in a conflict, those of the kernel first.
func (s *Set) Shifts(i int) []lr.Item { return s.shifts()[i] }

func (s *Set) findShifts() [][]lr.Item {
	g, conflicts := s.Table.Grammar, s.Table.Conflicts
	shifts := make([][]lr.Item, len(conflicts))
	for i, c := range conflicts {
		switch {
		case !c.Shift:
		case len(c.Lookahead) == 0:
			kernel, closure := s.Table.Items(c.State)
			shifts[i] = slices.DeleteFunc(append(kernel, closure...), func(item lr.Item) bool {
				rhs := g.Rules[item.Rule].RHS
				return item.Dot == len(rhs) || !g.IsTerminal(rhs[item.Dot])
			})
		default:
			shifts[i] = s.itemsBefore(c.State, c.Lookahead[0])
		}
	}
	return shifts
}

// itemsBefore returns the items of a state that have token after their dot. It
// reads them off the next state's kernel, which is far smaller than a closure.
func (s *Set) itemsBefore(state lr.StateID, token grammar.SymbolID) []lr.Item {
	auto := s.Table.Automaton()
	kernel := auto.States[auto.Goto(state, token)].Kernel
	items := make([]lr.Item, len(kernel))
	for i, item := range kernel {
		items[i] = lr.Item{Rule: auto.Rule[item], Dot: auto.Dot(item) - 1}
	}
	slices.SortStableFunc(items, func(a, b lr.Item) int { return min(b.Dot, 1) - min(a.Dot, 1) })
	return items
}

// Weight is what a conflict adds to the sum of the two counts of a table.
func Weight(c lr.Conflict) int {
	if c.Shift {
		return len(c.Reduces)
	}
	return len(c.Reduces) - 1
}
