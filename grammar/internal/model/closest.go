package model

import (
	"iter"
	"strings"
)

// Closest returns the first of the candidates that name is most likely a slip
// for, or "".
func Closest(name string, candidates iter.Seq[string]) string {
	best, bound := "", min(len(name)/3, 3)
	for c := range candidates {
		if strings.EqualFold(c, name) {
			return c
		}
		if d := Distance(name, c, bound); d <= bound {
			best, bound = c, d-1
		}
	}
	return best
}

// Distance counts the insertions, deletions, replacements and swaps between two
// names, whatever their case. Past bound it returns some greater number.
func Distance(a, b string, bound int) int {
	const longest = 63
	if max(len(a)-len(b), len(b)-len(a)) > bound || len(b) > longest {
		return bound + 1
	}
	same := func(i, j int) bool { return a[i-1]|0x20 == b[j-1]|0x20 }
	var rows [3][longest + 1]uint8
	for j := range len(b) + 1 {
		rows[0][j] = uint8(j)
	}
	for i := 1; i <= len(a); i++ {
		row, above, twoAbove := &rows[i%3], &rows[(i+2)%3], &rows[(i+1)%3]
		row[0] = uint8(i)
		least := row[0]
		for j := 1; j <= len(b); j++ {
			row[j] = min(above[j], row[j-1], above[j-1]) + 1
			if same(i, j) {
				row[j] = above[j-1]
			} else if i > 1 && j > 1 && same(i, j-1) && same(i-1, j) {
				row[j] = min(row[j], twoAbove[j-2]+1)
			}
			least = min(least, row[j])
		}
		if int(least) > bound {
			return bound + 1
		}
	}
	return int(rows[len(a)%3][len(b)])
}
