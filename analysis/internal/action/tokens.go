package action

import (
	"slices"
	"strings"

	"lrls/grammar"
	"lrls/grammar/codescan"
)

// maxExpansion is the most tokens that the macros of one file expand to.
const maxExpansion = 500_000

// token is a token of C. One that comes from a macro has its place there.
type token struct {
	text string
	span grammar.Span
	kind codescan.Kind
	// pasted says that ## made it. Its span is then that of the macro's argument.
	pasted bool
}

func (t token) isName() bool { return t.kind == codescan.Word && (t.text[0] < '0' || t.text[0] > '9') }

// opaque stands in the place of code that cannot be followed.
var opaque = token{text: "goto", kind: codescan.Word}

type macro struct {
	isCall     bool
	parameters []string
	body       []token
	ambiguous  bool // it has two definitions
}

var longOperators = strings.Fields("-> ++ -- << >> <= >= == != && || += -= *= /= %= &= |= ^= :: ##")

// tokenize returns the tokens of some code, less comments and directives. It
// notes the words and the directives, and reports whether one is a conditional.
func (p *Program) tokenize(at grammar.Span) (tokens []token, conditional bool) {
	text := p.file.Text[:at.End]
	directive, directiveEnd := -1, 0
	endDirective := func() {
		conditional = p.readDirective(slices.Clone(tokens[directive+1:])) || conditional
		tokens, directive = tokens[:directive], -1
	}
	for t := range codescan.Tokens(text[at.Start:], codescan.C) {
		start, end := at.Start+t.Start, at.Start+t.End
		if directive >= 0 && start >= directiveEnd {
			endDirective()
		}
		last := len(tokens) - 1
		switch {
		case t.Kind == codescan.Comment || text[start] == '\\':
			continue
		case t.Kind == codescan.Mark && last >= 0 && tokens[last].span.End == start && slices.Contains(longOperators, text[tokens[last].span.Start:end]):
			tokens[last].span.End = end
			tokens[last].text = text[tokens[last].span.Start:end]
			continue
		case text[start] == '#' && directive < 0:
			directive, directiveEnd = len(tokens), logicalLineEnd(text, start)
		}
		tokens = append(tokens, token{text: text[start:end], span: grammar.Span{Start: start, End: end}, kind: t.Kind})
		p.noteWord(tokens)
	}
	if directive >= 0 {
		endDirective()
	}
	return tokens, conditional
}

// logicalLineEnd returns the first line break that no backslash stands before.
func logicalLineEnd(text string, i int) int {
	for line := range strings.Lines(text[i:]) {
		i += len(line)
		if !strings.HasSuffix(strings.TrimRight(line, " \t\r\n"), `\`) {
			break
		}
	}
	return i
}

// noteWord notes the last of some tokens, if it is a name.
func (p *Program) noteWord(tokens []token) {
	n := len(tokens)
	if !tokens[n-1].isName() {
		return
	}
	word := Word{Span: tokens[n-1].span}
	if n >= 3 && slices.Contains([]string{".", "->", "::"}, tokens[n-2].text) {
		word.Owner, word.IsMember = tokens[n-3].text, tokens[n-2].text != "::"
	}
	p.Words[tokens[n-1].text] = append(p.Words[tokens[n-1].text], word)
}

// readDirective reads what follows a "#", and reports whether it is a conditional.
func (p *Program) readDirective(tokens []token) bool {
	if len(tokens) < 2 {
		return false
	}
	switch tokens[0].text {
	case "include":
		name := p.file.Text[tokens[1].span.Start:tokens[len(tokens)-1].span.End]
		p.Includes = append(p.Includes, name)
	case "define":
		p.define(tokens[1], tokens[2:])
	}
	return strings.HasPrefix(tokens[0].text, "if")
}

func (p *Program) define(name token, rest []token) {
	m := &macro{body: rest}
	if len(rest) > 0 && rest[0].text == "(" && rest[0].span.Start == name.span.End {
		end := closer(rest, 0)
		for _, parameter := range split(rest[1:end], ",") {
			if len(parameter) > 0 && parameter[0].isName() {
				m.parameters = append(m.parameters, parameter[0].text)
			} else if len(parameter) > 0 {
				m.parameters = append(m.parameters, "__VA_ARGS__")
			}
		}
		m.isCall, m.body = true, rest[min(end+1, len(rest)):]
	}
	if old := p.macros[name.text]; old != nil {
		sameText := func(a, b token) bool { return a.text == b.text }
		m.ambiguous = old.ambiguous || !slices.EqualFunc(old.body, m.body, sameText) && (steers(old.body) || steers(m.body) || len(m.body) == 1)
	}
	p.macros[name.text] = m
}

// steers reports whether some tokens may change what the scanner does next.
func steers(tokens []token) bool {
	return slices.ContainsFunc(tokens, func(t token) bool { return t.text == "return" || controls[t.text] })
}

// closer returns the index of the bracket that closes the one at i, or the length.
func closer(tokens []token, i int) int {
	for depth := 0; i < len(tokens); i++ {
		depth += nesting(tokens[i])
		if depth <= 0 {
			break
		}
	}
	return i
}

func nesting(t token) int {
	switch t.text {
	case "(", "[", "{":
		return 1
	case ")", "]", "}":
		return -1
	default:
		return 0
	}
}

// find returns the index of the first mark outside brackets, or the length.
func find(tokens []token, mark string) int {
	i := 0
	for i < len(tokens) && tokens[i].text != mark {
		i = closer(tokens, i) + 1
	}
	return min(i, len(tokens))
}

// split cuts at each mark outside brackets.
func split(tokens []token, mark string) [][]token {
	var parts [][]token
	for {
		i := find(tokens, mark)
		parts = append(parts, tokens[:i])
		if i == len(tokens) {
			return parts
		}
		tokens = tokens[i+1:]
	}
}

// expand replaces the macros of the file, but for those that are being expanded.
func (p *Program) expand(tokens []token, active []string) []token {
	var out []token
	for i := 0; i < len(tokens); i++ {
		t := tokens[i]
		m := p.macros[t.text]
		switch {
		case m == nil || slices.Contains(active, t.text) || m.isCall && (i+1 == len(tokens) || tokens[i+1].text != "("):
			out = append(out, t)
			continue
		case m.ambiguous || p.expanded > maxExpansion || len(active) > maxDepth:
			out = append(out, opaque)
			continue
		}
		var arguments [][]token
		if m.isCall {
			end := closer(tokens, i+1)
			arguments, i = split(tokens[i+2:end], ","), end
		}
		body := p.substitute(m, arguments, active)
		p.expanded += len(body) + 1
		out = append(out, p.expand(body, append(slices.Clip(active), t.text))...)
	}
	return out
}

func (p *Program) substitute(m *macro, arguments [][]token, active []string) []token {
	var out []token
	for i, t := range m.body {
		before, after := "", ""
		if i > 0 {
			before = m.body[i-1].text
		}
		if i+1 < len(m.body) {
			after = m.body[i+1].text
		}
		piece := []token{t}
		n := slices.Index(m.parameters, t.text)
		if n >= len(arguments) {
			piece = nil
		} else if n >= 0 {
			piece = arguments[n]
		}
		switch {
		case t.text == "##" || t.text == "#":
		case before == "#":
			out = append(out, token{text: `""`, kind: codescan.Literal})
		case before == "##" && len(piece) > 0 && len(out) > 0 && out[len(out)-1].kind == codescan.Word:
			left := &out[len(out)-1]
			left.text, left.pasted = left.text+piece[0].text, true
			if n >= 0 {
				left.span = piece[0].span
			}
			p.Pasted[left.text] = append(p.Pasted[left.text], left.span)
			out = append(out, piece[1:]...)
		case n >= 0 && after != "##":
			out = append(out, p.expand(piece, append(slices.Clip(active), ""))...)
		default:
			out = append(out, piece...)
		}
		p.expanded += len(piece)
		if p.expanded > maxExpansion {
			return []token{opaque}
		}
	}
	return out
}
