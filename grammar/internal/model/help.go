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
