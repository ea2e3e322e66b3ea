// Package lazy puts off compiling a pattern until it is used. A run needs few
// of the program's patterns, and compiling all would slow every start.
package lazy

import (
	"regexp"
	"sync"
)

// Regexp returns a function that gives the compiled expression.
func Regexp(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}
