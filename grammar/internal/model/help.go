package model

import "iter"

// Help describes a directive, a %define variable or one of its values.
type Help struct {
	Name string // "%token", "lr.type" or "ielr"
	Text string // one line
	// InRule marks a directive that stands inside an alternative, such as %prec.
	InRule bool
	// Values are the keywords that may follow: for %define its variables, for a
	// variable its values, for %code its qualifiers.
	Values []Help
}

// Directives returns the directives of a dialect, in their current spelling.
// The caller must not change the result.
//
// Deprecated: Use the Directives in the Traits of a file.
func (d Dialect) Directives() []Help { return reader.Traits(d).Directives }

// HelpNames yields the names in a table.
func HelpNames(table []Help) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, h := range table {
			if !yield(h.Name) {
				return
			}
		}
	}
}

// The help on the directives that most generators share.
var (
	LeftHelp     = Help{Name: "%left", Text: "Declares tokens that group to the left, (a + b) + c, and bind tighter than those on earlier lines."}
	RightHelp    = Help{Name: "%right", Text: "Declares tokens that group to the right, a = (b = c), and bind tighter than those on earlier lines."}
	NonassocHelp = Help{Name: "%nonassoc", Text: "Declares tokens that cannot be chained, so a < b < c is an error; they bind tighter than those on earlier lines."}
	PrecHelp     = Help{Name: "%prec", InRule: true, Text: "Gives this alternative the precedence of a token, in place of that of its last token."}
)
