package lemon

import (
	"strings"
	"unicode/utf8"

	"lrls/grammar/codescan"
	"lrls/grammar/internal/syntax"
)

// lexeme is a token that has not been given its role yet.
type lexeme struct {
	text       string // empty at the end of the file
	start, end int
	unclosed   bool // a code block or a string
}

func isAlnum(c byte) bool { return isUpper(c) || isLower(c) || '0' <= c && c <= '9' }

func isUpper(c byte) bool { return 'A' <= c && c <= 'Z' }

func isLower(c byte) bool { return 'a' <= c && c <= 'z' }

func isSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }

// isToken reports whether a name is a terminal's, which its first letter tells.
func isToken(name string) bool { return isUpper(name[0]) }

func (x lexeme) isName() bool { return x.text != "" && (isUpper(x.text[0]) || isLower(x.text[0])) }

func (x lexeme) isCode() bool { return strings.HasPrefix(x.text, "{") }

// commentEnd returns the end of the comment at i, or i if none starts there.
func commentEnd(text string, i int) (end int, closed bool) {
	switch {
	case strings.HasPrefix(text[i:], "//"):
		return syntax.LineEnd(text, i), true
	case strings.HasPrefix(text[i:], "/*"):
		if n := strings.Index(text[i+2:], "*/"); n >= 0 {
			return i + n + 4, true
		}
		return len(text), false
	}
	return i, true
}

// skipTrivia passes white space, comments and conditionals.
func skipTrivia(c *syntax.Cursor) {
	for c.Pos < len(c.Text) {
		start := c.Pos
		if isSpace(c.Text[start]) {
			c.Pos++
		} else if start == 0 && strings.HasPrefix(c.Text, "\uFEFF") {
			c.Pos += len("\uFEFF")
		} else if end, closed := commentEnd(c.Text, start); end > start {
			c.Emit(Comment, start, end)
			c.Pos = end
			if !closed {
				c.Error(start, start+2, "this comment is never closed by */")
			}
		} else if !skipConditional(c) {
			return
		}
	}
}

// lexemeAt returns the token at an offset where there is no trivia.
func lexemeAt(c *syntax.Cursor, text string, start int) lexeme {
	x := lexeme{start: start, end: start}
	switch rest := text[start:]; {
	case rest == "":
	case isAlnum(rest[0]):
		x.end = codescan.WordEnd(text, start)
	case rest[0] == '{':
		x.end, x.unclosed = codeEnd(c, text, start)
	case rest[0] == '"':
		n := strings.IndexAny(rest[1:], "\"\r\n")
		x.unclosed = n < 0 || rest[1+n] != '"'
		if x.unclosed {
			x.end = syntax.LineEnd(text, start)
		} else {
			x.end = start + n + 2
		}
	case strings.HasPrefix(rest, "::="):
		x.end += len("::=")
	default:
		_, n := utf8.DecodeRuneInString(rest)
		x.end += n
	}
	c.Saw(x.end)
	x.text = text[start:x.end]
	return x
}

// codeEnd returns the end of the block of C at start. No C holds "::=", so a
// block that is not closed ends before the line of the next rule.
func codeEnd(c *syntax.Cursor, text string, start int) (end int, unclosed bool) {
	code := codescan.Scanner{Text: text, Start: start, Language: codescan.PlainC}
	depth := 0
	for i := start; i < len(text); i++ {
		switch text[i] {
		case '{':
			depth++
		case '}':
			depth--
			if depth == 0 {
				return i + 1, false
			}
		case '/', '"', '\'':
			_, end := code.Skip(i)
			i = end - 1
		case '%':
			if line, found := conditionalAt(text, i); found && line.excludes {
				i = excludedEnd(text, line.end) - 1
			}
		case ':':
			if strings.HasPrefix(text[i:], "::=") {
				c.Saw(i)
				return start + max(strings.LastIndexAny(text[start:i], "\r\n"), 1), true
			}
		}
	}
	return len(text), true
}
