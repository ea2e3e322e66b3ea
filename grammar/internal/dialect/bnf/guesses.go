package bnf

import (
	"slices"
	"strings"
	"unicode"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
)

// guess says that a reading is one of two, with the fixes that make either explicit.
func (r *reader) guess(at Span, message string, fixes ...model.Fix) {
	r.Faults = append(r.Faults, Fault{Kind: Guess, Span: at, Message: message, Fixes: fixes})
}

// guessOperators points out the first mark that is a terminal only because
// nothing in the file needs EBNF.
func (r *reader) guessOperators() {
	declared := r.declared()
	for _, rule := range r.Rules {
		for i, t := range rule.Body {
			meaning := r.meaningInEBNF(rule.Body, i)
			if meaning == "" || declared[t.Text] {
				continue
			}
			force := func(d model.Dialect) []model.Edit {
				return []model.Edit{build.FirstLineEdit(r.text, "# lrls: dialect="+string(d))}
			}
			r.guess(t.Span, t.Text+" is read as a terminal, since nothing else in the file is EBNF\nIn EBNF it would "+meaning+".",
				model.Fix{Title: "Declare the file BNF, with such marks as terminals", Edits: force(model.BNF)},
				model.Fix{Title: "Declare the file EBNF, with such marks as operators", Edits: force(model.EBNF)})
			return
		}
	}
}

func (r *reader) meaningInEBNF(body []Token, i int) string {
	t := body[i]
	switch {
	case t.Kind != mark:
	case t.Text == "[" && lenThrough(body[i:], "]") > 2:
		return "start an option"
	case t.Text == "{" && lenThrough(body[i:], "}") > 2:
		return "start a repetition"
	case isPostfix(t.Text) && i > 0 && !t.Spaced && endsOperand(body[i-1]) && (at(body, i+1).Spaced || at(body, i+1).Separator) && len(r.RunTogether) == 0:
		return "apply to what stands before it"
	}
	return ""
}

// guessTerminator points out a last rule that lacks the mark which ends the others.
func (r *reader) guessTerminator() {
	if r.terminator != ";" && r.terminator != "." {
		return
	}
	var lacking *Rule
	end := model.Fix{Title: "End each rule with " + r.terminator}
	quote := model.Fix{Title: "Quote each final " + r.terminator + ", as a terminal"}
	for i, rule := range r.Rules {
		if !rule.Terminator.Empty() {
			quote.Edits = append(quote.Edits, r.quoting(rule.Terminator))
			continue
		}
		end.Edits = append(end.Edits, model.Edit{Span: Span{Start: rule.Span.End, End: rule.Span.End}, Text: " " + r.terminator})
		if lacking == nil {
			lacking = &r.Rules[i]
		}
	}
	if lacking != nil {
		r.guess(lacking.Name.Span, "a final "+r.terminator+" is read as the end of a rule, though the rule for "+lacking.Name.Text+" has none", end, quote)
	}
}

// quoting returns the edit that puts a terminal in quotes, apart from a word before it.
func (r *reader) quoting(s Span) model.Edit {
	text := `"` + r.textOf(s) + `"`
	if !isSpace(lastRune(r.text[:s.Start])) {
		text = " " + text
	}
	return model.Edit{Span: s, Text: text}
}

// guessWords points out the first word such as "ab", in a file whose
// nonterminals are letters.
func (r *reader) guessWords() {
	if slices.ContainsFunc(r.Rules, func(rule Rule) bool { return !letterName().MatchString(rule.Name.Text) }) {
		return
	}
	declared := r.declared()
	var first Token
	split := model.Fix{Title: "Put spaces between the letters of such words"}
	quote := model.Fix{Title: "Put such words in quotes, each as one terminal"}
	for _, rule := range r.Rules {
		for _, t := range rule.Body {
			if t.Kind != word || declared[t.Text] || !isLetterString(t.Text) {
				continue
			}
			if first.Text == "" {
				first = t
			}
			split.Edits = append(split.Edits, model.Edit{Span: t.Span, Text: spacedOut(t.Text)})
			quote.Edits = append(quote.Edits, r.quoting(t.Span))
		}
	}
	if first.Text != "" {
		r.guess(first.Span, first.Text+" is read as one terminal, and not as "+spacedOut(first.Text), split, quote)
	}
}

func spacedOut(word string) string { return strings.Join(strings.Split(word, ""), " ") }

func isLetterString(w string) bool {
	const longest = 8
	return 1 < len(w) && len(w) <= longest && isFormal(w) && !isOrdinary(w) && (!isNumber(w) || strings.Trim(w, "01") == "") &&
		!strings.ContainsFunc(w, func(c rune) bool { return c > unicode.MaxASCII || !unicode.IsLower(c) && !unicode.IsDigit(c) })
}
