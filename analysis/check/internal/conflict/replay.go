package conflict

import (
	"slices"

	"lrls/analysis/explain"
	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/grammar"
)

// Step is a choice that a parse makes: a reduction or, with NoRule, a shift.
type Step struct {
	State lr.StateID
	Rule  grammar.RuleID
}

// Translate returns the symbol that has the name of another grammar's, or NoSymbol.
func (s *Set) Translate(from *grammar.Grammar, symbol grammar.SymbolID) grammar.SymbolID {
	if id, ok := s.ids()[from.Symbols[symbol].Name]; ok {
		return id
	}
	return grammar.NoSymbol
}

func (s *Set) nameSymbols() map[string]grammar.SymbolID {
	ids := make(map[string]grammar.SymbolID, len(s.Table.Grammar.Symbols))
	for id, symbol := range s.Table.Grammar.Symbols {
		ids[symbol.Name] = grammar.SymbolID(id)
	}
	return ids
}

// Replay reports whether an example of another version of the grammar is still
// a derivation that takes no step which precedence removed. It also returns
// the steps at the dot. It recurses over the tree, whose size explain limits.
func (s *Set) Replay(from *grammar.Grammar, e *explain.Example) (steps []Step, ok bool) {
	g, position := s.Table.Grammar, 0
	// walk returns the state after a node, or NoState.
	var walk func(node *parse.Tree, below lr.StateID) lr.StateID
	walk = func(node *parse.Tree, below lr.StateID) lr.StateID {
		symbol, at := s.Translate(from, node.Symbol), Step{below, grammar.NoRule}
		if symbol == grammar.NoSymbol || g.IsTerminal(symbol) != (node.Rule == grammar.NoRule) {
			return lr.NoState
		}
		for _, child := range node.Children {
			if at.State = walk(child, at.State); at.State == lr.NoState {
				return lr.NoState
			}
		}
		if !g.IsTerminal(symbol) {
			next := grammar.End
			if position < len(e.Tokens) {
				next = s.Translate(from, e.Tokens[position])
			}
			if at.Rule = s.reduction(at.State, symbol, len(node.Children), next); at.Rule == grammar.NoRule {
				return lr.NoState
			}
		}
		if position == e.Dot {
			steps = append(steps, at)
		}
		switch {
		case g.IsTerminal(symbol):
			position++
		case symbol == g.Accept():
			return below
		}
		return s.Table.Goto(below, symbol)
	}
	root := s.Translate(from, e.Tree.Symbol)
	ok = (root == g.Start || root == g.Accept()) && walk(e.Tree, 0) != lr.NoState
	return steps, ok
}

// reduction returns a rule that a state may reduce before next, or NoRule. The
// state decides the symbols of a right side, so its length is enough to know it by.
func (s *Set) reduction(state lr.StateID, lhs grammar.SymbolID, length int, next grammar.SymbolID) grammar.RuleID {
	rules := s.Table.Automaton().States[state].Reductions
	i := slices.IndexFunc(rules, func(r grammar.RuleID) bool {
		rule := &s.Table.Grammar.Rules[r]
		return rule.LHS == lhs && len(rule.RHS) == length && next != grammar.NoSymbol && !s.Table.ReduceRemoved(state, r).Has(next)
	})
	if i < 0 {
		return grammar.NoRule
	}
	return rules[i]
}
