// Package other recognises the files of tools that lrls does not analyse, so
// that they get one note and no false errors.
package other

import (
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/lazy"
	"lrls/grammar/internal/model"
)

// The tools.
var (
	Happy = &build.Notation{
		Dialects:   tool("happy", "Happy (Haskell)"),
		Extensions: map[string]model.Dialect{".ly": "happy"},
		Giveaways:  strings.Fields("%tokentype %monad %attributetype"),
	}
	Jison = &build.Notation{
		Dialects:   tool("jison", "Jison (JavaScript)"),
		Extensions: map[string]model.Dialect{".jison": "jison"},
		Giveaways:  strings.Fields("%ebnf %options %lex"),
	}
	Menhir = &build.Notation{
		Dialects:   tool("menhir", "Menhir or ocamlyacc (OCaml)"),
		Extensions: map[string]model.Dialect{".mly": "menhir"},
		Giveaways:  strings.Fields("%on_error_reduce %public %parameter %inline"),
	}
	Lrama = &build.Notation{
		Dialects:  tool("lrama", "Lrama (Ruby)"),
		Giveaways: strings.Fields("%rule %after-shift %before-reduce %after-reduce %after-shift-error-token %after-pop-stack %no-stdlib"),
	}
	Racc = &build.Notation{
		Dialects: tool("racc", "Racc (Ruby)"),
		Recognises: func(s *build.Sample) bool {
			return !s.Textbook && s.HasLine("class ", raccClass) && s.HasLine("rule", raccRule)
		},
	}
	Grmtools = &build.Notation{
		Dialects:  tool("grmtools", "grmtools (Rust)"),
		Giveaways: strings.Fields("%grmtools %avoid_insert %epp %actiontype %expect-unused %implicit_tokens"),
	}
)

var (
	raccClass = lazy.Regexp(`^\s*class [A-Z][\w:]*\s*(<\s*[\w:]+\s*)?($|#)`)
	raccRule  = lazy.Regexp(`^\s*rule\b`)
)

func tool(d model.Dialect, name string) []*model.Traits {
	return []*model.Traits{{Dialect: d, Generator: name, Methods: model.UpToLALR}}
}
