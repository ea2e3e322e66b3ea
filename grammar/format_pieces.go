package grammar

import (
	"slices"

	"lrls/grammar/internal/bnf"
	"lrls/grammar/internal/layout"
	"lrls/grammar/internal/lemon"
	"lrls/grammar/internal/syntax"
	"lrls/grammar/internal/yacc"
)

// pieces returns the tokens of a file with their roles in its layout.
func (f *File) pieces() []layout.Piece {
	roleOf := yaccRole
	switch f.reader {
	case &bnfReader:
		return bnfPieces(readBNF(f.tree, f.Dialect, true))
	case &lemonReader:
		roleOf = lemonRole
	}
	var pieces []layout.Piece
	for start, n := range f.tree.All() {
		var before syntax.Kind
		for _, t := range n.Tokens {
			p := layout.Piece{Start: start + int(t.Start), End: start + int(t.End)}
			p.Role, p.Tight = roleOf(n.Kind, before, t.Kind, f.Text[p.Start:p.End])
			pieces, before = append(pieces, p), t.Kind
		}
	}
	return pieces
}

func yaccRole(node, before, kind syntax.Kind, _ string) (role layout.Role, tight bool) {
	tight = before == yacc.Equals || before == yacc.Translation || before == yacc.Tag && kind == yacc.Code ||
		slices.Contains([]syntax.Kind{yacc.Label, yacc.Arguments, yacc.Comma, yacc.Equals, yacc.Tag, yacc.Semicolon}, kind)
	switch {
	case kind == yacc.Comment:
		return layout.Comment, false
	case kind == yacc.Directive:
		return layout.Keyword, false
	case node == yacc.DeclarationNode:
		return layout.Argument, tight || before == yacc.String && kind == yacc.Translation
	case kind == yacc.SectionMark || kind == yacc.Prologue:
		return layout.Keyword, true
	case node != yacc.GroupNode:
		return layout.Fixed, true
	}
	switch kind {
	case yacc.LHS:
		return layout.Name, false
	case yacc.Colon:
		return layout.Arrow, false
	case yacc.Bar:
		return layout.Bar, false
	case yacc.Semicolon:
		return layout.End, false
	case yacc.Code, yacc.Predicate, yacc.Trial, yacc.Equals:
		return layout.Action, tight
	case yacc.Annotation:
		return layout.Annotation, false
	default:
		return layout.Symbol, tight
	}
}

func lemonRole(node, before, kind syntax.Kind, text string) (role layout.Role, tight bool) {
	tight = kind == lemon.Label || kind == lemon.Prec || kind == lemon.Or || before == lemon.Or || kind == lemon.Other && text != "["
	switch {
	case kind == lemon.Comment:
		return layout.Comment, false
	case kind == lemon.Conditional || kind == lemon.Excluded:
		return layout.Fixed, true
	case kind == lemon.Directive:
		return layout.Keyword, false
	case kind == lemon.Period && node == lemon.Rule:
		return layout.Period, false
	case node != lemon.Rule:
		return layout.Argument, tight || kind == lemon.Period
	case kind == lemon.LHS:
		return layout.Name, false
	case kind == lemon.Arrow:
		return layout.Arrow, false
	case kind == lemon.Code:
		return layout.Action, false
	case text == "[":
		return layout.Annotation, false
	default:
		return layout.Symbol, tight
	}
}

func bnfPieces(doc *bnf.Document) []layout.Piece {
	var pieces []layout.Piece
	add := func(s bnf.Span, role layout.Role, tight bool) {
		if s.End > s.Start {
			pieces = append(pieces, layout.Piece{Start: s.Start, End: s.End, Role: role, Tight: tight})
		}
	}
	for _, c := range doc.Comments {
		add(c, layout.Comment, false)
	}
	for _, d := range doc.Directives {
		add(bnf.Span{Start: d.Span.Start, End: d.Span.Start + len(d.Name)}, layout.Keyword, false)
		for _, arg := range d.Args {
			add(arg.Span, layout.Argument, true)
		}
	}
	for _, rule := range doc.Rules {
		add(rule.Label, layout.Number, false)
		add(rule.Name.Span, layout.Name, false)
		add(rule.Arrow, layout.Arrow, false)
		for i, t := range rule.Body {
			afterSeparator := i == 0 || rule.Body[i-1].Separator
			switch {
			case t.IsNumbering() || spaceMatters(t) || i > 0 && (spaceMatters(rule.Body[i-1]) || rule.Body[i-1].IsNumbering()):
				add(t.Span, layout.Fixed, true)
			case t.Separator:
				add(t.Span, layout.Bar, false)
			default:
				add(t.Span, layout.Symbol, doc.Extended && !afterSeparator)
			}
		}
		add(rule.Terminator, layout.End, false)
	}
	sortBy(pieces, func(p *layout.Piece) int { return p.Start })
	// A comment may stand inside a name of several words.
	end := 0
	return slices.DeleteFunc(pieces, func(p layout.Piece) bool {
		inside := p.Start < end
		end = max(end, p.End)
		return inside
	})
}

// spaceMatters reports whether a terminal could, with other space around it,
// start a comment or a string.
func spaceMatters(t bnf.Token) bool {
	return t.Text == "#" || t.Text == `"` || t.Text == "'"
}
