// Package stream is for the notations whose rules look like yacc's but whose
// words and code do not. Each cuts its text into tokens with a [Lexer], a line
// at a time, which is the incremental part. It then reads the tokens of the
// whole file with a [Reader], which hands the rules to package expand.
package stream

import (
	"strings"
	"unicode/utf8"

	"lrls/grammar/codescan"
	"lrls/grammar/internal/syntax"
	"lrls/grammar/lazy"
)

// The kinds of token. A Reader sees those from Name on.
const (
	Skipped syntax.Kind = iota // a margin, or what an error of the lexer covers
	Comment
	Aside // code that is no part of a rule or a declaration
	Name
	Quoted
	Number
	Directive // with its %
	Mark      // any other character, or a few that belong together
	Code      // with its brackets
	Tag       // <type>
	End       // of the text
)

// The low bits of the state count the marks "%%", and the others what was left unclosed.
const (
	sectionMask syntax.State = 3
	oneUnclosed syntax.State = 4
)

// Finding that something is never closed costs a search to the end of the text.
// After maxUnclosed of them, searches go shortSearch bytes only, which keeps
// reading linear.
const (
	maxUnclosed = 16
	shortSearch = 256
)

// Lexer finds the end of a token. Each method takes the offset of its start.
type Lexer struct {
	*syntax.Cursor
	isFirst bool
}

// IsFirst reports whether the token is the first of its line.
func (l Lexer) IsFirst() bool { return l.isFirst }

// Parser returns the parser of a notation, given the kind and the end of the
// token at each offset. A node is the tokens of one line.
func Parser(scan func(l Lexer, i int) (syntax.Kind, int)) syntax.Parser {
	return func(c *syntax.Cursor) syntax.Kind {
		if c.Pos == 0 && strings.HasPrefix(c.Text, syntax.ByteOrderMark) {
			c.Pos = len(syntax.ByteOrderMark)
		}
		for hasTokens := false; c.Pos < len(c.Text); {
			start := c.Pos
			switch b := c.Text[start]; {
			case hasTokens && syntax.IsLineBreak(b):
				return 0
			case b == ' ' || '\t' <= b && b <= '\r':
				c.Pos++
			case c.State&sectionMask == 2:
				c.Pos = len(c.Text)
				c.Emit(Aside, start, c.Pos)
			default:
				kind, end := scan(Lexer{c, !hasTokens}, start)
				c.Emit(kind, start, end)
				c.Pos, hasTokens = end, true
			}
		}
		return 0
	}
}

// Has reports whether a text stands at an offset.
func (l Lexer) Has(i int, prefix string) bool { return strings.HasPrefix(l.Text[i:], prefix) }

// StartsLine reports whether an offset is at the left margin.
func (l Lexer) StartsLine(i int) bool {
	return i == 0 || syntax.IsLineBreak(l.Text[i-1]) || l.Text[:i] == syntax.ByteOrderMark
}

// LineEnd returns the end of the line that holds an offset.
func (l Lexer) LineEnd(i int) int { return syntax.LineEnd(l.Text, i) }

// Section reads "%%". All after the second is an Aside.
func (l Lexer) Section(i int) (syntax.Kind, int) {
	l.State++
	return Mark, i + len("%%")
}

// Plain reads a name, which may hold some marks, a number, a directive, a
// quoted text, or else one character.
func (l Lexer) Plain(i int, nameMarks string) (syntax.Kind, int) {
	switch c := l.Text[i]; {
	case c == '"' || c == '\'':
		return l.Quoted(i)
	case '0' <= c && c <= '9':
		return Number, codescan.WordEnd(l.Text, i)
	case c == '%' && codescan.WordEnd(l.Text, i+1) > i+1:
		return Directive, l.nameEnd(i+1, nameMarks)
	case codescan.WordEnd(l.Text, i) > i:
		return Name, l.nameEnd(i, nameMarks)
	}
	_, size := utf8.DecodeRuneInString(l.Text[i:])
	return Mark, i + size
}

func (l Lexer) nameEnd(i int, marks string) int {
	for {
		i = codescan.WordEnd(l.Text, i)
		if i == len(l.Text) || strings.IndexByte(marks, l.Text[i]) < 0 {
			return i
		}
		i++
	}
}

// Quoted reads a text in quotes, in which a backslash hides the next character.
// An unclosed one ends at the first space, so that the rest of the line is read.
func (l Lexer) Quoted(i int) (syntax.Kind, int) {
	code := codescan.Scanner{Text: l.Text, Language: codescan.PlainC}
	end, closed := code.QuoteEnd(i)
	if closed {
		return Quoted, end
	}
	l.Saw(end)
	end = i + strings.IndexAny(l.Text[i:end]+" ", " \t")
	l.Missing(i, end, "this "+l.Text[i:i+1]+" is not closed on its line", l.Text[i:i+1], end)
	return Skipped, end
}

// CComment reads "//" or "/*", and returns i if neither is there.
func (l Lexer) CComment(i int) int {
	switch {
	case l.Has(i, "//"):
		return l.LineEnd(i)
	case l.Has(i, "/*"):
		return l.Until(i, "/*", "*/")
	}
	return i
}

// Until reads from an opener to the first closer.
func (l Lexer) Until(i int, opener, closer string) int {
	limit := l.searchLimit(i)
	if n := strings.Index(l.Text[i+len(opener):limit], closer); n >= 0 {
		return i + len(opener) + n + len(closer)
	}
	return l.unclosed(i, opener, closer, limit)
}

// Nested reads from an opener to its closer, past the pairs inside and past the
// comments and literals of a language.
func (l Lexer) Nested(i int, opener, closer string, language codescan.Language) int {
	limit, before := l.searchLimit(i), l.Mark()
	code := codescan.Scanner{Text: l.Text[:limit], Start: i + len(opener), Language: language}
	defer func() { l.Saw(code.Seen) }()
	for at, depth := code.Start, 0; at < limit; {
		if end := codescan.WordEnd(code.Text, at); end > at {
			at = end
			continue
		}
		isCloser, isOpener := strings.HasPrefix(code.Text[at:], closer), strings.HasPrefix(code.Text[at:], opener)
		kind, end := code.Skip(at)
		switch {
		case isCloser && depth == 0:
			return at + len(closer)
		case isCloser:
			depth, end = depth-1, at+len(closer)
		case kind == codescan.StrayQuote:
			l.Error(at, end, "this "+l.Text[at:end]+" starts a literal that the generator cannot read")
		case isOpener && (kind == codescan.Mark || len(opener) > 1):
			depth, end = depth+1, at+len(opener)
		}
		at = end
	}
	l.DropErrors(before)
	return l.unclosed(i, opener, closer, limit)
}

// Angled reads a type in angle brackets, in which "->" closes nothing.
func (l Lexer) Angled(i int) (syntax.Kind, int) {
	limit := min(i+4*shortSearch, len(l.Text))
	for at, depth := i, 0; at < limit && (l.Text[at] != '%' || !l.StartsLine(at)); at++ {
		switch c := l.Text[at]; {
		case c == '<' && (at == i || l.Text[at-1] != '['):
			depth++
		case c != '>' || l.Text[at-1] == '-' || l.Text[at-1] == '[':
		case depth == 1:
			return Tag, at + 1
		default:
			depth--
		}
	}
	l.Saw(limit)
	l.Error(i, i+1, "this < is never closed")
	return Skipped, i + 1
}

func (l Lexer) searchLimit(i int) int {
	if l.State/oneUnclosed >= maxUnclosed {
		return min(i+shortSearch, len(l.Text))
	}
	return len(l.Text)
}

var grammarLine = lazy.Regexp(`^([ \t>]*(\|[^|>]|;|%[a-z%])|>? ?\w+(\([\w, ]*\))?\s*(:[^=]|::\s*\{))`)

// unclosed reports an opener, and guesses that what it opens was meant to end
// before the first line that looks like grammar.
func (l Lexer) unclosed(i int, opener, closer string, limit int) int {
	l.Saw(limit)
	if l.State/oneUnclosed < maxUnclosed {
		l.State += oneUnclosed
	}
	end := l.LineEnd(i)
	for end < limit && !grammarLine().MatchString(l.Text[end+1:min(end+shortSearch, len(l.Text))]) {
		end = l.LineEnd(end + 1)
	}
	l.Saw(end + shortSearch)
	end = max(len(strings.TrimRight(l.Text[:end], " \t\r\n")), i+len(opener))
	l.Missing(i, i+len(opener), "this "+opener+" is never closed", " "+closer, end)
	return end
}
