package edit

import (
	"slices"
	"strings"

	"lrls/grammar"
	"lrls/grammar/codescan"
	"lrls/grammar/lazy"
)

// Action is a block of code, cut at its references.
type Action struct {
	parts []string // one more than refs
	Refs  []Ref
	// origins are the offsets of the written actions that it carries out. The
	// default action has none.
	origins []int
}

// Ref is a use of a value or a location.
type Ref struct {
	Index    int // as in grammar.ValueRef
	Location bool
	Type     string // of the value, whether or not that is written
	tagged   bool
	name     string // what it goes by, with its brackets, unless that is a number or $
}

// IsResult reports whether a reference is to the left side.
func (r Ref) IsResult() bool { return r.Index == grammar.RefResult }

// IsBelow reports whether a reference is to the stack left of its rule.
func (r Ref) IsBelow() bool { return grammar.RefUnknown < r.Index && r.Index <= 0 }

// IsResultValue reports whether a reference is $$.
func (r Ref) IsResultValue() bool { return r.IsResult() && !r.Location }

// IsResultLocation reports whether a reference is @$.
func (r Ref) IsResultLocation() bool { return r.IsResult() && r.Location }

// readAction cuts the action of a rule, or of a mid-rule action, whose
// references mean the given symbols.
func (src *Source) readAction(written *grammar.RuleSource, lhs grammar.SymbolID, rhs []grammar.SymbolID) *Action {
	c, done := &Action{origins: []int{written.Action.Start}}, written.Action.Start
	for _, v := range written.Refs {
		text, key := src.Text(v.Span), src.Text(v.Key)
		r := Ref{Index: v.Index, Location: text[0] == '@', tagged: strings.HasPrefix(text, "$<")}
		switch {
		case r.tagged:
			r.Type = strings.TrimSpace(text[len("$<"):strings.LastIndexByte(text, '>')])
		case r.IsResult():
			r.Type = src.File.Symbols[lhs].Type
		case 0 < r.Index && r.Index <= len(rhs):
			r.Type = src.File.Symbols[rhs[r.Index-1]].Type
		}
		if strings.Trim(key, "-0123456789") != "" {
			r.name = key
			if strings.HasSuffix(text, "]") {
				r.name = "[" + key + "]"
			}
		}
		c.parts, c.Refs, done = append(c.parts, src.File.Text[done:v.Span.Start]), append(c.Refs, r), v.Span.End
	}
	c.parts = append(c.parts, src.File.Text[done:written.Action.End])
	return c
}

// Passing returns the action that makes a value the result.
func (src *Source) Passing(index int, typ string) *Action {
	end := "; }"
	if src.Traits.Actions.Go {
		end = " }"
	}
	return &Action{parts: []string{"{ ", " = ", end}, Refs: []Ref{{Index: grammar.RefResult, Type: typ}, {Index: index, Type: typ}}}
}

// isDefault reports whether an action need not be written.
func (c *Action) isDefault() bool { return c == nil || len(c.origins) == 0 && c.Passed() == 1 }

// Refers reports whether an action, which may be nil, has a reference that passes a test.
func (c *Action) Refers(test func(Ref) bool) bool {
	return c != nil && slices.ContainsFunc(c.Refs, test)
}

func (c *Action) renumbered(to func(int) int) *Action {
	if c == nil {
		return nil
	}
	moved := &Action{c.parts, slices.Clone(c.Refs), c.origins}
	for i, r := range moved.Refs {
		if !r.IsResult() {
			moved.Refs[i].Index = to(r.Index)
		}
	}
	return moved
}

// Passed returns n if all that an action does is "$$ = $n", and else 0.
func (c *Action) Passed() int {
	if c == nil || len(c.Refs) != 2 || !c.startsByAssigning() || strings.TrimSpace(c.parts[1]) != "=" || strings.Trim(c.parts[2], "; \t\r\n") != "}" {
		return 0
	}
	if from := c.Refs[1]; from.Index > 0 && !from.Location && from.Type == c.Refs[0].Type {
		return from.Index
	}
	return 0
}

func (c *Action) startsByAssigning() bool {
	return len(c.Refs) > 0 && c.Refs[0].IsResultValue() && strings.TrimSpace(c.parts[0]) == "{" && assigns(c.parts[1])
}

func assigns(rest string) bool {
	rest = strings.TrimSpace(rest)
	return strings.HasPrefix(rest, "=") && !strings.HasPrefix(rest, "==")
}

// skeleton returns the code of some parts with "$" for each reference, and
// without what comments and literals say.
func skeleton(parts ...string) string {
	code := strings.Join(parts, "$")
	var blanked []grammar.Edit
	for t := range codescan.Tokens(code, codescan.CFamily) {
		switch t.Kind {
		case codescan.Comment:
			blanked = append(blanked, grammar.Edit{Span: Between(t.Start, t.End), Text: " "})
		case codescan.Literal:
			blanked = append(blanked, grammar.Edit{Span: Between(t.Start, t.End), Text: "0"})
		}
	}
	return grammar.Apply(code, blanked)
}

var leavesEarly = lazy.Regexp(`\b(break|continue|goto)\b`)

// setsResult reports whether an action assigns its result before any other use
// of it, in a statement of its own that is under no condition.
func (c *Action) setsResult() bool {
	i := slices.IndexFunc(c.Refs, Ref.IsResultValue)
	if i < 0 || !assigns(c.parts[i+1]) {
		return false
	}
	before, statement := strings.TrimRight(skeleton(c.parts[:i+1]...), " \t"), skeleton(c.parts[i+1:]...)
	end := strings.IndexByte(statement, ';')
	if end < 0 {
		end = len(statement)
		// Go ends a statement with the line.
		if line := strings.IndexAny(statement, "\r\n"); line > 0 && strings.Count(statement[:line], "(") == strings.Count(statement[:line], ")") {
			end = line
		}
	}
	operands := c.Refs[i+1 : min(i+1+strings.Count(statement[:end], "$"), len(c.Refs))]
	if slices.ContainsFunc(operands, Ref.IsResultValue) || strings.Count(before, "{") != strings.Count(before, "}")+1 {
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
func (c *Action) expression() *Action {
	if c == nil || !c.startsByAssigning() || slices.ContainsFunc(c.Refs[1:], Ref.IsResult) {
		return nil
	}
	e := &Action{slices.Clone(c.parts[1:]), c.Refs[1:], c.origins}
	last := len(e.parts) - 1
	e.parts[last] = strings.TrimRight(strings.TrimSuffix(e.parts[last], "}"), "; \t\r\n")
	e.parts[0] = strings.TrimLeft(strings.TrimPrefix(strings.TrimLeft(e.parts[0], " \t\r\n"), "="), " \t\r\n")
	text, code := strings.Join(e.parts, "$"), skeleton(e.parts...)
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

// joined returns the code of several actions, one after the other.
func joined(actions ...*Action) *Action {
	all := &Action{parts: []string{""}}
	for _, c := range actions {
		all.parts[len(all.parts)-1] += c.parts[0]
		all.parts, all.Refs, all.origins = append(all.parts, c.parts[1:]...), append(all.Refs, c.Refs...), append(all.origins, c.origins...)
	}
	return all
}

func plain(code string) *Action { return &Action{parts: []string{code}} }

// prefaced returns an action that starts with more code.
func (c *Action) prefaced(code *Action) *Action {
	rest := &Action{slices.Clone(c.parts), c.Refs, c.origins}
	body := strings.TrimLeft(c.parts[0][1:], " \t\r\n")
	space := c.parts[0][1 : len(c.parts[0])-len(body)]
	rest.parts[0] = space + body
	if space == "" {
		rest.parts[0] = " " + body
	}
	return joined(plain("{"+space), code, rest)
}

// withVariable returns an action that has a name in place of each use of a value.
func (c *Action) withVariable(index int, name string) *Action {
	pieces := []*Action{{parts: c.parts[:1], origins: c.origins}}
	for i, r := range c.Refs {
		if r.Index == index && !r.Location {
			pieces = append(pieces, plain(name+c.parts[i+1]))
		} else {
			pieces = append(pieces, &Action{parts: []string{"", c.parts[i+1]}, Refs: []Ref{r}})
		}
	}
	return joined(pieces...)
}

// mentions reports whether a word may stand in the code of an action.
func (c *Action) mentions(word string) bool {
	return c != nil && slices.ContainsFunc(c.parts, func(part string) bool { return hasWord(part, word) })
}
