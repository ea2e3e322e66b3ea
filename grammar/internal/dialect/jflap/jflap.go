// Package jflap reads the grammars that JFLAP saves as .jff files:
//
//	<structure><type>grammar</type>
//	  <production><left>S</left><right>aSb</right></production>
//	  <production><left>S</left><right/></production>
//	</structure>
//
// Each character is a symbol, and a capital letter is a variable.
package jflap

import (
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/syntax"
	"lrls/grammar/lazy"
)

// Notation is that of JFLAP.
var Notation = &build.Notation{
	Dialects:   []*model.Traits{&traits},
	Extensions: map[string]model.Dialect{".jff": traits.Dialect, ".jflap": traits.Dialect},
	Recognises: func(s *build.Sample) bool {
		return strings.HasPrefix(strings.TrimSpace(s.Head), "<") && strings.Contains(s.Head, "<structure>") && strings.Contains(s.Head, "</type>")
	},
	Parse: parseAll,
	Lower: lower,
}

var traits = model.Traits{
	Dialect: "jflap", Style: model.RuleStyle{Arrow: " →", Empty: "λ", BareTokens: true}, Methods: model.AnyMethod,
	Checks: model.CheckTraits{Unproductive: model.Warning, Unreachable: model.Warning, ReportsCutOff: true},
	Syntax: model.SyntaxTraits{RulePerGroup: true},
	Names:  model.NameTraits{Pattern: lazy.Regexp(`^[\pL\pN]$`), Words: "one letter or digit"},
	Writing: model.WritingTraits{
		Declined: "lrls does not rewrite JFLAP's files: edit the grammar in JFLAP",
		Comment:  func(string) model.Brackets { return model.Brackets{Open: "<!-- ", Close: " -->"} },
	},
}

// parseAll makes one token of the text. These files are small, and [decode]
// reads all of one at each change.
func parseAll(c *syntax.Cursor) syntax.Kind {
	c.Emit(0, c.Pos, len(c.Text))
	c.Pos = len(c.Text)
	return 0
}
