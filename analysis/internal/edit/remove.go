package edit

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"lrls/grammar"
	"lrls/grammar/lazy"
)

// Remove deletes a span but for its comments, along with the space or the
// line that would be left over.
func Remove(f *grammar.File, s grammar.Span) grammar.Edit {
	text := f.Text
	if kept := keptComments(f, s); kept != "" || strings.TrimRight(Text(f, s), blanks) != Text(f, s) {
		return grammar.Edit{Span: s, Text: kept}
	}
	start, end := len(strings.TrimRight(text[:s.Start], blanks)), SkipBlanks(text, s.End)
	switch startsLine := StartsLine(text, s.Start); {
	case startsLine && EndsLine(text, end):
		return grammar.Edit{Span: withBlankLine(text, Between(start, nextLine(text, end)))}
	case startsLine:
		s.End = end
	case end > s.End || EndsLine(text, end) || strings.IndexByte(";.", text[end]) >= 0:
		s.Start = start
	}
	return grammar.Edit{Span: s}
}

// withBlankLine widens whole lines by a blank one, if they stand between two.
func withBlankLine(text string, lines grammar.Span) grammar.Span {
	above := strings.TrimSuffix(strings.TrimSuffix(text[:lines.Start], "\n"), "\r")
	switch {
	case !StartsLine(text, len(above)):
	case lines.End == len(text):
		lines.Start = LineStart(text, len(above))
	case EndsLine(text, lines.End):
		lines.End = nextLine(text, LineEnd(text, lines.End))
	}
	return lines
}

// keptComments returns the comments of a span, as a text to put in its place.
func keptComments(f *grammar.File, s grammar.Span) string {
	var b strings.Builder
	gap := ""
	for _, r := range Regions(f, s) {
		if r.Kind != grammar.Comment {
			continue
		}
		b.WriteString(gap)
		b.WriteString(Text(f, r.Span))
		gap = " "
		if EndsLine(f.Text, r.Span.End) {
			gap = LineBreak(f.Text) + Margin(f.Text, s.Start)
		}
	}
	if !EndsLine(f.Text, s.End) {
		b.WriteString(gap)
	}
	return b.String()
}

// RemoveAll is [Remove] for spans that may touch or overlap.
func RemoveAll(f *grammar.File, spans []grammar.Span) []grammar.Edit {
	spans = slices.SortedFunc(slices.Values(spans), func(a, b grammar.Span) int { return cmp.Compare(a.Start, b.Start) })
	var edits []grammar.Edit
	for i := 0; i < len(spans); {
		run := spans[i]
		for i++; i < len(spans) && (spans[i].Start <= run.End || joins(f.Text, run, spans[i])); i++ {
			run.End = max(run.End, spans[i].End)
		}
		edit := Remove(f, run)
		if n := len(edits); n > 0 {
			edit.Span.Start = max(edit.Span.Start, edits[n-1].Span.End)
		}
		edits = append(edits, edit)
	}
	return edits
}

// joins reports whether two spans can go as one without two lines running together.
func joins(text string, a, b grammar.Span) bool {
	gap := text[a.End:b.Start]
	return strings.Trim(gap, blanks) == "" || strings.TrimSpace(gap) == "" && (StartsLine(text, a.Start) || EndsLine(text, b.End))
}

// Alternatives returns one rule for each alternative of a group. In EBNF an
// alternative may stand for several.
func Alternatives(f *grammar.File, group int) []grammar.RuleID {
	rules := f.Groups[group].Rules
	if !f.Traits.Syntax.Constructs {
		return rules
	}
	return slices.CompactFunc(slices.Clone(rules), func(a, b grammar.RuleID) bool { return f.Rules[a].Extent == f.Rules[b].Extent })
}

// Whole returns all the text of a group: in Lemon with its code, and in BNF
// with its number.
func Whole(f *grammar.File, group int) grammar.Span {
	g := &f.Groups[group]
	whole := g.Span
	if f.Traits.Syntax.RulePerGroup && len(g.Rules) > 0 {
		source := &f.Rules[g.Rules[0]]
		whole.End = max(whole.End, source.Action.End, source.Prec.End)
	}
	if f.Traits.IsTextbook() {
		previousEnd := 0
		if group > 0 {
			previousEnd = f.Groups[group-1].Span.End
		}
		whole.Start = withNumber(f, previousEnd, whole.Start)
	}
	return whole
}

// withNumber moves an offset back over the number that starts its line, if
// that is after from.
func withNumber(f *grammar.File, from, at int) int {
	line := LineStart(f.Text, at)
	if line < from || slices.ContainsFunc(Regions(f, Between(from, at)), func(r grammar.Region) bool { return r.Span.End > line }) {
		return at
	}
	return SkipBlanks(f.Text, line)
}

// Bar returns the mark that parts two alternatives that follow each other.
func Bar(f *grammar.File, before, after grammar.RuleID) grammar.Span {
	gap := Between(f.Rules[before].Extent.End, f.Rules[after].Extent.Start)
	for _, comment := range slices.Backward(Regions(f, gap)) {
		if strings.TrimSpace(f.Text[min(comment.Span.End, gap.End):gap.End]) != "" {
			gap.Start = comment.Span.End
			break
		}
		gap.End = comment.Span.Start
	}
	text := strings.TrimRightFunc(Text(f, gap), unicode.IsSpace)
	rest := strings.TrimRightFunc(text, func(r rune) bool { return r != ';' && r != ')' && !unicode.IsSpace(r) })
	return Between(gap.Start+len(rest), gap.Start+len(text))
}

// AlternativeSpans returns what to remove in order to take some alternatives
// out of a group, which is the group itself if none stays.
func AlternativeSpans(f *grammar.File, group int, gone func(grammar.RuleID) bool) []grammar.Span {
	rules := Alternatives(f, group)
	first := slices.IndexFunc(rules, func(r grammar.RuleID) bool { return !gone(r) })
	if first < 0 {
		return []grammar.Span{Whole(f, group)}
	}
	var spans []grammar.Span
	if first > 0 {
		end := SkipBlanks(f.Text, Bar(f, rules[first-1], rules[first]).End)
		spans = append(spans, Between(min(SkipBlanks(f.Text, f.Rules[rules[0]].Extent.Start), end), end))
	}
	for i := first + 1; i < len(rules); i++ {
		if gone(rules[i]) {
			start := Bar(f, rules[i-1], rules[i]).Start
			if f.Traits.IsTextbook() {
				start = withNumber(f, f.Rules[rules[i-1]].Extent.End, start)
			}
			spans = append(spans, Between(start, f.Rules[rules[i]].Extent.End))
		}
	}
	return spans
}

// EntrySpans returns what to remove in order to take some symbols out of a
// declaration, each with its number and alias. It is the declaration itself if
// none stays.
func EntrySpans(f *grammar.File, d grammar.Directive, gone func(grammar.SymbolID) bool) []grammar.Span {
	mentions := Mentions(f, d.Span)
	var spans []grammar.Span
	goes := false
	for _, m := range mentions {
		describes := f.Traits.Writing.Descriptions && d.Name.Text == "%type" && f.Text[m.Span.Start] == '"'
		goes = gone(m.Symbol) || goes && describes
		if !goes {
			continue
		}
		entry := m.Span
		if strings.HasSuffix(f.Text[:entry.Start], "_(") && strings.HasPrefix(f.Text[entry.End:], ")") {
			entry = Between(entry.Start-len("_("), entry.End+len(")"))
		}
		if next := SkipBlanks(f.Text, entry.End); next < d.Span.End && f.Traits.Writing.Tags && strings.IndexByte("0123456789,", f.Text[next]) >= 0 {
			entry.End = len(f.Text) - len(strings.TrimLeft(f.Text[next:], "0123456789abcdefABCDEFxX,"))
			if f.Text[next] == ',' {
				entry.End = next + 1
			}
		}
		spans = append(spans, entry)
	}
	if len(spans) == len(mentions) && !namesTypes(f, d) {
		return []grammar.Span{d.Span}
	}
	return append(spans, idleTags(f, d, gone)...)
}

// namesTypes reports whether a declaration applies to a <type> as well as to symbols.
func namesTypes(f *grammar.File, d grammar.Directive) bool {
	text := Text(f, d.Span)
	return (d.Name.Text == "%destructor" || d.Name.Text == "%printer") && typeTag().MatchString(text[strings.LastIndexByte(text, '}')+1:])
}

var typeTag = lazy.Regexp(`<[^'"]*>`)

// idleTags returns each <type> of a declaration whose symbols all go.
func idleTags(f *grammar.File, d grammar.Directive, gone func(grammar.SymbolID) bool) []grammar.Span {
	if !f.Traits.Writing.Tags || HasCode(f, d.Span) {
		return nil
	}
	var idle []grammar.Span
	mentions, needed := Mentions(f, d.Span), false
	for i, m := range slices.Backward(mentions) {
		needed = needed || !gone(m.Symbol)
		gap := Between(d.Name.Span.End, m.Span.Start)
		if i > 0 {
			gap.Start = mentions[i-1].Span.End
		}
		open, closer := strings.IndexByte(Text(f, gap), '<'), strings.LastIndexByte(Text(f, gap), '>')
		if 0 <= open && open < closer {
			if !needed && len(Regions(f, gap)) == 0 {
				idle = append(idle, Between(gap.Start+open, gap.Start+closer+1))
			}
			needed = false
		}
	}
	return idle
}

// SymbolSpans returns what to remove so that no declaration names some
// symbols, given at least their mentions. It reports false if code would go with them.
func SymbolSpans(f *grammar.File, mentions []grammar.Mention, gone func(grammar.SymbolID) bool) ([]grammar.Span, bool) {
	var spans []grammar.Span
	done := 0
	for _, m := range mentions {
		if m.Role != grammar.RoleDeclaration && m.Role != grammar.RoleOther || m.Span.Start < done || !gone(m.Symbol) {
			continue
		}
		d, ok := DirectiveAt(f, m.Span)
		if !ok || d.Name.Text == "%error" {
			return nil, false
		}
		entries := EntrySpans(f, d, gone)
		if entries[0] == d.Span && d.Name.Text != "%type" && HasCode(f, d.Span) {
			return nil, false
		}
		spans, done = append(spans, entries...), d.Span.End
	}
	return spans, true
}
