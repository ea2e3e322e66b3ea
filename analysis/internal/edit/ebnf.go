package edit

import (
	"errors"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lrls/grammar"
)

// Terms cuts an EBNF alternative into its symbols and its outermost constructs.
// The rules that it is written out as no longer show those.
func (src *Source) Terms(r grammar.RuleID) []Item {
	written := &src.File.Rules[r]
	if len(src.Spell(Mentions(src.File, written.Span))) == 0 {
		return nil
	}
	var items []Item
	for _, span := range src.termSpans(written.Span) {
		it, mentions := Item{Symbol: grammar.NoSymbol, Span: span, Text: src.Text(span)}, Mentions(src.File, span)
		if len(mentions) == 1 && mentions[0].Span == span {
			it.Symbol = mentions[0].Symbol
		} else {
			it.Inside = src.Spell(mentions)
		}
		if it.Symbol != grammar.NoSymbol || len(it.Inside) > 0 { // or it is a word for the empty string
			items = append(items, it)
		}
	}
	return items
}

func (src *Source) termSpans(in grammar.Span) []grammar.Span {
	var spans []grammar.Span
	mentions, comments := Mentions(src.File, in), Regions(src.File, in)
	depth, open := 0, false // open: the last term awaits an operand, as after "a -" or "3 *"
	for at := in.Start; at < in.End; {
		c, size := utf8.DecodeRuneInString(src.File.Text[at:])
		piece, attaches, opens := Between(at, at+size), depth > 0 || open, false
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
			piece.End += strings.IndexRune(src.File.Text[piece.End:in.End], c) + 1
		case strings.ContainsRune("([{", c):
			depth++
		case strings.ContainsRune(")]}", c):
			depth--
		case strings.ContainsRune("*+?.…-", c):
			attaches, opens = true, c == '-' || c == '*' && len(spans) > 0 && strings.Trim(src.Text(spans[len(spans)-1]), "0123456789") == ""
		default: // a count, or a name that is no symbol
			piece.End = max(piece.End, in.End-len(strings.TrimLeftFunc(src.File.Text[at:in.End], IsWordRune)))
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

// InlineInside returns a construct with the uses of a symbol that pass a test
// replaced by its alternatives, which are grouped where they need to be.
func (p *Plan) InlineInside(it Item, chosen func(grammar.Span) bool, alternatives []Alternative) Item {
	var texts, words []string
	for _, a := range alternatives {
		w := writer{style: p.style()}
		w.items(Sequence(withoutComments(a.Items)...))
		texts, words = append(texts, w.String()), append(words, a.Spelling()...)
	}
	var edits []grammar.Edit
	it.Inside = nil
	for _, m := range Mentions(p.File, it.Span) {
		if !chosen(m.Span) {
			it.Inside = append(it.Inside, p.Spell([]grammar.Mention{m})...)
			continue
		}
		text := strings.Join(texts, " | ")
		before, after := strings.TrimSpace(p.File.Text[it.Span.Start:m.Span.Start]), strings.TrimSpace(p.File.Text[m.Span.End:it.Span.End])
		isOperand := strings.HasSuffix(before, "*") || strings.IndexAny(after, "*+?.…-") == 0
		isAll := strings.LastIndexAny(before, "([{|") == len(before)-1 && strings.IndexAny(after, ")]}|") == 0
		isSymbol := len(alternatives) == 1 && len(alternatives[0].Items) == 1 && alternatives[0].Items[0].Symbol != grammar.NoSymbol
		if !isSymbol && (isOperand || !isAll && (len(texts) > 1 || len(words) == 0)) {
			text = "( " + text + " )"
		}
		edits = append(edits, grammar.Edit{Span: Between(m.Span.Start-it.Span.Start, m.Span.End-it.Span.Start), Text: text})
		it.Inside = append(it.Inside, words...)
	}
	it.Text = grammar.Apply(it.Text, edits)
	return it
}

// withoutComments returns items for one line. Their comments stay where they are.
func withoutComments(items []Item) []Item {
	items = slices.Clone(items)
	for i := range items {
		items[i].Before = Gap{space: " "}
	}
	return items
}

// ExtractInside makes a nonterminal of some terms inside a construct.
func (p *Plan) ExtractInside(r grammar.RuleID, host Alternative, k int, selection grammar.Span, d *Definition) error {
	construct := &host.Items[k]
	selection = Between(max(selection.Start, construct.Span.Start), min(selection.End, construct.Span.End))
	var terms []grammar.Span
	for _, in := range p.sequencesIn(construct.Span) {
		if Within(selection, in) { // the last is the innermost
			terms = slices.DeleteFunc(p.termSpans(in), func(t grammar.Span) bool { return t.End <= selection.Start || t.Start >= selection.End })
		}
	}
	if len(terms) == 0 {
		return errors.New("the selection crosses a bracket or a bar")
	}
	cut := Between(terms[0].Start, terms[len(terms)-1].End)
	spell := func(start, end int) []string { return p.Spell(Mentions(p.File, Between(start, end))) }
	d.Alternatives = []Alternative{Sequence(Item{Symbol: grammar.NoSymbol, Span: cut, Text: p.Text(cut), Inside: spell(cut.Start, cut.End)})}
	construct.Text = p.File.Text[construct.Span.Start:cut.Start] + d.Use.Text + p.File.Text[cut.End:construct.Span.End]
	construct.Inside = slices.Concat(spell(construct.Span.Start, cut.Start), []string{d.Use.Text}, spell(cut.End, construct.Span.End))
	p.replaced[r] = []Alternative{host}
	return nil
}

// sequencesIn returns a construct, and then what stands between its brackets
// and bars, the outer before the inner.
func (src *Source) sequencesIn(construct grammar.Span) []grammar.Span {
	masked := []byte(src.Text(construct))
	mask := func(s grammar.Span) {
		clear(masked[s.Start-construct.Start : min(s.End, construct.End)-construct.Start])
	}
	for _, m := range Mentions(src.File, construct) {
		mask(m.Span)
	}
	for _, c := range Regions(src.File, construct) {
		mask(c.Span)
	}
	sequences, open := []grammar.Span{construct}, []int(nil)
	for i, c := range masked {
		if last := len(open) - 1; last >= 0 && strings.IndexByte(")]}|/!", c) >= 0 {
			sequences[open[last]].End, open = construct.Start+i, open[:last]
		}
		if strings.IndexByte("([{|/!", c) >= 0 {
			open, sequences = append(open, len(sequences)), append(sequences, Between(construct.Start+i+1, 0))
		}
	}
	return sequences
}
