package action

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"lrls/grammar/codescan"
)

func number(n int) Value { return Value{Kind: Number, Number: n} }

func boolean(b bool) Value {
	if b {
		return number(1)
	}
	return number(0)
}

func (v Value) isNumber() bool { return v.Kind == Number || v.Kind == Character }

func truth(v Value) (holds, known bool) { return v.Number != 0, v.isNumber() }

// constant returns the value with which a variable outside functions starts.
func constant(p *Program, n *node) Value {
	if n == nil {
		return number(0)
	}
	if v := (&walker{Program: p, frame: &frame{}, steps: maxSteps}).evaluate(n); v.isNumber() {
		return v
	}
	return Value{}
}

func (w *walker) evaluate(n *node) Value {
	w.steps--
	if n == nil || w.ended || w.steps <= 0 {
		return Value{}
	}
	switch n.kind {
	case nodeAtom:
		return w.atom(n.token)
	case nodeCall:
		return w.call(n)
	case nodeIndex:
		if index := w.evaluate(n.parts[0]); w.atom(n.token).Kind == matched {
			return w.byteAt(index)
		}
	case nodeUnary, nodePostfix:
		return w.unary(n)
	case nodeBinary:
		return w.binary(n)
	case nodeAssign:
		v := w.evaluate(n.parts[1])
		if operator := strings.TrimSuffix(n.token.text, "="); operator != "" {
			v = arithmetic(operator, w.evaluate(n.parts[0]), v)
		}
		w.store(n.parts[0], v)
		return v
	case nodeChoose:
		if holds, known := truth(w.evaluate(n.parts[0])); known && holds || !known && w.decide() {
			return w.evaluate(n.parts[1])
		}
		return w.evaluate(n.parts[2])
	default:
		w.other(n.tokens)
	}
	return Value{}
}

// other passes over code of no known form.
func (w *walker) other(tokens []token) {
	w.steps -= len(tokens) / 8
	w.forget(tokens)
	w.Unsure = w.Unsure || w.mayControl(tokens)
	w.lost = w.lost || slices.ContainsFunc(tokens, func(t token) bool { return t.text == "goto" || t.text == "return" })
	if open := find(tokens, "("); 0 < open && open < len(tokens) && reportsError(tokens[open-1].text) { // driver.error(…)
		w.Fails = true
	}
}

func (w *walker) atom(t token) Value {
	switch {
	case t.kind == codescan.Literal:
		if c, ok := CharacterOf(t.text); ok {
			return Value{Kind: Character, Number: int(c), Span: t.span}
		}
		return Value{}
	case !t.isName():
		if n, err := strconv.ParseInt(strings.TrimRight(t.text, "uUlL"), 0, 32); err == nil {
			return number(int(n))
		}
		return Value{}
	}
	if v, ok := w.locals[t.text]; ok {
		return v
	}
	if v, ok := w.State.Variables[t.text]; ok {
		return v
	}
	if condition, ok := w.conditions[t.text]; ok {
		return Value{Kind: Number, Number: condition, Name: t.text, Span: t.span}
	}
	if v, ok := w.builtIn(t.text); ok {
		return v
	}
	if w.Declares(t.text) {
		return Value{}
	}
	return Value{Kind: Name, Name: t.text, Span: t.span}
}

// CharacterOf returns the byte that a C literal such as '\n' stands for.
func CharacterOf(literal string) (byte, bool) {
	if len(literal) < len("'a'") || literal[0] != '\'' {
		return 0, false
	}
	body := literal[1 : len(literal)-1]
	switch {
	case len(body) == 1:
		return body[0], true
	case body[0] != '\\':
		return 0, false
	case len(body) == 2 && strings.ContainsAny(body[1:], "abfnrtv"):
		return "\a\b\f\n\r\t\v"[strings.Index("abfnrtv", body[1:])], true
	case len(body) == 2 && strings.ContainsAny(body[1:], `\'"?`):
		return body[1], true
	}
	n, err := strconv.ParseUint("0"+body[1:], 0, 8) // octal, or hexadecimal after x
	return byte(n), err == nil
}

func (w *walker) byteAt(index Value) Value {
	switch {
	case !index.isNumber():
	case !w.hasText() && index.Number == 0:
		return Value{Kind: FirstByte}
	case w.hasText() && 0 <= index.Number && index.Number < w.length:
		return Value{Kind: Character, Number: int(w.match.Text[index.Number])}
	}
	return Value{}
}

func (w *walker) unary(n *node) Value {
	v := w.evaluate(n.parts[0])
	switch operator := n.token.text; {
	case operator == "++" || operator == "--":
		next := arithmetic(operator[:1], v, number(1))
		w.store(n.parts[0], next)
		if n.kind == nodePostfix {
			return v
		}
		return next
	case operator == "&":
		w.store(n.parts[0], Value{})
	case operator == "*" && v.Kind == matched:
		return w.byteAt(number(0))
	case operator == "!" && v.isNumber():
		return boolean(v.Number == 0)
	case operator == "-":
		return arithmetic("-", number(0), v)
	}
	return Value{}
}

func (w *walker) binary(n *node) Value {
	operator, left := n.token.text, w.evaluate(n.parts[0])
	switch operator {
	case ",":
		return w.evaluate(n.parts[1])
	case "&&", "||":
		holds, known := truth(left)
		if !known && w.skips(n.parts[1]) {
			return Value{}
		}
		if !known {
			holds = w.decide()
		}
		if holds == (operator == "||") {
			return boolean(holds)
		}
		holds, known = truth(w.evaluate(n.parts[1]))
		if known {
			return boolean(holds)
		}
		return Value{}
	case "==", "!=", "<", ">", "<=", ">=":
		return compare(operator, left, w.evaluate(n.parts[1]))
	default:
		return arithmetic(operator, left, w.evaluate(n.parts[1]))
	}
}

func compare(operator string, a, b Value) Value {
	if a.Kind == Name && sameValue(a, b) {
		a, b = number(0), number(0)
	}
	if !a.isNumber() || !b.isNumber() {
		return Value{}
	}
	switch {
	case a.Number < b.Number:
		return boolean(operator[0] == '<' || operator == "!=")
	case a.Number > b.Number:
		return boolean(operator[0] == '>' || operator == "!=")
	default:
		return boolean(len(operator) == 2 && operator != "!=")
	}
}

func arithmetic(operator string, a, b Value) Value {
	switch {
	case !a.isNumber() || !b.isNumber():
	case operator == "+":
		return number(a.Number + b.Number)
	case operator == "-":
		return number(a.Number - b.Number)
	}
	return Value{}
}

func (w *walker) store(target *node, v Value) {
	switch {
	case target == nil:
	case target.kind == nodeAtom:
		w.assign(target.token.text, v)
	default:
		w.forget(target.tokens)
		// After a write to yytext, its bytes are not the match's.
		if slices.ContainsFunc(target.tokens, func(t token) bool { return t.text == "yytext" }) {
			w.declareLocal("yytext", Value{})
		}
	}
}

func (w *walker) declareLocal(name string, v Value) {
	if w.locals == nil {
		w.locals = map[string]Value{}
	}
	w.locals[name] = v
}

func (w *walker) assign(name string, v Value) {
	_, local := w.locals[name]
	if _, kept := w.State.Variables[name]; local || !kept {
		// One that is not kept still holds its value for the rest of the action.
		if local || w.calls == 0 {
			w.declareLocal(name, v)
		}
		return
	}
	if !w.ownsVars {
		w.State.Variables, w.ownsVars = maps.Clone(w.State.Variables), true
	}
	w.State.Variables[name] = v
}
