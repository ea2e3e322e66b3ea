package edit

import (
	"slices"
	"strings"
	"unicode"

	"lrls/grammar/lazy"
)

// letterName matches the nonterminals of a textbook: E, T1, E'.
var letterName = lazy.Regexp(`^\p{Lu}\pN*['’′″´]*$`)

// IsWordRune reports whether a character may stand in a name in any notation.
func IsWordRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// hasWord reports whether a word stands anywhere in a text, its comments too.
func hasWord(text, word string) bool {
	return slices.Contains(strings.FieldsFunc(text, func(r rune) bool { return !IsWordRune(r) }), word)
}

// SingleSpaced makes each run of white space one space.
func SingleSpaced(s string) string { return strings.Join(strings.Fields(s), " ") }
