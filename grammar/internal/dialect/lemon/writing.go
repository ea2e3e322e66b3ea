package lemon

import (
	"lrls/grammar/internal/model"
	"lrls/grammar/lazy"
)

var lemonWriting = model.WritingTraits{
	Label: model.Brackets{Open: "(", Close: ")"}, Prec: model.Brackets{Open: "[", Close: "]"}, Marks: []string{".", ","},
	Start: "%start_symbol", TypeAtRule: true, FirstPrec: true, Conditionals: true,
	Type: func(name, typ string) string { return "%type " + name + " {" + typ + "}" },
}

var lemonActions = model.ActionTraits{TagsAreTypes: true}

var lemonNames = model.NameTraits{
	Pattern: lazy.Regexp(`^[A-Za-z]\w*$`), Words: "ASCII letters, digits and _, and starts with a letter", CapitalTokens: true,
}
