// Package lrama reads the grammars of Lrama, which builds Ruby's parser. Its
// notation is a part of Bison's, with parameterised rules.
package lrama

import (
	"strings"

	"lrls/grammar/codescan"
	"lrls/grammar/internal/build"
	"lrls/grammar/internal/expand"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/stream"
	"lrls/grammar/internal/syntax"
)

// Notation is Lrama's. A file that has none of its own forms is read as Bison's.
var Notation = &build.Notation{
	Dialects:  []*model.Traits{&traits},
	Giveaways: strings.Fields("%rule %after-shift %before-reduce %after-reduce %after-shift-error-token %after-pop-stack %no-stdlib"),
	Parse:     stream.Parser(scan),
	Lower:     lower,
	StandIn:   standIn,
}

// library is the standard library, less its actions.
var library = expand.NewLibrary(
	"option(X): | X",
	"inline ioption(X): | X",
	"preceded(L,X): L X",
	"terminated(X,R): X R",
	"delimited(L,X,R): L X R",
	"list(X): | list(X) X",
	"nonempty_list(X): X | nonempty_list(X) X",
	"separated_nonempty_list(S,X): X | separated_nonempty_list(S,X) S X",
	"separated_list(S,X): option(separated_nonempty_list(S,X))",
)

func scan(l stream.Lexer, i int) (syntax.Kind, int) {
	switch {
	case l.Has(i, "//"), l.Has(i, "/*"):
		return stream.Comment, l.CComment(i)
	case l.Has(i, "%%"):
		return l.Section(i)
	case l.Has(i, "%{"):
		return stream.Aside, l.Nested(i, "%{", "%}", codescan.C)
	case l.Has(i, "{"):
		return stream.Code, l.Nested(i, "{", "}", codescan.C)
	case l.Has(i, "<"):
		return l.Angled(i)
	}
	return l.Plain(i, ".-")
}
