package lrama

import (
	"lrls/grammar/internal/dialect/yacc"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/standin"
)

// standIn is Bison's, which lacks "$:1" and the types of parameterised rules.
func standIn(f *model.File, options standin.Options) *standin.File {
	out := yacc.StandIn(f, options)
	if out != nil {
		out.Doubt = "lrls does not know all that Lrama makes of the code"
	}
	return out
}
