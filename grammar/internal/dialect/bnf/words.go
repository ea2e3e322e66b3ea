package bnf

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lrls/grammar/lazy"
)

// RunTogether is a word such as "aBb" that was read as several symbols.
type RunTogether struct {
	Span  Span
	Parts []string
	// Nonterminal is the first one among the parts, or "" in a word such as "ab".
	Nonterminal string
}

// splitWords replaces each word that is no nonterminal by the parts that split
// returns for it, if there are any.
func (r *reader) splitWords(split func(Token) []string) {
	for i := range r.Rules {
		body := make([]Token, 0, len(r.Rules[i].Body))
		for _, t := range r.Rules[i].Body {
			var parts []string
			if t.Kind == word && !r.defined[t.Text] {
				parts = split(t)
			}
			if parts == nil {
				body = append(body, t)
			}
			for _, part := range parts {
				t.End, t.Text, t.Kind = t.Start+len(part), part, word
				if IsMark(part) {
					t.Kind = mark
				}
				body = append(body, t)
				t.Start, t.First, t.Spaced = t.End, false, false
			}
		}
		r.Rules[i].Body = body
	}
}

// wordsInUse returns the words of the right sides.
func (r *reader) wordsInUse() map[string]bool {
	words := map[string]bool{}
	for _, rule := range r.Rules {
		for _, t := range rule.Body {
			if t.Kind == word {
				words[t.Text] = true
			}
		}
	}
	return words
}

// declared returns the names that directives mention.
func (r *reader) declared() map[string]bool {
	names := map[string]bool{}
	for _, d := range r.Directives {
		for _, arg := range d.Args {
			names[arg.Text] = true
		}
	}
	return names
}

// splitSubtractions reads "E-T" as three symbols. In a file that names its
// nonterminals with hyphens, a word stays whole.
func (r *reader) splitSubtractions() {
	for name := range r.defined {
		if strings.Contains(name, "-") && isWordRune(firstRune(name)) {
			return
		}
	}
	if !slices.ContainsFunc(r.tokens, func(t Token) bool { return t.Kind == word && strings.Contains(t.Text, "-") }) {
		return
	}
	used, declared := r.wordsInUse(), r.declared()
	r.splitWords(func(t Token) []string {
		if !strings.Contains(t.Text, "-") || declared[t.Text] {
			return nil
		}
		operands := strings.Split(t.Text, "-")
		same := !slices.ContainsFunc(operands, func(s string) bool { return s != operands[0] || !used[s] })
		if !same && !slices.ContainsFunc(operands, func(s string) bool { return r.defined[s] }) {
			return nil
		}
		var parts []string
		for _, operand := range operands {
			parts = append(parts, operand, "-")
		}
		return parts[:len(parts)-1]
	})
}

// ordinaryWords are the short names of tokens that capital letters may happen
// to spell, or whose letters may happen to be terminals.
var ordinaryWords = strings.Fields(`add and as at by case cat dec def div do dot else end eof eol eq fi fn for ge gt
	id if in int is le let lf lp lt mod mul ne neg nil nl not num od of on op or ref rp set str sub to val var`)

var letterName = lazy.Regexp(`^\p{Lu}(_?\pN+)?['’′″´]*$`)

// wordSplitter decides which words are symbols run together.
type wordSplitter struct {
	*reader
	used    map[string]bool // the words of the right sides
	letters bool            // every nonterminal is a capital letter
	compact bool            // no alternative has a space between two words
}

// splitRunTogether reads "aBb" as a B b, and leaves "else" and "IDENT" whole.
func (r *reader) splitRunTogether() {
	s := wordSplitter{reader: r, used: r.wordsInUse(), letters: true, compact: true}
	some := false
	for _, rule := range r.Rules {
		isLetter := letterName().MatchString(rule.Name.Text)
		s.letters, some = s.letters && isLetter, some || isLetter
		for i, t := range rule.Body {
			s.compact = s.compact && (t.Kind != word || at(rule.Body, i-1).Kind != word)
		}
	}
	if !some {
		return
	}
	declared, found := r.declared(), false
	for w := range s.used {
		found = found || !r.defined[w] && !declared[w] && s.isRunTogether(w)
	}
	if !found {
		return
	}
	terminals := s.singleTerminals()
	r.splitWords(func(t Token) []string {
		if declared[t.Text] || r.meansEmpty(t, true) {
			return nil
		}
		parts := s.parts(t.Text, terminals)
		if parts != nil {
			nonterminal := slices.IndexFunc(parts, letterName().MatchString)
			r.RunTogether = append(r.RunTogether, RunTogether{Span: t.Span, Parts: parts})
			if nonterminal >= 0 {
				r.RunTogether[len(r.RunTogether)-1].Nonterminal = parts[nonterminal]
			}
		}
		return parts
	})
}

// segments cuts a word at its nonterminals. It returns nil for a word with a
// capital that is none, unless it looks like one whose rules are yet to come.
func (s *wordSplitter) segments(w string) []string {
	if len(w) > lookahead || strings.Contains(w, "-") {
		return nil
	}
	var segments []string
	for rest := w; rest != ""; {
		n := prefixLen(rest, func(r rune) bool { return !unicode.IsUpper(r) })
		if strings.Contains(rest[:n], "_") {
			return nil
		}
		if n == 0 {
			n = s.nonterminalLen(rest)
		}
		if n == 0 {
			_, n = utf8.DecodeRuneInString(rest)
			alone := unicode.IsLower(lastRune(w[:len(w)-len(rest)])) && !unicode.IsUpper(firstRune(rest[n:]))
			if !s.letters || (!alone || !isFormal(segments[len(segments)-1])) && !s.isHalfDefined(w) {
				return nil
			}
			n += prefixLen(rest[n:], isPrime)
		}
		segments, rest = append(segments, rest[:n]), rest[n:]
	}
	return segments
}

// isHalfDefined reports whether a word is like the AB of "S -> AB" while only A
// has rules.
func (s *wordSplitter) isHalfDefined(w string) bool {
	const longest = 6
	return s.compact && len(w) <= longest && !isOrdinary(w) && (isFormal(w) || isFormal("a"+w[:1]) && unicode.IsLower(firstRune(w))) &&
		strings.ContainsFunc(w, func(r rune) bool { return s.defined[string(r)] })
}

// nonterminalLen returns the length of the longest name like E or T1' that starts s.
func (s *wordSplitter) nonterminalLen(text string) int {
	_, letter := utf8.DecodeRuneInString(text)
	n := letter + prefixLen(text[letter:], func(r rune) bool { return r == '_' || unicode.IsNumber(r) })
	if primes := prefixLen(text[n:], isPrime); primes > 0 {
		if s.defined[text[:n+primes]] {
			return n + primes
		}
		return 0
	}
	for ; n >= letter; n-- {
		if s.defined[text[:n]] {
			return n
		}
	}
	return 0
}

// isFormal reports whether letters look like a string of formal-language theory,
// such as "abba", "xy" or "01", and not like a word.
func isFormal(s string) bool {
	runes := []rune(strings.ToLower(s))
	return len(runes) == 1 || slices.Max(runes)-slices.Min(runes) <= 3
}

func isOrdinary(w string) bool { return slices.Contains(ordinaryWords, strings.ToLower(w)) }

// isRunTogether reports whether a word leaves little doubt.
func (s *wordSplitter) isRunTogether(w string) bool {
	segments := s.segments(w)
	if len(segments) < 2 {
		return false
	}
	needed, wordy, capitals := false, false, 0
	for i, segment := range segments {
		if letterName().MatchString(segment) {
			capitals++
			needed = needed || s.defined[segment] && !s.used[segment] && segment != s.Rules[0].Name.Text
		} else if i > 0 && !isFormal(segment) && !s.used[segment] && !isOrdinary(segment) {
			wordy = true
		}
	}
	switch {
	case wordy:
		return capitals > 2 && s.compact && !unicode.IsUpper(firstRune(w))
	case isOrdinary(w):
		return needed && len(w) == 2 && s.compact
	case capitals == len(segments) && capitals > 3:
		return needed || s.compact || isFormal(w) || !strings.ContainsAny(w, "AEIOU")
	}
	return true
}

// singleTerminals returns the characters that are known to be terminals.
func (s *wordSplitter) singleTerminals() map[rune]bool {
	terminals := map[rune]bool{}
	for w := range s.used {
		segments := []string{w}
		if !s.defined[w] && s.isRunTogether(w) {
			segments = s.segments(w)
		}
		for _, segment := range segments {
			if utf8.RuneCountInString(segment) == 1 {
				terminals[firstRune(segment)] = true
			}
		}
	}
	return terminals
}

// parts returns the symbols of a word in a file that runs some together, or nil.
func (s *wordSplitter) parts(w string, terminals map[rune]bool) []string {
	segments := s.segments(w)
	if len(segments) > 1 && !s.isRunTogether(w) && (!s.compact || len(w) > 2) || len(segments) == 1 && !s.compact {
		return nil
	}
	var parts []string
	for _, segment := range segments {
		known := !strings.ContainsFunc(segment, func(r rune) bool { return !terminals[r] })
		if letterName().MatchString(segment) || isOrdinary(segment) || !known && !isFormal(segment) {
			parts = append(parts, segment)
		} else {
			parts = append(parts, strings.Split(segment, "")...)
		}
	}
	if len(parts) < 2 {
		return nil
	}
	return parts
}
