package abnf

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"lrls/grammar/internal/syntax"
)

// The kinds of token.
const (
	word    syntax.Kind = iota + 1
	quoted              // "a", %s"a", %i"a" or 'a'
	numeric             // %x41, %x41-5A or %x0D.0A
	prose               // <any text>
	repeat              // 2, *, 1*3 or 1#
	mark
	comment
)

// parseLine is the [syntax.Parser] of ABNF. A node is one line.
func parseLine(c *syntax.Cursor) syntax.Kind {
	end := syntax.LineEnd(c.Text, c.Pos)
	for {
		rest := strings.TrimLeftFunc(c.Text[c.Pos:end], isSpace)
		c.Pos = end - len(rest)
		if rest == "" {
			break
		}
		kind, n := nextToken(rest)
		c.Emit(kind, c.Pos, c.Pos+n)
		c.Pos += n
	}
	if strings.HasPrefix(c.Text[c.Pos:], "\r\n") {
		c.Pos++
	}
	c.Pos = min(c.Pos+1, len(c.Text))
	return 0
}

// nextToken returns the kind and the length of the token that starts the rest
// of a line. A string or prose that is not closed takes the whole rest.
func nextToken(rest string) (syntax.Kind, int) {
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case r == ';':
		return comment, len(strings.TrimRightFunc(rest, isSpace))
	case unicode.IsLetter(r) || r == '_':
		return word, prefixLen(rest, isNameRune)
	case isDigit(r) || r == '*' || r == '#':
		return repeat, repeatLen(rest)
	case closingQuote(r) != "":
		return quoted, lenThrough(rest, size, closingQuote(r))
	case r == '<':
		return prose, lenThrough(rest, size, ">")
	case hasCasePrefix(rest):
		return quoted, lenThrough(rest, len(`%s"`), `"`)
	case r == '%':
		return numeric, 1 + prefixLen(rest[1:], func(r rune) bool { return isNameRune(r) || r == '.' })
	}
	for _, long := range []string{"=/", "::=", ":="} {
		if strings.HasPrefix(rest, long) {
			return mark, len(long)
		}
	}
	return mark, size
}

func repeatLen(s string) int {
	n := prefixLen(s, isDigit)
	if n < len(s) && (s[n] == '*' || s[n] == '#') {
		n += 1 + prefixLen(s[n+1:], isDigit)
	}
	return n
}

func lenThrough(s string, from int, closer string) int {
	if i := strings.Index(s[from:], closer); i >= 0 {
		return from + i + len(closer)
	}
	return len(strings.TrimRightFunc(s, isSpace))
}

// hasCasePrefix reports whether a string of RFC 7405 starts s.
func hasCasePrefix(s string) bool {
	return len(s) > 2 && s[0] == '%' && s[2] == '"' && strings.IndexByte("sSiI", s[1]) >= 0
}

// closingQuote returns what ends a string that starts with r, or "".
func closingQuote(r rune) string {
	switch r {
	case '"', '\'':
		return string(r)
	case '“':
		return "”"
	}
	return ""
}

// isSpace includes the invisible characters that come along with pasted text.
func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' }

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isNameRune(r rune) bool { return unicode.IsLetter(r) || isDigit(r) || r == '-' || r == '_' }

func prefixLen(s string, ok func(rune) bool) int { return len(s) - len(strings.TrimLeftFunc(s, ok)) }
