package grammar

import "lrls/grammar/internal/standin"

// StandIn is the source file that stands in for a generator's output, so that a
// language server can read the code in a grammar: go doc lrls/grammar/internal/standin.
//
//nolint:revive // one comment serves the group of aliases
type (
	StandIn        = standin.File
	StandInText    = standin.Text
	StandInOptions = standin.Options
)

// The names by which a stand-in includes its other parts.
const (
	StandInHeader  = standin.HeaderName
	StandInPrelude = standin.PreludeName
)

// IsCPlusPlus reports whether code has a form that C lacks.
func IsCPlusPlus(code string) bool { return standin.IsCPlusPlus(code) }

// StandInOf returns the stand-in for a file, or nil if its code is in a language
// that has none.
func StandInOf(f *File, options StandInOptions) *StandIn {
	notation, _ := notations.Find(f.Dialect)
	if notation == nil || notation.StandIn == nil {
		return nil
	}
	return notation.StandIn(f, options)
}

// InCode reports whether a cursor is in an action or another block of code.
func InCode(f *File, offset int) bool { return standin.HasCode(f, offset) }
