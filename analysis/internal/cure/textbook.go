package cure

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"lrls/analysis/internal/edit"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// layerNames are the roles of the nonterminals whose loosest operators have a rank.
var layerNames = map[rank]string{
	rankAssign: "assignment", rankConditional: "conditional", rankImplies: "implication", rankOr: "or", rankAnd: "and",
	rankNot: "not", rankBitOr: "or", rankBitXor: "xor", rankBitAnd: "and", rankEqual: "equality", rankCompare: "comparison",
	rankShift: "shift", rankAdd: "sum", rankMultiply: "product", rankPrefix: "unary", rankPower: "power",
	rankJuxtapose: "sequence", rankPostfix: "postfix", rankOperand: "primary",
}

// rankOperand is the layer of the alternatives that are no operators.
const rankOperand = rankPostfix + 1

// layers gives each level of operators a nonterminal of its own.
//
//	E → E + E | E * E | ( E ) | id   →   E → E + T | T
//	                                     T → T * F | F
//	                                     F → ( E ) | id
func (m *model) layers(c lr.Conflict) []*draft {
	lhs := m.grammar.Rules[c.Reduces[0]].LHS
	indices, alts, ok := m.readAll(lhs)
	if !ok || !m.isPlain(lhs, alts) || len(m.table.Decisions) > 0 {
		return nil
	}
	o, byRank := newOperators(m.table), map[rank][]int{}
	for j, alt := range alts {
		r := rankOperand
		if ops := o.ofRule(m.ruleAt(indices[j])); ops != nil && alt.Items[len(alt.Items)-1].Symbol == lhs {
			r = cmp.Or(ops[0].rank, rankMultiply)
			if !alt.StartsWith(lhs) && ops[0].rank == 0 {
				r = rankPrefix
			}
		} else if alt.StartsWith(lhs) {
			r = rankPostfix
		}
		byRank[r] = append(byRank[r], j)
	}
	ranks := slices.Sorted(maps.Keys(byRank))
	if len(ranks) < 2 || byRank[rankOperand] == nil {
		return nil
	}
	d := m.next("rewrite " + m.name(lhs) + " with one nonterminal for each level of operators")
	uses := []edit.Item{d.use(lhs)}
	letters := m.freeLetters()
	for i, r := range ranks[1:] {
		uses = append(uses, d.defineLayer(lhs, letters[i%len(letters)], cmp.Or(layerNames[r], "operand")))
	}
	for n, r := range ranks {
		var own []edit.Alternative
		for _, j := range byRank[r] {
			own = append(own, inLayer(alts[j], lhs, uses, ranks, n))
		}
		if r != rankOperand {
			own = append(own, edit.Sequence(uses[n+1]))
		}
		d.redefine(uses[n].Symbol, indices, own)
	}
	d.regroups = true
	return []*draft{d}
}

// freeLetters returns those for new layers, as textbooks choose them. If the file has taken all, T gets primes.
func (m *model) freeLetters() []string {
	letters := slices.DeleteFunc(strings.Split("TFPQRUVW", ""), func(letter string) bool {
		return slices.ContainsFunc(m.g.Symbols, func(s grammar.Symbol) bool { return s.Name == letter })
	})
	return append(letters, "T")
}

// defineLayer names a nonterminal by a letter where the file has letters, and else by its role.
func (d *draft) defineLayer(lhs grammar.SymbolID, letter, role string) edit.Item {
	if utf8.RuneCountInString(d.name(lhs)) == 1 {
		return d.define(letter, "", lhs, d.nearRule(lhs))
	}
	return d.define(d.name(lhs), role, lhs, d.nearRule(lhs))
}

// inLayer returns an alternative of the nth layer with the operands at its ends in their layers.
func inLayer(alt edit.Alternative, lhs grammar.SymbolID, uses []edit.Item, ranks []rank, n int) edit.Alternative {
	if ranks[n] == rankOperand {
		return alt
	}
	left, right, last := n, n+1, len(alt.Items)-1
	switch {
	case !alt.StartsWith(lhs):
		right = n
	case ranks[n].assoc() == grammar.AssocRight:
		left, right = n+1, n
		if n > 0 && ranks[n-1] == rankPrefix {
			right = n - 1 // a ^ - b
		}
	}
	if alt.Items[last].Symbol == lhs {
		alt = withItem(alt, last, uses[right])
	}
	if alt.StartsWith(lhs) {
		alt = withItem(alt, 0, uses[left])
	}
	return alt
}

// redefine gives a new nonterminal its alternatives, or a written one these in place of the rules at some indices.
func (d *draft) redefine(s grammar.SymbolID, indices []int, alts []edit.Alternative) {
	if d.isAdded(s) {
		d.add(s, slices.Repeat([]grammar.RuleID{d.nearRule(s)}, len(alts)), alts)
		return
	}
	changes := map[int][]edit.Alternative{}
	for _, i := range indices {
		changes[i], alts = alts, nil
	}
	d.replace(changes)
}

// matchedAndOpen lets only a statement without an unmatched IF stand before an ELSE.
//
//	S → if c S | if c S else S | x   →   S → M | U
//	                                     M → if c M else M | x
//	                                     U → if c S | if c M else U
func (m *model) matchedAndOpen(c lr.Conflict) []*draft {
	lhs := m.grammar.Rules[c.Reduces[0]].LHS
	indices, alts, ok := m.readAll(lhs)
	if !ok || !m.isPlain(lhs, alts) {
		return nil
	}
	short := slices.Index(indices, m.at[c.Reduces[0]].rule)
	n := len(alts[short].Items)
	isLong := func(alt edit.Alternative) bool {
		return len(alt.Items) > n && sameSymbols(alt.Items[:n], alts[short].Items)
	}
	if n < 2 || alts[short].Items[n-1].Symbol != lhs || !slices.ContainsFunc(alts, isLong) {
		return nil
	}
	d := m.next("rewrite " + m.name(lhs) + " into matched and open statements")
	matched, open := d.defineLayer(lhs, "M", "matched"), d.defineLayer(lhs, "U", "open")
	matchedAlts, openAlts := []edit.Alternative{}, []edit.Alternative{alts[short]}
	for _, alt := range slices.Delete(slices.Clone(alts), short, short+1) {
		if isLong(alt) {
			alt = withItem(alt, n-1, matched)
		}
		if last := len(alt.Items) - 1; last >= 0 && alt.Items[last].Symbol == lhs {
			openAlts = append(openAlts, withItem(alt, last, open))
			alt = withItem(alt, last, matched)
		}
		matchedAlts = append(matchedAlts, alt)
	}
	d.redefine(lhs, indices, []edit.Alternative{edit.Sequence(matched), edit.Sequence(open)})
	d.redefine(matched.Symbol, nil, matchedAlts)
	d.redefine(open.Symbol, nil, openAlts)
	d.regroups = true
	return []*draft{d}
}
