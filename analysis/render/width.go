// Package render lays out text: tables as aligned text, Markdown or CSV, and
// trees in monospace. It knows nothing of grammars. Whatever a cell or a label
// holds stays text in every format.
package render

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Width returns the number of columns that s takes in a terminal.
func Width(s string) int {
	columns := 0
	for _, r := range s {
		switch {
		case r <= unicode.MaxASCII:
			columns++
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case isWide(r):
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

func isWide(r rune) bool {
	kind := width.LookupRune(r).Kind()
	return kind == width.EastAsianWide || kind == width.EastAsianFullwidth
}

// Printable spells out the control characters of s, so that a name from a
// grammar can neither break a line nor drive a terminal.
func Printable(s string) string {
	if !strings.ContainsFunc(s, unicode.IsControl) {
		return s
	}
	var b strings.Builder
	for _, r := range s {
		if unicode.IsControl(r) {
			fmt.Fprintf(&b, `\x%02x`, r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// wrap breaks s at spaces into lines of at most columns, where its words allow.
func wrap(s string, columns int) []string {
	if len(s) <= columns {
		return []string{s}
	}
	var lines []string
	start, end, used := 0, 0, 0
	for word := range strings.SplitAfterSeq(s, " ") {
		if used > 0 && used+Width(strings.TrimSuffix(word, " ")) > columns {
			lines = append(lines, strings.TrimRight(s[start:end], " "))
			start, used = end, 0
		}
		end, used = end+len(word), used+Width(word)
	}
	return append(lines, s[start:])
}

// Count writes a number with its noun: "1 state", "2 states".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

func spaces(n int) string { return strings.Repeat(" ", max(n, 0)) }
