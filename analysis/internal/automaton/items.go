package automaton

import "lrls/grammar"

// Item is a rule with a dot in it, as an index into [Items]. Item+1 is the same
// rule with the dot moved on.
type Item int32

// Items lays the rules of a grammar end to end.
type Items struct {
	Grammar *grammar.Grammar
	Next    []grammar.SymbolID // by item: the symbol after the dot, or NoSymbol
	Rule    []grammar.RuleID   // by item
	Start   []Item             // by rule: the item with the dot in front

	rules     []grammar.RuleID // the useful ones, grouped by left side
	rulesFrom []int32
}

// NewItems lays out the rules of g.
func NewItems(g *grammar.Grammar) *Items {
	count := len(g.Rules)
	from := make([]int32, len(g.Symbols)+2)
	for _, rule := range g.Rules {
		count += len(rule.RHS)
		if !rule.Useless {
			from[rule.LHS+2]++
		}
	}
	for i := 1; i < len(from); i++ {
		from[i] += from[i-1]
	}
	it := &Items{
		Grammar: g,
		Next:    make([]grammar.SymbolID, 0, count),
		Rule:    make([]grammar.RuleID, 0, count),
		Start:   make([]Item, len(g.Rules)),
		rules:   make([]grammar.RuleID, from[len(from)-1]), rulesFrom: from,
	}
	for r, rule := range g.Rules {
		it.Start[r] = Item(len(it.Next))
		it.Next = append(append(it.Next, rule.RHS...), grammar.NoSymbol)
		for range len(rule.RHS) + 1 {
			it.Rule = append(it.Rule, grammar.RuleID(r))
		}
		if !rule.Useless {
			it.rules[from[rule.LHS+1]] = grammar.RuleID(r)
			from[rule.LHS+1]++
		}
	}
	return it
}

// RulesOf returns the useful rules of a nonterminal, in order.
func (it *Items) RulesOf(symbol grammar.SymbolID) []grammar.RuleID {
	return it.rules[it.rulesFrom[symbol]:it.rulesFrom[symbol+1]]
}

// Dot returns the number of symbols before the dot.
func (it *Items) Dot(item Item) int { return int(item - it.Start[it.Rule[item]]) }

// LHS returns the left side of the item's rule.
func (it *Items) LHS(item Item) grammar.SymbolID { return it.Grammar.Rules[it.Rule[item]].LHS }

// Rest returns the symbols after the dot.
func (it *Items) Rest(item Item) []grammar.SymbolID {
	return it.Grammar.Rules[it.Rule[item]].RHS[it.Dot(item):]
}

// Complete returns the item of a rule with the dot at the end.
func (it *Items) Complete(r grammar.RuleID) Item {
	return it.Start[r] + Item(len(it.Grammar.Rules[r].RHS))
}
