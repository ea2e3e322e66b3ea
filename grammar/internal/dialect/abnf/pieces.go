package abnf

import (
	"lrls/grammar/internal/build"
	"lrls/grammar/internal/layout"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/syntax"
)

func piecesOf(_ *model.File, tree *syntax.Tree) []layout.Piece {
	var pieces []layout.Piece
	add := func(s model.Span, role layout.Role, tight bool) {
		pieces = append(pieces, layout.Piece{Start: s.Start, End: s.End, Role: role, Tight: tight})
	}
	tokens, comments := tokensOf(tree)
	for _, c := range comments {
		add(c, layout.Comment, false)
	}
	// A file that is formatted has no statement but rules.
	for _, s := range statementsOf(tokens) {
		add(s.name.Span, layout.Name, false)
		add(s.arrow.Span, layout.Arrow, false)
		depth, afterBar := 0, true
		for _, t := range s.body {
			switch t.text {
			case "(", "[":
				depth++
			case ")", "]":
				depth--
			}
			isBar := depth == 0 && isSlash(t)
			if isBar {
				add(t.Span, layout.Bar, false)
			} else {
				add(t.Span, layout.Symbol, !afterBar)
			}
			afterBar = isBar
		}
	}
	build.SortBy(pieces, func(p *layout.Piece) int { return p.Start })
	return pieces
}
