package refactor

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lrls/analysis/internal/layout"
	"lrls/grammar"
)

// style is the habits of a whole file.
type style struct {
	*source
	lineBreak string
	space     string // between symbols: nothing where they run together, as in aSb
	comma     bool   // parts the symbols, as in ISO's EBNF
	empty     string // the word for an empty alternative
	// rulePerLine says that each alternative repeats its left side.
	rulePerLine bool
	// defaultPrec is whether a rule takes the precedence of one of its tokens.
	defaultPrec bool
}

func (src *source) findStyle() *style {
	f := src.f
	st := &style{source: src, lineBreak: layout.LineBreak(f.Text), space: " ", rulePerLine: src.isLemon()}
	_, noDefault := src.directive("%no-default-prec")
	st.defaultPrec = !noDefault
	if _, ok := src.directive("%empty"); ok && layout.IsYacc(f) {
		st.empty = "%empty"
	} else if layout.IsYacc(f) {
		st.empty = "/* empty */"
	}
	if !f.Dialect.IsTextbook() {
		return st
	}
	if spacingFix(f) != nil {
		st.space = ""
	}
	hasBars, repeats := false, false
	for group, g := range f.Groups {
		rules := layout.Alternatives(f, group)
		hasBars, repeats = hasBars || len(rules) > 1, repeats || group > 0 && f.Groups[group-1].LHS == g.LHS
		for _, r := range rules {
			if written := &f.Rules[r]; st.empty == "" && layout.Within(written.Span, written.Extent) && len(layout.Mentions(f, written.Span)) == 0 {
				st.empty = src.text(written.Span)
			}
			st.comma = st.comma || f.Dialect == grammar.EBNF && src.hasComma(f.Rules[r].Span)
		}
	}
	if st.rulePerLine = repeats && !hasBars; st.empty == "" && !st.comma {
		st.empty = "ε"
	}
	return st
}

// hasComma reports whether a comma that is no symbol stands between the symbols of a span.
func (src *source) hasComma(in grammar.Span) bool {
	mentions := layout.Mentions(src.f, in)
	for i := 1; i < len(mentions); i++ {
		between := layout.Between(mentions[i-1].Span.End, mentions[i].Span.Start)
		if strings.Trim(src.text(between), " \t\r\n()[]{}") == "," {
			return true
		}
	}
	return false
}

// frame is the layout of one group: all that surrounds its alternatives.
type frame struct {
	head       string // up to the first alternative
	separator  string
	terminator string
	margin     string // of a line that continues an alternative
}

// frameOf returns the layout of a group as it would be under a name. With
// tall set, each alternative gets a line of its own.
func (st *style) frameOf(group int, name string, tall bool) frame {
	f, g := st.f, &st.f.Groups[group]
	rules := layout.Alternatives(f, group)
	indent := ""
	if layout.StartsLine(f.Text, g.Name.Start) {
		indent = layout.Margin(f.Text, g.Name.Start)
	}
	beforeArrow := spaceBefore(f.Text, g.Arrow.Start)
	if strings.HasPrefix(beforeArrow, "  ") && !hasLineBreak(beforeArrow) { // the arrows are lined up
		beforeArrow = strings.Repeat(" ", max(width(beforeArrow)+width(st.text(g.Name))-width(name), 1))
	}
	afterArrow := spaceBefore(f.Text, st.slot(rules[0]).Start)
	if st.isLemon() || st.slot(rules[0]).Empty() {
		afterArrow = " "
	}
	toArrow := indent + name + beforeArrow
	fr := frame{head: toArrow + st.text(g.Arrow) + afterArrow}
	fr.margin = layout.Margin(fr.head, len(fr.head))
	if !strings.ContainsAny(fr.margin, " \t") || f.Dialect.IsTextbook() && len(fr.margin) <= len(indent) {
		fr.margin = indent + "    "
	}
	arrowMargin := layout.Margin(toArrow, len(toArrow))

	if last := st.f.Rules[rules[len(rules)-1]].Extent.End; g.Span.End > last && !st.isLemon() && strings.IndexByte(";.", f.Text[g.Span.End-1]) >= 0 {
		fr.terminator = st.spaceLike(group, g.Span.End-1, arrowMargin) + f.Text[g.Span.End-1:g.Span.End]
	}
	switch model := st.nearestWithBar(group); {
	case st.isLemon():
		fr.separator = st.lineBreak + indent
	case st.rulePerLine:
		fr.separator = fr.terminator + st.lineBreak + fr.head
	case model >= 0:
		fr.separator = st.separatorLike(model, arrowMargin, fr.margin)
	default:
		fr.separator = " | "
	}
	if tall = tall || hasLineBreak(fr.head); tall && !hasLineBreak(fr.separator) {
		fr.separator = st.lineBreak + strings.TrimSuffix(fr.margin, "  ") + "| "
	}
	return fr
}

// separatorLike returns what parts the last two alternatives of a group.
func (st *style) separatorLike(group int, arrowMargin, margin string) string {
	rules := layout.Alternatives(st.f, group)
	last := rules[len(rules)-1]
	bar, after := layout.Bar(st.f, rules[len(rules)-2], last), " "
	if slot := st.slot(last); !slot.Empty() {
		after = spaceBefore(st.f.Text, slot.Start)
	}
	if hasLineBreak(after) {
		after = st.lineBreak + margin
	}
	return st.spaceLike(group, bar.Start, arrowMargin) + st.text(bar) + after
}

// spaceLike returns the white space before a bar or terminator of a group. If
// it stands under the arrow, it does so under an arrow at another margin too.
func (st *style) spaceLike(group, at int, arrowMargin string) string {
	text, g := st.f.Text, &st.f.Groups[group]
	previous := layout.Mentions(st.f, layout.Between(g.Span.Start, at))
	numbered := st.f.Dialect.IsTextbook() && previous[len(previous)-1].Span.End < layout.LineStart(text, at)
	if !layout.StartsLine(text, at) && !numbered {
		return spaceBefore(text, at)
	}
	margin, own := layout.Margin(text, at), layout.Margin(text, g.Arrow.Start)
	if offset, under := strings.CutPrefix(margin, own); under && len(offset) <= width(st.text(g.Arrow)) && !strings.Contains(margin, "\t") {
		margin = arrowMargin + offset
	}
	return st.lineBreak + margin
}

// nearestWithBar returns the nearest group with two alternatives or more, or -1.
func (st *style) nearestWithBar(group int) int {
	for distance := range st.f.Groups {
		for _, i := range []int{group - distance, group + distance} {
			if 0 <= i && i < len(st.f.Groups) && len(layout.Alternatives(st.f, i)) > 1 {
				return i
			}
		}
	}
	return -1
}

// betweenGroups returns the line breaks that part the rules of two nonterminals near a group.
func (st *style) betweenGroups(group int) string {
	f, blank := st.f, !st.f.Dialect.IsTextbook()
	differs := func(i int) bool { return i > 0 && f.Groups[i].LHS != f.Groups[i-1].LHS }
	for i := min(group+1, len(f.Groups)-1); i > 0; i-- {
		if differs(i) {
			between := f.Text[layout.Whole(f, i-1).End:max(layout.Whole(f, i-1).End, f.Groups[i].Span.Start)]
			lines := strings.Split(between, st.lineBreak)
			blank = len(lines) > 2 && slices.ContainsFunc(lines[1:len(lines)-1], isSpace)
			break
		}
	}
	if blank {
		return st.lineBreak + st.lineBreak
	}
	return st.lineBreak
}

func spaceBefore(text string, at int) string {
	return text[len(strings.TrimRightFunc(text[:at], unicode.IsSpace)):at]
}

func width(s string) int { return utf8.RuneCountInString(s) }
