package yacc

import (
	"math"

	"lrls/grammar/internal/model"
	"lrls/grammar/lazy"
)

// writing returns how the whole family is written, with one generator's differences.
func writing(differences model.WritingTraits) model.WritingTraits {
	w := differences
	w.Label, w.Prec = model.Brackets{Open: "[", Close: "]"}, model.Brackets{Open: "%prec "}
	w.Empty, w.Marks = "/* empty */", []string{"%empty", ",", "="}
	w.Start, w.Sections, w.Tags = "%start", true, true
	w.Type = func(name, typ string) string { return "%type <" + typ + "> " + name }
	return w
}

var (
	bisonWriting  = writing(model.WritingTraits{OrderOnly: true})
	byaccWriting  = writing(model.WritingTraits{Arguments: true})
	goyaccWriting = writing(model.WritingTraits{Descriptions: true}) // in a fork
)

var (
	bisonActions  = model.ActionTraits{MidRule: true, TypedMidRule: true, Below: math.MaxInt}
	byaccActions  = model.ActionTraits{MidRule: true, Below: math.MaxInt}
	goyaccActions = model.ActionTraits{Go: true, MidRule: true, MidRuleNeedsSymbol: true, Below: 1}
)

var (
	bisonNames = model.NameTraits{
		Pattern: lazy.Regexp(`^[A-Za-z_.][\w.-]*$`),
		Words:   "ASCII letters, digits, _, . and -, and starts with neither a digit nor -",
	}
	byaccNames = model.NameTraits{
		Pattern: lazy.Regexp(`^[A-Za-z_.$][\w.$]*$`),
		Words:   "ASCII letters, digits, _, . and $, and does not start with a digit",
	}
	goyaccNames = model.NameTraits{
		Pattern: lazy.Regexp(`^[\pL_][\pL\d_]*$`),
		Words:   "letters, digits and _, and does not start with a digit",
	}
)
