package model

import (
	"slices"
	"unicode/utf8"
)

// CharacterRange is the characters from First to Last.
type CharacterRange struct{ First, Last rune }

// CharacterSet is some ranges, in order.
type CharacterSet []CharacterRange

// Has reports whether a character is in the set.
func (s CharacterSet) Has(c rune) bool {
	for _, r := range s {
		if r.First <= c && c <= r.Last {
			return true
		}
	}
	return false
}

// Characters is what each terminal matches, by its name: one of each set, in a
// row. No text starts with two terminals.
type Characters map[string][]CharacterSet

// SetCharacters tells a grammar that is being built what its terminals match.
func SetCharacters(g *Grammar, c Characters) { g.characters = c }

// TerminalAt returns the terminal that starts a text and its length, in a
// grammar whose terminals are characters, as in ABNF. The length is 0 if there
// is none.
func (g *Grammar) TerminalAt(text string) (terminal SymbolID, length int) {
	if g.characters == nil {
		return NoSymbol, 0
	}
	for id, s := range g.Symbols[:g.Terminals] {
		if n := matchLen(g.characters[s.Name], text); n > 0 {
			return SymbolID(id), n
		}
	}
	return NoSymbol, 0
}

func matchLen(sets []CharacterSet, text string) int {
	length := 0
	for _, set := range sets {
		r, n := utf8.DecodeRuneInString(text[length:])
		if n == 0 || !set.Has(r) {
			return 0
		}
		length += n
	}
	return length
}

func sameSets(a, b []CharacterSet) bool { return slices.EqualFunc(a, b, slices.Equal) }
