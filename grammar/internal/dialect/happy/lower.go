package happy

import (
	"path"
	"strings"

	"lrls/grammar/codescan"
	"lrls/grammar/internal/build"
	"lrls/grammar/internal/expand"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/stream"
	"lrls/grammar/internal/syntax"
)

type reader struct {
	*stream.Reader
	hasTokenType, hasAttributes bool
	defined                     map[string]bool
}

func lower(b *build.Builder, tree *syntax.Tree) {
	r := &reader{Reader: stream.NewReader(b, tree), defined: map[string]bool{}}
	b.File.Target.Language = "Haskell"
	language := codescan.Haskell
	if strings.EqualFold(path.Ext(b.File.Name), literateExtension) {
		language, b.File.Traits = codescan.LiterateHaskell, &literateTraits
	}
	b.KeepUnreachable, r.PrecBeforeAction = true, true
	if r.At(stream.Code) {
		r.Take() // the module's header
	}
	r.Sections(r.declaration, r.atRule, r.rule)
	if r.Peek(-1).Text == "%%" && len(r.Definitions) > 0 {
		r.Fail(r.Peek(-1).Span, "Happy has one %% only: the code after the rules stands in braces")
	}
	if !r.hasAttributes {
		r.FindRefs(language, r.ref)
	}
	r.Expand(stream.Policy{Options: expand.Options{Helpers: expand.ByName}, SecondLevel: model.Hint, NonterminalLevel: model.Hint})
	if !r.hasTokenType && !r.Damaged {
		r.Errorf(build.FirstLine(r.Text), model.CodeDeclaration, "Happy needs the type of the tokens, as in %%tokentype { Token }")
	}
	r.checkNames()
}

func (r *reader) declaration() {
	if !r.At(stream.Directive) {
		r.Unexpected("a declaration starts with a directive such as %token")
		return
	}
	keyword := r.Take()
	switch keyword.Text {
	case "%left", "%right", "%nonassoc":
		var names []model.Word
		for r.atName() {
			names = append(names, r.Take().Word)
		}
		r.Level(keyword, build.AssocOfDirective[keyword.Text], names)
		return
	case "%token":
		r.tokens()
	case "%name", "%partial":
		r.Need(keyword, "the name of a function", stream.Name)
		if r.atName() {
			r.Start(r.Take().Word)
		} else {
			r.StartWithFirst()
		}
	case "%expect":
		r.File.Expect = r.Expectation(keyword)
	case "%errorhandlertype":
		r.Need(keyword, "a name", stream.Name)
	case "%attribute":
		r.Need(keyword, "a name", stream.Name)
		fallthrough
	case "%tokentype", "%monad", "%lexer", "%error", "%attributetype":
		r.Need(keyword, "code in braces", stream.Code)
		for r.At(stream.Code) {
			r.Take()
		}
	case "%importedidentity", "%error.expected":
	default:
		r.UnknownDirective(keyword)
		return
	}
	if r.hasTokenType && keyword.Text == "%tokentype" {
		r.Errorf(keyword.Span, model.CodeDeclaration, "Happy takes one %%tokentype only")
	}
	r.hasTokenType = r.hasTokenType || keyword.Text == "%tokentype"
	r.hasAttributes = r.hasAttributes || keyword.Text == "%attributetype"
	r.Directive(keyword)
}

func (r *reader) tokens() {
	for r.atName() {
		name := r.Take()
		if _, isNew := r.Token(name.Word); !isNew {
			r.Errorf(name.Span, model.CodeDeclaration, "%s is already declared", name.Text)
		}
		r.Need(name, "the pattern that matches it, in braces", stream.Code)
	}
}

func (r *reader) atName() bool { return r.At(stream.Name, stream.Quoted) && !r.atRule() }

func (r *reader) atRule() bool {
	after := r.Peek(r.PastParameters(1)).Text
	return r.At(stream.Name, stream.Quoted) && (after == ":" || after == "::")
}

// atTrailer reports whether the code after the rules comes next, and is no action.
func (r *reader) atTrailer() bool {
	return r.At(stream.Code) && r.Peek(1).Kind == stream.End && (r.Peek(-1).Kind == stream.Code || r.Peek(-1).Text == ";")
}

// rule reads "name(x) :: { Type } name : alternatives", where the type and the
// second name may be left out.
func (r *reader) rule() {
	if r.atTrailer() {
		r.File.RuleSection.End = r.Take().Span.Start
		return
	}
	if !r.At(stream.Name, stream.Quoted) {
		r.Unexpected("a rule starts with a name and ':'")
		return
	}
	d := &expand.Definition{Name: r.Take().Word}
	d.Parameters = r.Parameters()
	if r.Is("::") {
		r.signature(d)
	}
	if r.Expect(":", "after "+d.Name.Text+", which starts a rule") {
		d.Arrow = r.Peek(-1).Span
	}
	r.Alternatives(d, func() bool {
		r.Accept(";")
		return r.atRule() || r.atTrailer()
	}, r.element)
	for _, a := range d.Alternatives {
		if a.Action.Span.Empty() {
			r.Fail(a.Span, "this alternative needs an action, such as { () }")
		}
	}
	if d.Parameters == nil {
		if r.defined[d.Name.Text] && r.Definitions[len(r.Definitions)-1].Name.Text != d.Name.Text {
			r.Errorf(d.Name.Span, model.CodeDeclaration, "%s already has rules, and Happy wants all of them in one place", d.Name.Text)
		}
		r.defined[d.Name.Text] = true
	}
	r.Define(d, d.Name.Span)
}

func (r *reader) signature(d *expand.Definition) {
	if code, ok := r.Need(r.Take(), "a type in braces", stream.Code); ok {
		d.Type = code.Inside()
	}
	if !r.At(stream.Name, stream.Quoted) || r.Peek(1).Text != ":" {
		return
	}
	// Happy goes by the first name, whatever the second is.
	if again := r.Take(); again.Text == d.Name.Text {
		r.Declared = append(r.Declared, expand.Term{Name: again.Word, Span: again.Span})
	} else {
		r.Warnf(again.Span, model.CodeDeclaration, "these rules are those of %s, whose type stands before them", d.Name.Text)
	}
}

func (r *reader) element(a *expand.Alternative) {
	ranked := !a.Prec.Empty() || a.Yields
	switch {
	case r.At(stream.Code):
		r.Action(a)
	case ranked && a.Action.Span.Empty():
		r.Unexpected("the action comes right after %prec or %shift")
	case r.At(stream.Name, stream.Quoted):
		t, _ := r.term()
		r.Add(a, t)
	case !r.Is("%prec", "%shift"):
		r.Unexpected("expected a symbol, an action or '|'")
	case r.Is("%shift") && !a.Action.Span.Empty():
		r.Unexpected("it belongs before the action")
	case r.Is("%shift"):
		a.Yields = true
		r.Directive(r.Take())
	default:
		keyword := r.Take()
		if token, ok := r.Need(keyword, "a token", stream.Name, stream.Quoted); ok {
			r.Prec(a, keyword, token.Word)
		}
	}
}

func (r *reader) term() (expand.Term, bool) {
	if !r.At(stream.Name, stream.Quoted) {
		return expand.Term{}, false
	}
	return r.Application(r.Take().Word, r.term), true
}

// ref finds $2, and $> for the last symbol.
func (r *reader) ref(at model.Span, in stream.Scope) (model.ValueRef, bool) {
	if r.TextOf(at) != "$" {
		return model.ValueRef{}, false
	}
	// Haskell has operators such as <$>, which a Happy user writes with a backslash.
	if strings.HasPrefix(r.Text[at.End:], ">") && r.Text[at.Start-1] != '\\' && len(in.Terms) > 0 {
		at.End++
		return model.ValueRef{Span: at, Key: model.Span{Start: at.End - 1, End: at.End}, Index: len(in.Terms)}, true
	}
	ref, ok := r.Dollar(at)
	return ref, ok && ref.Index > 0 && ref.Key.Start == at.End
}

func (r *reader) checkNames() {
	for _, m := range r.File.Mentions {
		if s := &r.Symbols[m.Symbol]; m.Role == model.RolePrec && s.Level == 0 && !r.Damaged {
			r.Errorf(m.Span, model.CodeDeclaration, "%s has no precedence to lend: put it in %%left, %%right or %%nonassoc", s.Name)
		}
	}
	r.ReportUndefinedOnce(func(p *model.Problem, m model.Mention) {
		switch s := &r.Symbols[m.Symbol]; {
		case m.Role != model.RoleRHS:
			p.Severity = 0
		case r.InUnusedTemplate(m.Span):
			p.Severity = model.Hint // Happy looks only at what it writes out
		case s.Level > 0:
			p.Message = s.Name + " has a precedence, but a rule can use it only if %token declares it"
		}
	})
}
