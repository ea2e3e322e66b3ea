package menhir

import (
	"lrls/grammar/internal/build"
	"lrls/grammar/internal/expand"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/stream"
)

func (r *reader) declaration() {
	if r.Accept(";") {
		return
	}
	if !r.At(stream.Directive) {
		r.Unexpected("a declaration starts with a directive such as %token, and code belongs between %{ and %}")
		return
	}
	switch keyword := r.Take(); keyword.Text {
	case "%token":
		r.tokens()
		r.Directive(keyword)
	case "%left", "%right", "%nonassoc":
		r.Level(keyword, build.AssocOfDirective[keyword.Text], r.names())
	case "%start":
		r.start()
		r.Directive(keyword)
	case "%type":
		tag, _ := r.Need(keyword, "a type, as in <int>", stream.Tag)
		for _, t := range r.terms() {
			r.setType(t, tag)
		}
		r.Directive(keyword)
	case "%on_error_reduce", "%attribute":
		r.extend(keyword.Span, keyword.Text)
		r.terms()
		r.Directive(keyword)
	case "%parameter":
		r.extend(keyword.Span, keyword.Text)
		r.Need(keyword, "a module, as in <M : S>", stream.Tag)
		r.Directive(keyword)
	default:
		r.UnknownDirective(keyword)
	}
}

func (r *reader) atSymbol() bool { return r.At(stream.Name, stream.Quoted) && !r.atRule() }

// symbol takes a name or an alias.
func (r *reader) symbol() model.Word {
	t := r.Take()
	switch t.Text[0] {
	case '"':
		r.extend(t.Span, "an alias")
	case '\'':
		r.menhirRefuses(t.Span, "Menhir has no character tokens: declare a token with %token")
		r.MakeToken(r.Symbol(t.Text, t.Span))
	}
	return t.Word
}

func (r *reader) names() []model.Word {
	var names []model.Word
	for r.atSymbol() {
		names = append(names, r.symbol())
		r.Accept(",")
	}
	return names
}

func (r *reader) terms() []expand.Term {
	var terms []expand.Term
	for r.atSymbol() {
		terms = append(terms, r.actual())
		r.Accept(",")
	}
	r.Declared = append(r.Declared, terms...)
	return terms
}

func (r *reader) tag() (tag stream.Token) {
	if r.At(stream.Tag) {
		tag = r.Take()
	}
	return tag
}

func (r *reader) setType(t expand.Term, tag stream.Token) {
	if tag.Text != "" && len(t.Arguments) == 0 {
		r.Symbols[r.Symbol(t.Name.Text, t.Span)].Type, r.typed[t.Name.Text] = tag.Inside(), true
	}
}

func (r *reader) tokens() {
	r.hasTokens = true
	for tag := r.tag(); r.At(stream.Name) && !r.atRule(); r.Accept(",") {
		name := r.Take()
		id, isNew := r.Token(name.Word)
		if !isNew {
			r.menhirRefuses(name.Span, name.Text+" is already declared")
		} else if !isCapital(name.Text) {
			r.menhirRefuses(name.Span, "in Menhir the name of a token starts with a capital")
		}
		r.setType(expand.Term{Name: name.Word}, tag)
		if r.At(stream.Quoted) {
			r.Alias(id, r.symbol())
		}
	}
}

func (r *reader) start() {
	tag := r.tag()
	if tag.Text != "" {
		r.extend(tag.Span, "a type in %start")
	}
	for _, name := range r.names() {
		r.Start(name)
		r.starts = append(r.starts, name)
		r.setType(expand.Term{Name: name, Span: name.Span}, tag)
	}
}
