package yacc

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"lrls/grammar/internal/syntax"
)

// parser reads one node. It holds one token of lookahead, which starts at Pos.
type parser struct {
	*syntax.Cursor
	kind syntax.Kind
	// end is where the lookahead ends. For a block, only its opening is scanned
	// until it is taken.
	end int
	// taken is where the node ends if it takes no more. The comments after that
	// point then belong to the next node.
	taken    syntax.Mark
	takenEnd int
	quiet    bool // an error was reported, and those that follow from it are not
}

const (
	isSpace = 1 << iota
	isLetter
	isDigit
	isNamePart
	isCodeMark // matters inside code
)

var classOf = func() (table [256]uint8) {
	set := func(class uint8, chars string) {
		for i := range len(chars) {
			table[chars[i]] |= class
		}
	}
	set(isSpace, " \t\n\r\f\v")
	set(isLetter|isNamePart, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_")
	set(isDigit|isNamePart, "0123456789")
	set(isNamePart, ".")
	set(isCodeMark, "{}[]()'\"`/\\$@%<")
	return table
}()

// at returns the byte at an offset, or 0 outside the text.
func (p *parser) at(i int) byte {
	if uint(i) < uint(len(p.Text)) {
		return p.Text[i]
	}
	return 0
}

func (p *parser) is(i int, class uint8) bool { return classOf[p.at(i)]&class != 0 }

func (p *parser) has(i int, prefix string) bool {
	return i <= len(p.Text) && strings.HasPrefix(p.Text[i:], prefix)
}

// skip returns the offset of the first byte from i on that is not of a class.
func (p *parser) skip(i int, class uint8) int {
	text := p.Text
	for i < len(text) && classOf[text[i]]&class != 0 {
		i++
	}
	return i
}

func (p *parser) skipBlanks(i int) int {
	for p.at(i) == ' ' || p.at(i) == '\t' {
		i++
	}
	return i
}

func (p *parser) lineEnd(i int) int {
	text := p.Text
	for i < len(text) && !syntax.IsLineBreak(text[i]) {
		i++
	}
	return i
}

// restOfLine returns the start of what is left of the line from i on.
func (p *parser) restOfLine(i int) string {
	const enough = 200
	line := p.Text[i:min(i+enough, len(p.Text))]
	if n := strings.IndexAny(line, "\r\n"); n >= 0 {
		line = line[:n]
	}
	p.Saw(i + len(line))
	return line
}

// take adds the lookahead to the node as a token of a kind, and scans the next.
func (p *parser) take(kind syntax.Kind) {
	p.Emit(kind, p.Pos, p.end)
	p.Pos = p.end
	p.taken, p.takenEnd = p.Mark(), p.end
	p.advance()
}

// accept takes the lookahead if it is of a kind.
func (p *parser) accept(kind syntax.Kind) bool {
	if p.kind != kind {
		return false
	}
	p.take(kind)
	return true
}

// finish ends the node after the last token taken.
func (p *parser) finish(kind syntax.Kind) syntax.Kind {
	p.Saw(p.end)
	p.DropTokens(p.taken)
	return kind
}

func (p *parser) spelling() string { return p.Text[p.Pos:p.end] }

// advance passes white space and comments, and scans the lookahead.
func (p *parser) advance() {
	for {
		i := p.skip(p.Pos, isSpace)
		p.Pos = i
		if p.is(i, isLetter) {
			p.kind, p.end = Name, p.nameEnd(i)
			return
		}
		p.kind, p.end = p.scan(i)
		if p.kind != Comment {
			return
		}
		closed := p.end > i
		if !closed {
			p.end = p.lineEnd(i)
			p.gaveUpAt(p.searchLimit(i))
			p.Missing(i, i+len("/*"), "this comment is never closed", " */", p.end)
		}
		p.Emit(Comment, i, p.end)
		p.Pos = p.end
		if !closed {
			p.taken = p.Mark() // it stays with its error
		}
	}
}

// scan returns the kind and the end of the token at i.
func (p *parser) scan(i int) (syntax.Kind, int) {
	if i >= len(p.Text) {
		return end, i
	}
	switch c := p.Text[i]; c {
	case ':':
		return Colon, i + 1
	case '|':
		return Bar, i + 1
	case ';':
		return Semicolon, i + 1
	case ',':
		return Comma, i + 1
	case '=':
		return Equals, i + 1
	case '{':
		return Code, i + 1
	case '(':
		return Arguments, i + 1
	case '[':
		if e := p.labelEnd(i); e > 0 {
			return Label, e
		}
		return Trial, i + 1
	case '\'', '"':
		return p.scanLiteral(i)
	case '<':
		if e := p.tagEnd(i); e > 0 {
			return Tag, e
		}
	case '/':
		if p.at(i+1) == '/' {
			return Comment, p.lineEnd(i)
		} else if p.at(i+1) == '*' {
			return Comment, p.blockCommentEnd(i)
		}
	case '%', '\\':
		return p.scanDirective(i)
	case '#':
		return p.scanPreprocessorLine(i)
	case '@', '~':
		if e := p.placeholderEnd(i); e > 0 {
			return Placeholder, e
		}
	default:
		if classOf[c]&isDigit != 0 {
			return Number, p.skip(i, isDigit|isLetter)
		} else if e := p.nameEnd(i); e > i && c != '-' {
			return Name, e
		}
	}
	return Invalid, p.junkEnd(i)
}

// nameEnd returns the end of a name as any of the generators would read it.
func (p *parser) nameEnd(i int) int {
	for {
		i = p.skip(i, isNamePart)
		switch c := p.at(i); {
		case c == '$', c == '-' && p.at(i+1) != '>':
			i++
		case c >= utf8.RuneSelf:
			r, size := utf8.DecodeRuneInString(p.Text[i:])
			if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
				return i
			}
			i += size
		default:
			return i
		}
	}
}

// junkEnd returns the end of a run of characters that start no token.
func (p *parser) junkEnd(i int) int {
	if p.at(i) == '\\' && (p.at(i+1) == '"' || p.at(i+1) == '\'') {
		return i + 2
	}
	if p.has(i, "->") {
		return i + 2
	}
	_, size := utf8.DecodeRuneInString(p.Text[i:])
	return i + size
}

// scanLiteral reads a character or a string. An unclosed one is Invalid, and
// ends at the first space so that the rest of the line is still read.
func (p *parser) scanLiteral(i int) (syntax.Kind, int) {
	code := p.scanner(i, len(p.Text))
	e, closed := code.QuoteEnd(i)
	p.Saw(code.Seen)
	switch {
	case !closed:
		p.Saw(e)
		for e = i + 1; e < len(p.Text) && !p.is(e, isSpace); {
			e++
		}
		return Invalid, e
	case p.Text[i] == '"':
		return String, e
	}
	return Char, e
}

// blockCommentEnd returns the end of the comment at i, or i if it is unclosed.
func (p *parser) blockCommentEnd(i int) int {
	limit := p.searchLimit(i)
	if n := strings.Index(p.Text[i+2:limit], "*/"); n >= 0 {
		return i + 2 + n + 2
	}
	p.Saw(limit)
	return i
}

func (p *parser) scanDirective(i int) (syntax.Kind, int) {
	switch c := p.at(i + 1); {
	case c == p.Text[i]:
		return SectionMark, i + 2
	case c == '{':
		return Prologue, i + 2
	case c == '?':
		e := p.skip(i+2, isSpace)
		p.Saw(e)
		if p.at(e) == '{' {
			return Predicate, e + 1
		}
	case c == '}':
		return Invalid, i + 2
	case c == '<' || c == '>' || c == '=' || c == '0' || c == '2':
		return Directive, i + 2
	case classOf[c]&isLetter != 0:
		e := i + 1
		for p.is(e, isLetter|isDigit) || p.at(e) == '-' {
			e++
		}
		return Directive, e
	}
	return Invalid, p.junkEnd(i)
}

// scanPreprocessorLine reads "#line", which generators skip, or a line for the
// C preprocessor, which they do not.
func (p *parser) scanPreprocessorLine(i int) (syntax.Kind, int) {
	word := p.skipBlanks(i + 1)
	wordEnd := p.skip(word, isLetter)
	p.Saw(wordEnd)
	switch p.Text[word:wordEnd] {
	case "line":
		return Comment, p.lineEnd(i)
	case "":
		if word > i+1 && p.is(word, isDigit) {
			return Comment, p.lineEnd(i)
		}
	case "if", "ifdef", "ifndef", "elif", "else", "endif", "define", "undef", "include":
		return Placeholder, p.lineEnd(i)
	}
	return Invalid, p.lineEnd(i)
}
