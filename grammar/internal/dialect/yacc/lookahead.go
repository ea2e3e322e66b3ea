package yacc

import (
	"strings"

	"lrls/grammar/internal/syntax"
)

// placeholderEnd returns the end of "@NAME@" or "~name~", or 0.
func (p *parser) placeholderEnd(i int) int {
	e := p.skip(i+1, isLetter|isDigit)
	p.Saw(e)
	if p.is(i+1, isLetter) && p.at(e) == p.Text[i] {
		return e + 1
	}
	return 0
}

// labelEnd returns the end of "[name]", or 0.
func (p *parser) labelEnd(i int) int {
	start := p.skipTrivia(i + 1)
	nameEnd := p.nameEnd(start)
	e := p.skipTrivia(nameEnd)
	p.Saw(e)
	if nameEnd > start && !p.is(start, isDigit) && p.Text[start] != '$' && p.at(e) == ']' {
		return e + 1
	}
	return 0
}

// skipTrivia looks past white space and comments.
func (p *parser) skipTrivia(i int) int {
	for {
		i = p.skip(i, isSpace)
		switch {
		case p.at(i) != '/':
			return i
		case p.at(i+1) == '/':
			i = p.lineEnd(i)
		case p.at(i+1) == '*':
			e := p.blockCommentEnd(i)
			if e == i {
				return i
			}
			i = e
		default:
			return i
		}
	}
}

// maxTagNesting is how deep the angle brackets of a type may nest.
const maxTagNesting = 64

// tagEnd returns the end of "<type>", or 0. Where the brackets do not balance,
// as in Go's <chan<- int>, the last '>' on the way ends it.
func (p *parser) tagEnd(i int) int {
	depth, last := 0, 0
	for ; i < len(p.Text) && depth <= maxTagNesting; i++ {
		switch c := p.Text[i]; {
		case c == '<':
			depth++
		case c == '>' && p.Text[i-1] != '-':
			depth--
			if depth == 0 {
				return i + 1
			}
			last = i + 1
		case syntax.IsLineBreak(c):
			next := p.skip(i, isSpace)
			if before := strings.TrimRight(p.Text[:i], " \t"); p.at(next) != '>' && !strings.ContainsAny(before[len(before)-1:], ",<") {
				p.Saw(next)
				return last
			}
			i = next - 1
		}
	}
	p.Saw(i)
	return last
}
