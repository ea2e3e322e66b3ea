package menhir

import (
	"lrls/grammar/internal/expand"
	"lrls/grammar/internal/stream"
)

// This file reads the older of the two syntaxes, which is also ocamlyacc's:
//
//	%inline name(X): a = X B { a } | C | D %prec E { () }

func (r *reader) atRule() bool {
	return r.Is("%public", "%inline") || r.atLet() || r.At(stream.Name) && r.Peek(r.PastParameters(1)).Text == ":"
}

func (r *reader) rule() {
	if r.Accept(";") {
		return
	}
	start, d := r.Peek(0).Span, &expand.Definition{}
	for r.Is("%public", "%inline") {
		flag := r.Take()
		r.extend(flag.Span, flag.Text)
		r.Directive(flag)
		d.Inline, r.hasPublic = d.Inline || flag.Text == "%inline", r.hasPublic || flag.Text == "%public"
	}
	if r.atLet() {
		r.let(d, start)
		return
	}
	if r.AtSectionEnd() {
		r.Need(r.Peek(-1), "a rule", stream.Name)
		return
	}
	if !r.At(stream.Name) {
		r.Unexpected("a rule starts with a name and ':'")
		return
	}
	r.leftSide(d)
	if r.Expect(":", "after "+d.Name.Text+", which starts a rule") {
		d.Arrow = r.Peek(-1).Span
	}
	r.productions(d, r.atRule)
	r.Define(d, start)
}

func (r *reader) leftSide(d *expand.Definition) {
	d.Name = r.Take().Word
	d.Parameters = r.Parameters()
	if d.Parameters != nil {
		r.extend(d.Name.Span, "parameters")
	}
}

// productions reads alternatives. Those without an action share the next one's.
func (r *reader) productions(d *expand.Definition, atEnd func() bool) {
	r.Accept("|")
	r.Alternatives(d, func() bool {
		for r.Accept(";") {
		}
		return atEnd()
	}, r.element)
	var shared expand.Action
	for i := len(d.Alternatives) - 1; i >= 0; i-- {
		switch a := &d.Alternatives[i]; {
		case !a.Action.Span.Empty():
			shared = a.Action
		case !shared.Span.Empty():
			a.Action = shared
			r.extend(a.Span, "an alternative without an action")
		case d.Name.Text != "" || len(d.Alternatives) > 1 || len(a.Terms) != 1:
			r.Fail(a.Span, "this alternative needs an action, such as { () }")
		}
	}
}

func (r *reader) element(a *expand.Alternative) {
	switch {
	case r.At(stream.Code):
		r.Action(a)
	case r.Is("%prec"):
		r.prec(a)
	case r.At(stream.Name) && r.Peek(1).Text == "=":
		label := r.Take()
		r.extend(label.Span, "a label")
		if equals := r.Take(); !r.atSymbol() {
			r.Fail(equals.Span, "expected a symbol after this =")
			return
		}
		t := r.actual()
		t.Label = label.Span
		r.Add(a, t)
	case r.At(stream.Name, stream.Quoted):
		r.Add(a, r.actual())
	default:
		r.Unexpected("expected a symbol, an action or '|'")
	}
}

func (r *reader) prec(a *expand.Alternative) {
	if keyword := r.Take(); r.atSymbol() {
		r.Prec(a, keyword, r.symbol())
	} else {
		r.Fail(keyword.Span, "%prec needs a token")
	}
}

// actual reads a symbol with its arguments, each of which may be an anonymous rule.
func (r *reader) actual() expand.Term {
	return r.applied(func(d *expand.Definition) {
		r.productions(d, func() bool { return r.Is(",", ")") || r.atRule() })
	})
}

// applied reads a symbol, and has the alternatives of each argument read.
func (r *reader) applied(alternatives func(*expand.Definition)) expand.Term {
	t := r.Suffixes(r.Application(r.symbol(), func() (expand.Term, bool) {
		if r.Is(",", ")") || r.AtSectionEnd() {
			return expand.Term{}, false
		}
		d, first := &expand.Definition{Inline: true}, r.Peek(0).Span
		alternatives(d)
		d.Span = r.From(first)
		if a := d.Alternatives[0]; len(d.Alternatives) == 1 && len(a.Terms) == 1 && a.Terms[0].Span == a.Extent {
			return a.Terms[0], true
		}
		return expand.Term{Group: d, Span: d.Span}, true
	}))
	if t.Arguments != nil {
		r.extend(t.Span, "arguments, ?, * or +")
	}
	return t
}
