package codescan

import (
	"strings"

	"lrls/grammar/internal/syntax"
)

// comment reads what starts with a slash in C and its kin.
func (s *Scanner) comment(i int) (Kind, int) {
	second := s.skipSplices(i + 1)
	switch c := s.at(second); {
	case c == '*':
		for i = second + 1; i < len(s.Text); {
			i = s.skipSplices(s.after("*", i))
			if s.at(i) == '/' {
				return Comment, i + 1
			}
		}
		return Comment, len(s.Text)
	case c == '/':
		i = syntax.LineEnd(s.Text, second)
		for s.Language != Go && s.Language != PlainC && i < len(s.Text) && s.Text[i-1] == '\\' {
			if s.has(i, "\r\n") {
				i++
			}
			i = syntax.LineEnd(s.Text, i+1)
		}
		return Comment, i
	case c == '+' && s.Language == D:
		return Comment, s.nestedEnd("/+", "+/", i)
	}
	return Mark, i + 1
}

// literal reads what starts with a quote in C and its kin.
func (s *Scanner) literal(i int) (Kind, int) {
	switch quote, word := s.Text[i], s.wordBefore(i); {
	case quote == '`' && (s.Language == C || s.Language == PlainC):
		return Mark, i + 1
	case quote == '`':
		return Literal, s.after("`", i+1)
	case s.Language == PlainC:
		return Literal, s.escapedEnd(s.Text[i:i+1], i+1)
	case quote == '\'':
		if word != "" && isDigit(word[0]) && isWordByte(s.at(i+1)) { // 1'000'000, 0xFF'FF
			for s.at(i) == '\'' && isWordByte(s.at(i+1)) {
				i = WordEnd(s.Text, i+1)
			}
			return Word, i
		}
	case word == "r" && s.Language == D:
		return Literal, s.after(`"`, i+1)
	case word == "R" || word == "LR" || word == "uR" || word == "UR" || word == "u8R":
		const longestDelimiter = 16
		rest := s.Text[i+1 : min(i+2+longestDelimiter, len(s.Text))]
		if n := strings.IndexAny(rest, "( )\\\r\n"); n >= 0 && rest[n] == '(' {
			return Literal, s.after(")"+rest[:n]+`"`, i+n+2)
		}
	case s.has(i, `"""`) && syntax.IsLineBreak(s.at(s.skipBlanks(i+3))): // Java's text block
		return Literal, s.escapedEnd(`"""`, i+3)
	}
	return s.lineLiteral(i)
}

// skipSplices passes each backslash that ends a line, as C does before all else.
func (s *Scanner) skipSplices(i int) int {
	for s.at(i) == '\\' && s.Language != PlainC {
		next := s.skipBlanks(i + 1)
		if s.has(next, "\r\n") {
			next++
		} else if !syntax.IsLineBreak(s.at(next)) {
			break
		}
		i = next + 1
	}
	return i
}
