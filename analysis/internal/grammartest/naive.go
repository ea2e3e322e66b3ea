package grammartest

import (
	"maps"
	"slices"
	"strings"

	"lrls/grammar"
)

// Words is a set of strings of tokens, one byte a token.
type Words map[string]bool

// Word returns tokens as a member of Words.
func Word(tokens []grammar.SymbolID) string {
	word := make([]byte, len(tokens))
	for i, token := range tokens {
		word[i] = byte(token)
	}
	return string(word)
}

// Sorted returns the words in dictionary order.
func (w Words) Sorted() []string { return slices.Sorted(maps.Keys(w)) }

// Add adds more, and reports whether any was new.
func (w Words) Add(more Words) bool {
	before := len(w)
	maps.Copy(w, more)
	return len(w) > before
}

// Naive holds FIRST_k and FOLLOW_k of the useful rules, by symbol.
type Naive struct {
	K             int
	First, Follow []Words
}

// End is the word of $end alone.
const End = "\x00"

// NewNaive applies the definitions until no set grows.
func NewNaive(g *grammar.Grammar, k int) *Naive {
	n := &Naive{K: k}
	for symbol := range grammar.SymbolID(len(g.Symbols)) {
		n.First, n.Follow = append(n.First, Words{}), append(n.Follow, Words{})
		if g.IsTerminal(symbol) {
			n.First[symbol][Word([]grammar.SymbolID{symbol})] = true
		}
	}
	n.Follow[g.Accept()][End] = true
	for grew := true; grew; {
		grew = false
		for _, rule := range g.Rules {
			if rule.Useless {
				continue
			}
			grew = n.First[rule.LHS].Add(n.FirstOf(rule.RHS, Words{"": true})) || grew
			for i, symbol := range rule.RHS {
				grew = n.Follow[symbol].Add(n.FirstOf(rule.RHS[i+1:], n.Follow[rule.LHS])) || grew
			}
		}
	}
	return n
}

// FirstOf returns FIRST_k of symbols followed by a word of then.
func (n *Naive) FirstOf(symbols []grammar.SymbolID, then Words) Words {
	for _, symbol := range slices.Backward(symbols) {
		longer := Words{}
		for head := range n.First[symbol] {
			for tail := range then {
				word := head + tail
				if end := strings.Index(word, End); end >= 0 {
					word = word[:end+1]
				}
				longer[word[:min(len(word), n.K)]] = true
				if len(head) == n.K {
					break
				}
			}
		}
		then = longer
	}
	return then
}
