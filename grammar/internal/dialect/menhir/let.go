package menhir

import (
	"lrls/grammar/internal/expand"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/stream"
)

// This file reads the newer syntax, in which "==" makes a rule inline:
//
//	let name(X) := a = X; B; { a } | ~ = c; <Some> | d

func (r *reader) atLet() bool {
	return r.Is("let") && r.Peek(1).Kind == stream.Name && r.Peek(r.PastParameters(2)).Text != ":"
}

func (r *reader) let(d *expand.Definition, start model.Span) {
	r.extend(r.Take().Span, "let")
	r.leftSide(d)
	d.Inline = r.Is("==")
	if r.Accept("==") || r.Expect(":=", "after "+d.Name.Text+", which starts a rule") {
		d.Arrow = r.Peek(-1).Span
	}
	r.expression(d, r.atRule)
	r.Define(d, start)
}

func (r *reader) expression(d *expand.Definition, atEnd func() bool) {
	r.Accept("|")
	r.Alternatives(d, atEnd, r.step)
	for _, a := range d.Alternatives {
		if a.Action.Span.Empty() && (len(a.Terms) == 0 || r.Text[a.Span.End-1] == ';') {
			r.Fail(a.Span, "this alternative needs an action, such as { () }, or a symbol at its end")
		}
	}
}

// step reads "pattern = symbol;", the action, or %prec.
func (r *reader) step(a *expand.Alternative) {
	switch {
	case r.At(stream.Code, stream.Tag):
		r.Action(a)
		return
	case r.Is("%prec"):
		r.prec(a)
		return
	}
	label, bound := r.pattern()
	if !r.atSymbol() {
		if bound {
			r.Fail(r.Peek(-1).Span, "expected a symbol after this =")
		} else {
			r.Unexpected("expected a symbol, an action or '|'")
		}
		return
	}
	t := r.applied(func(d *expand.Definition) {
		r.expression(d, func() bool { return r.Is(",", ")") || r.atRule() })
	})
	t.Label = label
	if isLast := r.Is("|", ",", ")") || r.AtSectionEnd() || r.atRule(); bound || !isLast {
		r.Expect(";", "after the symbol")
	}
	r.Add(a, t)
}

// pattern reads what stands up to "=", if that is there, and returns it if it is one name.
func (r *reader) pattern() (label model.Span, found bool) {
	const longest = 100
	n := 0
	for depth := 0; n == 0 || depth > 0 && n < longest; n++ {
		switch t := r.Peek(n); {
		case t.Text == "(":
			depth++
		case t.Text == ")":
			depth--
		case t.Kind != stream.Name && t.Text != "~" && t.Text != ",":
			return label, false
		}
	}
	if r.Peek(n).Text != "=" {
		return label, false
	}
	if n == 1 && !r.Is("~", "_") {
		label = r.Peek(0).Span
	}
	for range n + 1 {
		r.Take()
	}
	return label, true
}
