// Package other recognises the files of tools that lrls does not analyse, so
// that they get one note and no false errors.
package other

import (
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
)

// The tools.
var (
	Grmtools = &build.Notation{
		Dialects:  tool("grmtools", "grmtools (Rust)"),
		Giveaways: strings.Fields("%grmtools %avoid_insert %epp %actiontype %expect-unused %implicit_tokens"),
	}
)

func tool(d model.Dialect, name string) []*model.Traits {
	return []*model.Traits{{Dialect: d, Generator: name, Methods: model.UpToLALR}}
}
