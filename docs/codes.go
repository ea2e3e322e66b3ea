// Package docs gives the program the parts of its manual that it prints, so that
// they are written once.
package docs

import (
	_ "embed"
	"strings"
)

//go:embed diagnostics.md
var diagnostics string

// Code is what the manual says of a diagnostic code, in Markdown.
type Code struct{ Meaning, Fix string }

// CodeOf returns the first row about a code in the tables of diagnostics.md.
func CodeOf(name string) (Code, bool) {
	for line := range strings.Lines(diagnostics) {
		cells := strings.Split(strings.TrimSpace(line)+" ", "| ")
		if len(cells) == 6 && strings.Contains(cells[1], "`"+name+"`") {
			return Code{strings.TrimSpace(cells[2]), strings.TrimSpace(cells[4])}, true
		}
	}
	return Code{}, false
}
