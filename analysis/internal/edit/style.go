package edit

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lrls/grammar"
)

// style is the habits of a whole file.
type style struct {
	*Source
	lineBreak string
	space     string // between symbols: nothing where they run together, as in aSb
	comma     bool   // parts the symbols, as in ISO's EBNF
	empty     string // the word for an empty alternative
	// rulePerLine says that each alternative repeats its left side.
	rulePerLine bool
	// defaultPrec is whether a rule takes the precedence of one of its tokens.
	defaultPrec bool
}

func (src *Source) findStyle() *style {
	f := src.File
	st := &style{Source: src, lineBreak: LineBreak(f.Text), space: " ", rulePerLine: src.Traits.Syntax.RulePerGroup}
	_, noDefault := src.directive("%no-default-prec")
	st.defaultPrec = !noDefault
	if !f.Traits.IsTextbook() {
		st.empty = src.Traits.Writing.Empty
		if _, ok := src.directive(src.Traits.Style.Empty); ok && st.empty != "" {
			st.empty = src.Traits.Style.Empty
		}
		return st
	}
	if spacingFix(f) != nil {
		st.space = ""
	}
	hasBars, repeats := false, false
	for group, g := range f.Groups {
		rules := Alternatives(f, group)
		hasBars, repeats = hasBars || len(rules) > 1, repeats || group > 0 && f.Groups[group-1].LHS == g.LHS
		for _, r := range rules {
			if written := &f.Rules[r]; st.empty == "" && Within(written.Span, written.Extent) && len(Mentions(f, written.Span)) == 0 {
				st.empty = src.Text(written.Span)
			}
			st.comma = st.comma || f.Traits.Syntax.Constructs && src.hasComma(f.Rules[r].Span)
		}
	}
	st.rulePerLine = repeats && !hasBars
	if st.empty == "" && !st.comma {
		st.empty = "ε"
	}
	return st
}

// hasComma reports whether a comma that is no symbol stands between the symbols of a span.
func (src *Source) hasComma(in grammar.Span) bool {
	mentions := Mentions(src.File, in)
	for i := 1; i < len(mentions); i++ {
		between := Between(mentions[i-1].Span.End, mentions[i].Span.Start)
		if strings.Trim(src.Text(between), " \t\r\n()[]{}") == "," {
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

// frameOf returns the layout of a group as it would be under a name. It suits
// some alternatives, which may need a line each.
func (st *style) frameOf(group int, name string, alternatives []Alternative) frame {
	f, g := st.File, &st.File.Groups[group]
	rules := Alternatives(f, group)
	indent := ""
	if StartsLine(f.Text, g.Name.Start) {
		indent = Margin(f.Text, g.Name.Start)
	}
	beforeArrow := spaceBefore(f.Text, g.Arrow.Start)
	if strings.HasPrefix(beforeArrow, "  ") && !HasLineBreak(beforeArrow) { // the arrows are lined up
		beforeArrow = strings.Repeat(" ", max(width(beforeArrow)+width(st.Text(g.Name))-width(name), 1))
	}
	afterArrow := spaceBefore(f.Text, st.Slot(rules[0]).Start)
	if st.Traits.Syntax.RulePerGroup || st.Slot(rules[0]).Empty() {
		afterArrow = " "
	}
	toArrow := indent + name + beforeArrow
	fr := frame{head: toArrow + st.Text(g.Arrow) + afterArrow}
	fr.margin = Margin(fr.head, len(fr.head))
	if !strings.ContainsAny(fr.margin, " \t") || f.Traits.IsTextbook() && len(fr.margin) <= len(indent) {
		fr.margin = indent + "    "
	}
	arrowMargin := Margin(toArrow, len(toArrow))

	if last := st.File.Rules[rules[len(rules)-1]].Extent.End; g.Span.End > last && !st.Traits.Syntax.RulePerGroup && strings.IndexByte(";.", f.Text[g.Span.End-1]) >= 0 {
		fr.terminator = st.spaceLike(group, g.Span.End-1, arrowMargin) + f.Text[g.Span.End-1:g.Span.End]
	}
	switch model := st.nearestWithBar(group); {
	case st.Traits.Syntax.RulePerGroup:
		fr.separator = st.lineBreak + indent
	case st.rulePerLine:
		fr.separator = fr.terminator + st.lineBreak + fr.head
	case model >= 0:
		fr.separator = st.separatorLike(model, arrowMargin, fr.margin)
	default:
		fr.separator = " | "
	}
	if tall := isTall(alternatives) || HasLineBreak(fr.head); tall && !HasLineBreak(fr.separator) {
		fr.separator = st.lineBreak + strings.TrimSuffix(fr.margin, "  ") + "| "
	}
	return fr
}

// separatorLike returns what parts the last two alternatives of a group.
func (st *style) separatorLike(group int, arrowMargin, margin string) string {
	rules := Alternatives(st.File, group)
	last := rules[len(rules)-1]
	bar, after := Bar(st.File, rules[len(rules)-2], last), " "
	if slot := st.Slot(last); !slot.Empty() {
		after = spaceBefore(st.File.Text, slot.Start)
	}
	if HasLineBreak(after) {
		after = st.lineBreak + margin
	}
	return st.spaceLike(group, bar.Start, arrowMargin) + st.Text(bar) + after
}

// spaceLike returns the white space before a bar or terminator of a group. If
// it stands under the arrow, it does so under an arrow at another margin too.
func (st *style) spaceLike(group, at int, arrowMargin string) string {
	text, g := st.File.Text, &st.File.Groups[group]
	previous := Mentions(st.File, Between(g.Span.Start, at))
	numbered := st.File.Traits.IsTextbook() && previous[len(previous)-1].Span.End < LineStart(text, at)
	if !StartsLine(text, at) && !numbered {
		return spaceBefore(text, at)
	}
	margin, own := Margin(text, at), Margin(text, g.Arrow.Start)
	if offset, under := strings.CutPrefix(margin, own); under && len(offset) <= width(st.Text(g.Arrow)) && !strings.Contains(margin, "\t") {
		margin = arrowMargin + offset
	}
	return st.lineBreak + margin
}

// nearestWithBar returns the nearest group with two alternatives or more, or -1.
func (st *style) nearestWithBar(group int) int {
	for distance := range st.File.Groups {
		for _, i := range []int{group - distance, group + distance} {
			if 0 <= i && i < len(st.File.Groups) && len(Alternatives(st.File, i)) > 1 {
				return i
			}
		}
	}
	return -1
}

// betweenGroups returns the line breaks that part the rules of two nonterminals near a group.
func (st *style) betweenGroups(group int) string {
	f, blank := st.File, !st.File.Traits.IsTextbook()
	differs := func(i int) bool { return i > 0 && f.Groups[i].LHS != f.Groups[i-1].LHS }
	for i := min(group+1, len(f.Groups)-1); i > 0; i-- {
		if differs(i) {
			between := f.Text[Whole(f, i-1).End:max(Whole(f, i-1).End, f.Groups[i].Span.Start)]
			lines := strings.Split(between, st.lineBreak)
			blank = len(lines) > 2 && slices.ContainsFunc(lines[1:len(lines)-1], IsSpace)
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
