package check

import (
	"strings"
	"testing"
)

// A level for '+' would also decide whether to reduce p, and so reject an input.
func TestPrecedenceThatRejectsInputIsNotOffered(t *testing.T) {
	const operators = "%start s\n%%\ne: e '+' e | 'n';\np: 'a' '+';\n"
	for _, text := range []string{
		operators + "s: e | p '+' 'x' | 'a' '+' '+' 'y';\n",
		operators + "s: e | p '+' list 'x' | 'a' '+' '+' list 'y';\nlist: | list 'z';\n",
	} {
		r := checked(t, text)
		for _, fix := range fixesOf(t, r, conflictsOf(r)[0]) {
			if strings.Contains(fix.Title, "'+'") {
				t.Errorf("%q is offered for:\n%s", fix.Title, text)
			}
		}
	}
}
