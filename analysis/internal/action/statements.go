package action

import (
	"slices"

	"lrls/grammar"
)

// flow is how a statement ends.
type flow uint8

const (
	goesOn flow = iota
	breaks
	continues
	returns
)

func (w *walker) execute(n *node) flow {
	w.steps--
	switch {
	case w.ended || w.steps <= 0:
		return returns
	case n == nil:
		return goesOn
	}
	switch n.kind {
	case nodeBlock:
		return w.executeBlock(n)
	case nodeIf:
		return w.executeIf(n)
	case nodeLoop, nodeDo:
		return w.executeLoop(n)
	case nodeSwitch:
		return w.executeSwitch(n)
	case nodeCase:
	case nodeReturn:
		w.result = w.evaluate(n.parts[0])
		return returns
	case nodeJump:
		if n.token.text == "break" {
			return breaks
		}
		return continues
	case nodeDeclare:
		if outer, hides := w.locals[n.token.text]; hides {
			w.hidden = append(w.hidden, variable{n.token.text, outer})
		}
		if n.tokens[0].text != "static" {
			w.declareLocal(n.token.text, w.evaluate(n.parts[0]))
		}
	default:
		w.suspect = w.suspect || (n.kind == nodeAtom || n.kind == nodeCall) && w.mayReturn(n.token.text)
		if n.kind == nodeCall && len(n.parts) > 0 && n.parts[0] != nil && n.parts[0].kind == nodeAtom {
			w.suspect = w.suspect || w.mayReturnToken(n.token.text, n.parts[0].token.text)
		}
		w.evaluate(n)
	}
	if w.ended {
		return returns
	}
	return goesOn
}

// executeBlock brings back the variables that the block's own have hidden.
func (w *walker) executeBlock(n *node) flow {
	outer := len(w.hidden)
	flow := w.executeAll(n.parts)
	if isDeclaration := len(n.parts) > 0 && n.parts[0] != nil && n.parts[0].kind == nodeDeclare; !isDeclaration {
		for _, v := range slices.Backward(w.hidden[outer:]) {
			w.locals[v.name] = v.value
		}
		w.hidden = w.hidden[:outer]
	}
	return flow
}

func (w *walker) executeAll(statements []*node) flow {
	for _, statement := range statements {
		if flow := w.execute(statement); flow != goesOn {
			return flow
		}
	}
	return goesOn
}

func (w *walker) executeIf(n *node) flow {
	holds, known := truth(w.evaluate(n.parts[0]))
	if !known && w.skips(n.parts[1], n.parts[2]) {
		return goesOn
	}
	if known && holds || !known && w.decide() {
		return w.execute(n.parts[1])
	}
	return w.execute(n.parts[2])
}

// executeLoop goes round as long as it needs no decision. After a round that
// did, it forgets what the loop changes, and leaves.
func (w *walker) executeLoop(n *node) flow {
	condition, body, step := n.parts[0], n.parts[1], n.parts[2]
	for first := true; ; first = false {
		decided := w.decided
		holds, known := true, true
		if condition != nil && (!first || n.kind == nodeLoop) {
			holds, known = truth(w.evaluate(condition))
		}
		if !known {
			if w.skips(n) {
				return goesOn
			}
			w.forget(n.tokens)
			holds = w.decide()
		}
		if !holds {
			return goesOn
		}
		switch flow := w.execute(body); flow {
		case returns:
			return returns
		case breaks:
			return goesOn
		}
		w.evaluate(step)
		if once := n.kind == nodeDo && condition != nil && condition.token.text == "0"; w.decided > decided && !once {
			w.forget(n.tokens)
			w.Unsure = w.Unsure || w.mayControl(n.tokens)
			return goesOn
		}
	}
}

func (w *walker) executeSwitch(n *node) flow {
	value, body := w.evaluate(n.parts[0]), n.parts[1]
	if body == nil {
		return goesOn
	}
	start, fallback := -1, len(body.parts)
	var doubtful []int
	for i, statement := range body.parts {
		switch {
		case statement == nil || statement.kind != nodeCase:
		case statement.parts[0] == nil:
			fallback = i
		default:
			if same, known := truth(compare("==", value, w.evaluate(statement.parts[0]))); !known {
				doubtful = append(doubtful, i)
			} else if same {
				start = i
			}
		}
	}
	if start < 0 {
		if len(doubtful) > 0 && w.skips(body) {
			return goesOn
		}
		start = fallback
		if i := slices.IndexFunc(doubtful, func(int) bool { return w.decide() }); i >= 0 {
			start = doubtful[i]
		}
	}
	if flow := w.executeAll(body.parts[start:]); flow != breaks {
		return flow
	}
	return goesOn
}

// skips passes over code that may or may not run, if it makes no difference to
// the scanner but for variables. That keeps the paths few.
func (w *walker) skips(code ...*node) bool {
	for _, n := range code {
		if n == nil {
			continue
		}
		w.steps -= len(n.tokens) / 8
		leaves := func(t token) bool {
			jumps := (t.text == "break" || t.text == "continue") && n.kind != nodeLoop && n.kind != nodeDo
			return jumps || t.text == "return" || t.text == "goto"
		}
		if w.mayControl(n.tokens) || slices.ContainsFunc(n.tokens, leaves) {
			return false
		}
		// A variable may carry the token, as in "if (…) t = A; else t = B; return t;".
		for i, t := range n.tokens {
			_, local := w.locals[t.text]
			after := textAt(n.tokens, i+3)
			if local && textAt(n.tokens, i+1) == "=" && IsCapitals(textAt(n.tokens, i+2)) && (after == ";" || after == "") {
				return false
			}
			isCall := t.isName() && textAt(n.tokens, i+1) == "("
			if startsStatement(textAt(n.tokens, i-1)) && (w.mayReturn(t.text) || isCall && w.mayReturnToken(t.text, textAt(n.tokens, i+2))) {
				return false
			}
		}
	}
	for _, n := range code {
		if n != nil {
			w.forget(n.tokens)
		}
	}
	return true
}

func startsStatement(before string) bool {
	return slices.Contains([]string{"", ";", "{", "}", ")", "else"}, before)
}

func (w *walker) mayControl(tokens []token) bool {
	return slices.ContainsFunc(tokens, func(t token) bool {
		f := w.functions[t.text]
		return controls[t.text] || f != nil && f.steers
	})
}

// forget makes unknown whatever some code may change, and notes its use of yylval.
func (w *walker) forget(tokens []token) {
	for name := range assignments(tokens) {
		w.assign(name, Value{})
	}
	for name := range addresses(tokens) {
		w.assign(name, Value{})
	}
	for i, t := range tokens {
		if f := w.functions[t.text]; f != nil && w.calls < maxCalls && w.steps > 0 {
			w.steps -= len(f.body.tokens)/8 + 1
			w.inFrame(func() { w.forget(f.body.tokens) })
		}
		if next := textAt(tokens, i+1); w.isValue(t.text) && (next == "." || next == "->") && i+2 < len(tokens) {
			w.Members = append(w.Members, grammar.Word{Text: tokens[i+2].text, Span: tokens[i+2].span})
		}
	}
}

// maxCalls bounds the depth of the calls that are followed.
const maxCalls = 8

func (w *walker) inFrame(run func()) {
	outer := w.frame
	w.frame = &frame{}
	w.calls++
	run()
	w.calls--
	w.frame = outer
}
