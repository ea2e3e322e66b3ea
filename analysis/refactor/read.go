package refactor

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lrls/analysis/internal/layout"
	"lrls/grammar"
)

// slot returns the text that is rewritten along with an alternative: itself
// and the comments on its lines. In Lemon that starts with the left side.
func (src *source) slot(r grammar.RuleID) grammar.Span {
	f, written := src.f, &src.f.Rules[r]
	slot, group := written.Extent, f.Groups[written.Group].Span
	switch {
	case src.isLemon():
		slot = layout.Whole(f, written.Group)
	case slot.Empty():
		if next := layout.Regions(f, layout.Between(slot.End, group.End)); len(next) > 0 && isSpace(f.Text[slot.End:next[0].Span.Start]) {
			slot = next[0].Span
		} else if end := layout.AfterComments(f, slot.End); end > slot.End {
			slot.Start = layout.SkipBlanks(f.Text, slot.Start)
		}
	default:
		for _, c := range slices.Backward(layout.Regions(f, layout.Between(group.Start, slot.Start))) {
			if space := f.Text[c.Span.End:slot.Start]; !isSpace(space) || len(written.RHS) > 0 && hasLineBreak(space) {
				break
			}
			slot.Start = c.Span.Start
		}
	}
	slot.End = layout.AfterComments(f, max(slot.Start, slot.End))
	return slot
}

func isSpace(s string) bool { return strings.TrimSpace(s) == "" }

func hasLineBreak(s string) bool { return strings.ContainsAny(s, "\r\n") }

// ruleName names a rule in a reason.
func (src *source) ruleName(r grammar.RuleID) string {
	const longest = 60
	written := &src.f.Rules[r]
	group, words := &src.f.Groups[written.Group], src.spell(layout.Mentions(src.f, written.Span))
	if len(words) == 0 {
		return "the empty alternative of " + src.name(group.LHS)
	}
	text := src.name(group.LHS)
	if !layout.IsYacc(src.f) {
		text += " "
	}
	text += src.text(group.Arrow) + " " + strings.Join(words, " ")
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	return "“" + text + "”"
}

// reader takes one alternative apart, from left to right.
type reader struct {
	*source
	at    int
	first bool
	// stray is the first text that is neither a part, a comment nor a separator.
	stray string
}

// read returns the alternative of a rule, or the reason why it cannot be rewritten.
func (src *source) read(r grammar.RuleID) (alternative, error) {
	f, written, rule := src.f, &src.f.Rules[r], &src.g.Rules[r]
	group, slot := &f.Groups[written.Group], src.slot(r)
	switch {
	case layout.HasError(f, layout.Whole(f, written.Group)):
		return alternative{}, fmt.Errorf("the rules of %s have an error", src.name(rule.LHS))
	case src.isConditional(slot.Start):
		return alternative{}, fmt.Errorf("%s is inside a conditional", src.ruleName(r))
	case f.Dialect == grammar.Byacc && strings.HasPrefix(strings.TrimSpace(f.Text[group.Name.End:group.Span.End]), "("):
		return alternative{}, fmt.Errorf("%s has arguments", src.name(rule.LHS))
	}
	rd := reader{source: src, at: max(slot.Start, group.Arrow.End), first: true}
	a := alternative{prec: grammar.NoSymbol, result: src.text(group.Label)}
	for _, it := range src.itemsOf(r) {
		rd.readItem(&it, written)
		a.items = append(a.items, it)
	}
	rd.readEnding(&a, r, slot)
	if rd.stray != "" {
		return a, fmt.Errorf("%s has %s, which cannot be carried over", src.ruleName(r), rd.stray)
	}
	for _, c := range a.actions() {
		if !strings.HasPrefix(c.parts[0], "{") || !strings.HasSuffix(c.parts[len(c.refs)], "}") {
			return a, fmt.Errorf("%s has a predicate, or an action without braces", src.ruleName(r))
		}
		if c.refers(func(x ref) bool { return x.index == grammar.RefUnknown || x.index > len(a.items) }) {
			return a, fmt.Errorf("an action of %s refers to a symbol that it does not have", src.ruleName(r))
		}
	}
	src.readDefault(&a, rule)
	return a, nil
}

// itemsOf returns the items of a rule, without the gaps between them.
func (src *source) itemsOf(r grammar.RuleID) []item {
	if src.f.Dialect == grammar.EBNF {
		return src.terms(r)
	}
	written, rhs := &src.f.Rules[r], src.g.Rules[r].RHS
	items := make([]item, len(rhs))
	for i, e := range written.RHS {
		it := item{symbol: rhs[i], span: e.Span, text: src.text(e.Span), label: src.text(e.Label), typ: src.f.Symbols[rhs[i]].Type}
		switch mentions := layout.Mentions(src.f, e.Span); {
		case len(mentions) == 0:
			own := r - 1 // the rules of mid-rule actions come just before their host
			for src.g.Rules[own].LHS != rhs[i] {
				own--
			}
			it.symbol, it.text, it.typed, it.action = grammar.NoSymbol, "", it.typ != "", src.readAction(&src.f.Rules[own], rhs[i], rhs)
		case len(mentions) > 1:
			it.symbol, it.inside = grammar.NoSymbol, src.spell(mentions)
		}
		items[i] = it
	}
	return items
}

func (src *source) spell(mentions []grammar.Mention) []string {
	var words []string
	for _, m := range mentions {
		if m.Role == grammar.RoleRHS {
			words = append(words, src.text(m.Span))
		}
	}
	return words
}

func (rd *reader) readItem(it *item, written *grammar.RuleSource) {
	start := it.span.Start
	if it.typed {
		start = rd.at + max(strings.LastIndex(rd.f.Text[rd.at:start], "<"+it.typ), 0)
	}
	it.before = rd.gapTo(start)
	rd.at = it.span.End
	if it.label != "" {
		end := rd.at + strings.Index(rd.f.Text[rd.at:written.Extent.End], it.label)
		rd.at = end + strings.IndexAny(rd.f.Text[end:written.Extent.End], "])") + 1
	}
}

// readEnding reads %prec, the action and the comments after them.
func (rd *reader) readEnding(a *alternative, r grammar.RuleID, slot grammar.Span) {
	written, rule := &rd.f.Rules[r], &rd.g.Rules[r]
	if rule.Prec != grammar.NoSymbol && rd.g.Symbols[rule.Prec].Level > 0 {
		a.prec = rule.Prec
	}
	readPrec := func() {
		if mentions := layout.Mentions(rd.f, written.Prec); len(mentions) > 0 {
			a.prec, a.precText = rule.Prec, rd.text(mentions[0].Span)
			if written.Prec.Start < rd.at {
				rd.stray = "%prec before a symbol"
				return
			}
			a.beforePrec, rd.at = rd.gapTo(written.Prec.Start), written.Prec.End
		}
	}
	if a.precLast = !written.Action.Empty() && written.Prec.Start > written.Action.Start; !a.precLast {
		readPrec()
	}
	if !written.Action.Empty() {
		a.action = rd.readAction(written, rule.LHS, rule.RHS)
		a.beforeAction, rd.at = rd.gapTo(written.Action.Start), written.Action.End
		if lead := rd.f.Text[slot.Start:written.Action.Start]; strings.HasSuffix(lead, "  ") && !strings.ContainsAny(lead, "\t\r\n") {
			a.actionColumn = utf8.RuneCountInString(lead)
		}
	}
	if a.precLast {
		readPrec()
	}
	a.notes = rd.gapTo(slot.End).comments
}

// gapTo reads up to an offset.
func (rd *reader) gapTo(end int) gap {
	var g gap
	for _, region := range layout.Regions(rd.f, layout.Between(rd.at, end)) {
		g.comments = append(g.comments, comment{rd.spaceTo(region.Span.Start), rd.text(region.Span), region.Span})
		rd.at = region.Span.End
	}
	g.space = rd.spaceTo(end)
	return g
}

// spaceTo returns the white space just before an offset, and passes over the
// marks that are written anew.
func (rd *reader) spaceTo(end int) string {
	text := rd.f.Text[min(rd.at, end):end]
	for _, word := range strings.Fields(text) {
		known := rd.f.Dialect.IsTextbook() || word == "%empty" || word == "," || word == "." && rd.isLemon() || word == "=" && layout.IsYacc(rd.f)
		if !known && rd.stray == "" {
			rd.stray = word
		}
	}
	if rd.first && isSpace(text) {
		text = ""
	}
	rd.first = false
	return text[len(strings.TrimRightFunc(text, unicode.IsSpace)):]
}

// readDefault makes it explicit where the first item's value becomes the result.
func (src *source) readDefault(a *alternative, rule *grammar.Rule) {
	if len(a.items) == 0 {
		return
	}
	typ, first := src.f.Symbols[rule.LHS].Type, a.items[0]
	switch {
	case src.isLemon() && (a.result == "" || a.result != first.label):
	case a.action != nil && !src.isLemon() && (a.action.setsResult() || src.language().variants):
	case !src.isLemon() && (!src.hasValue(rule.LHS) || typ != "" && first.typ == "" && first.action == nil):
	case a.action != nil || typ != "" && typ != first.typ:
		a.inherits, a.sameType = true, typ == first.typ
	default:
		a.action = src.passing(1, typ)
	}
}
