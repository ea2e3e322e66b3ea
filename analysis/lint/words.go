package lint

import (
	"strings"

	"lrls/analysis/render"
)

// mostListed is how many names a message lists.
const mostListed = 8

// list writes "a, b or c".
func list(names []string, conjunction string) string {
	last := len(names) - 1
	switch {
	case last <= 0:
		return strings.Join(names, "")
	case last >= mostListed:
		return strings.Join(names[:mostListed], ", ") + " " + conjunction + " others"
	}
	return strings.Join(names[:last], ", ") + " " + conjunction + " " + names[last]
}

// count writes "no symbols", "1 symbol" or "2 symbols".
func count(n int, noun string) string {
	if n == 0 {
		return "no " + noun + "s"
	}
	return render.Count(n, noun)
}
