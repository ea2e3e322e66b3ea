package main

import (
	"fmt"

	"lrls/analysis/check"
	"lrls/analysis/render"
	"lrls/grammar"
)

// Of a long run of findings with one code, the text shows the first few. Two
// more take no more room than their count.
const shownHints, shownOthers, fewestFolded = 3, 10, 3

// foldedAt returns how many findings, from the ith on, give way to a count.
// Conflicts never do, since no two are alike.
func foldedAt(findings []check.Finding, i int) int {
	f, shown := findings[i], shownOthers
	if f.Severity == grammar.Hint {
		shown = shownHints
	}
	alike := func(j int) bool {
		return 0 <= j && j < len(findings) && findings[j].Code == f.Code && findings[j].Severity == f.Severity && findings[j].Conflicts == nil
	}
	for j := i - shown; j < i+fewestFolded; j++ {
		if !alike(j) {
			return 0
		}
	}
	end := i
	for alike(end) {
		end++
	}
	return end - i
}

// folded writes one line for a run of findings.
func (t *checkText) folded(name string, lines *lineIndex, run []check.Finding) {
	severity := severities[run[0].Severity]
	first, column := lines.position(run[0].Span.Start)
	last, _ := lines.position(run[len(run)-1].Span.Start)
	fmt.Fprintf(t.w, "%s %s %d more like this, up to line %d; --format json lists each %s\n\n",
		t.paint(styleBold, fmt.Sprintf("%s:%d:%d:", render.Printable(name), first, column)),
		t.paint(severity.style, severity.name+":"), len(run), last, t.paint(styleFaint, "["+run[0].Code+"]"))
}
