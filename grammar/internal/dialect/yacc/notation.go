package yacc

import (
	"slices"
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"

	"lrls/grammar/internal/layout"
	"lrls/grammar/internal/syntax"
	"lrls/grammar/lazy"
)

// Notation is that of the yacc family, whose members only the tree tells apart.
var Notation = &build.Notation{
	Dialects:   []*model.Traits{&bisonTraits, &byaccTraits, &goyaccTraits},
	Aliases:    map[string]model.Dialect{"yacc": model.Byacc, "posix": model.Byacc, "btyacc": model.Byacc},
	Usual:      []string{".y", ".yy", ".yxx", ".ypp", ".y++", ".yacc", ".bison"},
	Recognises: func(s *build.Sample) bool { return s.Sections },
	Resembles:  resembles,
	Parse:      Parse,
	Lower:      lower,
	LowerPart:  lowerPart,
	Repairs:    repairs,
	StandIn:    StandIn,
	Pieces:     piecesOf,
}

var (
	directiveLine = lazy.Regexp(`^\s*%(\{|token\b|union\b|define\b|code\b)`)
	arrowRule     = lazy.Regexp(`^\s*[\pL<][^\s:(){};]*\s*->`)
)

// resembles judges a text that has no line "%%".
func resembles(s *build.Sample) bool {
	if s.Textbook {
		return false
	}
	named := strings.HasPrefix(s.Extension, ".y") || strings.HasSuffix(s.Name, ".y.in")
	if named && s.HasLine("%", directiveLine) {
		return true
	}
	hasArrow := strings.Contains(s.Head, "::=") || strings.Contains(s.Head, "→") || s.HasLine("->", arrowRule)
	return !hasArrow && (named || strings.Contains(s.Head, "%%"))
}

func piecesOf(_ *model.File, tree *syntax.Tree) []layout.Piece { return layout.PiecesOf(tree, roleOf) }

func roleOf(node, before, kind syntax.Kind, _ string) (role layout.Role, tight bool) {
	tight = before == Equals || before == Translation || before == Tag && kind == Code ||
		slices.Contains([]syntax.Kind{Label, Arguments, Comma, Equals, Tag, Semicolon}, kind)
	switch {
	case kind == Comment:
		return layout.Comment, false
	case kind == Directive:
		return layout.Keyword, false
	case node == DeclarationNode:
		return layout.Argument, tight || before == String && kind == Translation
	case kind == SectionMark || kind == Prologue:
		return layout.Keyword, true
	case node != GroupNode:
		return layout.Fixed, true
	}
	switch kind {
	case LHS:
		return layout.Name, false
	case Colon:
		return layout.Arrow, false
	case Bar:
		return layout.Bar, false
	case Semicolon:
		return layout.End, false
	case Code, Predicate, Trial, Equals:
		return layout.Action, tight
	case Annotation:
		return layout.Annotation, false
	default:
		return layout.Symbol, tight
	}
}
