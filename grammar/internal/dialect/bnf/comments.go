package bnf

import (
	"strings"
	"unicode/utf8"
)

// commentLen returns the length of the comment that starts rest, or 0.
func (l *lexer) commentLen(rest, near string) int {
	first := l.previous < 0
	switch {
	case strings.HasPrefix(rest, "/*"):
		return l.blockLen("*/")
	case strings.HasPrefix(rest, "(*") && (first || l.opensComment(near)):
		return l.nestedLen(l.blockLen("*)"))
	case first && strings.HasPrefix(rest, "%{"):
		return l.blockLen("%}")
	case rest[0] == '[':
		return len(constraint().FindString(near))
	case rest[0] == '#' && (first || l.startsRemark(near[1:])),
		strings.HasPrefix(rest, "//") && (first || l.startsRemark(near[2:])),
		first && strings.HasPrefix(rest, "--") && !strings.HasPrefix(rest, "-->"),
		first && rest[0] == '%',
		first && (strings.HasPrefix(rest, ";;") || strings.HasPrefix(rest, "; ") && isWordRune(firstRune(rest[2:]))):
		return len(strings.TrimRightFunc(rest, isSpace))
	}
	return 0
}

// startsRemark tells a comment after a rule from the terminal in "S -> # E #"
// and "E -> E // T", by the space before the mark and the text after it.
func (l *lexer) startsRemark(after string) bool {
	gap := l.Text[l.previous:l.Pos]
	words := strings.FieldsFunc(after, func(r rune) bool { return !isWordRune(r) })
	switch {
	case strings.HasPrefix(strings.TrimLeft(after, " \t"), "|"):
		return false
	case strings.HasSuffix(l.Text[:l.previous], " ?") && strings.Contains(after, " ?"):
		return false // in a special sequence
	case l.Text[l.previous-1] == ';':
		return true
	case gap == "":
		return len(words) > 0 && strings.HasPrefix(after, " ") && len(words[0]) > 2
	case gap != " " && len(words) > 0:
		return true
	}
	for _, w := range words {
		if utf8.RuneCountInString(w) > 1 || isNumber(w) {
			return true
		}
	}
	return false
}

// opensComment tells a comment from the terminals in "(* E E)" and "(* | /)".
func (l *lexer) opensComment(near string) bool {
	inside := near[len("(*"):]
	if next := strings.TrimLeft(inside, " "); strings.HasPrefix(next, ")") || strings.HasPrefix(next, "|") {
		return false
	}
	if strings.Contains(inside, "*)") {
		return true
	}
	if inside != "" && inside[0] != ' ' && inside[0] != '*' {
		return false
	}
	end := min(l.Pos+8*lookahead, len(l.Text))
	l.Saw(end)
	body, _, closed := strings.Cut(l.Text[l.Pos+len("(*"):end], "*)")
	return closed && !strings.Contains(body, "(*")
}

// nestedLen returns the length of a comment "(* … *)" with those inside it, as
// ISO 14977 has them. If they never balance, it ends at its first "*)", at n.
func (l *lexer) nestedLen(n int) int {
	text := l.Text[l.Pos:min(l.Pos+n+8*lookahead, len(l.Text))]
	if !strings.Contains(text[len("(*"):n], "(*") {
		return n
	}
	l.Saw(l.Pos + len(text))
	depth := 0
	for i := 0; i+1 < len(text); i++ {
		switch text[i : i+2] {
		case "(*":
			depth++
		case "*)":
			depth--
		default:
			continue
		}
		i++
		if depth == 0 {
			return i + 1
		}
	}
	return n
}

// blockLen returns the length of a comment that may run over several lines.
func (l *lexer) blockLen(closer string) int {
	if i := strings.Index(l.Text[l.Pos+2:], closer); i >= 0 {
		return i + 4
	}
	l.Error(l.Pos, l.Pos+2, "this comment is never closed by "+closer)
	return len(l.Text) - l.Pos
}
