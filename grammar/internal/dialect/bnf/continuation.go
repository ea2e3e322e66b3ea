package bnf

import (
	"strings"
	"unicode/utf8"

	"lrls/grammar/internal/model"
)

// continues reports whether the line at token i belongs to the rule above.
func (r *reader) continues(i, margin int, name Token) bool {
	t, before := r.tokens[i], r.tokens[i-1]
	if found, _ := r.sectionMark(i); found || before.Text == r.terminator {
		return false
	}
	if r.terminator != "" || isBar(t.Text) || isSureArrow(t.Text) || isCloser(t.Text) || t.Text == ";" || r.indent(t) > margin {
		return true
	}
	if !isOneLineBreak(r.text[before.End:t.Start]) || isArrow(at(r.tokens, i+1).Text) && t.isName() {
		return false
	}
	if isBar(before.Text) || r.startsRule(before.Text) {
		return true
	}
	if before.Text == ";" || t.Kind == word && t.Text == name.Text || !r.readsAsSymbols(r.tokens[i:r.lineEnd(i)]) {
		return false
	}
	indent := strings.Repeat(" ", margin-r.indent(t)+len("    "))
	r.flush = append(r.flush, model.Edit{Span: Span{Start: t.Start, End: t.Start}, Text: indent})
	if len(r.flush) == 1 {
		r.firstFlush = spanOf(r.tokens[i:r.lineEnd(i)])
	}
	return true
}

// readsAsSymbols tells the rest of a rule from prose, and from a rule that
// lacks its arrow.
func (r *reader) readsAsSymbols(line []Token) bool {
	if r.uses == nil {
		r.uses = map[string]int{}
		for _, t := range r.tokens {
			r.uses[t.Text]++
		}
	}
	first, known, strange := line[0], 0, 0
	for _, t := range line {
		switch {
		case t.Kind == mark && isArrow(t.Text) && t.Text != ":" && t.Text != "=":
			return false
		case r.defined[t.Text] || t.Kind == angle || t.Kind == quoted || t.Kind == opaque:
			known++
		case t.Kind == word && r.uses[t.Text] == 1 && utf8.RuneCountInString(t.Text) > 1 && t.Text != strings.ToUpper(t.Text):
			strange++
		}
	}
	lacksRules := first.Kind == word && !r.angleHeads && !r.defined[first.Text] && r.uses[first.Text] > 1 && r.looksLikeHead(first.Text)
	return known > 0 && strange <= min(known, 2) && !lacksRules
}

// looksLikeHead reports whether a word is in capitals just if the left sides are.
func (r *reader) looksLikeHead(word string) bool {
	return (word == strings.ToLower(word)) == r.smallHeads
}

// reportFlushLines says once that lines which are not indented continue a rule.
func (r *reader) reportFlushLines() {
	if len(r.flush) > 0 {
		r.guess(r.firstFlush, "this line has no "+r.arrow+", so it is read as more of the rule above",
			model.Fix{Title: "Indent each line that continues a rule", Edits: r.flush})
	}
}
