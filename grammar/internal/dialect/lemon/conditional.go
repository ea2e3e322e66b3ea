package lemon

import (
	"strings"

	"lrls/grammar/codescan"
	"lrls/grammar/internal/syntax"
)

// conditional is a line such as "%ifdef X". They are evaluated as lemon does
// when it is run without -D: no macro is defined.
type conditional struct {
	name string
	end  int
	// excludes says that, if the text before the line is read, the text after is not.
	excludes bool
	invalid  bool
}

// conditionalAt reads the conditional at i, which must be at the left margin.
func conditionalAt(text string, i int) (conditional, bool) {
	if text[i] != '%' || i > 0 && !syntax.IsLineBreak(text[i-1]) && text[:i] != "\uFEFF" {
		return conditional{}, false
	}
	nameEnd := codescan.WordEnd(text, i+1)
	line := conditional{name: text[i:nameEnd]}
	if !isConditional(line.name) {
		return line, false
	}
	line.end = syntax.LineEnd(text, nameEnd)
	switch line.name {
	case "%else":
		line.excludes = true
	case "%if", "%ifdef", "%ifndef":
		value, valid := evaluate(text[nameEnd:line.end])
		line.excludes, line.invalid = value == (line.name == "%ifndef"), !valid
	}
	return line, true
}

// isConditional reports whether a directive is one of the preprocessor's.
func isConditional(name string) bool {
	return name == "%if" || name == "%ifdef" || name == "%ifndef" || name == "%else" || name == "%endif"
}

// evaluate returns the value of a condition. Lemon gives && and || no
// precedence: from left to right, the first that can decide its bracket does.
func evaluate(condition string) (value, valid bool) {
	type bracket struct{ negated, decided, value bool }
	open := []bracket{{}}
	negate, wantTerm := false, true
	term := func(v bool) {
		if top := &open[len(open)-1]; !top.decided {
			top.value = v
		}
		negate, wantTerm = false, false
	}
	for i := 0; i < len(condition); i++ {
		top := &open[len(open)-1]
		switch c := condition[i]; {
		case isSpace(c):
		case c == '!' && wantTerm:
			negate = !negate
		case c == '(' && wantTerm:
			open, negate = append(open, bracket{negated: negate}), false
		case c == ')' && !wantTerm && len(open) > 1:
			open = open[:len(open)-1]
			term(top.value != top.negated)
		case (isUpper(c) || isLower(c)) && wantTerm:
			i = codescan.WordEnd(condition, i) - 1
			term(negate)
		case !wantTerm && (strings.HasPrefix(condition[i:], "&&") || strings.HasPrefix(condition[i:], "||")):
			top.decided, wantTerm = top.decided || top.value == (c == '|'), true
			i++
		default:
			// Lemon never looks at what follows the operator that decided.
			return open[0].value, open[0].decided
		}
	}
	return open[0].value, len(open) == 1 || open[0].decided
}

// excludedEnd returns the offset of the %else or %endif that ends the text
// excluded from i on, or the end of the text.
func excludedEnd(text string, i int) int {
	for depth := 1; ; i++ {
		n := strings.IndexByte(text[i:], '%')
		if n < 0 {
			return len(text)
		}
		i += n
		line, found := conditionalAt(text, i)
		switch {
		case !found:
		case line.name == "%else" || line.name == "%endif":
			if depth == 1 {
				return i
			}
			if line.name == "%endif" {
				depth--
			}
		default:
			depth++
		}
	}
}

// skipConditional passes a conditional and the text that it excludes.
func skipConditional(c *syntax.Cursor) bool {
	start := c.Pos
	line, found := conditionalAt(c.Text, start)
	if !found {
		return false
	}
	c.Emit(Conditional, start, line.end)
	if line.invalid {
		c.Error(start, line.end, "expected macro names joined by &&, || and !, and nothing else on the line")
	}
	c.Pos = line.end
	if !line.excludes {
		return true
	}
	end := excludedEnd(c.Text, line.end)
	emitExcluded(c, end)
	if end == len(c.Text) {
		c.Error(start, line.end, "this "+line.name+" has no %endif")
		return true
	}
	c.Pos = syntax.LineEnd(c.Text, end)
	c.Emit(Conditional, end, c.Pos)
	return true
}

// emitExcluded cuts excluded text into tokens, so that a rename can reach it.
func emitExcluded(c *syntax.Cursor, end int) {
	text := c.Text[:end]
	for c.Pos < end {
		start, kind := c.Pos, Excluded
		if isSpace(text[start]) {
			c.Pos++
			continue
		}
		if line, found := conditionalAt(text, start); found {
			c.Pos, kind = line.end, Conditional
		} else {
			c.Pos, _ = commentEnd(text, start)
			if c.Pos > start {
				kind = Comment
			} else {
				c.Pos = lexemeAt(c, text, start).end
			}
		}
		c.Emit(kind, start, c.Pos)
	}
}
