package query

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"

	"lrls/analysis/check"
	"lrls/analysis/lr"
	"lrls/analysis/render"
	"lrls/grammar"
)

// Hoverer describes what is under the cursor.
type Hoverer struct {
	File  *grammar.File
	Facts *Facts // of File.Grammar
	// The report on File and the table of File.Grammar, if they happen to be ready.
	Report   *check.Report
	Table    *lr.Table
	Markdown bool
	// Link gives the target of a link to the conflict at an offset. It is nil if the client follows none.
	Link func(offset int) string
}

// hover is one text in the making.
type hover struct {
	Hoverer
	page
	ctx context.Context
	g   *grammar.Grammar
	// rowsAbove is the room that the messages of conflicts take above this text.
	rowsAbove int
}

// At returns the text for an offset and the span that it is about, or "".
func (from Hoverer) At(ctx context.Context, offset int) (string, grammar.Span) {
	h := &hover{Hoverer: from, page: page{markdown: from.Markdown}, ctx: ctx, g: from.File.Grammar}
	h.rowsAbove = rowsOf(h.conflictsAt(offset, grammar.Span{}))
	span := h.describe(offset)
	conflicts := h.conflictsAt(offset, span)
	for _, finding := range conflicts {
		h.block(h.Report.Derivations(ctx, finding))
		span = cmp.Or(span, finding.Span)
	}
	if len(conflicts) == 0 || h.Link == nil || !h.Markdown {
		return h.String(), span
	}
	return withLink(h.String(), "[Show in the explorer]("+h.Link(conflicts[0].Span.Start)+")"), span
}

// conflictsAt returns the first findings of conflicts that touch an offset or lie in a span.
func (h *hover) conflictsAt(offset int, span grammar.Span) []check.Finding {
	if h.Report == nil {
		return nil
	}
	var found []check.Finding
	for _, finding := range h.Report.Findings {
		if finding.Conflicts != nil && len(found) < maxDrawnConflicts && (finding.Span.Touches(offset) || covers(span, finding.Span)) {
			found = append(found, finding)
		}
	}
	return found
}

func (h *hover) describe(offset int) grammar.Span {
	f := h.File
	if span, ok := h.keywordAt(offset); ok || h.g == nil {
		return span
	}
	if v, ok := valueAt(f, offset); ok {
		h.value(v)
		return v.Span
	}
	r, inRule := alternativeAt(f, offset)
	// The cursor may be just after a symbol, but the space there belongs to the alternative.
	if symbol, span, ok := SymbolAt(f, offset); ok && (offset < span.End || !inRule || offset >= f.Rules[r].Span.End) {
		h.symbol(symbol)
		if inRule && covers(f.Rules[r].Span, span) {
			h.paragraph(fmt.Sprintf("Here in rule %d: %s", r, h.code(h.g.RuleText(r, -1))))
			if h.g.Rules[r].Prec == symbol && h.g.Symbols[symbol].Level > 0 {
				h.settled(r)
			}
		}
		return span
	}
	if region, ok := regionAt(f, offset); !inRule || ok && offset < region.Span.End && region.Span != f.Rules[r].Span {
		return grammar.Span{}
	}
	h.alternative(r)
	span := f.Rules[r].Span
	return grammar.Span{Start: min(span.Start, offset), End: max(span.End, offset)}
}

// keywordAt describes a directive, one of its keywords, or the key of a pragma.
func (h *hover) keywordAt(offset int) (grammar.Span, bool) {
	for _, p := range h.File.Pragmas {
		if help, ok := helpFor(pragmaHelp, p.Key.Text); ok && p.Key.Span.Touches(offset) {
			h.keyword(help)
			return p.Key.Span, true
		}
	}
	directive, ok := directiveAt(h.File, offset)
	help, known := helpFor(h.File.Traits.Directives, directive.Name.Text)
	if !ok || !known {
		return grammar.Span{}, false
	}
	span := directive.Name.Span
	for !span.Touches(offset) {
		rest := strings.TrimLeft(h.File.Text[span.End:max(span.End, directive.Span.End)], " \t{\"")
		span.Start = directive.Span.End - len(rest)
		span.End = span.Start + strings.IndexAny(rest+" ", " \t\r\n{}\";")
		help, known = helpFor(help.Values, textOf(h.File, span))
		if !known {
			return grammar.Span{}, false
		}
	}
	h.keyword(help)
	if span != directive.Name.Span {
		return span, true
	}
	if directive.Level > 0 && h.g != nil {
		h.paragraph("This line is " + h.level(directive.Level) + ".")
	}
	if r, inRule := alternativeAt(h.File, offset); inRule {
		h.alternative(r)
	}
	return span, true
}

func (h *hover) keyword(help grammar.Help) {
	h.paragraph(h.code(help.Name) + ": " + h.prose(help.Text))
	if len(help.Values) <= maxListedLines {
		for _, value := range help.Values {
			h.item("- " + join(": ", h.code(value.Name), h.prose(value.Text)))
		}
	}
}

// value describes a reference such as $2.
func (h *hover) value(v value) {
	written := textOf(h.File, v.Span)
	head := h.code(written) + " is the value of "
	if written[0] == '@' {
		head = h.code(written) + " is the location of "
	}
	switch {
	case v.symbol != grammar.NoSymbol:
	case v.Index == grammar.RefUnknown:
		h.paragraph(h.code(written) + " names no symbol that this action can see.")
		return
	case v.Index > 0:
		h.paragraph(h.code(written) + " is out of range: this action follows " + render.Count(len(visibleValues(h.File, v.action))-1, "symbol") + ".")
		return
	default:
		h.paragraph(head + "a symbol on the parser's stack below those of this rule.")
		return
	}
	what, place := h.code(h.g.Symbols[v.symbol].Name), "symbol "+strconv.Itoa(v.Index)
	if h.g.Symbols[v.symbol].Origin == grammar.MidRule {
		what = "a mid-rule action"
	}
	if v.Index == grammar.RefResult {
		place = "the left side"
		if v.action != v.rule {
			what, place = "this mid-rule action", "a part"
		}
	}
	h.paragraph(fmt.Sprintf("%s%s, %s of rule %d.", head, what, place, v.rule))
	h.block(h.g.RuleText(v.rule, -1))
	if declared := tag(h.File, v.symbol); written[0] != '@' {
		if open, end := strings.IndexByte(written, '<'), strings.LastIndexByte(written, '>'); open == 1 && end > open {
			declared = written[open : end+1]
		}
		h.typeFact(declared)
	}
}

func (h *hover) typeFact(tag string) {
	if tag != "" {
		h.fact("Type", "", h.code(tag))
	}
}
