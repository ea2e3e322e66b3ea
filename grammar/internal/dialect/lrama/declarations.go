package lrama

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
	keyword := r.Take()
	switch keyword.Text {
	case "%rule", "%inline":
		r.template(keyword)
		return
	case "%left", "%right", "%nonassoc", "%precedence":
		var names []model.Word
		r.list(func(name model.Word) { names = append(names, name) })
		r.Level(keyword, build.AssocOfDirective[keyword.Text], names)
		return
	case "%token":
		r.list(r.token)
	case "%destructor", "%printer", "%error-token":
		r.Need(keyword, "code in braces", stream.Code)
		fallthrough
	case "%type", "%nterm":
		r.list(func(name model.Word) { r.Declared = append(r.Declared, expand.Term{Name: name, Span: name.Span}) })
	case "%start":
		if name, ok := r.Need(keyword, "a nonterminal", stream.Name); ok {
			r.Start(name.Word)
		}
	case "%expect":
		r.File.Expect = r.Expectation(keyword)
	case "%define":
		r.define(keyword)
	case "%code":
		r.Need(keyword, "a name", stream.Name)
		fallthrough
	case "%union", "%initial-action", "%param", "%lex-param", "%parse-param":
		r.Need(keyword, "code in braces", stream.Code)
		for r.At(stream.Code) {
			r.Take()
		}
	case "%after-shift", "%before-reduce", "%after-reduce", "%after-shift-error-token", "%after-pop-stack":
		r.Need(keyword, "the name of a function", stream.Name)
	case "%require":
		r.Need(keyword, "a version in quotes", stream.Quoted)
	case "%no-stdlib":
		r.library = nil
	case "%locations":
	default:
		r.UnknownDirective(keyword)
		return
	}
	r.Directive(keyword)
}

// list reads symbols, and gives each the type that stands before it.
func (r *reader) list(declare func(model.Word)) {
	for tag := ""; r.atSymbol() || r.At(stream.Tag, stream.Number) || r.Is(","); {
		switch {
		case r.At(stream.Tag):
			tag = r.Take().Inside()
		case r.atSymbol():
			name := r.symbol()
			declare(name)
			if tag != "" {
				r.Symbols[r.Symbol(name.Text, name.Span)].Type = tag
			}
		default:
			r.Take()
		}
	}
}

// token reads the number and the alias that may follow the name of a token.
func (r *reader) token(name model.Word) {
	if _, known := r.ByKey[name.Text]; r.Is("0") && !known {
		end := &r.Symbols[model.End]
		end.Name, end.Origin, r.ByKey[name.Text] = name.Text, model.Written, model.End
	}
	id, _ := r.Token(name)
	if r.At(stream.Number) {
		r.Take()
	} else if r.At(stream.Name) && r.Peek(1).Text == "(" && r.Peek(3).Text == ")" {
		r.macro()
	}
	if r.At(stream.Quoted) && r.Peek(0).Text[0] == '"' {
		r.Alias(id, r.Take().Word)
	}
}

// macro passes a call in the place of a token's number, which Ruby's build
// replaces before Lrama runs. The number has no part in the grammar.
func (r *reader) macro() {
	name := r.Take()
	r.Take()
	r.Take()
	r.Take()
	if !r.hasMacro {
		r.Report(model.Problem{
			Span: r.From(name.Span), Severity: model.Information, Code: model.CodePlaceholder,
			Message: name.Text + " needs a preprocessor: Lrama cannot read it\nlrls takes each such call for the number of its token.",
		})
	}
	r.hasMacro = true
}

func (r *reader) define(keyword stream.Token) {
	variable, _ := r.Need(keyword, "the name of a variable", stream.Name)
	if r.atRule() || !r.At(stream.Name, stream.Quoted, stream.Code, stream.Number) {
		return
	}
	// Lrama builds LALR(1) for any other value.
	if value := r.Take(); variable.Text == "lr.type" && (value.Text == "ielr" || value.Text == "lalr") {
		r.File.LRType = value.Word
	}
}
