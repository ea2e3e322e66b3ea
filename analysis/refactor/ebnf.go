package refactor

import (
	"errors"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lrls/analysis/internal/layout"
	"lrls/grammar"
)

// terms cuts an EBNF alternative into its symbols and its outermost constructs.
// The rules that it is written out as no longer show those.
func (src *source) terms(r grammar.RuleID) []item {
	written := &src.f.Rules[r]
	if !slices.ContainsFunc(layout.Mentions(src.f, written.Span), func(m grammar.Mention) bool { return m.Role == grammar.RoleRHS }) {
		return nil
	}
	var items []item
	for _, span := range src.termSpans(written.Span) {
		it, mentions := item{symbol: grammar.NoSymbol, span: span, text: src.text(span)}, layout.Mentions(src.f, span)
		if len(mentions) == 1 && mentions[0].Span == span {
			it.symbol = mentions[0].Symbol
		} else if it.inside = src.spell(mentions); len(it.inside) == 0 {
			continue // a word for the empty string
		}
		items = append(items, it)
	}
	return items
}

func (src *source) termSpans(in grammar.Span) []grammar.Span {
	var spans []grammar.Span
	mentions, comments := layout.Mentions(src.f, in), layout.Regions(src.f, in)
	depth, open := 0, false // open: the last term awaits an operand, as after "a -" or "3 *"
	for at := in.Start; at < in.End; {
		c, size := utf8.DecodeRuneInString(src.f.Text[at:])
		piece, attaches, opens := layout.Between(at, at+size), depth > 0 || open, false
		switch {
		case len(comments) > 0 && comments[0].Span.Start <= at:
			at, comments = comments[0].Span.End, comments[1:]
			continue
		case len(mentions) > 0 && mentions[0].Span.Start <= at:
			piece, mentions = mentions[0].Span, mentions[1:]
		case unicode.IsSpace(c) || c == ',':
			at, open = piece.End, open && c != ','
			continue
		case c == '"' || c == '\'': // a literal in an exception
			piece.End += strings.IndexRune(src.f.Text[piece.End:in.End], c) + 1
		case strings.ContainsRune("([{", c):
			depth++
		case strings.ContainsRune(")]}", c):
			depth--
		case strings.ContainsRune("*+?.…-", c):
			attaches, opens = true, c == '-' || c == '*' && len(spans) > 0 && strings.Trim(src.text(spans[len(spans)-1]), "0123456789") == ""
		default: // a count, or a name that is no symbol
			piece.End = max(piece.End, in.End-len(strings.TrimLeftFunc(src.f.Text[at:in.End], isWordRune)))
		}
		if attaches && len(spans) > 0 {
			spans[len(spans)-1].End = piece.End
		} else {
			spans = append(spans, piece)
		}
		at, open = piece.End, opens
	}
	return spans
}

// inlineInside returns a construct with the uses of a symbol that pass a test
// replaced by its alternatives, which are grouped where they need to be.
func (p *plan) inlineInside(it item, chosen func(grammar.Span) bool, alternatives []alternative) item {
	var texts, words []string
	for _, a := range alternatives {
		w := writer{style: p.style()}
		w.items(sequence(withoutComments(a.items)...))
		texts, words = append(texts, w.String()), append(words, a.spelling()...)
	}
	var edits []grammar.Edit
	it.inside = nil
	for _, m := range layout.Mentions(p.f, it.span) {
		if !chosen(m.Span) {
			it.inside = append(it.inside, p.spell([]grammar.Mention{m})...)
			continue
		}
		text := strings.Join(texts, " | ")
		before, after := strings.TrimSpace(p.f.Text[it.span.Start:m.Span.Start]), strings.TrimSpace(p.f.Text[m.Span.End:it.span.End])
		isOperand := strings.HasSuffix(before, "*") || strings.IndexAny(after, "*+?.…-") == 0
		isAll := strings.LastIndexAny(before, "([{|") == len(before)-1 && strings.IndexAny(after, ")]}|") == 0
		isSymbol := len(alternatives) == 1 && len(alternatives[0].items) == 1 && alternatives[0].items[0].symbol != grammar.NoSymbol
		if !isSymbol && (isOperand || !isAll && (len(texts) > 1 || len(words) == 0)) {
			text = "( " + text + " )"
		}
		edits = append(edits, grammar.Edit{Span: layout.Between(m.Span.Start-it.span.Start, m.Span.End-it.span.Start), Text: text})
		it.inside = append(it.inside, words...)
	}
	it.text = grammar.Apply(it.text, edits)
	return it
}

// withoutComments returns items for one line. Their comments stay where they are.
func withoutComments(items []item) []item {
	items = slices.Clone(items)
	for i := range items {
		items[i].before = gap{space: " "}
	}
	return items
}

// extractInside makes a nonterminal of some terms inside a construct.
func (p *plan) extractInside(r grammar.RuleID, host alternative, k int, selection grammar.Span, d *definition) error {
	construct := &host.items[k]
	selection = layout.Between(max(selection.Start, construct.span.Start), min(selection.End, construct.span.End))
	var terms []grammar.Span
	for _, in := range p.sequencesIn(construct.span) {
		if layout.Within(selection, in) { // the last is the innermost
			terms = slices.DeleteFunc(p.termSpans(in), func(t grammar.Span) bool { return t.End <= selection.Start || t.Start >= selection.End })
		}
	}
	if len(terms) == 0 {
		return errors.New("the selection crosses a bracket or a bar")
	}
	cut := layout.Between(terms[0].Start, terms[len(terms)-1].End)
	spell := func(start, end int) []string { return p.spell(layout.Mentions(p.f, layout.Between(start, end))) }
	d.alternatives = []alternative{sequence(item{symbol: grammar.NoSymbol, span: cut, text: p.text(cut), inside: spell(cut.Start, cut.End)})}
	construct.text = p.f.Text[construct.span.Start:cut.Start] + d.symbol.text + p.f.Text[cut.End:construct.span.End]
	construct.inside = slices.Concat(spell(construct.span.Start, cut.Start), []string{d.symbol.text}, spell(cut.End, construct.span.End))
	p.replaced[r] = []alternative{host}
	return nil
}

// sequencesIn returns a construct, and then what stands between its brackets
// and bars, the outer before the inner.
func (src *source) sequencesIn(construct grammar.Span) []grammar.Span {
	masked := []byte(src.text(construct))
	mask := func(s grammar.Span) {
		clear(masked[s.Start-construct.Start : min(s.End, construct.End)-construct.Start])
	}
	for _, m := range layout.Mentions(src.f, construct) {
		mask(m.Span)
	}
	for _, c := range layout.Regions(src.f, construct) {
		mask(c.Span)
	}
	sequences, open := []grammar.Span{construct}, []int(nil)
	for i, c := range masked {
		if last := len(open) - 1; last >= 0 && strings.IndexByte(")]}|/!", c) >= 0 {
			sequences[open[last]].End, open = construct.Start+i, open[:last]
		}
		if strings.IndexByte("([{|/!", c) >= 0 {
			open, sequences = append(open, len(sequences)), append(sequences, layout.Between(construct.Start+i+1, 0))
		}
	}
	return sequences
}
