package edit

import (
	"slices"
	"strings"

	"lrls/grammar"
	"lrls/grammar/codescan"
	"lrls/grammar/lazy"
)

// This file tells from the words of an action whether it may be moved or copied.

var (
	capitals = lazy.Regexp(`\b[A-Z][A-Z\d_]*\b`)
	constant = lazy.Regexp(`^([-+!~]?\s*(\$|\d[\w.]*|[A-Z][A-Z\d_]*|nil|null|nullptr|true|false)\s*([-+*|&]\s*|$))+$`)
	macro    = lazy.Regexp(`#[ \t]*define[ \t]+(\w+)(.*)`)
)

// IsTimeless reports whether an action gives the same whenever it runs: there
// is none, or it makes its result of constants and values alone.
func (src *Source) IsTimeless(c *Action) bool {
	if c == nil || SingleSpaced(skeleton(c.parts...)) == "{ }" || skeleton(c.parts...) == "{}" {
		return true
	}
	value := c.expression()
	return value != nil && src.isConstant(skeleton(value.parts...))
}

// isConstant takes a name in capitals for a constant, unless the file shows otherwise.
func (src *Source) isConstant(expression string) bool {
	return looksConstant(expression) && !slices.ContainsFunc(capitals().FindAllString(expression, -1), func(name string) bool { return src.varying()[name] })
}

func looksConstant(expression string) bool {
	return constant().MatchString(expression) && !strings.Contains(expression, "++") && !strings.Contains(expression, "--")
}

// findVarying returns the names in capitals that the code of the file assigns, or defines as more than a number.
func (src *Source) findVarying() map[string]bool {
	varying := map[string]bool{}
	for name, body := range src.macros() {
		body = strings.Trim(skeleton(body), "() \t\r")
		varying[name] = !looksConstant(body) || capitals().MatchString(body)
	}
	for _, region := range src.File.Regions {
		if region.Kind != grammar.Code {
			continue
		}
		code := src.Text(region.Span)
		for t := range codescan.Tokens(code, codescan.CFamily) {
			if c := code[t.Start]; t.Kind == codescan.Word && 'A' <= c && c <= 'Z' && isChanged(code[:t.Start], code[t.End:]) {
				varying[code[t.Start:t.End]] = true
			}
		}
	}
	return varying
}

// isChanged reports whether the code around a name gives it another value.
func isChanged(before, after string) bool {
	before, after = strings.TrimRight(before, " \t"), strings.TrimLeft(after, " \t")
	return strings.HasSuffix(before, "++") || strings.HasSuffix(before, "--") || strings.HasPrefix(after, "++") || strings.HasPrefix(after, "--") ||
		assigns(strings.TrimLeft(after, "-+*/%|&^"))
}

// findMacros returns the first line of the body of each #define, by name.
func (src *Source) findMacros() map[string]string {
	macros := map[string]string{}
	for _, region := range src.File.Regions {
		if code := src.Text(region.Span); region.Kind == grammar.Code && strings.Contains(code, "define") {
			for _, m := range macro().FindAllStringSubmatch(code, -1) {
				macros[m[1]] = m[2]
			}
		}
	}
	return macros
}

// Defines reports whether the code of the file has a macro of some name.
func (src *Source) Defines(name string) bool {
	_, found := src.macros()[name]
	return found
}

var (
	assignment = lazy.Regexp(`(?:<<|>>|[-+*/%|&^])=|\+\+|--|[=!<>:]?=+`)
	// target is a name with its members and indices, or the end of something in brackets.
	target      = lazy.Regexp(`([\w$]+|\))(?:\s*(?:(?:\.|->)\s*\w+|\[[^;{}]*\]))*\s*$`)
	declaration = lazy.Regexp(`(?:^|[;{}(,])\s*(\w+)[\w\s:<>]*[\s*&]$`)
	nextName    = lazy.Regexp(`^[\s*(]*([\w$]+)`)
)

// assigned returns the name that each assignment in a skeleton starts from, or
// ")" if there is none. A declaration is no assignment.
func assigned(code string) (names []string) {
	const reach = 200
	for _, at := range assignment().FindAllStringIndex(code, -1) {
		operator, before := code[at[0]:at[1]], code[max(at[0]-reach, 0):at[0]]
		if slices.Contains([]string{"==", "!=", "<=", ">=", ":="}, operator) {
			continue
		}
		if next := nextName().FindStringSubmatch(code[at[1]:]); next != nil && (operator == "++" || operator == "--") {
			names = append(names, next[1])
			continue
		}
		found := target().FindStringSubmatchIndex(before)
		if found == nil {
			continue
		}
		typed := declaration().FindStringSubmatch(before[:found[0]])
		if operator != "=" || typed == nil || slices.Contains([]string{"else", "do", "return", "case", "default"}, typed[1]) {
			names = append(names, before[found[2]:found[3]])
		}
	}
	return names
}

var (
	lexerWords = lazy.Regexp(`(?i)\b\w*(lex|scan)\w*\b|\b(BEGIN|yy(_\w+_state|char|clearin|errok|text|leng|lineno|lval|lloc|less|more|restart)|unput)\b`)
	endsParse  = lazy.Regexp(`\b(YY(ACCEPT|ABORT|ERROR|NOMEM|BACKUP)|return|longjmp)\b`)
)

// IsUrgent reports whether an action must run before more tokens are read. It
// looks as if it told the lexer something or asked it, or it may end the parse.
func (c *Action) IsUrgent() bool {
	if c == nil {
		return false
	}
	code := skeleton(c.parts...)
	return lexerWords().MatchString(code) || endsParse().MatchString(code) ||
		slices.ContainsFunc(assigned(code), func(name string) bool { return name != "$" })
}

var staticOrLabel = lazy.Regexp(`\b(?:static|thread_local)\b|[{};]\s*(\w+)\s*:[^:=]`)

// isUnique reports whether an action has a static variable or a label, so that a copy would not do the same.
func (src *Source) isUnique(c *Action) bool {
	if c == nil {
		return false
	}
	code := skeleton(c.parts...)
	return slices.ContainsFunc(staticOrLabel().FindAllStringSubmatch(code, -1), func(m []string) bool {
		// In Go, "name:" is mostly the key of a literal.
		isJumpedTo := strings.Contains(code, "goto "+m[1]) || strings.Contains(code, "break "+m[1]) || strings.Contains(code, "continue "+m[1])
		return m[1] != "default" && (!src.Traits.Actions.Go || m[1] != "" && isJumpedTo)
	})
}

// AreEqual reports whether one of two actions, either of which may be nil, can
// stand for both: they have the same code and refer to the same positions.
func (src *Source) AreEqual(a, b *Action) bool {
	if a.isDefault() || b.isDefault() {
		return a.isDefault() && b.isDefault()
	}
	sameRef := func(a, b Ref) bool { return a.Index == b.Index && a.Location == b.Location && a.Type == b.Type }
	return slices.EqualFunc(a.Refs, b.Refs, sameRef) && a.Code() == b.Code() && !src.isUnique(a)
}

// Code returns the text of an action with "$" for each reference, and with one
// space for any white space outside literals.
func (c *Action) Code() string {
	var spaced strings.Builder
	code, end := strings.Join(c.parts, "$"), 0
	for t := range codescan.Tokens(code, codescan.CFamily) {
		if t.Start > end {
			spaced.WriteByte(' ')
		}
		spaced.WriteString(code[t.Start:t.End])
		end = t.End
	}
	return spaced.String()
}

// UsesInCode returns where the code of a file has a name after a prefix, outside
// comments and literals. The prefix may start with a qualifier, as "Kind." does.
func (src *Source) UsesInCode(prefix, name string) []grammar.Span {
	var uses []grammar.Span
	word := prefix[strings.LastIndexByte(prefix, '.')+1:] + name
	for _, region := range src.File.Regions {
		code := src.Text(region.Span)
		if region.Kind != grammar.Code || !strings.Contains(code, word) {
			continue
		}
		for t := range codescan.Tokens(code, codescan.CFamily) {
			before := code[:t.Start]
			if code[t.Start:t.End] == word && strings.HasSuffix(code[:t.End], prefix+name) && !strings.HasSuffix(before, "$") && !strings.HasSuffix(before, "@") {
				uses = append(uses, Between(region.Span.Start+t.End-len(name), region.Span.Start+t.End))
			}
		}
	}
	return uses
}
