package stream

import (
	"lrls/grammar/internal/expand"
	"lrls/grammar/internal/model"
)

// maxNesting is how deep arguments and groups may nest.
const maxNesting = 100

// Alternatives reads what follows an arrow or an opening bracket: alternatives
// with bars between them. element takes at least one token.
func (r *Reader) Alternatives(d *expand.Definition, atEnd func() bool, element func(*expand.Alternative)) {
	for more := true; more; more = r.Accept("|") {
		opener, first := r.Peek(-1).Span, r.Peek(0).Span
		a := expand.Alternative{Extent: model.Span{Start: opener.End, End: opener.End}}
		for !atEnd() && !r.AtSectionEnd() && !r.Is("|") {
			element(&a)
			a.Extent = r.From(first)
		}
		if a.Span.Empty() {
			a.Span = opener
		}
		d.Alternatives = append(d.Alternatives, a)
	}
}

// Define adds a definition that ends with the last token taken.
func (r *Reader) Define(d *expand.Definition, start model.Span) {
	d.Span = r.From(start)
	r.Definitions = append(r.Definitions, d)
}

// Add puts a term at the end of an alternative.
func (r *Reader) Add(a *expand.Alternative, t expand.Term) {
	r.settleAction(a, t.Span)
	if len(a.Terms) == 0 {
		a.Span = t.Span
	}
	a.Terms, a.Span.End = append(a.Terms, t), r.Peek(-1).Span.End
}

// Action takes the code that comes next.
func (r *Reader) Action(a *expand.Alternative) {
	code := r.Take().Span
	r.settleAction(a, code)
	a.Action.Span = code
}

// settleAction makes the last action a mid-rule one, since something follows it.
func (r *Reader) settleAction(a *expand.Alternative, next model.Span) {
	action := a.Action
	switch {
	case action.Span.Empty():
		return
	case !r.File.Traits.Actions.MidRule:
		r.Fail(next, "the alternative has ended with its action: start another with '|', or a rule with a name and ':'")
	case len(a.Terms) == 0:
		a.Span = action.Span
		fallthrough
	default:
		a.Terms, a.Span.End = append(a.Terms, expand.Term{MidRule: &action, Span: action.Span, Label: action.Label}), action.Span.End
	}
	a.Action = expand.Action{}
}

// Prec gives an alternative the precedence of the token that was just taken.
func (r *Reader) Prec(a *expand.Alternative, keyword Token, token model.Word) {
	if !a.Prec.Empty() {
		r.Errorf(r.From(keyword.Span), model.CodeDeclaration, "an alternative takes one %s only", keyword.Text)
	}
	if !a.Action.Span.Empty() && r.PrecBeforeAction {
		r.Fail(keyword.Span, keyword.Text+" belongs before the action")
	}
	a.Prec, a.PrecToken = r.From(keyword.Span), token
	r.Directive(keyword)
}

// Parameters reads "(X, Y)" if it comes next.
func (r *Reader) Parameters() []string {
	var names []string
	if !r.Is("(") {
		return nil
	}
	for open := r.Take(); ; open = r.Take() {
		if name, ok := r.Need(open, "the name of a parameter", Name); ok {
			names = append(names, name.Text)
		}
		if !r.Is(",") {
			r.Expect(")", "after the parameters")
			return names
		}
	}
}

// PastParameters returns the index, as for Peek, after the "(X, Y)" at n, or n.
func (r *Reader) PastParameters(n int) int {
	end := n
	for r.Peek(end+1).Kind == Name && (end == n && r.Peek(n).Text == "(" || end > n && r.Peek(end).Text == ",") {
		end += 2
	}
	if end > n && r.Peek(end).Text == ")" {
		return end + 1
	}
	return n
}

// Application returns the term of a name that was just taken, with the
// arguments in parentheses that may follow it.
func (r *Reader) Application(name model.Word, argument func() (expand.Term, bool)) expand.Term {
	t := expand.Term{Name: name}
	if r.Is("(") {
		r.Nest(func() {
			for more := true; more; more = r.Accept(",") {
				before := r.Peek(-1)
				if a, ok := argument(); ok {
					t.Arguments = append(t.Arguments, a)
				} else {
					r.Fail(before.Span, "expected an argument after this "+before.Text)
				}
			}
		})
	}
	t.Span = r.From(name.Span)
	return t
}

// Nest takes "(", has what is inside read, and takes ")".
func (r *Reader) Nest(inside func()) {
	open := r.Take()
	if r.depth == maxNesting {
		r.Errorf(open.Span, model.CodeLimit, "brackets nest deeper than the limit of %d", maxNesting)
		r.next, r.quietAt, r.Damaged = len(r.tokens), len(r.tokens), true
	}
	r.depth++
	inside()
	r.depth--
	r.Expect(")", "to close the '('")
}

// Suffixes applies to a term, for each ?, * or + that follows it, the rule that it stands for.
func (r *Reader) Suffixes(t expand.Term) expand.Term {
	rules := map[string]string{"?": "option", "*": "list", "+": "nonempty_list"}
	for n := 0; n < maxNesting && r.Is("?", "*", "+"); n++ {
		suffix := r.Take().Text
		t = expand.Term{Name: model.Word{Text: rules[suffix]}, Arguments: []expand.Term{t}, Suffix: suffix, Span: r.From(t.Span)}
	}
	return t
}

// Group reads alternatives in parentheses.
func (r *Reader) Group(atEnd func() bool, element func(*expand.Alternative)) expand.Term {
	d, open := &expand.Definition{}, r.Peek(0).Span
	r.Nest(func() { r.Alternatives(d, func() bool { return r.Is(")") || atEnd() }, element) })
	d.Span = r.From(open)
	return expand.Term{Group: d, Span: d.Span}
}

// Label reads "[name]" if it comes next.
func (r *Reader) Label() model.Span {
	if !r.Is("[") {
		return model.Span{}
	}
	name, _ := r.Need(r.Take(), "a name", Name)
	r.Expect("]", "after the label")
	return name.Span
}
