package refactor

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// letterName matches the nonterminals of a textbook: E, T1, E'.
var letterName = lazyRegexp(`^\p{Lu}\pN*['’′″´]*$`)

func isWordRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// indexOfWord finds a word that is no part of a longer one, or returns -1.
func indexOfWord(text, word string) int {
	for from := 0; ; from++ {
		i := strings.Index(text[from:], word)
		if i < 0 {
			return -1
		}
		from += i
		before, _ := utf8.DecodeLastRuneInString(text[:from])
		after, _ := utf8.DecodeRuneInString(text[from+len(word):])
		if !isWordRune(before) && !isWordRune(after) {
			return from
		}
	}
}

func singleSpaced(s string) string { return strings.Join(strings.Fields(s), " ") }
