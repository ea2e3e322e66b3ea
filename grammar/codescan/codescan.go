// Package codescan tells code from its comments and literals, in the languages
// that actions are written in. It is the one scanner of such code: the readers
// find the end of an action with it, and the other packages its words.
package codescan

import (
	"iter"
	"strings"

	"lrls/grammar/internal/syntax"
)

// Language says how comments and literals are written.
type Language uint8

// The languages.
const (
	CFamily Language = iota // C, C++, Java or Go, not known which
	C                       // or C++
	Go
	D
	// PlainC is C as a tool sees it that only pairs quotes, across lines too.
	PlainC
	// Prose has neither comments nor literals.
	Prose
	// These are as their generators see them.
	Haskell
	LiterateHaskell // where a line without ">" is a comment
	OCaml
	Ruby
	JavaScript
)

// Kind classifies a token.
type Kind uint8

// The kinds of token.
const (
	Mark Kind = iota // one byte of anything else
	Word             // a name or a number
	Comment
	Literal
	StrayQuote // it opens a literal that cannot be read, such as one not closed on its line
)

// Token is the bytes [Start, End) of a text.
type Token struct {
	Start, End int
	Kind       Kind
}

// Tokens yields all of a piece of code but its white space.
func Tokens(text string, language Language) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		s := Scanner{Text: text, Language: language}
		for i := 0; i < len(text); {
			t := Token{i, WordEnd(text, i), Word}
			if t.End == i {
				t.Kind, t.End = s.Skip(i)
			}
			if (text[i] > ' ' || t.Kind == Comment) && !yield(t) {
				return
			}
			i = t.End
		}
	}
}

// WordEnd returns the end of the run of ASCII letters, digits and underscores at i.
func WordEnd(text string, i int) int {
	for i < len(text) && isWordByte(text[i]) {
		i++
	}
	return i
}

func isWordByte(c byte) bool { return c == '_' || isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'z' }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// Scanner reads the code in Text from Start on.
type Scanner struct {
	Text     string
	Start    int
	Language Language
	// Seen is the farthest offset that decided a result, give or take a few bytes.
	Seen int
}

// Skip returns the kind and the end of the comment or literal at i. Where none
// starts, that is a Mark of one byte.
func (s *Scanner) Skip(i int) (Kind, int) {
	switch s.Language {
	case Prose:
		return Mark, i + 1
	case Haskell, LiterateHaskell:
		return s.haskell(i)
	case OCaml:
		return s.ocaml(i)
	case Ruby:
		return s.ruby(i)
	case JavaScript:
		return s.javaScript(i)
	}
	switch s.Text[i] {
	case '/':
		return s.comment(i)
	case '"', '\'', '`':
		return s.literal(i)
	}
	return Mark, i + 1
}

func (s *Scanner) at(i int) byte {
	if uint(i) < uint(len(s.Text)) {
		return s.Text[i]
	}
	return 0
}

func (s *Scanner) has(i int, prefix string) bool {
	return i <= len(s.Text) && strings.HasPrefix(s.Text[i:], prefix)
}

// after returns the offset after the first closer from i on, or the end.
func (s *Scanner) after(closer string, i int) int {
	if n := strings.Index(s.Text[min(i, len(s.Text)):], closer); n >= 0 {
		return i + n + len(closer)
	}
	return len(s.Text)
}

// escapedEnd is like after, but a backslash hides the byte that follows it.
func (s *Scanner) escapedEnd(closer string, i int) int {
	for ; i < len(s.Text); i++ {
		if s.Text[i] == '\\' {
			i++
		} else if s.has(i, closer) {
			return i + len(closer)
		}
	}
	return len(s.Text)
}

// nestedEnd returns the end of the comment at i, which may hold others.
func (s *Scanner) nestedEnd(opener, closer string, i int) int {
	for depth := 0; i < len(s.Text); {
		switch {
		case s.has(i, opener):
			depth++
			i += len(opener)
		case s.has(i, closer) && depth == 1:
			return i + len(closer)
		case s.has(i, closer):
			depth--
			i += len(closer)
		default:
			i++
		}
	}
	return i
}

func (s *Scanner) skipBlanks(i int) int {
	for s.at(i) == ' ' || s.at(i) == '\t' {
		i++
	}
	s.Seen = max(s.Seen, i)
	return i
}

// wordBefore returns the letters and digits that end at i.
func (s *Scanner) wordBefore(i int) string {
	start := i
	for start > s.Start && isWordByte(s.Text[start-1]) {
		start--
	}
	return s.Text[start:i]
}

// QuoteEnd returns the end of the literal at i, or of its line if it is unclosed.
func (s *Scanner) QuoteEnd(i int) (end int, closed bool) {
	text, quote := s.Text, s.Text[i]
	for i++; i < len(text); i++ {
		switch c := text[i]; {
		case c == quote:
			return i + 1, true
		case syntax.IsLineBreak(c):
			return i, false
		case c == '\\':
			if next := s.skipSplices(i); next > i {
				i = next - 1
			} else {
				i = s.skipSplices(i + 1)
			}
		}
	}
	return len(text), false
}

// lineLiteral reads a literal that must end on its line.
func (s *Scanner) lineLiteral(i int) (Kind, int) {
	end, closed := s.QuoteEnd(i)
	if !closed {
		s.Seen = max(s.Seen, end)
		return StrayQuote, i + 1
	}
	return Literal, end
}
