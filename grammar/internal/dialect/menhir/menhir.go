// Package menhir reads the grammars of Menhir and of ocamlyacc, whose notation
// Menhir's extends. A file is ocamlyacc's until it has a form that only Menhir takes.
package menhir

import (
	"strings"

	"lrls/grammar/codescan"
	"lrls/grammar/internal/build"
	"lrls/grammar/internal/expand"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/stream"
	"lrls/grammar/internal/syntax"
)

// Notation is that of .mly files.
var Notation = &build.Notation{
	Dialects:   []*model.Traits{&menhirTraits, &ocamlyaccTraits},
	Extensions: map[string]model.Dialect{".mly": menhirTraits.Dialect},
	Giveaways:  strings.Fields("%on_error_reduce %public %parameter %inline"),
	Parse:      stream.Parser(scan),
	Lower:      lower,
}

// library is the standard library, less its actions.
var library = expand.NewLibrary(
	"option(X): | X",
	"boption(X): | X",
	"loption(X): | X",
	"list(X): | X list(X)",
	"nonempty_list(X): X | X nonempty_list(X)",
	"separated_nonempty_list(S,X): X | X S separated_nonempty_list(S,X)",
	"midrule(X): X",
	"embedded(X): X",
	"inline ioption(X): | X",
	"inline separated_list(S,X): loption(separated_nonempty_list(S,X))",
	"inline endrule(X): X",
	"inline anonymous(X): X",
	"inline epsilon:",
	"inline pair(X,Y): X Y",
	"inline separated_pair(X,S,Y): X S Y",
	"inline preceded(L,X): L X",
	"inline terminated(X,R): X R",
	"inline delimited(L,X,R): L X R",
	"inline rev(X): X",
	"inline flatten(X): X",
	"inline append(X,Y): X Y",
)

func scan(l stream.Lexer, i int) (syntax.Kind, int) {
	switch {
	case l.Has(i, "//"), l.Has(i, "/*"):
		return stream.Comment, l.CComment(i)
	case l.Has(i, "(*"):
		return stream.Comment, l.Nested(i, "(*", "*)", codescan.OCaml)
	case l.Has(i, "# ") && l.StartsLine(i): // a line number
		return stream.Comment, l.LineEnd(i)
	case l.Has(i, "%%"):
		return l.Section(i)
	case l.Has(i, "%{"):
		return stream.Aside, l.Nested(i, "%{", "%}", codescan.OCaml)
	case l.Has(i, "%[@"):
		return stream.Skipped, i + 1
	case l.Has(i, "[@"): // an attribute
		return stream.Aside, l.Nested(i, "[", "]", codescan.OCaml)
	case l.Has(i, "{"):
		return stream.Code, l.Nested(i, "{", "}", codescan.OCaml)
	case l.Has(i, "<"):
		return l.Angled(i)
	case l.Has(i, ":="), l.Has(i, "=="):
		return stream.Mark, i + 2
	}
	return l.Plain(i, "")
}
