package sets

import (
	"lrls/analysis/internal/queue"
	"lrls/grammar"
)

// Cost ranks derivations: first by their uses of the error token, then by their
// tokens, then by their nodes. Sums saturate, since a shortest sentence can be
// exponentially long.
type Cost = int64

// The costs of the parts of a derivation.
const (
	NodeCost  Cost = 1
	TokenCost Cost = 1 << 10
	errorCost Cost = 1 << 30
	hugeCost  Cost = 1 << 60
	// NoCost is the cost of a derivation that does not exist.
	NoCost Cost = 1 << 61
)

// Sum adds two costs.
func Sum(a, b Cost) Cost {
	if a == NoCost || b == NoCost {
		return NoCost
	}
	return min(a+b, hugeCost)
}

// Shortest holds a cheapest derivation of each symbol, found by Knuth's 1977
// generalisation of Dijkstra's algorithm.
type Shortest struct {
	sets  *Sets
	cost  []Cost
	rule  []grammar.RuleID
	order []grammar.SymbolID // the productive nonterminals, each after those of its rule
}

// Cost returns the cost of the cheapest derivation of symbols.
func (sh *Shortest) Cost(symbols ...grammar.SymbolID) Cost {
	var total Cost
	for _, symbol := range symbols {
		total = Sum(total, sh.cost[symbol])
	}
	return total
}

// Rule returns the rule at the root of a nonterminal's cheapest derivation, or NoRule.
func (sh *Shortest) Rule(symbol grammar.SymbolID) grammar.RuleID { return sh.rule[symbol] }

// Sentence returns up to most tokens of the shortest sentence of symbols, which
// avoids the error token if any does, and whether that is all of it. For
// symbols that derive no sentence it returns nil and false.
func (sh *Shortest) Sentence(symbols []grammar.SymbolID, most int) (tokens []grammar.SymbolID, whole bool) {
	if sh.Cost(symbols...) == NoCost {
		return nil, false
	}
	g := sh.sets.g
	for todo := [][]grammar.SymbolID{symbols}; len(todo) > 0; {
		rest := todo[len(todo)-1]
		if len(rest) == 0 {
			todo = todo[:len(todo)-1]
			continue
		}
		todo[len(todo)-1] = rest[1:]
		switch symbol := rest[0]; {
		case sh.sets.nullable[symbol]:
		case !g.IsTerminal(symbol):
			todo = append(todo, g.Rules[sh.rule[symbol]].RHS)
		case len(tokens) == most:
			return tokens, false
		default:
			tokens = append(tokens, symbol)
		}
	}
	return tokens, true
}

// Sentences returns, by nonterminal, up to most tokens of its shortest sentence.
// On a long chain of rules it is linear, where calling Sentence for each is not.
func (sh *Shortest) Sentences(most int) [][]grammar.SymbolID {
	g := sh.sets.g
	sentences := make([][]grammar.SymbolID, len(g.Symbols))
	for _, lhs := range sh.order {
		var tokens []grammar.SymbolID
		for _, symbol := range g.Rules[sh.rule[lhs]].RHS {
			if sh.sets.nullable[lhs] || len(tokens) >= most {
				break
			}
			tokens = append(tokens, sentences[symbol]...)
			if g.IsTerminal(symbol) {
				tokens = append(tokens, symbol)
			}
		}
		sentences[lhs] = tokens[:min(len(tokens), most)]
	}
	return sentences
}

func (s *Sets) findShortest() *Shortest {
	g := s.g
	sh := &Shortest{sets: s, cost: make([]Cost, len(g.Symbols)), rule: make([]grammar.RuleID, len(g.Symbols))}
	for symbol := range sh.cost {
		sh.cost[symbol], sh.rule[symbol] = NoCost, grammar.NoRule
	}
	var ready queue.Queue[grammar.SymbolID]
	waiting := make([]int32, len(g.Rules)) // symbols of the rule whose cost is not yet final
	offer := func(r grammar.RuleID) {
		if waiting[r] > 0 {
			return
		}
		rule := &g.Rules[r]
		if cost := Sum(NodeCost, sh.Cost(rule.RHS...)); cost < sh.cost[rule.LHS] {
			sh.cost[rule.LHS], sh.rule[rule.LHS] = cost, r
			ready.Push(cost, rule.LHS)
		}
	}
	for t := range g.Terminals {
		sh.cost[t] = TokenCost
	}
	if g.Error != grammar.NoSymbol {
		sh.cost[g.Error] = errorCost
	}
	for r := range g.Rules {
		for _, symbol := range g.Rules[r].RHS {
			if !g.IsTerminal(symbol) {
				waiting[r]++
			}
		}
		offer(grammar.RuleID(r))
	}
	for ready.Len() > 0 {
		if symbol, cost := ready.Pop(); cost == sh.cost[symbol] {
			sh.order = append(sh.order, symbol)
			for _, use := range s.uses.of(symbol) {
				waiting[use.rule]--
				offer(use.rule)
			}
		}
	}
	return sh
}

// Opening is the root of a cheapest derivation that begins with a given token.
type Opening struct {
	Cost  Cost
	Rule  grammar.RuleID
	Index int // the symbol of Rule that yields the token; those before it are empty
}

// Openings returns the Opening of each symbol that can begin with token.
func (sh *Shortest) Openings(token grammar.SymbolID) map[grammar.SymbolID]Opening {
	s := sh.sets
	best := map[grammar.SymbolID]Opening{token: {Cost: sh.cost[token], Rule: grammar.NoRule}}
	var ready queue.Queue[grammar.SymbolID]
	ready.Push(sh.cost[token], token)
	for ready.Len() > 0 {
		symbol, cost := ready.Pop()
		if cost != best[symbol].Cost {
			continue
		}
		for _, use := range s.uses.of(symbol) {
			rule := &s.g.Rules[use.rule]
			before, after := rule.RHS[:use.index], rule.RHS[use.index+1:]
			if rule.Useless || !s.allNullable(before) {
				continue
			}
			total := Sum(Sum(cost, NodeCost), Sum(sh.Cost(before...), sh.Cost(after...)))
			if old, found := best[rule.LHS]; !found || total < old.Cost {
				best[rule.LHS] = Opening{total, use.rule, int(use.index)}
				ready.Push(total, rule.LHS)
			}
		}
	}
	return best
}

func (s *Sets) allNullable(symbols []grammar.SymbolID) bool {
	for _, symbol := range symbols {
		if !s.nullable[symbol] {
			return false
		}
	}
	return true
}
