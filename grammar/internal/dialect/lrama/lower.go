package lrama

import (
	"slices"

	"lrls/grammar/codescan"
	"lrls/grammar/internal/build"
	"lrls/grammar/internal/expand"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/stream"
	"lrls/grammar/internal/syntax"
)

type reader struct {
	*stream.Reader
	library  expand.Library
	hasMacro bool
}

func lower(b *build.Builder, tree *syntax.Tree) {
	r := &reader{Reader: stream.NewReader(b, tree), library: library}
	b.File.Target.Language = "C"
	b.KeepUnreachable = true
	b.ByKey["YYEOF"], b.ByKey["YYerror"] = model.End, b.ErrorToken
	r.Sections(r.declaration, r.atRule, r.rule)
	r.FindRefs(codescan.C, r.ref)
	r.mentionRefsInInlineRules()
	r.Expand(stream.Policy{
		Options:       expand.Options{Library: r.library, Helpers: expand.BeforeUse},
		LevelDeclares: true, SecondLevel: model.Error, NonterminalLevel: model.Error,
	})
	r.ReportUndefinedOnce(func(p *model.Problem, m model.Mention) {
		if r.InUnusedTemplate(m.Span) {
			p.Severity = model.Hint // Lrama looks only at what it writes out
		}
	})
}

func (r *reader) atRule() bool {
	labelled := r.Peek(1).Text == "[" && r.Peek(3).Text == "]" && r.Peek(4).Text == ":"
	return r.At(stream.Name) && (r.Peek(1).Text == ":" || labelled)
}

func (r *reader) atSymbol() bool { return r.At(stream.Name, stream.Quoted) && !r.atRule() }

func (r *reader) symbol() model.Word {
	t := r.Take()
	switch _, known := r.ByKey[t.Text]; {
	case t.Text[0] == '\'':
		r.MakeToken(r.Symbol(t.Text, t.Span))
	case t.Text == "YYUNDEF" && !known:
		r.ByKey[t.Text] = r.Builtin(t.Text, build.Terminal, build.OrderOfInvalidToken)
	}
	return t.Word
}

func (r *reader) rule() {
	switch {
	case r.Is(";"), r.At(stream.Directive):
		r.declaration()
	case r.At(stream.Name):
		d := &expand.Definition{Name: r.Take().Word}
		d.Label = r.Label()
		r.body(d, d.Name.Span)
	default:
		r.Unexpected("a rule starts with a name and ':'")
	}
}

// template reads what follows %rule: "%inline name(X, Y) <type>: alternatives".
func (r *reader) template(keyword stream.Token) {
	r.Directive(keyword)
	d := &expand.Definition{Inline: keyword.Text == "%inline"}
	if r.Is("%inline") {
		d.Inline = true
		r.Directive(r.Take())
	}
	name, ok := r.Need(keyword, "the name of a rule", stream.Name)
	if !ok {
		return
	}
	d.Name, d.Parameters = name.Word, r.Parameters()
	if !d.Inline && d.Parameters == nil {
		r.Fail(name.Span, "after %rule, a rule needs parameters or %inline")
	}
	if r.At(stream.Tag) {
		d.Type = r.Take().Inside()
	}
	r.body(d, keyword.Span)
}

func (r *reader) body(d *expand.Definition, start model.Span) {
	if r.Expect(":", "after "+d.Name.Text+", which starts a rule") {
		d.Arrow = r.Peek(-1).Span
	}
	r.Alternatives(d, func() bool {
		return r.Is(";") || r.atRule() || r.At(stream.Directive) && !r.Is("%prec", "%empty")
	}, r.element)
	r.Accept(";")
	r.Define(d, start)
}

func (r *reader) element(a *expand.Alternative) {
	switch {
	case r.At(stream.Code):
		r.Action(a)
		a.Action.Label = r.Label()
		if r.At(stream.Tag) {
			a.Action.Type = r.Take().Inside()
		}
	case r.Is("%empty"):
		if len(a.Terms) == 0 {
			a.Span = r.Peek(0).Span
		}
		r.Directive(r.Take())
	case r.Is("%prec"):
		if keyword := r.Take(); r.atSymbol() {
			r.Prec(a, keyword, r.symbol())
		} else {
			r.Fail(keyword.Span, "%prec needs a token")
		}
	case r.atSymbol():
		t, _ := r.term()
		t.Label = r.Label()
		if t.Arguments != nil && r.At(stream.Tag) {
			t.Type = r.Take().Inside()
		}
		r.Add(a, t)
	default:
		r.Unexpected("expected a symbol, an action, '|' or ';'")
	}
}

func (r *reader) term() (expand.Term, bool) {
	if !r.atSymbol() {
		return expand.Term{}, false
	}
	return r.Suffixes(r.Application(r.symbol(), r.term)), true
}

// maxNamedSymbols is how many symbols of an alternative a name is looked for in.
const maxNamedSymbols = 1000

func (r *reader) ref(at model.Span, in stream.Scope) (model.ValueRef, bool) {
	if r.TextOf(at) == "$" && r.Text[at.End:min(at.End+1, len(r.Text))] == ":" { // $:2 is where a value lies on the stack
		ref, ok := r.Dollar(model.Span{Start: at.Start, End: at.End + 1})
		return r.named(ref, in), ok
	}
	ref, ok := r.Dollar(at)
	return r.named(ref, in), ok
}

// named resolves $name.
func (r *reader) named(ref model.ValueRef, in stream.Scope) model.ValueRef {
	if ref.Index != model.RefUnknown {
		return ref
	}
	name := r.TextOf(ref.Key)
	if i := slices.IndexFunc(in.Terms[:min(len(in.Terms), maxNamedSymbols)], func(t expand.Term) bool { return r.NameOf(t) == name }); i >= 0 {
		ref.Index = i + 1
	} else if name == in.Result {
		ref.Index = model.RefResult
	}
	return ref
}

// mentionRefsInInlineRules lets a rename reach $name in an action that belongs to no rule.
func (r *reader) mentionRefsInInlineRules() {
	for _, d := range r.Definitions {
		for _, a := range d.Alternatives {
			for _, ref := range a.Action.Refs {
				if !d.Inline || ref.Index <= 0 || ref.Index > len(a.Terms) {
					continue
				}
				name := r.Word(ref.Key)
				if t := a.Terms[ref.Index-1]; t.Name.Text == name.Text && t.Label.Empty() && !slices.Contains(d.Parameters, name.Text) {
					r.Declared = append(r.Declared, expand.Term{Name: name, Span: name.Span})
				}
			}
		}
	}
}
