package edit

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lrls/grammar"
)

// Slot returns the text that is rewritten along with an alternative: itself
// and the comments on its lines. In Lemon that starts with the left side.
func (src *Source) Slot(r grammar.RuleID) grammar.Span {
	f, written := src.File, &src.File.Rules[r]
	slot, group := written.Extent, f.Groups[written.Group].Span
	switch {
	case src.Traits.Syntax.RulePerGroup:
		slot = Whole(f, written.Group)
	case slot.Empty():
		if next := Regions(f, Between(slot.End, group.End)); len(next) > 0 && IsSpace(f.Text[slot.End:next[0].Span.Start]) {
			slot = next[0].Span
		} else if end := AfterComments(f, slot.End); end > slot.End {
			slot.Start = SkipBlanks(f.Text, slot.Start)
		}
	default:
		for _, c := range slices.Backward(Regions(f, Between(group.Start, slot.Start))) {
			if space := f.Text[c.Span.End:slot.Start]; !IsSpace(space) || len(written.RHS) > 0 && HasLineBreak(space) {
				break
			}
			slot.Start = c.Span.Start
		}
	}
	slot.End = AfterComments(f, max(slot.Start, slot.End))
	return slot
}

// IsSpace reports whether a text is white space at most.
func IsSpace(s string) bool { return strings.TrimSpace(s) == "" }

// HasLineBreak reports whether a text spans lines.
func HasLineBreak(s string) bool { return strings.ContainsAny(s, "\r\n") }

// RuleName names a rule in a reason.
func (src *Source) RuleName(r grammar.RuleID) string {
	const longest = 60
	written := &src.File.Rules[r]
	group, words := &src.File.Groups[written.Group], src.Spell(Mentions(src.File, written.Span))
	if len(words) == 0 {
		return "the empty alternative of " + src.Name(group.LHS)
	}
	text := src.Name(group.LHS)
	if strings.HasPrefix(src.Traits.Style.Arrow, " ") {
		text += " "
	}
	text += src.Text(group.Arrow) + " " + strings.Join(words, " ")
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	return "“" + text + "”"
}

// reader takes one alternative apart, from left to right.
type reader struct {
	*Source
	at    int
	first bool
	// stray is the first text that is neither a part, a comment nor a separator.
	stray string
}

// Read returns the alternative of a rule, or the reason why it cannot be rewritten.
func (p *Plan) Read(r grammar.RuleID) (Alternative, error) {
	src := p.Source
	f, written, rule := src.File, &src.File.Rules[r], &src.Grammar.Rules[r]
	group, slot := &f.Groups[written.Group], src.Slot(r)
	switch {
	case src.Traits.Writing.Declined != "":
		return Alternative{}, errors.New(src.Traits.Writing.Declined)
	case src.isExpanded(r):
		return Alternative{}, fmt.Errorf("%s comes of a parameterised or inline rule", src.RuleName(r))
	case HasError(f, Whole(f, written.Group)):
		return Alternative{}, fmt.Errorf("the rules of %s have an error", src.Name(rule.LHS))
	case src.IsConditional(slot.Start):
		return Alternative{}, fmt.Errorf("%s is inside a conditional", src.RuleName(r))
	case src.Traits.Writing.Arguments && strings.HasPrefix(strings.TrimSpace(f.Text[group.Name.End:group.Span.End]), "("):
		return Alternative{}, fmt.Errorf("%s has arguments", src.Name(rule.LHS))
	}
	rd := reader{Source: src, at: max(slot.Start, group.Arrow.End), first: true}
	a := Alternative{Prec: grammar.NoSymbol, ResultLabel: src.Text(group.Label)}
	for _, it := range src.ItemsOf(r) {
		rd.readItem(&it, written)
		a.Items = append(a.Items, it)
	}
	rd.readEnding(&a, r, slot)
	if rd.stray != "" {
		return a, fmt.Errorf("%s has %s, which cannot be carried over", src.RuleName(r), rd.stray)
	}
	for _, c := range a.Actions() {
		if !strings.HasPrefix(c.parts[0], "{") || !strings.HasSuffix(c.parts[len(c.Refs)], "}") {
			return a, fmt.Errorf("%s has a predicate, or an action without braces", src.RuleName(r))
		}
		if c.Refers(func(x Ref) bool { return x.Index == grammar.RefUnknown || x.Index > len(a.Items) }) {
			return a, fmt.Errorf("an action of %s refers to a symbol that it does not have", src.RuleName(r))
		}
	}
	src.readDefault(&a, rule)
	return a, p.Spend(a)
}

// ItemsOf returns the items of a rule, without the gaps between them.
func (src *Source) ItemsOf(r grammar.RuleID) []Item {
	if src.Traits.Syntax.Constructs {
		return src.Terms(r)
	}
	written, rhs := &src.File.Rules[r], src.Grammar.Rules[r].RHS
	items := make([]Item, len(rhs))
	for i, e := range written.RHS {
		it := Item{Symbol: rhs[i], Span: e.Span, Text: src.Text(e.Span), Label: src.Text(e.Label), Type: src.File.Symbols[rhs[i]].Type}
		switch mentions := Mentions(src.File, e.Span); {
		case len(mentions) == 0:
			own := r - 1 // the rules of mid-rule actions come just before their host
			for src.Grammar.Rules[own].LHS != rhs[i] {
				own--
			}
			it.Symbol, it.Text, it.typed, it.Action = grammar.NoSymbol, "", it.Type != "", src.readAction(&src.File.Rules[own], rhs[i], rhs)
		case len(mentions) > 1:
			it.Symbol, it.Inside = grammar.NoSymbol, src.Spell(mentions)
		}
		items[i] = it
	}
	return items
}

// Spell returns the text of those mentions that stand on a right side.
func (src *Source) Spell(mentions []grammar.Mention) []string {
	var words []string
	for _, m := range mentions {
		if m.Role == grammar.RoleRHS {
			words = append(words, src.Text(m.Span))
		}
	}
	return words
}

func (rd *reader) readItem(it *Item, written *grammar.RuleSource) {
	start := it.Span.Start
	if it.typed {
		start = rd.at + max(strings.LastIndex(rd.File.Text[rd.at:start], "<"+it.Type), 0)
	}
	it.Before = rd.gapTo(start)
	rd.at = it.Span.End
	if it.Label != "" {
		end := rd.at + strings.Index(rd.File.Text[rd.at:written.Extent.End], it.Label)
		rd.at = end + strings.IndexAny(rd.File.Text[end:written.Extent.End], "])") + 1
	}
}

// readEnding reads %prec, the action and the comments after them.
func (rd *reader) readEnding(a *Alternative, r grammar.RuleID, slot grammar.Span) {
	written, rule := &rd.File.Rules[r], &rd.Grammar.Rules[r]
	if rule.Prec != grammar.NoSymbol && rd.Grammar.Symbols[rule.Prec].Level > 0 {
		a.Prec = rule.Prec
	}
	readPrec := func() {
		if mentions := Mentions(rd.File, written.Prec); len(mentions) > 0 {
			a.Prec, a.PrecText = rule.Prec, rd.Text(mentions[0].Span)
			if written.Prec.Start < rd.at {
				rd.stray = "%prec before a symbol"
				return
			}
			a.beforePrec, rd.at = rd.gapTo(written.Prec.Start), written.Prec.End
		}
	}
	a.precLast = !written.Action.Empty() && written.Prec.Start > written.Action.Start
	if !a.precLast {
		readPrec()
	}
	if !written.Action.Empty() {
		a.Action = rd.readAction(written, rule.LHS, rule.RHS)
		a.beforeAction, rd.at = rd.gapTo(written.Action.Start), written.Action.End
		if lead := rd.File.Text[slot.Start:written.Action.Start]; strings.HasSuffix(lead, "  ") && !strings.ContainsAny(lead, "\t\r\n") {
			a.actionColumn = utf8.RuneCountInString(lead)
		}
	}
	if a.precLast {
		readPrec()
	}
	a.notes = rd.gapTo(slot.End).comments
}

// gapTo reads up to an offset.
func (rd *reader) gapTo(end int) Gap {
	var g Gap
	for _, region := range Regions(rd.File, Between(rd.at, end)) {
		g.comments = append(g.comments, comment{rd.spaceTo(region.Span.Start), rd.Text(region.Span), region.Span})
		rd.at = region.Span.End
	}
	g.space = rd.spaceTo(end)
	return g
}

// spaceTo returns the white space just before an offset, and passes over the
// marks that are written anew.
func (rd *reader) spaceTo(end int) string {
	text := rd.File.Text[min(rd.at, end):end]
	for _, word := range strings.Fields(text) {
		known := rd.Traits.IsTextbook() || slices.Contains(rd.Traits.Writing.Marks, word)
		if !known && rd.stray == "" {
			rd.stray = word
		}
	}
	if rd.first && IsSpace(text) {
		text = ""
	}
	rd.first = false
	return text[len(strings.TrimRightFunc(text, unicode.IsSpace)):]
}

// readDefault makes it explicit where the first item's value becomes the result.
func (src *Source) readDefault(a *Alternative, rule *grammar.Rule) {
	if len(a.Items) == 0 {
		return
	}
	byLabel := src.Traits.Values.BareLabels // then only a shared label passes a value on
	typ, first := src.File.Symbols[rule.LHS].Type, a.Items[0]
	switch {
	case byLabel && (a.ResultLabel == "" || a.ResultLabel != first.Label):
	case a.Action != nil && !byLabel && (a.Action.setsResult() || src.Language().variants):
	case !byLabel && (!src.HasValue(rule.LHS) || typ != "" && first.Type == "" && first.Action == nil):
	case a.Action != nil || typ != "" && typ != first.Type:
		a.Inherits, a.sameType = true, typ == first.Type
	default:
		a.Action = src.Passing(1, typ)
	}
}
