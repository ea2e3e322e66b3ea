package bnf

import (
	"strings"

	"lrls/grammar/internal/model"
)

var bnfWriting = textbookWriting(func(string) model.Brackets { return model.Brackets{Open: "# "} })

var ebnfWriting = textbookWriting(func(text string) model.Brackets {
	if strings.Contains(text, "::=") { // W3C's
		return model.Brackets{Open: "/* ", Close: " */"}
	}
	return model.Brackets{Open: "(* ", Close: " *)"}
})

func textbookWriting(comment func(text string) model.Brackets) model.WritingTraits {
	return model.WritingTraits{Prec: model.Brackets{Open: "%prec "}, Start: "%start", Comment: comment}
}
