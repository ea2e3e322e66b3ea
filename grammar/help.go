package grammar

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
func (d Dialect) Directives() []Help { return traitsOf(d).Directives }

func traitsOf(d Dialect) *Traits {
	for _, t := range []*Traits{&bisonTraits, &byaccTraits, &goyaccTraits, &lemonTraits, &bnfTraits, &ebnfTraits} {
		if t.Dialect == d {
			return t
		}
	}
	return &Traits{Dialect: d, Generator: string(d), Style: yaccStyle, Methods: upToLALR}
}

func helpNames(table []Help) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, h := range table {
			if !yield(h.Name) {
				return
			}
		}
	}
}
