// Package jison reads the grammars of Jison, a parser generator for JavaScript.
package jison

import (
	"slices"
	"strings"

	"lrls/grammar/codescan"
	"lrls/grammar/internal/build"
	"lrls/grammar/internal/expand"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/stream"
	"lrls/grammar/internal/syntax"
	"lrls/grammar/lazy"
)

// Notation is Jison's.
var Notation = &build.Notation{
	Dialects:   []*model.Traits{&traits},
	Extensions: map[string]model.Dialect{".jison": traits.Dialect},
	Recognises: func(s *build.Sample) bool {
		return s.Sections && (s.HasLine("%ebnf", ebnfLine) || s.HasLine("%lex", lexLine) && strings.Contains(s.Head, "/lex"))
	},
	Giveaways: strings.Fields("%ebnf %options %lex"),
	Parse:     stream.Parser(scan),
	Lower:     lower,
}

var (
	ebnfLine = lazy.Regexp(`^%ebnf\s*$`)
	lexLine  = lazy.Regexp(`^\s*%lex\s*$`)
)

// library is what ?, * and + stand for under %ebnf.
var library = expand.NewLibrary("option(X): | X", "list(X): | list(X) X", "nonempty_list(X): X | nonempty_list(X) X")

var keywords = strings.Fields("%start %left %right %nonassoc %prec %ebnf %options %parse-param")

func scan(l stream.Lexer, i int) (syntax.Kind, int) {
	switch c := l.Text[i]; {
	case l.Has(i, "//"), l.Has(i, "/*"):
		return stream.Comment, l.CComment(i)
	case l.Has(i, "%%"):
		return l.Section(i)
	case l.Has(i, "%{"):
		return stream.Code, l.Until(i, "%{", "%}")
	case l.Has(i, "{{"):
		return stream.Code, l.Until(i, "{{", "}}")
	case c == '{':
		return stream.Code, l.Nested(i, "{", "}", codescan.JavaScript)
	case l.Has(i, "->"):
		return stream.Code, l.LineEnd(i)
	case c == '"' || c == '\'': // a backslash escapes nothing
		if n := strings.IndexByte(l.Text[i+1:l.LineEnd(i)], c); n > 0 {
			return stream.Quoted, i + n + 2
		}
		l.Saw(l.LineEnd(i))
		return stream.Mark, i + 1
	case l.Has(i, `\[`): // some write it before each label, and Jison ignores it
		return stream.Skipped, i + 1
	case c == '<': // a type, which means nothing
		if end := codescan.WordEnd(l.Text, i+1); l.Has(end, ">") {
			return stream.Skipped, end + 1
		}
		l.Saw(l.LineEnd(i))
	}
	kind, end := l.Plain(i, "-")
	switch word := l.Text[i:end]; {
	case word == "%lex":
		return stream.Aside, l.Until(i, "%lex", "/lex")
	case kind == stream.Directive && !slices.Contains(keywords, word): // Jison skips the line
		return stream.Comment, l.LineEnd(i)
	}
	return kind, end
}
