package edit

import (
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// letterName matches the nonterminals of a textbook: E, T1, E'.
var letterName = LazyRegexp(`^\p{Lu}\pN*['’′″´]*$`)

// IsWordRune reports whether a character may stand in a name in any notation.
func IsWordRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// IndexOfWord finds a word that is no part of a longer one, or returns -1.
func IndexOfWord(text, word string) int {
	for from := 0; ; from++ {
		i := strings.Index(text[from:], word)
		if i < 0 {
			return -1
		}
		from += i
		before, _ := utf8.DecodeLastRuneInString(text[:from])
		after, _ := utf8.DecodeRuneInString(text[from+len(word):])
		if !IsWordRune(before) && !IsWordRune(after) {
			return from
		}
	}
}

// SingleSpaced makes each run of white space one space.
func SingleSpaced(s string) string { return strings.Join(strings.Fields(s), " ") }

// LazyRegexp puts off compiling, which would slow the start of every command.
func LazyRegexp(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}
