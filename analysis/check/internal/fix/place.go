package fix

import (
	"strings"

	"lrls/grammar"
)

// newline returns the line ending of a file.
func newline(f *grammar.File) string {
	switch i := strings.IndexAny(f.Text, "\r\n"); {
	case i < 0 || f.Text[i] == '\n':
		return "\n"
	case strings.HasPrefix(f.Text[i:], "\r\n"):
		return "\r\n"
	default:
		return "\r"
	}
}

// textStart returns the first offset after a byte-order mark.
func textStart(f *grammar.File) int { return len(f.Text) - len(strings.TrimPrefix(f.Text, "\uFEFF")) }

// insertLines puts whole lines at an offset, or before the indentation there.
func insertLines(f *grammar.File, at int, lines ...string) grammar.Edit {
	nl := newline(f)
	text := strings.Join(lines, nl) + nl
	if before := strings.TrimRight(f.Text[:at], " \t"); len(before) <= textStart(f) || strings.ContainsAny(before[len(before)-1:], "\r\n") {
		at = len(before)
	} else {
		text = nl + text
	}
	return grammar.Edit{Span: grammar.Span{Start: at, End: at}, Text: text}
}

// comment writes a comment that the file's notation takes.
func comment(f *grammar.File, text string) string {
	switch {
	case f.Dialect == grammar.BNF:
		return "# " + text
	case f.Dialect == grammar.EBNF && !strings.Contains(f.Text, "::="):
		return "(* " + text + " *)"
	default:
		return "/* " + text + " */"
	}
}

// settingsOffset returns where a directive for the whole file goes: before the
// first one that is not code, or else at the end of the declarations.
func settingsOffset(f *grammar.File) int {
	end := declarationsEnd(f)
	for _, d := range f.Directives {
		if d.Span.Start < end && d.Name.Text != "%{" && d.Name.Text != "%require" {
			return d.Span.Start
		}
	}
	return end
}

// declarationsEnd returns the offset of the first "%%" or, in a notation that
// has none, of the line of the first rule.
func declarationsEnd(f *grammar.File) int {
	if len(f.Groups) == 0 {
		return textStart(f)
	}
	first := f.Groups[0].Span.Start
	if IsTextbook(f) {
		return max(strings.LastIndexAny(f.Text[:first], "\r\n")+1, textStart(f))
	}
	if mark := strings.LastIndex(f.Text[:f.RuleSection.Start], "%%"); mark >= 0 && f.Dialect != grammar.Lemon {
		return mark
	}
	return first
}
