package conflict

import (
	"slices"

	"lrls/grammar"
)

// Change is how a grammar differs from an earlier version.
type Change struct {
	// Rules are those that the earlier one lacks, or has with another %prec. A
	// mid-rule action counts as a part of its host.
	Rules map[grammar.RuleID]bool
	// Precedence says that a token has another level or associativity.
	Precedence bool
}

// Compare finds what an edit has changed. Its cost is that of one look at each
// rule, and of hashing those between the first and the last that differ.
func Compare(old, g *grammar.Grammar) Change {
	sameSymbol := func(a, b grammar.SymbolID) bool {
		if a == grammar.NoSymbol || b == grammar.NoSymbol {
			return a == b
		}
		x, y := &old.Symbols[a], &g.Symbols[b]
		return x.Name == y.Name || x.Origin == grammar.MidRule && y.Origin == grammar.MidRule
	}
	same := func(i, j int) bool {
		a, b := &old.Rules[i], &g.Rules[j]
		return sameSymbol(a.LHS, b.LHS) && sameSymbol(a.Prec, b.Prec) && slices.EqualFunc(a.RHS, b.RHS, sameSymbol)
	}
	from, oldEnd, end := 0, len(old.Rules), len(g.Rules)
	for from < min(oldEnd, end) && same(from, from) {
		from++
	}
	for from < min(oldEnd, end) && same(oldEnd-1, end-1) {
		oldEnd, end = oldEnd-1, end-1
	}
	had := make(map[uint64]int, oldEnd-from)
	for r := from; r < oldEnd; r++ {
		had[hashRule(old, r)]++
	}
	change := Change{map[grammar.RuleID]bool{}, !slices.Equal(levels(old), levels(g))}
	for r := from; r < end; r++ {
		hash := hashRule(g, r)
		had[hash]--
		if lhs := g.Rules[r].LHS; had[hash] < 0 && lhs != g.Accept() && g.Symbols[lhs].Origin != grammar.MidRule {
			change.Rules[grammar.RuleID(r)] = true
		}
	}
	return change
}

func hashRule(g *grammar.Grammar, r int) uint64 {
	names, rule := namer{g: g}, &g.Rules[r]
	hash := names.symbol(rule.LHS)
	if rule.Prec != grammar.NoSymbol {
		hash = hash*31 + 1 + names.symbol(rule.Prec)
	}
	for _, s := range rule.RHS {
		hash = (hash^hash>>31)*0x9e3779b97f4a7c15 + names.symbol(s)
	}
	return hash
}

// levels hashes each token that has a precedence, in an order that no edit changes.
func levels(g *grammar.Grammar) []uint64 {
	var hashes []uint64
	names := namer{g: g}
	for t := range grammar.SymbolID(g.Terminals) {
		if token := &g.Symbols[t]; token.Level > 0 {
			hashes = append(hashes, mix(names.symbol(t), uint64(token.Level)<<8|uint64(token.Assoc)))
		}
	}
	slices.Sort(hashes)
	return hashes
}
