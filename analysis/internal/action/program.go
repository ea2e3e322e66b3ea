// Package action works out what the actions of a lexer do: which token they
// return, and how they change the start condition and the input.
//
// It follows each path through an action, with the macros and functions of the
// file, and knows a value only where the code alone decides it. A condition
// that is not known makes two paths. Whatever it cannot follow, such as a
// table or a function from another file, is unknown, and callers claim nothing
// about that.
package action

import (
	"maps"
	"slices"

	"lrls/grammar"
	"lrls/grammar/lex"
)

// Program is the code of one lexer. It is never changed once read.
type Program struct {
	// Words has every name in the code, and Pasted those that macros make with
	// ##, each at the argument that went into it.
	Words  map[string][]Word
	Pasted map[string][]grammar.Span
	// Includes are the files that it includes, with their quotes or brackets.
	Includes []string
	// Steering is where code outside the actions changes the start condition,
	// as when the parser calls it. It is empty if none does.
	Steering grammar.Span

	file       *lex.File
	conditions map[string]int
	macros     map[string]*macro
	expanded   int
	functions  map[string]*function
	declared   map[string]bool // outside functions, or assigned to anywhere
	initial    Variables

	actions []*node // by rule; nil if it has none
	entry   *node
	// These are YY_USER_ACTION and YY_BREAK, or nil.
	userAction, afterAction *node
}

// Word is one use of a name.
type Word struct {
	Span grammar.Span
	// Owner is the a of "a.name" and "a->name", with IsMember, or of "a::name".
	Owner    string
	IsMember bool
}

type function struct {
	parameters []string
	body       *node
	// steers says that it, or one that it calls, uses one of the controls.
	steers bool
	called bool // from an action, if through others
}

// controls are the names by which code steers the scanner.
var controls = map[string]bool{
	"BEGIN": true, "yy_push_state": true, "yy_pop_state": true, "yyless": true, "yymore": true, "REJECT": true,
	"unput": true, "yyunput": true, "input": true, "yyinput": true, "yyterminate": true,
	"yyrestart": true, "yy_switch_to_buffer": true, "yypush_buffer_state": true, "yypop_buffer_state": true,
	"yy_scan_string": true, "yy_scan_bytes": true, "yy_scan_buffer": true, "yy_set_bol": true, "YY_FLUSH_BUFFER": true,
}

// Read reads the code of a lexer.
func Read(f *lex.File) *Program {
	p := &Program{
		Words: map[string][]Word{}, Pasted: map[string][]grammar.Span{}, file: f, conditions: map[string]int{},
		macros: map[string]*macro{}, functions: map[string]*function{}, declared: map[string]bool{}, initial: Variables{},
	}
	for i, c := range f.Conditions {
		p.conditions[c.Name.Text] = i
	}
	var outside, entry []token
	actions := map[grammar.Span][]token{}
	for _, c := range f.Code {
		tokens, conditional := p.tokenize(c.Span)
		if conditional && (c.Kind == lex.Action || c.Kind == lex.Entry) && steers(p.expand(tokens, nil)) {
			tokens = append([]token{opaque, {text: ";"}}, tokens...)
		}
		switch c.Kind {
		case lex.Action:
			actions[c.Span] = tokens
		case lex.Entry:
			entry = append(entry, tokens...)
		case lex.Stray:
		default:
			outside = append(outside, tokens...)
		}
	}
	p.readOutside(p.expand(outside, nil))
	p.entry = parseBlock(p.expand(entry, nil), 0)
	if m := p.macros["YY_USER_ACTION"]; m != nil {
		p.userAction = parseBlock(p.expand(m.body, nil), 0)
	}
	if m := p.macros["YY_BREAK"]; m != nil {
		p.afterAction = parseBlock(p.expand(m.body, nil), 0)
	}
	for _, rule := range f.Rules {
		p.actions = append(p.actions, parseBlock(p.expand(actions[rule.Action], nil), 0))
	}
	p.findCalls()
	p.findVariables()
	return p
}

// Declares reports whether the code makes a name its own: a variable, a
// function, a macro or a constant.
func (p *Program) Declares(name string) bool {
	return p.declared[name] || p.macros[name] != nil || p.functions[name] != nil
}

// readOutside reads the functions and the variables around yylex.
func (p *Program) readOutside(tokens []token) {
	for len(tokens) > 0 {
		end := 0
		for end < len(tokens) && tokens[end].text != ";" && tokens[end].text != "{" {
			end = closer(tokens, end) + 1
		}
		head := tokens[:min(end, len(tokens))]
		if end >= len(tokens) || tokens[end].text == ";" {
			p.readVariables(head)
			tokens = after(tokens, end)
			continue
		}
		inside, rest := bracketed(tokens[end:])
		switch open := find(head, "("); {
		case 0 < open && open < len(head):
			p.readFunction(head[open-1].text, head[open:], inside)
		case len(head) > 0 && (head[0].text == "namespace" || head[0].text == "extern"):
			rest = tokens[end+1:]
		default:
			p.declare(tokens[:len(tokens)-len(rest)])
		}
		tokens = rest
	}
}

func (p *Program) declare(tokens []token) {
	if find(tokens, "=") < len(tokens) { // a table may well hold tokens
		tokens = tokens[:find(tokens, "=")]
	}
	for _, t := range tokens {
		p.declared[t.text] = true
	}
}

func (p *Program) readVariables(tokens []token) {
	p.declare(tokens)
	if block := parseDeclaration(tokens, 0); block != nil && tokens[0].text != "extern" && tokens[0].text != "typedef" {
		for _, d := range block.parts {
			p.declared[d.token.text] = true
			p.initial[d.token.text] = constant(p, d.parts[0])
		}
	}
}

func (p *Program) readFunction(name string, head, body []token) {
	f := &function{body: parseBlock(body, 0)}
	inside, _ := bracketed(head)
	for _, parameter := range split(inside, ",") {
		parameter = parameter[:find(parameter, "=")]
		if len(parameter) > 0 {
			f.parameters = append(f.parameters, parameter[len(parameter)-1].text)
		}
	}
	if p.functions[name] != nil { // overloaded, or under #if
		f.body = parseBlock(append([]token{opaque, {text: ";"}}, body...), 0)
	}
	p.functions[name] = f
}

// inYylex returns the code that flex puts into yylex.
func (p *Program) inYylex() []*node {
	return slices.DeleteFunc(append(slices.Clone(p.actions), p.entry, p.userAction, p.afterAction), func(n *node) bool { return n == nil })
}

// findCalls finds which functions the actions reach, and which of those steer.
func (p *Program) findCalls() {
	var visit func(code *node, depth int) bool
	visit = func(code *node, depth int) (steers bool) {
		for _, t := range code.tokens {
			f := p.functions[t.text]
			if f != nil && !f.called {
				f.called = true
				f.steers = depth > maxDepth || visit(f.body, depth+1)
			}
			steers = steers || controls[t.text] || f != nil && f.steers
		}
		return steers
	}
	for _, code := range p.inYylex() {
		visit(code, 0)
	}
	var outside [][]token
	for _, name := range slices.Sorted(maps.Keys(p.functions)) {
		if f := p.functions[name]; !f.called {
			outside = append(outside, f.body.tokens)
		}
	}
	if m := p.macros["YY_USER_INIT"]; m != nil {
		outside = append(outside, m.body)
	}
	for _, tokens := range outside {
		for i, t := range tokens {
			resets := slices.ContainsFunc(tokens[i:min(i+3, len(tokens))], func(t token) bool { return t.text == "INITIAL" || t.text == "0" })
			if (t.text == "BEGIN" || t.text == "yy_push_state") && !resets {
				p.Steering = t.span
			}
		}
	}
}

// findVariables keeps the variables whose value the actions alone decide: they
// assign to them, and nothing else does or has their address.
func (p *Program) findVariables() {
	assigned, foreign := map[string]bool{}, map[string]bool{}
	note := func(code *node, into map[string]bool) {
		for name := range assignments(code.tokens) {
			into[name], p.declared[name] = true, true
		}
		for name := range addresses(code.tokens) {
			foreign[name] = true
		}
	}
	for _, code := range p.inYylex() {
		note(code, assigned)
		for _, statement := range statics(code) {
			p.readVariables(statement)
		}
	}
	for _, f := range p.functions {
		if f.called {
			note(f.body, assigned)
		} else {
			note(f.body, foreign)
		}
	}
	maps.DeleteFunc(p.initial, func(name string, _ Value) bool { return !assigned[name] || foreign[name] })
}

// statics returns the declarations of static variables in some code.
func statics(code *node) [][]token {
	var found [][]token
	for i, t := range code.tokens {
		if t.text == "static" {
			found = append(found, code.tokens[i:i+find(code.tokens[i:], ";")])
		}
	}
	return found
}

// assignments yields the plain variables that some tokens assign to.
func assignments(tokens []token) func(func(string) bool) {
	return func(yield func(string) bool) {
		for i, t := range tokens {
			before, next := textAt(tokens, i-1), textAt(tokens, i+1)
			steps := before == "++" || before == "--" || next == "++" || next == "--"
			changes := steps || levels[next] == levels["="] && next != "?"
			if t.isName() && changes && before != "." && before != "->" && !yield(t.text) {
				return
			}
		}
	}
}

// addresses yields the variables of "(&name" and ", &name" and "= &name".
func addresses(tokens []token) func(func(string) bool) {
	return func(yield func(string) bool) {
		for i, t := range tokens {
			isAddress := textAt(tokens, i-1) == "&" && slices.Contains([]string{"", "(", ",", "="}, textAt(tokens, i-2))
			if isAddress && t.isName() && !yield(t.text) {
				return
			}
		}
	}
}

func textAt(tokens []token, i int) string {
	if i < 0 || i >= len(tokens) {
		return ""
	}
	return tokens[i].text
}
