package model

import (
	"fmt"
	"slices"
	"strings"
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

// Overlaps reports whether two sets share a character.
func (s CharacterSet) Overlaps(other CharacterSet) bool {
	for _, a := range s {
		for _, b := range other {
			if a.First <= b.Last && b.First <= a.Last {
				return true
			}
		}
	}
	return false
}

// SharePrefix reports whether some text starts with a match of both rows of sets.
func SharePrefix(v, w []CharacterSet) bool {
	for i := range min(len(v), len(w)) {
		if !v[i].Overlaps(w[i]) {
			return false
		}
	}
	return true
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

// Matches describes the characters of a terminal, as in "0-9 A U+007F", if it
// stands for one character. Otherwise it returns "".
func (g *Grammar) Matches(terminal SymbolID) string {
	sets := g.characters[g.Symbols[terminal].Name]
	if len(sets) != 1 {
		return ""
	}
	var ranges []string
	for _, r := range sets[0] {
		text := spellCharacter(r.First)
		if r.Last > r.First {
			text += "-" + spellCharacter(r.Last)
		}
		ranges = append(ranges, text)
	}
	return strings.Join(ranges, " ")
}

func spellCharacter(c rune) string {
	if ' ' < c && c <= '~' {
		return string(c)
	}
	return fmt.Sprintf("%U", c)
}

// NamesTerminalsLike reports whether the terminals of two grammars may be matched
// by name. They may not if both are of characters, and cut them differently.
func (g *Grammar) NamesTerminalsLike(h *Grammar) bool {
	for name, sets := range g.characters {
		for otherName, others := range h.characters {
			same := name == otherName && sameSets(sets, others)
			if !same && (name == otherName || SharePrefix(sets, others)) {
				return false
			}
		}
	}
	return true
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
