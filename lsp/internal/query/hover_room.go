package query

import (
	"strings"

	"lrls/analysis/check"
	"lrls/analysis/render"
)

// An editor puts the messages of the diagnostics above the server's text, in one
// small window. FIRST and FOLLOW should show below them without scrolling. The
// sizes are those of VS Code's hover, as it comes.
const (
	hoverColumns = 80
	// maxRowsAboveHeading is the most rows of messages that leave room for a heading and both sets.
	maxRowsAboveHeading = 9
	// maxCrowdedColumns keeps FIRST to one row, beside its name and gloss.
	maxCrowdedColumns = 56
)

// rowsOf estimates how many rows of a hover the messages of some findings take.
func rowsOf(findings []check.Finding) int {
	rows := 0
	for _, finding := range findings {
		message, related := finding.Brief()
		for line := range strings.Lines(message) {
			rows += 1 + render.Width(line)/hoverColumns
		}
		rows += (3*len(related) + 1) / 2 // each has a margin of half a row
	}
	return rows
}

// withinColumns returns the first words that fit on a line, and at least one.
func withinColumns(words []string, columns int) []string {
	for i, word := range words {
		columns -= render.Width(word) + 2 // the editor pads code
		if columns < 0 && i > 0 {
			return words[:i]
		}
	}
	return words
}

// withLink puts a link at the end of the heading, where it takes no room. That
// is the first line outside a list, unless a block comes first.
func withLink(text, link string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if strings.HasPrefix(line, "```") {
			break
		}
		if line != "" && !strings.HasPrefix(line, "- ") {
			lines[i] += " · " + link
			return strings.Join(lines, "\n")
		}
	}
	return link + "\n\n" + text
}
