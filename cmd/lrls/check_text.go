package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"time"

	"golang.org/x/term"

	"lrls/analysis/check"
	"lrls/analysis/render"
	"lrls/grammar"
)

const (
	// maxFixedFindings is how many conflict findings of a file get their fixes
	// tried, since each trial builds a table.
	maxFixedFindings = 10
	// excerptReach is the most characters of a line that are shown before a span, and from it on.
	excerptReach = 80
)

// checkText writes findings as a compiler does.
type checkText struct {
	w                     io.Writer
	colour, full, onlyNew bool
	// budget is the time after which no more findings of a file get their fixes tried.
	budget time.Duration
}

// wantsColour follows no-color.org.
func wantsColour(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && term.IsTerminal(int(file.Fd())) && enableColour(file)
}

// The select graphic renditions of a terminal.
const (
	styleBold  = "1"
	styleFaint = "2"
	styleFix   = "32"
)

var severities = map[grammar.Severity]struct{ name, style string }{
	grammar.Error:       {"error", "1;31"},
	grammar.Warning:     {"warning", "1;35"},
	grammar.Information: {"note", "1;36"},
	grammar.Hint:        {"hint", "1;36"},
}

func (t *checkText) paint(style, s string) string {
	if !t.colour {
		return s
	}
	return "\x1b[" + style + "m" + s + "\x1b[0m"
}

func (t *checkText) add(ctx context.Context, r *check.Report) error {
	began := time.Now()
	var lines *lineIndex
	if len(r.Findings) > 0 {
		lines = newLineIndex(r.File.Text)
	}
	for i := 0; i < len(r.Findings); i++ {
		if n := foldedAt(r.Findings, i); n > 0 {
			t.folded(r.File.Name, lines, r.Findings[i:i+n])
			i += n - 1
			continue
		}
		f := r.Findings[i]
		t.finding(r.File.Name, lines, f)
		t.fixes(f.Fixes)
		// A conflict that %expect covers has been seen before, and needs no more room.
		if f.Conflicts != nil && f.Severity != grammar.Hint {
			if drawing := r.Derivations(ctx, f); drawing != "" {
				fmt.Fprintln(t.w)
				t.indented(drawing)
			}
			if t.full && i < maxFixedFindings && (i == 0 || time.Since(began) < t.budget) {
				if err := t.cures(ctx, r, f); err != nil {
					return err
				}
			}
		}
		fmt.Fprintln(t.w)
	}
	t.summary(r)
	return nil
}

// cures lists the fixes of a conflict and, if none is safe, the advice.
func (t *checkText) cures(ctx context.Context, r *check.Report, f check.Finding) error {
	fixes, err := r.Fixes(ctx, f)
	if err != nil {
		return err
	}
	t.fixes(fixes)
	advice, err := r.Advice(ctx, f)
	for _, line := range advice {
		fmt.Fprintf(t.w, "  %s %s\n", t.paint(styleFix, "advice:"), render.Printable(line))
	}
	return err
}

func (t *checkText) fixes(fixes []grammar.Fix) {
	for _, fix := range fixes {
		fmt.Fprintf(t.w, "  %s %s\n", t.paint(styleFix, "fix:"), render.Printable(fix.Title))
	}
}

func (t *checkText) finding(name string, lines *lineIndex, f check.Finding) {
	severity := severities[f.Severity]
	line, column := lines.position(f.Span.Start)
	headline, rest, _ := strings.Cut(f.Message, "\n")
	if f.Conflicts != nil && f.Severity == grammar.Hint {
		rest = ""
	}
	fmt.Fprintf(t.w, "%s %s %s %s\n", t.paint(styleBold, fmt.Sprintf("%s:%d:%d:", render.Printable(name), line, column)),
		t.paint(severity.style, severity.name+":"), t.paint(styleBold, render.Printable(headline)), t.paint(styleFaint, "["+f.Code+"]"))
	if before, marked, after := excerpt(lines, f.Span); strings.TrimSpace(before+marked+after) != "" {
		number := strconv.Itoa(line)
		gutter := max(len(number), 4) + 1
		fmt.Fprintf(t.w, "%*s | %s\n", gutter, number, strings.TrimRight(before+marked+after, " "))
		fmt.Fprintf(t.w, "%*s | %*s%s\n", gutter, "", render.Width(before), "",
			t.paint(severity.style, "^"+strings.Repeat("~", max(render.Width(marked)-1, 0))))
	}
	if rest != "" {
		t.indented(rest)
	}
}

// excerpt returns the first line of a span, cut to a length that can be read.
func excerpt(lines *lineIndex, span grammar.Span) (before, marked, after string) {
	before, rest := lines.split(span.Start)
	if runes := []rune(before); len(runes) > excerptReach {
		before = "…" + string(runes[len(runes)-excerptReach/2:])
	}
	tail := ""
	if runes := []rune(rest); len(runes) > excerptReach {
		rest, tail = string(runes[:excerptReach]), "…"
	}
	n := min(span.End-span.Start, len(rest))
	clean := func(s string) string { return render.Printable(strings.ReplaceAll(s, "\t", "    ")) }
	return clean(before), clean(rest[:n]), clean(rest[n:]) + tail
}

func (t *checkText) indented(text string) {
	for line := range strings.SplitSeq(text, "\n") {
		fmt.Fprintln(t.w, strings.TrimRight("  "+render.Printable(line), " "))
	}
}

// summary ends a file's report with its method and counts.
func (t *checkText) summary(r *check.Report) {
	if r.Table == nil {
		return
	}
	var counts []string
	if n := r.Table.ShiftReduce; n > 0 {
		counts = append(counts, render.Count(n, "shift/reduce conflict"))
	}
	if n := r.Table.ReduceReduce; n > 0 {
		counts = append(counts, render.Count(n, "reduce/reduce conflict"))
	}
	switch fresh, unexpected := r.Tally(); {
	case counts == nil:
		counts = []string{"no conflicts"}
	case t.onlyNew:
		counts = append(counts, fmt.Sprintf("%d new", fresh))
	case unexpected == 0:
		counts = append(counts, "as expected")
	}
	line := strings.Join(counts, ", ")
	if shiftReduce, reduceReduce, differ := r.GeneratorCounts(); differ {
		line += fmt.Sprintf(" (%s counts them as %d shift/reduce, %d reduce/reduce)", r.File.Dialect, shiftReduce, reduceReduce)
	}
	fmt.Fprintf(t.w, "%s: %v, %s, %s\n", render.Printable(r.File.Name), r.Method, render.Count(r.Table.States(), "state"), line)
}

func (t *checkText) finish() error { return nil }
