// Package sets computes what a grammar's symbols derive: nullable, FIRST,
// FOLLOW and shortest sentences. None of it needs an automaton.
package sets

import (
	"slices"
	"sync"

	"lrls/analysis/internal/derive"
	"lrls/analysis/internal/tokenset"
	"lrls/grammar"
)

// Sets holds the facts about one grammar for one token of lookahead. It is
// safe for concurrent use.
type Sets struct {
	g        *grammar.Grammar
	uses     uses
	nullable []bool
	first    []tokenset.Set
	follow   func() ([]tokenset.Set, error)
	shortest func() *Shortest
}

// New computes nullable and FIRST, and leaves the rest until it is asked for.
// It fails only with a *limit.Error.
func New(g *grammar.Grammar) (*Sets, error) {
	s := &Sets{g: g, uses: indexUses(g)}
	s.follow, s.shortest = sync.OnceValues(s.findFollow), sync.OnceValue(s.findShortest)
	s.nullable, _ = derive.Nullable(g)
	return s, s.findFirst()
}

// Nullable reports whether symbol derives the empty string.
func (s *Sets) Nullable(symbol grammar.SymbolID) bool { return s.nullable[symbol] }

// First returns, by symbol, the tokens that can begin it.
func (s *Sets) First() []tokenset.Set { return s.first }

// Follow returns, by nonterminal, the tokens that can follow it in a sentence,
// $end among them. It fails only with a *limit.Error.
func (s *Sets) Follow() ([]tokenset.Set, error) { return s.follow() }

// FirstOf returns the tokens that can begin symbols, and whether they are all nullable.
func (s *Sets) FirstOf(symbols []grammar.SymbolID) (first tokenset.Set, nullable bool) {
	if len(symbols) > 0 && !s.nullable[symbols[0]] {
		return s.first[symbols[0]], false
	}
	union := tokenset.NewBuilder(s.g.Terminals)
	for _, symbol := range symbols {
		union.AddSet(s.first[symbol])
		if !s.nullable[symbol] {
			return union.Take(nil), false
		}
	}
	return union.Take(nil), true
}

// Shortest returns the shortest derivations.
func (s *Sets) Shortest() *Shortest { return s.shortest() }

func (s *Sets) unproductive(symbol grammar.SymbolID) bool { return s.g.Symbols[symbol].Unproductive }

// findFirst counts the rules of unreachable nonterminals too, so that a rule
// that is not yet used has its sets.
func (s *Sets) findFirst() (err error) {
	flow := tokenset.NewFlow(len(s.g.Symbols), s.g.Terminals, tokenset.Singletons(s.g))
	for t := range s.g.Terminals {
		flow.IncludeGiven(tokenset.Node(t), grammar.SymbolID(t))
	}
	for _, rule := range s.g.Rules {
		if rule.Useless && slices.ContainsFunc(rule.RHS, s.unproductive) {
			continue
		}
		for _, symbol := range rule.RHS {
			flow.Include(tokenset.Node(rule.LHS), tokenset.Node(symbol))
			if !s.nullable[symbol] {
				break
			}
		}
	}
	s.first, err = flow.SolveAll()
	return err
}

func (s *Sets) findFollow() ([]tokenset.Set, error) {
	// A nullable symbol on a right side gets a node for "it, or what follows
	// it", which keeps a long run of them linear.
	nodes := len(s.g.Symbols)
	for symbol, nullable := range s.nullable {
		if nullable {
			nodes += len(s.uses.of(grammar.SymbolID(symbol)))
		}
	}
	flow := tokenset.NewFlow(nodes, s.g.Terminals, s.first)
	flow.IncludeGiven(tokenset.Node(s.g.Accept()), grammar.End)
	spare := tokenset.Node(len(s.g.Symbols))
	for _, rule := range s.g.Rules {
		if rule.Useless {
			continue
		}
		after, nonEmpty := tokenset.Node(rule.LHS), grammar.NoSymbol
		include := func(node tokenset.Node) {
			if nonEmpty == grammar.NoSymbol {
				flow.Include(node, after)
			} else {
				flow.IncludeGiven(node, nonEmpty)
			}
		}
		for _, symbol := range slices.Backward(rule.RHS) {
			if !s.g.IsTerminal(symbol) {
				include(tokenset.Node(symbol))
			}
			if !s.nullable[symbol] {
				nonEmpty = symbol
				continue
			}
			include(spare)
			flow.IncludeGiven(spare, symbol)
			after, nonEmpty = spare, grammar.NoSymbol
			spare++
		}
	}
	follow, err := flow.SolveAll()
	return follow[:len(s.g.Symbols)], err
}
