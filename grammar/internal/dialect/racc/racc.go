// Package racc reads the grammars of Racc, Ruby's parser generator.
package racc

import (
	"lrls/grammar/codescan"
	"lrls/grammar/internal/build"
	"lrls/grammar/internal/expand"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/stream"
	"lrls/grammar/internal/syntax"
	"lrls/grammar/lazy"
)

// Notation is Racc's.
var Notation = &build.Notation{
	Dialects:   []*model.Traits{&traits},
	Extensions: map[string]model.Dialect{".ry": traits.Dialect, ".ra": traits.Dialect, ".racc": traits.Dialect},
	Recognises: func(s *build.Sample) bool {
		return !s.Textbook && s.HasLine("class ", classLine) && s.HasLine("rule", ruleLine)
	},
	Parse: stream.Parser(scan),
	Lower: lower,
}

var (
	classLine = lazy.Regexp(`^\s*class [A-Z][\w:]*\s*(<\s*[\w:]+\s*)?($|#)`)
	ruleLine  = lazy.Regexp(`^\s*rule\b`)
)

// library is what ?, * and + stand for, since Racc 1.8.
var library = expand.NewLibrary("option(X): | X", "list(X): | X list(X)", "nonempty_list(X): X | X nonempty_list(X)")

func scan(l stream.Lexer, i int) (syntax.Kind, int) {
	switch {
	case l.Has(i, "#"):
		return stream.Comment, l.LineEnd(i)
	case l.Has(i, "/*"):
		return stream.Comment, l.CComment(i)
	case l.Has(i, "----") && l.StartsLine(i): // header, inner and footer
		return stream.Aside, len(l.Text)
	case l.Has(i, "{"):
		return stream.Code, l.Nested(i, "{", "}", codescan.Ruby)
	case l.Has(i, "%"):
		return stream.Mark, i + 1
	}
	return l.Plain(i, "")
}
