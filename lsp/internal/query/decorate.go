package query

import (
	"slices"
	"sort"
	"strings"

	"lrls/grammar"
)

// WordKind decides a word's colour or icon.
type WordKind uint8

// The kinds of word.
const (
	Terminal WordKind = iota
	Nonterminal
	Value      // $2, $name, or a label
	Definition // of a lexer
	Condition  // a lexer's start condition
	Pattern    // a lexer's rule; for the outline alone
	Keyword    // a directive or one of its values; for completion alone
)

func kindOf(g *grammar.Grammar, symbol grammar.SymbolID) WordKind {
	if g.IsTerminal(symbol) {
		return Terminal
	}
	return Nonterminal
}

// Word is a piece of the text with its kind.
type Word struct {
	Span    grammar.Span
	Kind    WordKind
	Defines bool
	Unused  bool // no sentence needs the symbol
}

// Words returns the words that meet a span, in file order and without overlap.
// An undefined symbol has no kind, so that it stands out.
func Words(f *grammar.File, span grammar.Span) []Word {
	if f.Grammar == nil {
		return nil
	}
	unused := unusedSymbols(f)
	var words []Word
	first := sort.Search(len(f.Mentions), func(i int) bool { return f.Mentions[i].Span.End > span.Start })
	for _, m := range f.Mentions[first:] {
		if m.Span.Start >= span.End {
			break
		}
		if f.Grammar.Symbols[m.Symbol].Origin != grammar.Undefined {
			words = append(words, Word{m.Span, kindOf(f.Grammar, m.Symbol), defines(f, m), unused[m.Symbol]})
		}
	}
	for _, v := range valuesIn(f, span) {
		if v.symbol != grammar.NoSymbol {
			words = append(words, Word{Span: v.Span, Kind: Value}, Word{Span: v.target.Label, Kind: Value, Defines: true})
		}
	}
	return wordsWithin(span, words)
}

// wordsWithin sorts words, and drops those outside a span or inside another word.
func wordsWithin(span grammar.Span, words []Word) []Word {
	slices.SortStableFunc(words, func(a, b Word) int { return byStart(a.Span, b.Span) })
	end := 0
	return slices.DeleteFunc(words, func(w Word) bool {
		if w.Span.Empty() || w.Span.Start < end || w.Span.End <= span.Start || w.Span.Start >= span.End {
			return true
		}
		end = w.Span.End
		return false
	})
}

// unusedSymbols marks none while a rule is half typed, or whole parts of the
// file would fade and come back. A token that lends its precedence is in use.
func unusedSymbols(f *grammar.File) []bool {
	unused := make([]bool, len(f.Grammar.Symbols))
	if f.Broken() {
		return unused
	}
	for id, symbol := range f.Grammar.Symbols {
		unused[id] = symbol.Origin == grammar.Written && (symbol.Unreachable || symbol.Unproductive)
	}
	for _, m := range f.Mentions {
		if m.Role == grammar.RolePrec {
			unused[m.Symbol] = false
		}
	}
	return unused
}

// Hint is a name to show at an offset.
type Hint struct {
	Offset int
	Text   string
}

// Hints names the symbol behind each $n and @n within a span.
func Hints(f *grammar.File, span grammar.Span) []Hint {
	var hints []Hint
	for _, v := range valuesIn(f, span) {
		numbered := !v.Key.Empty() && strings.Trim(textOf(f, v.Key), "0123456789") == ""
		if numbered && v.symbol != grammar.NoSymbol && span.Touches(v.Span.End) {
			hints = append(hints, Hint{v.Span.End, shortName(f.Grammar, v.symbol)})
		}
	}
	return hints
}

// shortName does not show the made-up name of a mid-rule action.
func shortName(g *grammar.Grammar, symbol grammar.SymbolID) string {
	if g.Symbols[symbol].Origin == grammar.MidRule {
		return "{…}"
	}
	return g.Symbols[symbol].Name
}
