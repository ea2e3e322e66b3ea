package conflict

import (
	"hash/maphash"
	"slices"

	"lrls/grammar"
)

// identity is a conflict without the numbers that an edit may change. Symbols
// and rules stand in it as hashes of their names.
type identity struct {
	lookahead       []uint64
	reduces, shifts []uint64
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

// Index finds the counterparts of a conflict among those of another table,
// which may be of another version of the grammar or of another method. It does
// not keep that table alive.
type Index struct {
	identities []identity
	byRule     map[uint64][]int
	byToken    map[[2]uint64][]int // by rule and first token
	lr0        bool
}

// Index returns an index of the set's conflicts.
func (s *Set) Index() *Index {
	x := &Index{identities: s.identities(), byRule: map[uint64][]int{}, byToken: map[[2]uint64][]int{}, lr0: s.Table.Method.K == 0}
	for i, id := range x.identities {
		for _, rule := range id.reduces {
			x.byRule[rule] = append(x.byRule[rule], i)
			if !x.lr0 {
				key := [2]uint64{rule, id.lookahead[0]}
				x.byToken[key] = append(x.byToken[key], i)
			}
		}
	}
	return x
}

// Covering returns a conflict of the index that has all the actions of
// conflict i of s, on the same lookahead. With none, conflict i is new.
func (x *Index) Covering(s *Set, i int) (int, bool) {
	id := &s.identities()[i]
	return x.find(id, id.reduces[0], func(shared int) bool { return shared == len(id.reduces)+min(len(id.shifts), 1) })
}

// Remains reports whether two actions of conflict i of s still compete in the index.
func (x *Index) Remains(s *Set, i int) bool {
	id := &s.identities()[i]
	return slices.ContainsFunc(id.reduces, func(rule uint64) bool {
		_, ok := x.find(id, rule, func(shared int) bool { return shared > 1 })
		return ok
	})
}

// find returns a conflict that reduces rule and shares enough actions with id.
func (x *Index) find(id *identity, rule uint64, enough func(shared int) bool) (int, bool) {
	candidates := x.byRule[rule]
	if !x.lr0 && len(id.lookahead) > 0 {
		candidates = x.byToken[[2]uint64{rule, id.lookahead[0]}]
	}
	for _, j := range candidates {
		other := &x.identities[j]
		k := min(len(id.lookahead), len(other.lookahead))
		if slices.Equal(id.lookahead[:k], other.lookahead[:k]) &&
			enough(common(id.reduces, other.reduces)+min(common(id.shifts, other.shifts), 1)) {
			return j, true
		}
	}
	return 0, false
}

// common counts the rules that a and b share. Duplicate alternatives have one
// hash, so each rule of b matches once.
func common(a, b []uint64) int {
	n, left := 0, append(make([]uint64, 0, 8), b...)
	for _, rule := range a {
		if i := slices.Index(left, rule); i >= 0 {
			n, left = n+1, slices.Delete(left, i, i+1)
		}
	}
	return n
}
