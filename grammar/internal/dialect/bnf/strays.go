package bnf

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
	"lrls/grammar/lazy"
)

// judgeStrays takes each run of lines outside the rules for prose, unless one
// looks like a rule gone wrong.
func (r *reader) judgeStrays(lines [][]Token) {
	if len(lines) == 0 {
		return
	}
	used := map[string]bool{}
	for _, rule := range r.Rules {
		used[rule.Name.Text] = true
		for _, t := range rule.Body {
			used[t.Text] = t.isName()
		}
	}
	var prose []Span
	faultyEnd := -1 // of the last line that had an error, or went on from one
	for _, line := range lines {
		span, last := spanOf(line), len(prose)-1
		if isBar(line[0].Text) && faultyEnd >= 0 && strings.TrimFunc(r.text[faultyEnd:span.Start], isSpace) == "" {
			faultyEnd = span.End
			continue
		}
		if !r.isProse(line, used) && (last < 0 || !r.goesOn(prose[last], line)) {
			r.reportStray(line)
			faultyEnd = span.End
			continue
		}
		if !isSureArrow(r.arrow) || len(r.Rules) == 0 {
			r.Unread++
		}
		switch {
		case last >= 0 && strings.TrimFunc(r.text[prose[last].End:span.Start], isSpace) == "":
			prose[last].End = span.End
		default:
			prose = append(prose, span)
		}
	}
	for _, span := range prose {
		r.fault(Skipped, span, "this text is not a rule, and is read as a comment")
	}
	r.addComments(prose)
}

// goesOn reports whether a line is the rest of a sentence that the line above began.
func (r *reader) goesOn(prose Span, line []Token) bool {
	return isWordRune(lastRune(r.textOf(prose))) && isOneLineBreak(r.text[prose.End:line[0].Start]) &&
		len(line) > 1 && !slices.ContainsFunc(line, func(t Token) bool { return isBar(t.Text) || isArrow(t.Text) }) &&
		strings.ContainsAny(r.textOf(spanOf(line)), ".,")
}

// addComments adds stretches, in order, and drops the comments inside them.
func (r *reader) addComments(spans []Span) {
	r.Comments = slices.DeleteFunc(r.Comments, func(c Span) bool {
		i, _ := slices.BinarySearchFunc(spans, c.Start, func(s Span, at int) int { return s.Start - at })
		return i > 0 && c.End <= spans[i-1].End
	})
	r.Comments = append(r.Comments, spans...)
}

func (r *reader) isProse(line []Token, used map[string]bool) bool {
	words, first := 0, line[0]
	if strings.HasPrefix(r.text[first.Start:], "@(#)") {
		return true // the version line of SCCS
	}
	if r.isHeading(first) && !used[first.Text] {
		return true
	}
	if name := at(line, r.numberLen(line)); !first.First || name.Kind == angle || used[name.Text] && !isSentence(line, used) {
		return false
	}
	for i, t := range line {
		if isBar(t.Text) || isSureArrow(t.Text) || i == 1 && isArrow(t.Text) && t.Text != ":" {
			return false
		}
		if t.Kind == word && !used[t.Text] && utf8.RuneCountInString(t.Text) > 1 {
			words++
		}
	}
	underline := len(line) > 1 && strings.Trim(r.textOf(spanOf(line)), "=-*~") == ""
	return underline || words >= 3 || words > 0 && strings.Trim(line[len(line)-1].Text, ".:") == ""
}

// numberLen returns how many tokens at the start of a line are a rule's number.
func (r *reader) numberLen(line []Token) int {
	i, _ := slices.BinarySearchFunc(r.tokens, line[0].Start, func(t Token, at int) int { return t.Start - at })
	return r.afterNumber(i) - i
}

// isSentence reports whether a line goes on with words that no rule has, as
// "A grammar for sums" does.
func isSentence(line []Token, used map[string]bool) bool {
	return len(line) > 3 && !slices.ContainsFunc(line[1:3], func(t Token) bool { return t.Kind != word || used[t.Text] })
}

// nearArrow matches a slip for an arrow, such as ":==" and "- >".
var nearArrow = lazy.Regexp(`^[:=>"-]+( [:=>]+)?`)

func (r *reader) reportStray(line []Token) {
	fault := Fault{Kind: SyntaxError, Span: spanOf(line), Message: r.strayMessage(line)}
	n := r.numberLen(line)
	if name, next := at(line, n), at(line, n+1); name.isName() && next.Text != "" {
		if slip := nearArrow().FindString(r.text[next.Start:fault.Span.End]); strings.ContainsAny(slip, ":=>") && strings.Count(slip, `"`)%2 == 0 {
			fault.Message, _, _ = strings.Cut(fault.Message, "\n")
			fault.Fixes = []model.Fix{build.Replacement("Change "+slip+" to "+r.arrow, Span{Start: next.Start, End: next.Start + len(slip)}, r.arrow)}
			r.Attempted = append(r.Attempted, name.term().Text)
		}
	}
	r.Faults = append(r.Faults, fault)
}

func (r *reader) strayMessage(line []Token) string {
	const advice = "\nTo continue the rule above, indent the line or start it with |. A comment starts with #."
	switch name := at(line, r.numberLen(line)); {
	case isBar(name.Text):
		return "this alternative belongs to no rule: write a name and " + r.arrow + " before it"
	case name.isName():
		return fmt.Sprintf("expected %s after %s%s", r.arrow, name.Text, advice)
	default:
		return "expected a rule: a name, " + r.arrow + " and its alternatives" + advice
	}
}
