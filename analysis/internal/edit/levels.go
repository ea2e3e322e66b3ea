package edit

import (
	"slices"
	"strings"

	"lrls/grammar"
)

// AsWritten respells yacc's "%left" and "%prec X" in a text as a file's notation has them.
func AsWritten(f *grammar.File, text string) string {
	writing := &f.Traits.Writing
	if writing.LevelTable.Open == "" {
		return text
	}
	return strings.NewReplacer("%prec ", writing.Prec.Open, "%left", "left", "%right", "right", "%nonassoc", "nonassoc").Replace(text)
}

// levelsBetween puts lines of precedence, loosest first, between two that are
// written. Either may be nil.
func levelsBetween(f *grammar.File, looser, tighter *grammar.Directive, lines []string) grammar.Edit {
	table := f.Traits.Writing.LevelTable
	switch {
	case looser == nil && tighter == nil && table.Open != "":
		return Declare(f, slices.Concat([]string{table.Open}, prefixed("  ", lines), []string{table.Close})...)
	case looser == nil && tighter == nil:
		return Declare(f, lines...)
	}
	above, below := looser, tighter
	if tightestFirst(f) {
		above, below = tighter, looser
		slices.Reverse(lines)
	}
	beside := above
	if beside == nil {
		beside = below
	}
	start := LineStart(f.Text, beside.Span.Start)
	margin := f.Text[start:beside.Span.Start]
	if table.Open == "" && f.Traits.Writing.Margin == "" || strings.Trim(margin, "> \t") != "" {
		margin = f.Traits.Writing.Margin
	} else if above == nil {
		return linesBefore(f, start, prefixed(margin, lines)...)
	}
	if above == nil {
		return linesBefore(f, below.Span.Start, prefixed(margin, lines)...)
	}
	return linesAfter(f, above.Span, prefixed(margin, lines)...)
}

// tightestFirst reports whether a file's table of precedence runs the other way than yacc's lines.
func tightestFirst(f *grammar.File) bool {
	table := f.Traits.Writing.LevelTable
	i := slices.IndexFunc(f.Directives, func(d grammar.Directive) bool { return d.Name.Text == table.Open || d.Name.Text == table.Close })
	return i >= 0 && f.Directives[i].Name.Text == table.Close
}

func prefixed(prefix string, lines []string) []string {
	all := make([]string, len(lines))
	for i, line := range lines {
		all[i] = prefix + line
	}
	return all
}
