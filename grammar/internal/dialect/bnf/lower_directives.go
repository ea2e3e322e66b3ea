package bnf

import (
	"strconv"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
)

func (l *lowering) declare(d Directive) {
	directive := model.Directive{Name: l.Word(Span{Start: d.Span.Start, End: d.Span.Start + len(d.Name)}), Span: d.Span}
	assoc, isLevel := build.AssocOfDirective[d.Name]
	switch {
	case d.Name == "%%":
		return
	case isLevel || d.Name == "%token":
		if isLevel {
			l.level++
			directive.Level = l.level
		}
		l.declareTokens(d, directive.Level, assoc)
	case d.Name == "%start":
		l.declareStart(d)
	case d.Name == "%expect":
		l.File.Expect = l.expectation(d)
	case d.Name == "%expect-rr":
		l.File.ExpectRR = l.expectation(d)
	default:
		l.Errorf(directive.Name.Span, model.CodeSyntax, "BNF has no directive %s\n"+
			"It has %%left, %%right, %%nonassoc, %%precedence, %%token, %%start, %%expect and %%expect-rr.", d.Name)
	}
	l.File.Directives = append(l.File.Directives, directive)
}

func (l *lowering) declareTokens(d Directive, level int, assoc model.Assoc) {
	if len(d.Args) == 0 {
		l.Errorf(d.Span, model.CodeSyntax, "expected terminals after %s, on the same line", d.Name)
	}
	for _, arg := range d.Args {
		id := l.annotated(arg, model.RoleDeclaration)
		switch s := &l.Symbols[id]; {
		case !l.MakeToken(id):
			l.Errorf(arg.Span, model.CodeTokenWithRules, "%s is for terminals, but %s has rules", d.Name, s.Name)
		case level > 0 && s.Level > 0:
			l.Errorf(arg.Span, model.CodeDeclaration, "%s already has a precedence", s.Name)
		case level > 0:
			s.Level, s.Assoc = level, assoc
		}
	}
}

func (l *lowering) declareStart(d Directive) {
	if len(d.Args) == 0 || len(l.Starts) > 0 {
		l.Errorf(d.Span, model.CodeSyntax, "a grammar has one %%start, with one nonterminal")
		return
	}
	name := d.Args[0]
	for _, word := range d.Args[1:] {
		name.Text, name.Span.End = name.Text+" "+word.Text, word.Span.End
	}
	if !l.defined[name.Text] {
		l.Errorf(name.Span, model.CodeUndefined, "the start symbol %s has no rules", name.Text)
		return
	}
	l.Starts = []model.SymbolID{l.annotated(name, model.RoleOther)}
}

func (l *lowering) expectation(d Directive) *model.Expectation {
	if len(d.Args) == 1 {
		if count, err := strconv.Atoi(d.Args[0].Text); err == nil && count >= 0 {
			return &model.Expectation{Count: count, Span: d.Span, Number: d.Args[0].Span}
		}
	}
	l.Errorf(d.Span, model.CodeSyntax, "expected a number after %s", d.Name)
	return nil
}
