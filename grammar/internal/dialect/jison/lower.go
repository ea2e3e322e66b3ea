package jison

import (
	"slices"
	"strconv"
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
	ebnf bool
}

func lower(b *build.Builder, tree *syntax.Tree) {
	r := &reader{Reader: stream.NewReader(b, tree)}
	b.File.Target.Language = "JavaScript"
	b.KeepUnreachable, b.DefaultPrec = true, build.PrecOfNoToken
	r.PrecBeforeAction = true
	r.Sections(r.declaration, r.atRule, r.rule)
	r.FindRefs(codescan.JavaScript, r.ref)
	r.Expand(stream.Policy{
		Options:       expand.Options{Library: library, Unshared: true},
		LevelDeclares: true, SecondLevel: model.Hint, NonterminalLevel: model.Hint,
	})
	r.TakeUndefinedForTokens()
	r.lendPrecedence()
}

func (r *reader) declaration() {
	if r.skipIgnored() {
		return
	}
	if r.At(stream.Code) && (strings.HasPrefix(r.Peek(0).Text, "%{") || strings.HasPrefix(r.Peek(0).Text, "{{")) {
		r.Take()
		return
	}
	if !r.At(stream.Directive) {
		r.Unexpected("a declaration starts with a directive such as %left, and code belongs between %{ and %}")
		return
	}
	keyword := r.Take()
	switch keyword.Text {
	case "%left", "%right", "%nonassoc":
		var names []model.Word
		for r.atSymbol() {
			names = append(names, r.symbol())
			r.skipIgnored()
		}
		if names == nil {
			r.Fail(keyword.Span, keyword.Text+" needs a token")
		}
		r.Level(keyword, build.AssocOfDirective[keyword.Text], names)
		return
	case "%start":
		if name, ok := r.Need(keyword, "a nonterminal", stream.Name); ok {
			r.Start(name.Word)
		}
	case "%ebnf":
		r.ebnf = true
	case "%options", "%parse-param":
		for r.atSymbol() || r.At(stream.Number) || r.Is("=", ",") {
			r.Take()
		}
	default:
		r.UnknownDirective(keyword)
		return
	}
	r.Directive(keyword)
}

// skipIgnored passes a character that Jison's lexer drops without a word.
func (r *reader) skipIgnored() bool {
	if !r.At(stream.Mark, stream.Number) || r.Is(":", ";", "|", "%%", "(", ")", "*", "+", "?") {
		return false
	}
	t := r.Take()
	r.Report(model.Problem{
		Span: t.Span, Severity: model.Hint, Code: model.CodeSyntax,
		Message: "Jison ignores this " + strings.ToValidUTF8(t.Text, "byte") + ": for a token, put it in quotes",
	})
	return true
}

func (r *reader) atRule() bool { return r.At(stream.Name) && r.Peek(1).Text == ":" }

func (r *reader) atSymbol() bool { return r.At(stream.Name, stream.Quoted) && !r.atRule() }

// symbol takes a name, which is the same with and without quotes.
func (r *reader) symbol() model.Word {
	t := r.Take()
	if t.Kind != stream.Quoted {
		return t.Word
	}
	name := t.Text[1 : len(t.Text)-1]
	if codescan.WordEnd(name, 0) == len(name) && name[0] > '9' {
		return model.Word{Text: name, Span: t.Span}
	}
	return r.Literal("'"+name, t)
}

func (r *reader) rule() {
	if r.skipIgnored() {
		return
	}
	if !r.At(stream.Name) {
		r.Unexpected("a rule starts with a name and ':'")
		return
	}
	d := &expand.Definition{Name: r.Take().Word}
	if r.Expect(":", "after "+d.Name.Text+", which starts a rule") {
		d.Arrow = r.Peek(-1).Span
	}
	r.Alternatives(d, r.atRuleEnd, r.element)
	r.Expect(";", "at the end of the rules of "+d.Name.Text)
	r.Define(d, d.Name.Span)
}

func (r *reader) atRuleEnd() bool { return r.Is(";") || r.atRule() }

func (r *reader) element(a *expand.Alternative) {
	switch {
	case r.At(stream.Code):
		r.Action(a)
	case r.skipIgnored():
	case !a.Prec.Empty() && a.Action.Span.Empty():
		r.Unexpected("only the action may follow %prec")
	case r.Is("%prec"):
		if keyword := r.Take(); r.atSymbol() {
			r.Prec(a, keyword, r.symbol())
		} else {
			r.Fail(keyword.Span, "%prec needs a token")
		}
	case r.Is("("):
		t := r.Group(r.atRuleEnd, r.element)
		t.Group.Inline = len(t.Group.Alternatives) == 1 && !r.Is("[")
		r.add(a, t)
	case r.atSymbol():
		name := r.symbol()
		r.add(a, expand.Term{Name: name, Span: name.Span})
	default:
		r.Unexpected("expected a symbol, an action, '|' or ';'")
	}
}

// add adds a symbol or a group, with its suffix and its label.
func (r *reader) add(a *expand.Alternative, t expand.Term) {
	t = r.Suffixes(t)
	if r.Peek(1).Kind == stream.Name && r.Peek(2).Text == "]" {
		t.Label = r.Label()
	}
	if !r.ebnf && t.Name.Span.Empty() {
		top := model.Span{Start: len(r.Text) - len(strings.TrimPrefix(r.Text, syntax.ByteOrderMark))}
		top.End = top.Start
		r.Report(model.Problem{
			Span: t.Span, Severity: model.Warning, Code: model.CodeSyntax,
			Message: "without %ebnf, Jison takes this for the name of a token, which no lexer returns",
			Fixes:   []model.Fix{build.Replacement("Add %ebnf", top, "%ebnf"+syntax.LineBreakOf(r.Text))},
		})
		t = expand.Term{Name: r.Word(t.Span), Span: t.Span, Label: t.Label}
	}
	// Parentheses around one alternative add no rule, and $2 counts what is inside.
	if t.Group != nil && t.Group.Inline {
		for _, inner := range t.Group.Alternatives[0].Terms {
			r.Add(a, inner)
		}
		return
	}
	r.Add(a, t)
}

// ref finds $2, $$, $expr, and $expr2 for the second symbol of that name. Any
// other name after a '$' is a variable.
func (r *reader) ref(at model.Span, in stream.Scope) (model.ValueRef, bool) {
	ref, ok := r.Dollar(at)
	if !ok || ref.Key.Start != at.End && ref.Index != model.RefResult || codescan.WordEnd(r.Text, at.Start-1) == at.Start {
		return ref, false
	}
	if ref.Index != model.RefUnknown {
		return ref, true
	}
	const mostNames = 100
	seen := map[string]int{}
	for i, t := range in.Terms[:min(len(in.Terms), mostNames)] {
		name := r.NameOf(t)
		seen[name]++
		if key := r.TextOf(ref.Key); name != "" && (key == name || key == name+strconv.Itoa(seen[name])) {
			ref.Index, ref.Key.End = i+1, ref.Key.Start+len(name)
			return ref, true
		}
	}
	return ref, false
}

// lendPrecedence gives a rule that has none from %prec the precedence of its
// first token that has one.
func (r *reader) lendPrecedence() {
	hasLevel := func(s model.SymbolID) bool { return s != model.NoSymbol && r.Symbols[s].Level > 0 }
	for i := range r.Rules {
		rule := &r.Rules[i]
		if first := slices.IndexFunc(rule.RHS, hasLevel); first >= 0 && !hasLevel(rule.Prec) {
			rule.Prec = rule.RHS[first]
		}
	}
}
