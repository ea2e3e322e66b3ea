package conflict

import (
	"lrls/analysis/explain"
	"lrls/analysis/internal/replay"
	"lrls/grammar"
)

// Step is a choice that a parse makes: a reduction or, with NoRule, a shift.
type Step = replay.Step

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
// the steps at the dot.
func (s *Set) Replay(from *grammar.Grammar, e *explain.Example) (steps []Step, ok bool) {
	g, root := s.Table.Grammar, s.Translate(from, e.Tree.Symbol)
	result := replay.Tree(s.Table, e.Tree, e.Dot, func(symbol grammar.SymbolID) grammar.SymbolID { return s.Translate(from, symbol) })
	return result.AtDot, (root == g.Start || root == g.Accept()) && result.Sound && !result.Overruled
}
