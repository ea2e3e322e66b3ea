package edit

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"lrls/grammar"
)

// The roles of a new nonterminal, which end its name.
const (
	RoleTail  = "tail"
	RolePart  = "part"
	RoleStart = "start"
)

// freshName follows the textbooks, E', where the file does.
func (p *Plan) freshName(base, role string) string {
	free := func(name string) bool {
		return !p.names[name] && !slices.ContainsFunc(p.Grammar.Symbols, func(s grammar.Symbol) bool { return s.Name == name && s.Origin != grammar.Builtin })
	}
	if role == "" && free(base) {
		return base
	}
	if p.Traits.IsTextbook() && letterName().MatchString(base) {
		for _, letter := range "XYZWVUQPNMKJHGDCBA" {
			if role == RolePart && free(string(letter)) {
				return string(letter)
			}
		}
		prime := "'"
		if strings.Contains(p.File.Text, "′") {
			prime = "′"
		}
		const mostPrimes = 3
		for n := 1; n <= mostPrimes-strings.Count(base, prime); n++ {
			if name := base + strings.Repeat(prime, n); free(name) {
				return name
			}
		}
		for n := max(len(p.Added)-mostPrimes, 1); ; n++ {
			if name := string([]rune(base)[0]) + strconv.Itoa(n); free(name) {
				return name
			}
		}
	}
	stem, closer := strings.TrimRight(base, "'’′″´"), ""
	if last, size := utf8.DecodeLastRuneInString(stem); !IsWordRune(last) && p.Traits.IsTextbook() {
		stem, closer = stem[:len(stem)-size], stem[len(stem)-size:]
	}
	stem = compound(stem, role, closer)
	name := stem + closer
	for n := 2; !free(name); n++ {
		name = stem + strconv.Itoa(n) + closer
	}
	return name
}

// compound adds a word to a name in the way that the file joins words.
func compound(stem, word, closer string) string {
	if before, _, found := strings.Cut(strings.ToLower(stem), word); found && strings.Trim(stem[len(before)+len(word):], "0123456789") == "" {
		return stem[:len(before)+len(word)]
	}
	for _, joint := range []string{"_", "-", " "} {
		if strings.Contains(stem, joint) {
			return stem + joint + word
		}
	}
	switch {
	case stem == strings.ToUpper(stem):
		return stem + "_" + strings.ToUpper(word)
	case stem != strings.ToLower(stem):
		return stem + strings.ToUpper(word[:1]) + word[1:]
	case closer != "":
		return stem + "-" + word
	}
	return stem + "_" + word
}
