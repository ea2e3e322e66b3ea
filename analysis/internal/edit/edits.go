package edit

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"lrls/grammar"
)

// Edits checks a plan, writes it, and reads the result back before it trusts it.
func (p *Plan) Edits() ([]grammar.Edit, error) {
	if err := p.Check(); err != nil {
		return nil, err
	}
	edits := p.write()
	err := p.verify(edits)
	if errors.Is(err, errStartMoved) {
		p.declareStart = true
		edits = p.write()
		err = p.verify(edits)
	}
	if err != nil {
		return nil, err
	}
	return edits, nil
}

func (p *Plan) write() []grammar.Edit {
	carried := p.carriedComments()
	var edits []grammar.Edit
	var removed []grammar.Span
	shrunk := -1
	for _, r := range p.Rules() {
		if !p.Removes(r) {
			edits = append(edits, p.replacement(r, carried))
			continue
		}
		if group := p.File.Rules[r].Group; group != shrunk {
			removed, shrunk = append(removed, AlternativeSpans(p.File, group, p.Removes)...), group
		}
		for _, region := range Regions(p.File, p.Slot(r)) {
			if carried[region.Span] {
				removed = append(removed, region.Span)
			}
		}
	}
	declarations, _ := SymbolSpans(p.File, p.File.Mentions, p.Deletes)
	// A comment that went along with its alternative need not stay behind too.
	rest := *p.File
	rest.Regions = slices.DeleteFunc(slices.Clone(rest.Regions), func(r grammar.Region) bool { return carried[r.Span] })
	edits = append(edits, RemoveAll(&rest, append(removed, declarations...))...)
	edits = append(edits, p.declarations()...)
	for _, d := range p.Added {
		edits = append(edits, p.insertion(d))
	}
	return p.disentangled(edits)
}

// carriedComments returns the comments that the new alternatives have.
func (p *Plan) carriedComments() map[grammar.Span]bool {
	carried := map[grammar.Span]bool{}
	for _, a := range p.alternatives() {
		for _, c := range a.comments() {
			carried[c.span] = true
		}
		for _, it := range a.Items {
			for _, inside := range Regions(p.File, it.Span) {
				carried[inside.Span] = carried[inside.Span] || strings.Contains(it.Text, p.Text(inside.Span))
			}
		}
	}
	return carried
}

// isTall reports whether alternatives need a line each.
func isTall(alternatives []Alternative) bool {
	return slices.ContainsFunc(alternatives, func(a Alternative) bool { return !a.Action.isDefault() || len(a.notes) > 0 })
}

func (p *Plan) sideOf(group int, name, typ string) side {
	arrow := p.File.Groups[group].Arrow
	return side{name: name, typ: typ, arrow: cmp.Or(spaceBefore(p.File.Text, arrow.Start), " ") + p.Text(arrow)}
}

// replacement rewrites one alternative in place.
func (p *Plan) replacement(r grammar.RuleID, carried map[grammar.Span]bool) grammar.Edit {
	group, slot, lhs := p.File.Rules[r].Group, p.Slot(r), p.Grammar.Rules[r].LHS
	alternatives := p.replaced[r]
	fr := p.style().frameOf(group, p.Text(p.File.Groups[group].Name), alternatives)
	w := writer{style: p.style(), margin: fr.margin}
	if slot.Empty() {
		w.WriteString(" ")
	}
	left := p.sideOf(group, p.Name(lhs), p.File.Symbols[lhs].Type)
	left.label = p.Text(p.File.Groups[group].Label)
	w.all(left, alternatives, fr.separator)
	for _, region := range Regions(p.File, slot) {
		if region.Kind == grammar.Comment && !carried[region.Span] {
			w.comments([]comment{{spaceBefore(p.File.Text, region.Span.Start), p.Text(region.Span), region.Span}})
		}
	}
	if w.inComment && !EndsLine(p.File.Text, slot.End) {
		w.put("", "")
	}
	return grammar.Edit{Span: slot, Text: w.String()}
}

// insertion writes a new nonterminal after the rules that it serves. A new
// start symbol goes before them.
func (p *Plan) insertion(d *Definition) grammar.Edit {
	f, group := p.File, p.File.Rules[d.Near].Group
	fr, between := p.style().frameOf(group, d.Use.Text, d.Alternatives), p.style().betweenGroups(group)
	w := writer{style: p.style(), margin: fr.margin}
	if !p.Traits.Syntax.RulePerGroup {
		w.WriteString(fr.head)
	}
	w.all(p.sideOf(group, d.Use.Text, d.Use.Type), d.Alternatives, fr.separator)
	w.start = -1
	if fr.terminator != "" {
		space := spaceBefore(fr.terminator, len(fr.terminator)-1)
		w.put(space, fr.terminator[len(space):])
	}
	text := strings.TrimRight(w.String(), " \t")
	if d.Use.Text == p.NewStart {
		at := Whole(f, group).Start
		if doc := f.Symbols[f.Groups[group].LHS].Doc; !doc.Empty() && doc.Start < at && p.Traits.Writing.Sections {
			at = doc.Start
		}
		if StartsLine(f.Text, at) {
			at = LineStart(f.Text, at)
		}
		return Insert(at, text+between)
	}
	if p.Traits.Writing.TypeAtRule && d.Use.Type != "" {
		text = p.Traits.Writing.Type(d.Use.Text, d.Use.Type) + w.lineBreak + text
	}
	for next := group + 1; next < len(f.Groups) && f.Groups[next].LHS == f.Groups[group].LHS && !p.IsConditional(f.Groups[next].Span.Start); next++ {
		if !p.removesGroup(next) {
			group = next
		}
	}
	end := AfterComments(f, Whole(f, group).End)
	if EndsLine(f.Text, end) {
		return Insert(LineEnd(f.Text, end), between+text)
	}
	return Insert(end, between+text+w.lineBreak)
}

func (p *Plan) removesGroup(group int) bool {
	return !slices.ContainsFunc(Alternatives(p.File, group), func(r grammar.RuleID) bool { return !p.Removes(r) })
}

// declarations gives new nonterminals their types, and keeps the start symbol.
func (p *Plan) declarations() []grammar.Edit {
	var edits []grammar.Edit
	for _, d := range p.Added {
		if d.Use.Type != "" && !p.Traits.Writing.TypeAtRule {
			edits = append(edits, Declare(p.File, p.Traits.Writing.Type(d.Use.Text, d.Use.Type)))
		}
	}
	directive, declared := p.directive(p.Traits.Writing.Start)
	named := Mentions(p.File, directive.Span)
	switch {
	case declared && len(named) > 0 && p.NewStart != "":
		edits = append(edits, grammar.Edit{Span: named[len(named)-1].Span, Text: p.NewStart})
	case !declared && p.declareStart:
		edits = append(edits, Declare(p.File, p.Traits.Writing.Start+" "+p.wantedStart()))
	}
	return edits
}

func (p *Plan) wantedStart() string { return cmp.Or(p.NewStart, p.Name(p.Root())) }

// disentangled sorts edits, and moves each insertion out of text that goes.
// It joins those that touch, so that their order is beyond doubt.
func (p *Plan) disentangled(edits []grammar.Edit) []grammar.Edit {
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
		if wholeLines := StartsLine(p.File.Text, last.Span.Start) && StartsLine(p.File.Text, last.Span.End); wholeLines && e.Span.Start < last.Span.End {
			if line, follows := strings.CutPrefix(e.Text, lineBreak); follows {
				e.Text = line + lineBreak
			}
		}
		last.Span.End, last.Text = max(last.Span.End, e.Span.End), last.Text+e.Text
	}
	return joined
}
