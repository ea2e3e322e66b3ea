package lex

import (
	"fmt"
	"maps"
	"strconv"
	"strings"

	"lrls/grammar"
)

// This file turns the text of a pattern into items. Flex expands a definition
// as text, so its meaning may depend on where it is used, and so it does here.

// item is an atom or an operator of a pattern.
type item struct {
	kind     itemKind
	span     grammar.Span
	atom     *Pattern
	class    class // of itemClass
	min, max int   // of itemCount
}

// itemKind is the operator's own character, or one of these.
type itemKind byte

const (
	itemEnd itemKind = iota
	itemAtom
	itemClass
	itemCount // {2,5}
	itemMinus // {-}
	itemPlus  // {+}
	itemEOF
)

// flags are those of "(?isx:…)".
type flags struct{ caseless, dotAll, spaced bool }

// scanner reads one pattern.
type scanner struct {
	*reader
	flags []flags // one for each open parenthesis, after those of the file
	depth int     // of definitions
	// limit is the end of the text being read, and follow the byte that flex sees there.
	limit   int
	follow  byte
	inTrail bool
	failed  bool

	severity grammar.Severity // of a fault that flex refuses
	silent   bool
}

func (r *reader) newScanner() *scanner {
	r.items = r.items[:0]
	return &scanner{reader: r, flags: []flags{{caseless: r.settings.caseless}}, severity: grammar.Error, failed: r.exhausted}
}

// fail reports the first fault of a pattern.
func (s *scanner) fail(code string, at grammar.Span, message string, fixes ...grammar.Fix) {
	if !s.failed && !s.silent {
		s.report(s.severity, code, at, message, fixes...)
	}
	s.failed = true
}

func (s *scanner) warn(at grammar.Span, message string) {
	if !s.silent {
		s.report(grammar.Warning, codeAmbiguousClass, at, message)
	}
}

// add appends an item, and returns its end.
func (s *scanner) add(token TokenKind, it item) int {
	s.items = append(s.items, it)
	return s.note(token, it.span.Start, it.span.End)
}

func (s *scanner) addOperator(kind itemKind, start, end int) int {
	return s.add(Operator, item{kind: kind, span: span(start, end)})
}

// note adds a token, unless the text is being read as an expansion, and returns its end.
func (s *scanner) note(kind TokenKind, start, end int) int {
	switch last := len(s.Tokens) - 1; {
	case s.depth > 0:
	case kind == Literal && last >= 0 && s.Tokens[last].Kind == Literal && s.Tokens[last].Span.End == start:
		s.Tokens[last].Span.End = end
	default:
		s.Tokens = append(s.Tokens, Token{span(start, end), kind})
	}
	return end
}

func (s *scanner) now() flags { return s.flags[len(s.flags)-1] }

func (s *scanner) peek(i int) byte {
	if i < s.limit {
		return s.Text[i]
	}
	return s.follow
}

// scanRule reads the pattern of a rule, and returns its end.
func (s *scanner) scanRule(start int, mayAnchor bool) int {
	s.limit, s.follow = len(s.Text), 0
	return s.scan(start, mayAnchor)
}

// scanBody reads the body of a definition.
func (s *scanner) scanBody(body grammar.Span, follow byte, mayAnchor bool) {
	outerLimit, outerFollow := s.limit, s.follow
	s.limit, s.follow = body.End, follow
	if end := s.scan(body.Start, mayAnchor); end < body.End {
		rest := s.trimmed(end, body.End)
		if s.has(rest.Start, "/*") || s.has(rest.Start, "//") {
			s.fail(codeSyntax, rest, "flex takes this comment for part of the pattern",
				replace("Move the comment to its own line", span(end, rest.Start), s.newline()+" "))
		} else {
			s.fail(codeSyntax, span(end, rest.Start), `a space ends a pattern: to match one, write " "`)
		}
		s.note(Invalid, rest.Start, rest.End)
	}
	s.limit, s.follow = outerLimit, outerFollow
}

// scan reads up to the limit, or the white space that ends the pattern.
func (s *scanner) scan(i int, mayAnchor bool) int {
	if mayAnchor && s.peek(i) == '^' {
		i = s.addOperator('^', i, i+1)
	}
	for i < s.limit {
		switch endsLine := s.atLineEnd(i); {
		case !isBlank(s.Text[i]) && !endsLine:
			i = s.scanItem(i)
		case !s.now().spaced || endsLine && s.has(s.nextLine(i), "%%"):
			return i
		default:
			i++
		}
	}
	return i
}

func (s *scanner) scanItem(i int) int {
	switch c := s.Text[i]; c {
	case '"':
		return s.scanString(i)
	case '[':
		return s.scanClass(i)
	case '{':
		return s.scanBrace(i)
	case '(':
		return s.scanOpening(i)
	case ')':
		s.flags = s.flags[:max(len(s.flags)-1, 1)]
		return s.addOperator(')', i, i+1)
	case '/':
		if s.now().spaced && s.peek(i+1) == '*' {
			return s.note(Comment, i, s.after("*/", i+len("/*"), s.limit))
		}
		s.inTrail = true
		return s.addOperator('/', i, i+1)
	case '|', '*', '+', '?', '}':
		return s.addOperator(itemKind(c), i, i+1)
	case '.':
		set := ByteSet{}.complement()
		if !s.now().dotAll {
			set = set.without(ranges("\n\n"))
		}
		return s.add(Class, item{kind: itemAtom, span: span(i, i+1), atom: &Pattern{Set: set}})
	case '$':
		if isSpace(s.peek(i + 1)) {
			return s.addOperator('$', i, i+1)
		}
	case '<':
		if s.hasFolded(i, endOfFile) {
			return s.add(Directive, item{kind: itemEOF, span: span(i, i+len(endOfFile))})
		}
	}
	c, end := s.character(i)
	token := Literal
	if end > i+1 {
		token = Escape
	}
	return s.add(token, item{kind: itemAtom, span: span(i, end), atom: s.literal(c)})
}

// character reads a byte or an escape.
func (s *scanner) character(i int) (c byte, end int) {
	c, end = s.Text[i], i+1
	if c == '\\' && end < s.limit && s.Text[end] != '\n' {
		c, end = s.escape(i)
	}
	if c >= 0x80 && s.SevenBit {
		s.fail(codeOption, span(i, end), "a 7-bit scanner cannot match this character: add %option 8bit")
	}
	return c, end
}

func (s *scanner) escape(i int) (byte, int) {
	digits := func(from, most, base int, set string) (byte, int) {
		end := from
		for end < min(from+most, s.limit) && strings.IndexByte(set, s.Text[end]) >= 0 {
			end++
		}
		value, _ := strconv.ParseUint(s.Text[from:end], base, 16) // no digits are 0
		return byte(value), end
	}
	const hexadecimal = "0123456789abcdefABCDEF"
	switch c := s.Text[i+1]; {
	case '0' <= c && c <= '7':
		return digits(i+1, 3, 8, "01234567")
	case c == 'x':
		return digits(i+2, 2, 16, hexadecimal)
	case c == 'X': // flex drops the digits
		_, end := digits(i+2, 2, 16, hexadecimal)
		return c, end
	case strings.IndexByte("abfnrtv", c) >= 0:
		return "\a\b\f\n\r\t\v"[strings.IndexByte("abfnrtv", c)], i + 2
	default:
		return c, i + 2
	}
}

func (s *scanner) literal(c byte) *Pattern {
	p := &Pattern{}
	p.Set.add(c)
	if s.now().caseless && isLetter(c) {
		p.Set.add(c ^ caseBit)
	}
	return p
}

func (s *scanner) scanString(start int) int {
	text := &Pattern{Kind: Sequence}
	for i := start + 1; i < s.limit && !s.atLineEnd(i); {
		if s.Text[i] == '"' {
			return s.add(String, item{kind: itemAtom, span: span(start, i+1), atom: text})
		}
		c, end := s.character(i)
		text.Parts, i = append(text.Parts, s.literal(c)), end
	}
	return s.refuseUnclosed(start, `this " is not closed on its line; for the character, write \"`)
}

// refuseUnclosed skips to the next space, where the action may well start.
func (s *scanner) refuseUnclosed(start int, message string) int {
	s.fail(codeSyntax, span(start, start+1), message)
	return s.note(Invalid, start, min(s.skip(start, func(c byte) bool { return !isSpace(c) }), s.limit))
}

// scanOpening reads "(", "(?flags:" or "(?# comment)".
func (s *scanner) scanOpening(start int) int {
	now, i := s.now(), start+1
	switch {
	case s.peek(i) != '?' || s.settings.posix:
	case s.peek(i+1) == '#':
		return s.note(Comment, start, s.after(")", i, s.limit))
	default:
		on := true
		for i++; s.peek(i) != ':'; i++ {
			switch c := s.peek(i); {
			case c == '-' && on:
				on = false
			case c|caseBit == 'i':
				now.caseless = on
			case c|caseBit == 's':
				now.dotAll = on
			case c|caseBit == 'x':
				now.spaced = on
			default:
				s.fail(codeSyntax, span(start, i), `"(?" takes the flags i, s and x and then a colon, as in (?i:abc)`)
				s.flags = append(s.flags, s.now())
				return s.addOperator('(', start, i)
			}
			if i >= s.limit {
				return s.refuseUnclosed(start, "this ( is never closed")
			}
		}
		i = min(i+1, s.limit)
	}
	s.flags = append(s.flags, now)
	return s.addOperator('(', start, i)
}

func (s *scanner) scanBrace(i int) int {
	switch {
	case isDigit(s.peek(i+1)) && i+1 < s.limit:
		return s.scanCount(i)
	case s.has(i, "{-}"):
		return s.addOperator(itemMinus, i, i+len("{-}"))
	case s.has(i, "{+}"):
		return s.addOperator(itemPlus, i, i+len("{+}"))
	case s.isReference(i):
		return s.scanReference(i)
	case s.depth == 0 && s.limit == len(s.Text) && len(s.items) > 0 && s.peek(i+1) != ',':
		s.fail(codeSyntax, span(i, i+1), `a space must stand between a pattern and its action; for the character, write "{"`,
			insert("Insert a space", i, " "))
		s.limit = i
		return i
	default:
		return s.addOperator('{', i, i+1)
	}
}

// scanCount reads "{2}", "{2,}" or "{2,5}".
func (s *scanner) scanCount(start int) int {
	number := func(i int) (int, int) {
		end := s.skip(i, isDigit)
		n, _ := strconv.ParseInt(s.Text[i:end], 10, 32) // too many digits give the largest
		return min(int(n), maxPositions+1), end
	}
	least, i := number(start + 1)
	most := least
	if s.peek(i) == ',' && i < s.limit {
		most, i = -1, i+1
		if isDigit(s.at(i)) {
			most, i = number(i)
		}
	}
	if s.at(i) != '}' {
		return s.refuseUnclosed(start, "a count is written {2}, {2,} or {2,5}, without spaces")
	}
	at := span(start, i+1)
	switch {
	case most == 0:
		s.fail(codeSyntax, at, "a count must allow at least one repetition")
	case least == 0 && most < 0:
		s.fail(codeSyntax, at, "flex refuses {0,}: write *", replace("Change to *", at, "*"))
	case most > 0 && least > most:
		s.fail(codeSyntax, at, "the least count is greater than the greatest")
	}
	return s.add(Operator, item{kind: itemCount, span: at, min: least, max: most})
}

func (s *scanner) scanReference(start int) int {
	name := s.word(span(start+1, s.nameEnd(start+1)))
	at := span(start, name.Span.End+1)
	index, known := s.definitions[name.Text]
	if !known {
		index = -1
	}
	if s.depth == 0 {
		s.Mentions = append(s.Mentions, Mention{Span: name.Span, Kind: DefinitionName, Index: index})
	}
	switch {
	case !known && !s.failed:
		advice, fixes := suggestion(name, maps.Keys(s.definitions))
		s.fail(codeUndefined, name.Span, "there is no definition of "+name.Text+advice, fixes...)
	case !known:
	case s.expanding[index]:
		s.fail(codeSyntax, at, name.Text+" is defined in terms of itself")
	case s.Definitions[index].Body.Empty():
		s.failed = true
	case s.depth >= maxNesting || s.expanded > maxExpansion:
		s.exhaust(at, fmt.Sprintf("%d nested definitions or %d bytes of them", maxNesting, maxExpansion))
		s.failed = true
	default:
		s.expand(index, at)
	}
	return s.note(DefinitionName, at.Start, at.End)
}

// expand reads a definition in place of its name. Flex puts it in parentheses
// unless it has an anchor, or ends a rule's trailing context.
func (s *scanner) expand(index int, at grammar.Span) {
	body, follow := s.Definitions[index].Body, s.peek(at.End)
	anchored := s.Text[body.Start] == '^'
	bare := s.settings.lex || anchored || s.Text[body.End-1] == '$' || s.inTrail && isSpace(follow) && !s.now().spaced
	s.used[index], s.expanding[index] = true, true
	s.expanded += body.End - body.Start
	s.depth++
	if bare {
		s.scanBody(body, follow, anchored)
	} else {
		if text := s.TextOf(body); (len(text)-len(strings.TrimRight(text, `\`)))%2 == 1 {
			s.fail(codeSyntax, span(body.End-1, body.End), `flex drops the spaces at the end of a definition, so this \ escapes none: write " "`)
		}
		s.flags = append(s.flags, s.now())
		s.addOperator('(', at.Start, at.End)
		s.scanBody(body, ')', false)
		s.addOperator(')', at.Start, at.End)
		s.flags = s.flags[:max(len(s.flags)-1, 1)]
	}
	s.depth--
	s.expanding[index] = false
}
