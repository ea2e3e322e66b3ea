package conflict

import (
	"hash/maphash"
	"slices"
	"sync"

	"lrls/grammar"
)

// identity is a conflict without the numbers that an edit may change. Symbols
// and rules stand in it as hashes of their names.
type identity struct {
	lookahead       []uint64
	reduces, shifts []uint64 // sorted
}

var seed = maphash.MakeSeed()

func (s *Set) identify() []identity {
	names := namer{g: s.Table.Grammar, rules: map[grammar.RuleID]uint64{}}
	identities := make([]identity, len(s.Table.Conflicts))
	for i, c := range s.Table.Conflicts {
		id := &identities[i]
		for _, token := range c.Lookahead {
			id.lookahead = append(id.lookahead, names.symbol(token))
		}
		for _, r := range c.Reduces {
			id.reduces = append(id.reduces, names.rule(r))
		}
		for _, item := range s.Shifts(i) {
			id.shifts = append(id.shifts, names.rule(item.Rule))
		}
		slices.Sort(id.reduces)
		slices.Sort(id.shifts)
	}
	return identities
}

// namer hashes the rules of a grammar. A mid-rule action goes by its place in
// its host, since the N of $@N counts all the actions before it.
type namer struct {
	g        *grammar.Grammar
	rules    map[grammar.RuleID]uint64
	midRules map[grammar.SymbolID]place
}

type place struct {
	host  grammar.RuleID
	index int
}

func (n *namer) symbol(s grammar.SymbolID) uint64 {
	if n.g.Symbols[s].Origin == grammar.MidRule {
		return 0
	}
	return maphash.String(seed, n.g.Symbols[s].Name)
}

func (n *namer) rule(r grammar.RuleID) uint64 {
	hash, ok := n.rules[r]
	if ok {
		return hash
	}
	rule := n.g.Rules[r]
	if n.g.Symbols[rule.LHS].Origin == grammar.MidRule {
		at := n.placeOf(rule.LHS)
		hash = mix(n.rule(at.host), uint64(at.index))
	} else {
		hash = n.symbol(rule.LHS)
		for _, s := range rule.RHS {
			hash = mix(hash, n.symbol(s))
		}
	}
	n.rules[r] = hash
	return hash
}

func (n *namer) placeOf(action grammar.SymbolID) place {
	if n.midRules == nil {
		n.midRules = map[grammar.SymbolID]place{}
		for r, rule := range n.g.Rules {
			for i, s := range rule.RHS {
				if n.g.Symbols[s].Origin == grammar.MidRule {
					n.midRules[s] = place{grammar.RuleID(r), i}
				}
			}
		}
	}
	return n.midRules[action]
}

func mix(a, b uint64) uint64 { return maphash.Comparable(seed, [2]uint64{a, b}) }

// Fingerprint hashes the lookaheads and rules of some conflicts, in any order.
func (s *Set) Fingerprint(conflicts ...int) uint64 {
	var sum uint64
	for _, i := range conflicts {
		id := &s.identities()[i]
		hash := id.cell(uint64(len(id.reduces)), len(id.lookahead))
		for _, rules := range [][]uint64{id.reduces, id.shifts} {
			for _, rule := range rules {
				hash = mix(hash, rule)
			}
		}
		sum += hash
	}
	return sum
}

// Index finds the counterparts of a conflict among those of another table,
// which may be of another version of the grammar or of another method. It does
// not keep that table alive.
type Index struct {
	identities []identity
	k          int

	mu sync.Mutex
	// byCell lists conflicts by a rule and a lookahead, for each length to which
	// lookaheads had to be cut in order to compare them.
	byCell map[int]map[uint64][]int
}

// Index returns an index of the set's conflicts.
func (s *Set) Index() *Index {
	return &Index{identities: s.identities(), k: s.Table.Method.K, byCell: map[int]map[uint64][]int{}}
}

// cell hashes a rule with the first k tokens of the lookahead.
func (id *identity) cell(rule uint64, k int) uint64 {
	for _, token := range id.lookahead[:min(k, len(id.lookahead))] {
		rule = mix(rule, token)
	}
	return rule
}

func (x *Index) cells(k int) map[uint64][]int {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.byCell[k] == nil {
		cells := map[uint64][]int{}
		for i, id := range x.identities {
			for _, rule := range id.reduces {
				cell := id.cell(rule, k)
				cells[cell] = append(cells[cell], i)
			}
		}
		x.byCell[k] = cells
	}
	return x.byCell[k]
}

// Covering returns a conflict of the index that has all the actions of
// conflict i of s, on the same lookahead. With none, conflict i is new.
func (x *Index) Covering(s *Set, i int) (int, bool) {
	id := &s.identities()[i]
	return x.find(s, i, id.reduces[0], len(id.reduces)+min(len(id.shifts), 1))
}

// Remains reports whether two actions of conflict i of s still compete in the index.
func (x *Index) Remains(s *Set, i int) bool {
	id := &s.identities()[i]
	return slices.ContainsFunc(id.reduces, func(rule uint64) bool {
		_, ok := x.find(s, i, rule, 2)
		return ok
	})
}

// find returns a conflict that reduces rule on the lookahead of conflict i of s,
// and shares enough actions with it.
func (x *Index) find(s *Set, i int, rule uint64, enough int) (int, bool) {
	id, k := &s.identities()[i], min(x.k, s.Table.Method.K)
	for _, j := range x.cells(k)[id.cell(rule, k)] {
		if other := &x.identities[j]; common(id.reduces, other.reduces)+min(common(id.shifts, other.shifts), 1) >= enough {
			return j, true
		}
	}
	return 0, false
}

// common counts the rules that two sorted lists share. Duplicate alternatives
// have one hash, and each counts.
func common(a, b []uint64) int {
	n := 0
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			a = a[1:]
		case a[0] > b[0]:
			b = b[1:]
		default:
			n, a, b = n+1, a[1:], b[1:]
		}
	}
	return n
}
