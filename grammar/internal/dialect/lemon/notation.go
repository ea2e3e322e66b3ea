package lemon

import (
	"lrls/grammar/internal/build"
	"lrls/grammar/internal/layout"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/syntax"
	"lrls/grammar/lazy"
)

// Notation is Lemon's.
var Notation = &build.Notation{
	Dialects:   []*model.Traits{&traits},
	Extensions: map[string]model.Dialect{".lemon": model.Lemon},
	Recognises: func(s *build.Sample) bool {
		return !s.Textbook && (s.HasLine("%", ownDirective) || s.HasLine("::=", ruleLine))
	},
	Parse:   Parse,
	Lower:   lower,
	StandIn: standIn,
	Pieces:  func(_ *model.File, tree *syntax.Tree) []layout.Piece { return layout.PiecesOf(tree, roleOf) },
}

var (
	ownDirective = lazy.Regexp(`^\s*%(token_type|token_prefix|token_class|token_destructor|extra_argument|extra_context|syntax_error|parse_accept|parse_failure|stack_size|start_symbol|default_type|fallback|wildcard|include\s*\{|(left|right|nonassoc|token)(\s+[A-Z]\w*)+\s*\.(\s|$))`)
	ruleLine     = lazy.Regexp(`^\s*[a-z]\w*\s*(\(\w+\))?\s*::=[\w\s()|/]*\.\s*($|[\[{/%]|[a-z]\w*\s*(\(\w+\))?\s*::=)`)
)

func roleOf(node, before, kind syntax.Kind, text string) (role layout.Role, tight bool) {
	tight = kind == Label || kind == Prec || kind == Or || before == Or || kind == Other && text != "["
	switch {
	case kind == Comment:
		return layout.Comment, false
	case kind == Conditional || kind == Excluded:
		return layout.Fixed, true
	case kind == Directive:
		return layout.Keyword, false
	case kind == Period && node == Rule:
		return layout.Period, false
	case node != Rule:
		return layout.Argument, tight || kind == Period
	case kind == LHS:
		return layout.Name, false
	case kind == Arrow:
		return layout.Arrow, false
	case kind == Code:
		return layout.Action, false
	case text == "[":
		return layout.Annotation, false
	default:
		return layout.Symbol, tight
	}
}
