package bnf

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"lrls/grammar/internal/syntax"
	"lrls/grammar/lazy"
)

// The kinds of token.
const (
	word      syntax.Kind = iota + 1
	angle                 // <name>
	quoted                // 'x' or "x"
	opaque                // a terminal that stands for characters: [^a], #x20, ? text ?
	mark                  // punctuation
	directive             // %left
	numbering             // the number of an alternative
	comment
)

// lookahead is how far the end of a name, a string or a class is searched for,
// which keeps the reading of a very long line linear.
const lookahead = 1000

// backslash is what one does to the quote after it.
type backslash uint8

const (
	escapes backslash = iota
	verbatim
)

// lexer reads one line.
type lexer struct {
	*syntax.Cursor
	lineEnd   int
	previous  int // the end of the last token on the line, or -1
	backslash backslash
	// What shows that a line was misread: marks that belong in strings, and
	// brackets left open.
	strays, depth int
}

// ParseLine is the [syntax.Parser] of BNF and EBNF. A node is one line, or
// several that a comment joins.
func ParseLine(c *syntax.Cursor) syntax.Kind {
	start, before := c.Pos, c.Mark()
	// Notations disagree on whether '\' is a whole string, so a line that reads
	// badly one way is tried the other.
	if flaws := lexLine(c, escapes); flaws > 0 && strings.Contains(c.Text[start:c.Pos], `\`) {
		c.Reset(before)
		if lexLine(c, verbatim) >= flaws {
			c.Reset(before)
			lexLine(c, escapes)
		}
	}
	return 0
}

// lexLine emits the tokens of a line, and counts the signs of a misreading.
func lexLine(c *syntax.Cursor, backslash backslash) int {
	l := lexer{Cursor: c, lineEnd: -1, previous: -1, backslash: backslash}
	for {
		if c.Pos > l.lineEnd {
			l.lineEnd = len(c.Text)
			if i := strings.IndexAny(c.Text[c.Pos:], "\r\n"); i >= 0 {
				l.lineEnd = c.Pos + i
			}
		}
		c.Pos += prefixLen(c.Text[c.Pos:l.lineEnd], isSpace)
		if c.Pos == l.lineEnd {
			break
		}
		kind, n := l.token(c.Text[c.Pos:l.lineEnd])
		c.Emit(kind, c.Pos, c.Pos+n)
		if kind == mark {
			l.count(c.Text[c.Pos : c.Pos+n])
		}
		c.Pos += n
		l.previous = c.Pos
	}
	if strings.HasPrefix(c.Text[c.Pos:], "\r\n") {
		c.Pos++
	}
	c.Pos = min(c.Pos+1, len(c.Text))
	return l.strays + max(l.depth, -l.depth)
}

func (l *lexer) count(mark string) {
	switch {
	case isOpener(mark):
		l.depth++
	case isCloser(mark):
		l.depth--
	case mark == `\` || mark == `'` || mark == `"`:
		l.strays++
	}
}

var (
	characterCode = lazy.Regexp(`^#x[0-9A-Fa-f]+\b`)
	directiveName = lazy.Regexp(`^%(%|[a-z][a-z-]+)`)
)

// token returns the kind and the length of the token that starts rest.
func (l *lexer) token(rest string) (syntax.Kind, int) {
	r := firstRune(rest)
	near := rest[:min(len(rest), lookahead)]
	if n := l.patternLen(near); n > 0 {
		return opaque, n
	}
	if isWordRune(r) {
		return word, wordLen(rest)
	}
	kind, n := mark, 0
	switch r {
	case '<', '⟨', '〈', '‹', '\u2329':
		kind, n = angle, angleLen(near)
	case '[':
		kind, n = opaque, oddClassLen(near, l.backslash)
	case '$':
		// Verilog's standard has rules for $setup_check; "$end" and "$S" are no such names.
		if name := near[1 : 1+wordLen(near[1:])]; unicode.IsLower(firstRune(name)) && strings.Contains(name, "_") {
			kind, n = word, 1+len(name)
		}
	case '#':
		kind, n = opaque, len(characterCode().FindString(near))
	case '%':
		if name := directiveName().FindString(near); l.previous < 0 || name == "%prec" || name == "%empty" {
			kind, n = directive, len(name)
		}
	default:
		kind, n = quoted, quotedLen(near, l.backslash)
	}
	if n > 0 {
		return kind, n
	}
	if n := l.commentLen(rest, near); n > 0 {
		return comment, n
	}
	return mark, markLen(rest)
}

// pattern matches r"[0-9]+", #'[0-9]+' and /[0-9]+/.
var pattern = lazy.Regexp(`^([r#]"(\\.|[^"\\])+"|[r#]'[^' ]+'|/(\\.|\[(\\.|[^\]\\])+\]|[^/\\\[\s])+/)`)

// patternLen returns the length of a regular expression in a rule, or 0.
func (l *lexer) patternLen(near string) int {
	switch {
	case len(near) < len(`r"a"`) || l.previous < 0 && near[0] == '#':
	case near[0] == '/' && l.previous < l.Pos, (near[0] == 'r' || near[0] == '#') && (near[1] == '"' || near[1] == '\''):
		// Without these, r'…' is rather a name with a prime, and /a/ a division.
		if p := pattern().FindString(near); near[1] == '"' || near[1] != '*' && strings.ContainsAny(p, `[\`) {
			return len(p)
		}
	}
	return 0
}

// wordLen takes in inner hyphens and final primes.
func wordLen(s string) int {
	n := prefixLen(s, isWordRune)
	for strings.HasPrefix(s[n:], "-") && isWordRune(firstRune(s[n+1:])) {
		n += 1 + prefixLen(s[n+1:], isWordRune)
	}
	return n + prefixLen(s[n:], isPrime)
}

func markLen(s string) int {
	_, n := utf8.DecodeRuneInString(s)
	if n == len(s) || s[n] == ' ' {
		return n
	}
	for _, m := range longMarks {
		if len(m) > n && strings.HasPrefix(s, m) {
			n = len(m)
		}
	}
	return n
}

// describedToken matches <any character except "x"> and <but('"')>.
var describedToken = lazy.Regexp(`^<((\pL+ ){2,}("(\\?.|\\)"|'\\?.')|\pL[\w -]*\(('[^']+'|"[^"]+"|[\w, |])+\))>`)

// angleLen tells <a name> from the comparisons in "E < E | E > E".
func angleLen(s string) int {
	_, open := utf8.DecodeRuneInString(s)
	i := strings.IndexAny(s[open:], "<>|⟩〉›\u232A\"")
	if i > 0 && (s[open+i] == '"' || strings.Contains(s[:open+i], "'")) {
		if n := len(describedToken().FindString(s)); n > 0 {
			return n
		}
	}
	if i <= 0 || !isWordRune(firstRune(s[open:])) || isSpace(lastRune(s[:open+i])) {
		return 0
	}
	closer, n := utf8.DecodeRuneInString(s[open+i:])
	if strings.ContainsRune(`<|"`, closer) {
		return 0
	}
	return open + i + n
}

// quotedLen returns the length of a string, or 0. Unless it is verbatim, a
// backslash escapes a quote where the string could not well end.
func quotedLen(s string, backslash backslash) int {
	open, n := utf8.DecodeRuneInString(s)
	end := strings.IndexAny(s[n:], closingQuotes(open))
	if end < 0 {
		return 0
	}
	closer := string(firstRune(s[n+end:]))
	if strings.HasPrefix(s[n:], closer+closer) {
		return n + 2*len(closer)
	}
	for i := n; i < len(s); i++ {
		switch {
		case strings.HasPrefix(s[i:], closer):
			if areLoneQuotes(s[n:i], s[i+len(closer):]) {
				return 0
			}
			return i + len(closer)
		case backslash == verbatim:
		case strings.HasPrefix(s[i:], `\\`):
			i++
		case s[i] == '\\' && strings.HasPrefix(s[i+1:], closer):
			after := s[i+1+len(closer):]
			endsHere := after == "" || strings.IndexByte(" \t,;|)]}*+?", after[0]) >= 0
			if !endsHere || strings.Count(after, closer)%2 == 1 && i > n {
				i += len(closer)
			}
		}
	}
	return 0
}

// areLoneQuotes reports whether what is between two quotes shows them to be
// terminals, as in `string -> " chars "`.
func areLoneQuotes(between, after string) bool {
	return len(between) > 2 && !strings.HasPrefix(after, "<") && between[0] == ' ' && between[len(between)-1] == ' ' &&
		strings.ContainsFunc(between, unicode.IsLower)
}

var constraint = lazy.Regexp(`^\[\s*(?i:wfc|vc):[^\]]*\]`)

// oddClassLen returns the length of a character class that would not survive
// being cut into tokens, such as [^"#], or 0. Other classes look like options,
// and are told from them once the file's habits are known.
func oddClassLen(s string, backslash backslash) int {
	end := strings.IndexByte(s, ']')
	if end < 2 {
		return 0
	}
	inside := s[1:end]
	odd := strings.Contains(inside, "/*") || strings.Contains(inside, "//") || strings.Contains(inside, "(*")
	for i := 0; i < len(inside); i++ {
		switch c := inside[i]; {
		case c == '\\', c == '#', c == '^' && i == 0:
			odd = true
		case c == ' ' && i > 0 && !odd, c == '[' && !odd:
			return 0
		case (c == '"' || c == '\'') && !odd && (i == 0 || !isWordRune(rune(inside[i-1]))):
			n := quotedLen(s[1+i:], backslash)
			if n > 0 && (i+n <= len(inside) || !strings.ContainsAny(s[1+i:1+i+n], " ^")) {
				return 0
			}
			odd = true
		}
	}
	if !odd || strings.Contains(inside[1:], " ") && inside[0] != '^' {
		return 0
	}
	return end + 1
}
