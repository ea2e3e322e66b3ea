package refactor

import (
	"cmp"
	"slices"
	"strings"

	"lrls/analysis/internal/layout"
	"lrls/grammar"
)

// edits writes a plan as text.
func (p *plan) edits() []grammar.Edit {
	carried := p.carriedComments()
	var edits []grammar.Edit
	var removed []grammar.Span
	shrunk := -1
	for _, r := range p.rules() {
		if !p.removes(r) {
			edits = append(edits, p.replacement(r, carried))
			continue
		}
		if group := p.f.Rules[r].Group; group != shrunk {
			removed, shrunk = append(removed, layout.AlternativeSpans(p.f, group, p.removes)...), group
		}
		for _, region := range layout.Regions(p.f, p.slot(r)) {
			if carried[region.Span] {
				removed = append(removed, region.Span)
			}
		}
	}
	declarations, _ := layout.SymbolSpans(p.f, p.f.Mentions, p.isDeleted)
	// A comment that went along with its alternative need not stay behind too.
	rest := *p.f
	rest.Regions = slices.DeleteFunc(slices.Clone(rest.Regions), func(r grammar.Region) bool { return carried[r.Span] })
	edits = append(edits, layout.RemoveAll(&rest, append(removed, declarations...))...)
	edits = append(edits, p.declarations()...)
	for _, d := range p.added {
		edits = append(edits, p.insertion(d))
	}
	return p.disentangled(edits)
}

// carriedComments returns the comments that the new alternatives have.
func (p *plan) carriedComments() map[grammar.Span]bool {
	carried := map[grammar.Span]bool{}
	for _, a := range p.alternatives() {
		for _, c := range a.comments() {
			carried[c.span] = true
		}
		for _, it := range a.items {
			for _, inside := range layout.Regions(p.f, it.span) {
				carried[inside.Span] = carried[inside.Span] || strings.Contains(it.text, p.text(inside.Span))
			}
		}
	}
	return carried
}

// isTall reports whether alternatives need a line each.
func isTall(alternatives []alternative) bool {
	return slices.ContainsFunc(alternatives, func(a alternative) bool { return !a.action.isDefault() || len(a.notes) > 0 })
}

func (p *plan) sideOf(group int, name, typ string) side {
	arrow := p.f.Groups[group].Arrow
	return side{name: name, typ: typ, arrow: cmp.Or(spaceBefore(p.f.Text, arrow.Start), " ") + p.text(arrow)}
}

// replacement rewrites one alternative in place.
func (p *plan) replacement(r grammar.RuleID, carried map[grammar.Span]bool) grammar.Edit {
	group, slot, lhs := p.f.Rules[r].Group, p.slot(r), p.g.Rules[r].LHS
	alternatives := p.replaced[r]
	fr := p.style().frameOf(group, p.text(p.f.Groups[group].Name), isTall(alternatives))
	w := writer{style: p.style(), margin: fr.margin}
	if slot.Empty() {
		w.WriteString(" ")
	}
	left := p.sideOf(group, p.name(lhs), p.f.Symbols[lhs].Type)
	left.label = p.text(p.f.Groups[group].Label)
	w.all(left, alternatives, fr.separator)
	for _, region := range layout.Regions(p.f, slot) {
		if region.Kind == grammar.Comment && !carried[region.Span] {
			w.comments([]comment{{spaceBefore(p.f.Text, region.Span.Start), p.text(region.Span), region.Span}})
		}
	}
	if w.inComment && !layout.EndsLine(p.f.Text, slot.End) {
		w.put("", "")
	}
	return grammar.Edit{Span: slot, Text: w.String()}
}

// insertion writes a new nonterminal after the rules that it serves. A new
// start symbol goes before them.
func (p *plan) insertion(d *definition) grammar.Edit {
	f, group := p.f, p.f.Rules[d.near].Group
	fr, between := p.style().frameOf(group, d.symbol.text, isTall(d.alternatives)), p.style().betweenGroups(group)
	w := writer{style: p.style(), margin: fr.margin}
	if !p.isLemon() {
		w.WriteString(fr.head)
	}
	w.all(p.sideOf(group, d.symbol.text, d.symbol.typ), d.alternatives, fr.separator)
	if w.start = -1; fr.terminator != "" {
		space := spaceBefore(fr.terminator, len(fr.terminator)-1)
		w.put(space, fr.terminator[len(space):])
	}
	text := strings.TrimRight(w.String(), " \t")
	if d.symbol.text == p.newStart {
		at := layout.Whole(f, group).Start
		if doc := f.Symbols[f.Groups[group].LHS].Doc; !doc.Empty() && doc.Start < at && layout.IsYacc(f) {
			at = doc.Start
		}
		if layout.StartsLine(f.Text, at) {
			at = layout.LineStart(f.Text, at)
		}
		return layout.Insert(at, text+between)
	}
	if p.isLemon() && d.symbol.typ != "" {
		text = "%type " + d.symbol.text + " {" + d.symbol.typ + "}" + w.lineBreak + text
	}
	for next := group + 1; next < len(f.Groups) && f.Groups[next].LHS == f.Groups[group].LHS && !p.isConditional(f.Groups[next].Span.Start); next++ {
		if !p.removesGroup(next) {
			group = next
		}
	}
	end := layout.AfterComments(f, layout.Whole(f, group).End)
	if layout.EndsLine(f.Text, end) {
		return layout.Insert(layout.LineEnd(f.Text, end), between+text)
	}
	return layout.Insert(end, between+text+w.lineBreak)
}

func (p *plan) removesGroup(group int) bool {
	return !slices.ContainsFunc(layout.Alternatives(p.f, group), func(r grammar.RuleID) bool { return !p.removes(r) })
}

// declarations gives new nonterminals their types, and keeps the start symbol.
func (p *plan) declarations() []grammar.Edit {
	var edits []grammar.Edit
	for _, d := range p.added {
		if d.symbol.typ != "" && !p.isLemon() {
			edits = append(edits, layout.Declare(p.f, "%type <"+d.symbol.typ+"> "+d.symbol.text))
		}
	}
	directive, declared := p.directive("%start", "%start_symbol")
	named := layout.Mentions(p.f, directive.Span)
	switch keyword := "%start "; {
	case declared && len(named) > 0 && p.newStart != "":
		edits = append(edits, grammar.Edit{Span: named[len(named)-1].Span, Text: p.newStart})
	case !declared && p.declareStart:
		if p.isLemon() {
			keyword = "%start_symbol "
		}
		edits = append(edits, layout.Declare(p.f, keyword+p.wantedStart()))
	}
	return edits
}

func (p *plan) wantedStart() string { return cmp.Or(p.newStart, p.name(p.root())) }

// disentangled sorts edits, and moves each insertion out of text that goes.
// It joins those that touch, so that their order is beyond doubt.
func (p *plan) disentangled(edits []grammar.Edit) []grammar.Edit {
	slices.SortStableFunc(edits, func(a, b grammar.Edit) int { return cmp.Or(a.Span.Start-b.Span.Start, a.Span.End-b.Span.End) })
	lineBreak := p.style().lineBreak
	var joined []grammar.Edit
	for _, e := range edits {
		if len(joined) == 0 || e.Span.Start > joined[len(joined)-1].Span.End {
			joined = append(joined, e)
			continue
		}
		last := &joined[len(joined)-1]
		// A line that was to follow a deleted one takes its place.
		if wholeLines := layout.StartsLine(p.f.Text, last.Span.Start) && layout.StartsLine(p.f.Text, last.Span.End); wholeLines && e.Span.Start < last.Span.End {
			if line, follows := strings.CutPrefix(e.Text, lineBreak); follows {
				e.Text = line + lineBreak
			}
		}
		last.Span.End, last.Text = max(last.Span.End, e.Span.End), last.Text+e.Text
	}
	return joined
}
