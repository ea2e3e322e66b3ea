// Package happy reads the grammars of Happy, Haskell's parser generator, and
// their literate form.
package happy

import (
	"strings"

	"lrls/grammar/codescan"
	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/stream"
	"lrls/grammar/internal/syntax"
	"lrls/grammar/lazy"
)

const literateExtension = ".ly"

// Notation is Happy's.
var Notation = &build.Notation{
	Dialects:         []*model.Traits{&traits},
	Extensions:       map[string]model.Dialect{literateExtension: traits.Dialect},
	Recognises:       func(s *build.Sample) bool { return !s.Textbook && s.HasLine("%tokentype", tokenType) },
	Giveaways:        strings.Fields("%tokentype %monad %attributetype"),
	Parse:            stream.Parser(scanner(codescan.Haskell)),
	ParseByExtension: map[string]syntax.Parser{literateExtension: stream.Parser(scanLiterate)},
	Lower:            lower,
}

var tokenType = lazy.Regexp(`^\s*%tokentype\s*($|\{)`)

func scanner(language codescan.Language) func(stream.Lexer, int) (syntax.Kind, int) {
	return func(l stream.Lexer, i int) (syntax.Kind, int) {
		switch {
		case l.Has(i, "--"):
			return stream.Comment, l.LineEnd(i)
		case l.Has(i, "{-"):
			return stream.Comment, l.Nested(i, "{-", "-}", codescan.Prose)
		case l.Has(i, "{"):
			return stream.Code, l.Nested(i, "{", "}", language)
		case l.Has(i, "%%"), l.Has(i, "::"):
			return stream.Mark, i + 2
		case l.Has(i, "%"):
			return l.Plain(i, ".")
		}
		return l.Plain(i, "")
	}
}

var scanMarkedLine = scanner(codescan.LiterateHaskell)

// scanLiterate takes each line that does not start with ">" for a comment.
func scanLiterate(l stream.Lexer, i int) (syntax.Kind, int) {
	switch {
	case l.StartsLine(i) && l.Text[i] == '>':
		return stream.Skipped, i + 1
	case l.IsFirst():
		return stream.Comment, l.LineEnd(i)
	}
	return scanMarkedLine(l, i)
}
