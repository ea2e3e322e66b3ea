package query

import (
	"context"
	"iter"
	"sync"

	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/analysis/sets"
	"lrls/grammar"
)

// Facts holds the sets of one grammar, each computed when a hover first needs it.
type Facts struct {
	grammar *grammar.Grammar
	k       int
	sets    func() (*sets.Sets, error)

	mu      sync.Mutex // guards the sets for k > 1, which can be cancelled and resumed
	longer  *sets.K
	tooLong error
}

// For returns f if it is about g and k tokens of lookahead, and else new Facts.
// These take what sets they can from a table of g. f and table may be nil.
func (f *Facts) For(g *grammar.Grammar, k int, table *lr.Table) *Facts {
	k = max(k, 1)
	if f != nil && f.grammar == g && f.k == k {
		return f
	}
	if table != nil {
		known := table.Sets
		return &Facts{grammar: g, k: k, sets: func() (*sets.Sets, error) { return known, nil }}
	}
	return &Facts{grammar: g, k: k, sets: sync.OnceValues(func() (*sets.Sets, error) { return sets.New(g) })}
}

// lookaheads is the first few strings of a set, spelled out, and the size of the set.
type lookaheads struct {
	some  []string
	total int
}

func (f *Facts) addTokens(l lookaheads, tokens iter.Seq[grammar.SymbolID], total int) lookaheads {
	l.total += total
	for token := range tokens {
		l.some = append(l.some, f.grammar.Symbols[token].Name)
		if len(l.some) == maxListedTokens {
			break
		}
	}
	return l
}

func (f *Facts) spell(set *sets.Strings) lookaheads {
	l := lookaheads{total: set.Len()}
	for tokens := range set.All() {
		l.some = append(l.some, f.sentence(tokens))
		if len(l.some) == maxListedTokens {
			break
		}
	}
	return l
}

func (f *Facts) sentence(tokens []grammar.SymbolID) string {
	if len(tokens) == 0 {
		return "ε"
	}
	return f.grammar.Spell(tokens)
}

func (f *Facts) first(ctx context.Context, symbols []grammar.SymbolID) (lookaheads, error) {
	s, err := f.sets()
	if err != nil {
		return lookaheads{}, err
	}
	if f.k == 1 {
		var l lookaheads
		first, nullable := s.FirstOf(symbols)
		if nullable {
			l = lookaheads{[]string{f.sentence(nil)}, 1}
		}
		return f.addTokens(l, first.All(), first.Len()), nil
	}
	longer, err := f.forK(ctx, s)
	if err != nil {
		return lookaheads{}, err
	}
	first, err := longer.FirstOf(symbols)
	return f.spell(first), err
}

func (f *Facts) follow(ctx context.Context, s *sets.Sets, symbol grammar.SymbolID) (lookaheads, error) {
	if f.k == 1 {
		follow, err := s.Follow()
		if err != nil {
			return lookaheads{}, err
		}
		return f.addTokens(lookaheads{}, follow[symbol].All(), follow[symbol].Len()), nil
	}
	longer, err := f.forK(ctx, s)
	if err != nil {
		return lookaheads{}, err
	}
	follow, err := longer.Follow(ctx)
	if err != nil {
		return lookaheads{}, err
	}
	return f.spell(follow[symbol]), nil
}

func (f *Facts) forK(ctx context.Context, s *sets.Sets) (*sets.K, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.longer != nil || f.tooLong != nil {
		return f.longer, f.tooLong
	}
	longer, err := s.ForK(ctx, f.k)
	if ctx.Err() == nil {
		f.longer, f.tooLong = longer, err
	}
	return longer, err
}

// tokenLookup reads the words of examples. Few files have any, so it costs
// nothing until it is called.
func tokenLookup(g *grammar.Grammar) func(word string) (grammar.SymbolID, bool) {
	spellings := sync.OnceValue(func() map[string]grammar.SymbolID { return parse.NewLexicon(g).Spellings() })
	return func(word string) (grammar.SymbolID, bool) {
		token, ok := spellings()[word]
		return token, ok
	}
}
