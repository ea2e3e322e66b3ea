package bnf

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/syntax"
	"lrls/grammar/lazy"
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
			first = cmp.Or(first, t)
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

var saysEmpty = lazy.Regexp(`(?i)empty|nothing|epsilon|none|null|lambda|[ελϵ]`)

// guessDescribed takes a rule that is only a comment, "char = (* any letter *) ;",
// for the description of a token.
func (r *reader) guessDescribed(rule *Rule) {
	if len(rule.Body) > 0 || rule.Lexical {
		return
	}
	end := rule.Terminator.End
	if end == 0 {
		end = syntax.LineEnd(r.text, rule.Arrow.End)
	}
	rest := strings.TrimLeftFunc(r.text[rule.Arrow.End:end], isSpace)
	if !strings.HasPrefix(rest, "(*") && !strings.HasPrefix(rest, "/*") || saysEmpty().MatchString(rest) || r.countRules(rule.Name.Text) > 1 {
		return
	}
	rule.Lexical = true
	at := Span{Start: rule.Arrow.End, End: rule.Arrow.End}
	r.guess(rule.Name.Span, rule.Name.Text+" has only a comment for its rule, so it is read as a terminal",
		build.Replacement("Write that it is a terminal, as a special sequence", at, " ? "+rule.Name.Text+" ?"),
		build.Replacement("Write that it is empty", at, ` ""`))
}

func (r *reader) countRules(name string) int {
	if r.ruleCounts == nil {
		r.ruleCounts = map[string]int{}
		for _, rule := range r.Rules {
			r.ruleCounts[rule.Name.Text]++
		}
	}
	return r.ruleCounts[name]
}

// guessQuotedEmpty points out a "λ" or an "ε" that is all of an alternative.
func (r *reader) guessQuotedEmpty() {
	declared := r.declared()
	var first Token
	empty := model.Fix{Title: "Write ε for the empty alternatives"}
	for _, rule := range r.Rules {
		for i, t := range rule.Body {
			if t.Kind != quoted || !slices.Contains([]string{"λ", "ε", "ϵ"}, Unquote(t.Text)) || declared[t.Text] ||
				!endsAlternative(rule.Body, i-1) || !endsAlternative(rule.Body, i+1) || len(rule.Body) == 1 {
				continue
			}
			first = cmp.Or(first, t)
			empty.Edits = append(empty.Edits, model.Edit{Span: t.Span, Text: "ε"})
		}
	}
	if empty.Edits != nil {
		declare := model.Fix{Title: "Declare " + first.Text + " as a terminal", Edits: []model.Edit{build.FirstLineEdit(r.text, "%token "+first.Text)}}
		r.guess(first.Span, first.Text+" is in quotes, so it is read as a terminal, and not as the empty alternative", empty, declare)
	}
}

// guessMissingBars points out a rule whose lines look like a list of alternatives:
// there are many, and each starts with a terminal of its own.
func (r *reader) guessMissingBars() {
	const many = 5
	for _, rule := range r.Rules {
		if len(rule.Body) < many || rule.Body[0].First {
			continue
		}
		starts := map[string]bool{}
		fix := model.Fix{Title: "Put | before each line"}
		alike := true
		for i, t := range rule.Body {
			alike = alike && !isBar(t.Text) && t.Text != ","
			if t.First || i == 0 {
				alike = alike && !starts[t.Text] && !r.defined[t.Text] && (t.Kind == word || t.Kind == quoted)
				starts[t.Text] = true
			}
			if t.First {
				fix.Edits = append(fix.Edits, model.Edit{Span: Span{Start: t.Start, End: t.Start}, Text: "| "})
			}
		}
		if alike && len(starts) >= many {
			r.guess(rule.Name.Span, "the lines of this rule have no |, so they are read as one alternative", fix)
			return
		}
	}
}
