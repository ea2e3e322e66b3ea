package bnf

import (
	"slices"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"

	"lrls/grammar/internal/layout"
	"lrls/grammar/internal/syntax"
)

func piecesOf(f *model.File, tree *syntax.Tree) []layout.Piece {
	form := Plain
	if f.Dialect == model.EBNF {
		form = Extended
	}
	doc := Read(tree, form)
	var pieces []layout.Piece
	add := func(s Span, role layout.Role, tight bool) {
		if s.End > s.Start {
			pieces = append(pieces, layout.Piece{Start: s.Start, End: s.End, Role: role, Tight: tight})
		}
	}
	for _, c := range doc.Comments {
		add(c, layout.Comment, false)
	}
	for _, d := range doc.Directives {
		add(Span{Start: d.Span.Start, End: d.Span.Start + len(d.Name)}, layout.Keyword, false)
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
	build.SortBy(pieces, func(p *layout.Piece) int { return p.Start })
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
func spaceMatters(t Token) bool {
	return t.Text == "#" || t.Text == `"` || t.Text == "'"
}
