package grammar

import (
	"maps"
	"slices"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/dialect/abnf"
	"lrls/grammar/internal/dialect/bnf"
	"lrls/grammar/internal/dialect/happy"
	"lrls/grammar/internal/dialect/jflap"
	"lrls/grammar/internal/dialect/jison"
	"lrls/grammar/internal/dialect/lemon"
	"lrls/grammar/internal/dialect/lrama"
	"lrls/grammar/internal/dialect/menhir"
	"lrls/grammar/internal/dialect/other"
	"lrls/grammar/internal/dialect/racc"
	"lrls/grammar/internal/dialect/yacc"
)

// notations is the one list of all that lrls reads or recognises, in the order
// of detection.
var notations = slices.Concat(build.Notations{
	jflap.Notation,
	happy.Notation,
	jison.Notation,
	yacc.Notation,
	lrama.Notation,
	menhir.Notation,
	racc.Notation,
	other.Grmtools,
}, other.LikeBNF, build.Notations{
	lemon.Notation,
	abnf.Notation,
	bnf.Notation,
})

// Dialects returns the names of the dialects that lrls reads.
func Dialects() []string { return notations.Names() }

// Extensions returns those of the files that lrls reads, in lower case and with their dots.
func Extensions() []string {
	var all []string
	for _, n := range notations {
		if n.Parse != nil {
			all = slices.AppendSeq(append(all, n.Usual...), maps.Keys(n.Extensions))
		}
	}
	return all
}
