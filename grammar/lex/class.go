package lex

import (
	"strings"

	"lrls/grammar"
)

// class is a character class, "[^a-z]".
type class struct {
	listed  ByteSet
	negated bool
}

func (c class) set() ByteSet {
	if c.negated {
		return c.listed.complement()
	}
	return c.listed
}

// namedClasses holds the bounds of each "[:name:]" in the C locale.
var namedClasses = map[string]string{
	"alnum": "09AZaz", "alpha": "AZaz", "blank": "\t\t  ", "cntrl": "\x00\x1f\x7f\x7f", "digit": "09", "graph": "!~",
	"lower": "az", "print": " ~", "punct": "!/:@[`{~", "space": "\t\r  ", "upper": "AZ", "xdigit": "09AFaf",
}

func (s *scanner) scanClass(start int) int {
	var c class
	i := start + 1
	if s.at(i) == '^' {
		c.negated = true
		i++
	}
	for first := i; i < s.limit && s.Text[i] != '\n'; {
		switch end := s.namedClassEnd(i); {
		case s.Text[i] == ']' && i > first:
			return s.add(Class, item{kind: itemClass, span: span(start, i+1), class: c})
		case end > i:
			c.listed, i = c.listed.union(s.namedClass(span(i, end))), end
		case s.isRangeDash(i) && i > first:
			s.fail(codeSyntax, span(i, i+1), `this - stands in no range: for the character, write \-`, insert(`Write \-`, i, `\`))
			i++
		default:
			i = s.scanRange(&c.listed, i)
		}
	}
	return s.refuseUnclosed(start, `this [ is not closed on its line; for the character, write "["`)
}

func (s *scanner) isRangeDash(i int) bool {
	return i+1 < s.limit && s.Text[i] == '-' && s.Text[i+1] != ']' && s.Text[i+1] != '\n'
}

// namedClassEnd returns the end of a "[:name:]" at i, or i.
func (s *scanner) namedClassEnd(i int) int {
	if !s.has(i, "[:") {
		return i
	}
	name := i + len("[:")
	if s.at(name) == '^' {
		name++
	}
	if end := s.skip(name, isLetter); end > name && s.has(end, ":]") {
		return end + len(":]")
	}
	return i
}

func (s *scanner) namedClass(at grammar.Span) ByteSet {
	name, negated := strings.CutPrefix(strings.ToLower(s.Text[at.Start+len("[:"):at.End-len(":]")]), "^")
	bounds, known := namedClasses[name]
	hasCase := s.now().caseless && (name == "lower" || name == "upper")
	switch {
	case !known:
		s.fail(codeSyntax, at, "there is no character class "+s.TextOf(at))
		return ByteSet{}
	case hasCase && negated:
		s.warn(at, s.TextOf(at)+" is ambiguous where case is ignored, so flex skips it")
		return ByteSet{}
	case hasCase:
		return ranges(namedClasses["alpha"])
	case negated:
		return ranges(bounds).complement()
	default:
		return ranges(bounds)
	}
}

// scanRange adds a character or a range to a set, and returns its end.
func (s *scanner) scanRange(set *ByteSet, start int) int {
	low, end := s.character(start)
	high := low
	if s.isRangeDash(end) && !s.isRangeDash(end+1) && s.namedClassEnd(end+1) == end+1 {
		dash := end
		high, end = s.character(dash + 1)
		at := span(start, end)
		if s.now().caseless && isAmbiguousRange(low, high) {
			s.warn(at, "the range "+s.TextOf(at)+" is ambiguous where case is ignored, so flex takes it as written")
		}
		if low > high {
			s.fail(codeSyntax, at, "the range "+s.TextOf(at)+` runs backwards; for the character -, write \-`, insert(`Write \-`, dash, `\`))
		}
	}
	set.addRange(low, high)
	if s.now().caseless && isLetter(low) && isLetter(high) {
		set.addRange(low^caseBit, high^caseBit)
	}
	return end
}

// isAmbiguousRange reports whether a range may or may not be meant to hold
// both cases of its letters.
func isAmbiguousRange(low, high byte) bool {
	if isLetter(low) || isLetter(high) {
		return isLetter(low) != isLetter(high) || isLower(low) != isLower(high)
	}
	for c := int(low); c <= int(high); c++ {
		if other := byte(c) ^ caseBit; isLetter(byte(c)) && (other < low || other > high) {
			return true
		}
	}
	return false
}
