package codescan

import (
	"strings"

	"lrls/grammar/internal/syntax"
)

// A generator finds the end of an action without parsing its language. Where it
// cuts corners so does this file, since both must find the same end.

// haskell knows no comments, as Happy does not.
func (s *Scanner) haskell(i int) (Kind, int) {
	switch c := s.Text[i]; {
	case c == '"':
		return Literal, s.escapedEnd(`"`, i+1)
	case c == '\'' && s.wordBefore(i) == "":
		return s.character(i)
	case s.Language == LiterateHaskell && syntax.IsLineBreak(c) && s.at(i+1) != '>' && !syntax.IsLineBreak(s.at(i+1)):
		return Comment, syntax.LineEnd(s.Text, i+1)
	}
	return Mark, i + 1
}

// character tells 'c' and '\n' from a prime or a type variable.
func (s *Scanner) character(i int) (Kind, int) {
	const longestEscape = 8
	if s.at(i+1) != '\\' {
		if s.at(i+2) == '\'' {
			return Literal, i + len("'c'")
		}
		return Mark, i + 1
	}
	for end := i + len(`'\n`); end < i+longestEscape; end++ {
		if s.at(end) == '\'' {
			return Literal, end + 1
		}
	}
	return Mark, i + 1
}

func (s *Scanner) ocaml(i int) (Kind, int) {
	if !s.has(i, "(*") {
		return s.ocamlLiteral(i)
	}
	// A comment nests, and a literal in it hides a closer.
	for depth := 0; i < len(s.Text); {
		switch {
		case s.has(i, "(*"):
			depth++
			i += len("(*")
		case s.has(i, "*)") && depth == 1:
			return Comment, i + len("*)")
		case s.has(i, "*)"):
			depth--
			i += len("*)")
		default:
			_, i = s.ocamlLiteral(i)
		}
	}
	return Comment, i
}

func (s *Scanner) ocamlLiteral(i int) (Kind, int) {
	switch s.Text[i] {
	case '"':
		return Literal, s.escapedEnd(`"`, i+1)
	case '\'':
		return s.character(i)
	case '{': // {id|text|id}
		if bar := WordEnd(s.Text, i+1); s.at(bar) == '|' {
			return Literal, s.after("|"+s.Text[i+1:bar]+"}", bar+1)
		}
	}
	return Mark, i + 1
}

// ruby knows neither here documents nor nested interpolation, as Racc does not.
func (s *Scanner) ruby(i int) (Kind, int) {
	switch c := s.Text[i]; {
	case c == '#':
		return Comment, syntax.LineEnd(s.Text, i)
	case c == '"' || c == '\'' || c == '`':
		return Literal, s.escapedEnd(s.Text[i:i+1], i+1)
	case c == '$' && s.at(i+1) > ' ': // $' is a variable
		return Word, i + 2
	case c != '/' && c != '%' || !s.startsOperand(i):
		return Mark, i + 1
	case c == '/':
		return Literal, s.escapedEnd("/", i+1)
	}
	open := i + 1
	if strings.IndexByte("qQxrs", s.at(open)) >= 0 && open+1 < len(s.Text) {
		open++
	} else if isWordByte(s.at(open)) {
		return StrayQuote, i + 1
	}
	closer := s.Text[open : open+1]
	if n := strings.Index("([{<", closer); n >= 0 {
		closer = ")]}>"[n : n+1]
	}
	return Literal, s.escapedEnd(closer, open+1)
}

// startsOperand tells the / or % that opens a literal from the operator.
func (s *Scanner) startsOperand(i int) bool {
	before, after := s.at(i-1), s.at(i+1)
	return i > s.Start && !isWordByte(before) && strings.IndexByte("'\"`{}%/\r\n", before) < 0 && after > ' ' && after != '='
}

// javaScript takes for a regular expression, as Jison does, only what has no
// space and would otherwise open a string or a block.
func (s *Scanner) javaScript(i int) (Kind, int) {
	switch c := s.Text[i]; {
	case s.has(i, "//"):
		return Comment, syntax.LineEnd(s.Text, i)
	case s.has(i, "/*"):
		return Comment, s.after("*/", i+len("/*"))
	case c == '/':
		return s.regularExpression(i)
	case c == '"' || c == '\'':
		end := s.escapedEnd(s.Text[i:i+1], i+1)
		s.Seen = max(s.Seen, end)
		if end < len(s.Text) {
			return Literal, end
		}
	}
	return Mark, i + 1
}

func (s *Scanner) regularExpression(i int) (Kind, int) {
	const longest = 400
	word, _, _ := strings.Cut(s.Text[i+1:min(i+longest, len(s.Text))], " ")
	s.Seen = max(s.Seen, i+len(word))
	if first := strings.IndexAny(word, `/'"{}`); first >= 0 && word[first] != '/' {
		if n := strings.IndexByte(word[first:], '/'); n >= 0 {
			return Literal, i + first + n + len("//")
		}
	}
	return Mark, i + 1
}
