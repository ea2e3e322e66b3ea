package refactor

import (
	"slices"
	"strings"

	"lrls/grammar"
)

// action is a block of code, cut at its references.
type action struct {
	parts []string // one more than refs
	refs  []ref
	// origins are the offsets of the written actions that it carries out. The
	// default action has none.
	origins []int
}

// ref is a use of a value or a location.
type ref struct {
	index    int // as in grammar.ValueRef
	location bool
	typ      string // of the value, whether or not that is written
	tagged   bool
	name     string // what it goes by, with its brackets, unless that is a number or $
}

func (r ref) isResult() bool { return r.index == grammar.RefResult }

// isBelow reports whether a reference is to the stack left of its rule.
func (r ref) isBelow() bool { return grammar.RefUnknown < r.index && r.index <= 0 }

func (r ref) isResultValue() bool { return r.isResult() && !r.location }

func (r ref) isResultLocation() bool { return r.isResult() && r.location }

// readAction cuts the action of a rule, or of a mid-rule action, whose
// references mean the given symbols.
func (src *source) readAction(written *grammar.RuleSource, lhs grammar.SymbolID, rhs []grammar.SymbolID) *action {
	c, done := &action{origins: []int{written.Action.Start}}, written.Action.Start
	for _, v := range written.Refs {
		text, key := src.text(v.Span), src.text(v.Key)
		r := ref{index: v.Index, location: text[0] == '@', tagged: strings.HasPrefix(text, "$<")}
		switch {
		case r.tagged:
			r.typ = strings.TrimSpace(text[len("$<"):strings.LastIndexByte(text, '>')])
		case r.isResult():
			r.typ = src.f.Symbols[lhs].Type
		case 0 < r.index && r.index <= len(rhs):
			r.typ = src.f.Symbols[rhs[r.index-1]].Type
		}
		if strings.Trim(key, "-0123456789") != "" {
			if r.name = key; strings.HasSuffix(text, "]") {
				r.name = "[" + key + "]"
			}
		}
		c.parts, c.refs, done = append(c.parts, src.f.Text[done:v.Span.Start]), append(c.refs, r), v.Span.End
	}
	c.parts = append(c.parts, src.f.Text[done:written.Action.End])
	return c
}

// passing returns the action that makes a value the result.
func (src *source) passing(index int, typ string) *action {
	end := "; }"
	if src.f.Dialect == grammar.Goyacc {
		end = " }"
	}
	return &action{parts: []string{"{ ", " = ", end}, refs: []ref{{index: grammar.RefResult, typ: typ}, {index: index, typ: typ}}}
}

// isDefault reports whether an action need not be written.
func (c *action) isDefault() bool { return c == nil || len(c.origins) == 0 && c.passed() == 1 }

func (c *action) refers(test func(ref) bool) bool {
	return c != nil && slices.ContainsFunc(c.refs, test)
}

func (c *action) renumbered(to func(int) int) *action {
	if c == nil {
		return nil
	}
	moved := &action{c.parts, slices.Clone(c.refs), c.origins}
	for i, r := range moved.refs {
		if !r.isResult() {
			moved.refs[i].index = to(r.index)
		}
	}
	return moved
}

// passed returns n if all that an action does is "$$ = $n", and else 0.
func (c *action) passed() int {
	if c == nil || len(c.refs) != 2 || !c.startsByAssigning() || strings.TrimSpace(c.parts[1]) != "=" || strings.Trim(c.parts[2], "; \t\r\n") != "}" {
		return 0
	}
	if from := c.refs[1]; from.index > 0 && !from.location && from.typ == c.refs[0].typ {
		return from.index
	}
	return 0
}

func (c *action) startsByAssigning() bool {
	return len(c.refs) > 0 && c.refs[0].isResultValue() && strings.TrimSpace(c.parts[0]) == "{" && assigns(c.parts[1])
}

func assigns(rest string) bool {
	rest = strings.TrimSpace(rest)
	return strings.HasPrefix(rest, "=") && !strings.HasPrefix(rest, "==")
}

// prose matches the comments and literals of C and Go, which hide no statement.
var prose = lazyRegexp(`(?s)/\*.*?\*/|//[^\r\n]*|"(\\.|[^"\\\r\n])*"|'(\\.|[^'\\\r\n])*'` + "|`[^`]*`")

// skeleton returns the code of some parts with "$" for each reference, and
// without what comments and literals say.
func skeleton(parts []string) string {
	code := strings.Join(parts, "$")
	if !strings.ContainsAny(code, "/\"'`") {
		return code
	}
	return prose().ReplaceAllStringFunc(code, func(s string) string {
		if s[0] == '/' {
			return " "
		}
		return "0"
	})
}

var leavesEarly = lazyRegexp(`\b(break|continue|goto)\b`)

// setsResult reports whether an action assigns its result before any other use
// of it, in a statement of its own that is under no condition.
func (c *action) setsResult() bool {
	i := slices.IndexFunc(c.refs, ref.isResultValue)
	if i < 0 || !assigns(c.parts[i+1]) {
		return false
	}
	before, statement := strings.TrimRight(skeleton(c.parts[:i+1]), " \t"), skeleton(c.parts[i+1:])
	end := strings.IndexByte(statement, ';')
	if end < 0 {
		end = len(statement)
		// Go ends a statement with the line.
		if line := strings.IndexAny(statement, "\r\n"); line > 0 && strings.Count(statement[:line], "(") == strings.Count(statement[:line], ")") {
			end = line
		}
	}
	operands := c.refs[i+1 : min(i+1+strings.Count(statement[:end], "$"), len(c.refs))]
	if slices.ContainsFunc(operands, ref.isResultValue) || strings.Count(before, "{") != strings.Count(before, "}")+1 {
		return false
	}
	trimmed := strings.TrimSpace(before)
	if strings.IndexByte("{;}", trimmed[len(trimmed)-1]) >= 0 {
		return true
	}
	lastLine := strings.TrimSpace(trimmed[strings.LastIndexAny(trimmed, "\r\n")+1:])
	return trimmed != before && !strings.Contains(before+statement, ";") && !strings.HasPrefix(lastLine, "if")
}

// expression returns the E of an action that is just "$$ = E;", or nil.
func (c *action) expression() *action {
	if c == nil || !c.startsByAssigning() || slices.ContainsFunc(c.refs[1:], ref.isResult) {
		return nil
	}
	e := &action{slices.Clone(c.parts[1:]), c.refs[1:], c.origins}
	last := len(e.parts) - 1
	e.parts[last] = strings.TrimRight(strings.TrimSuffix(e.parts[last], "}"), "; \t\r\n")
	e.parts[0] = strings.TrimLeft(strings.TrimPrefix(strings.TrimLeft(e.parts[0], " \t\r\n"), "="), " \t\r\n")
	text, code := strings.Join(e.parts, "$"), skeleton(e.parts)
	if strings.ContainsAny(code, ";\r\n") || strings.Contains(text, "//") || strings.Contains(text, "/*") || hasBareComma(code) {
		return nil
	}
	return e
}

// hasBareComma reports whether code has a comma outside all brackets.
func hasBareComma(code string) bool {
	depth := 0
	for _, c := range code {
		switch c {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		case ',':
			if depth == 0 {
				return true
			}
		}
	}
	return false
}

var timeless = lazyRegexp(`^([-+!~]?\s*(\$|\d[\w.]*|[A-Z][A-Z\d_]*|nil|null|nullptr|true|false)\s*([-+*|&]\s*|$))+$`)

// isTimeless reports whether an expression, made of constants and values alone,
// gives the same whenever it runs.
func (c *action) isTimeless() bool {
	code := skeleton(c.parts)
	return timeless().MatchString(code) && !strings.Contains(code, "++") && !strings.Contains(code, "--")
}

// joined returns the code of several actions, one after the other.
func joined(actions ...*action) *action {
	all := &action{parts: []string{""}}
	for _, c := range actions {
		all.parts[len(all.parts)-1] += c.parts[0]
		all.parts, all.refs, all.origins = append(all.parts, c.parts[1:]...), append(all.refs, c.refs...), append(all.origins, c.origins...)
	}
	return all
}

func plain(code string) *action { return &action{parts: []string{code}} }

// prefaced returns an action that starts with more code.
func (c *action) prefaced(code *action) *action {
	rest := &action{slices.Clone(c.parts), c.refs, c.origins}
	body := strings.TrimLeft(c.parts[0][1:], " \t\r\n")
	space := c.parts[0][1 : len(c.parts[0])-len(body)]
	if rest.parts[0] = space + body; space == "" {
		rest.parts[0] = " " + body
	}
	return joined(plain("{"+space), code, rest)
}

// withVariable returns an action that has a name in place of each use of a value.
func (c *action) withVariable(index int, name string) *action {
	pieces := []*action{{parts: c.parts[:1], origins: c.origins}}
	for i, r := range c.refs {
		if r.index == index && !r.location {
			pieces = append(pieces, plain(name+c.parts[i+1]))
		} else {
			pieces = append(pieces, &action{parts: []string{"", c.parts[i+1]}, refs: []ref{r}})
		}
	}
	return joined(pieces...)
}

// mentions reports whether a word may stand in the code of an action.
func (c *action) mentions(word string) bool {
	return c != nil && slices.ContainsFunc(c.parts, func(part string) bool { return indexOfWord(part, word) >= 0 })
}
