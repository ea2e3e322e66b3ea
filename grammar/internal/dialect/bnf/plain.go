package bnf

import (
	"fmt"
	"slices"
	"strings"

	"lrls/grammar/internal/model"

	"lrls/grammar/internal/construct"
)

// readPlain reads every rule as alternatives of symbols.
func (r *reader) readPlain() {
	r.markSlashes()
	for i := range r.Rules {
		rule := &r.Rules[i]
		rule.Body = r.joinOperators(r.joinClasses(r.markNumbers(rule.Body)))
		if strings.Contains(rule.Name.Text, " ") && rule.Name.Kind == construct.Name {
			r.fault(SyntaxError, rule.Name.Span, "the left side of a rule is one nonterminal\n"+
				"A name with spaces goes in angle brackets: <"+rule.Name.Text+">.")
		}
	}
	r.splitSubtractions()
	r.splitRunTogether()
	for i := range r.Rules {
		rule := &r.Rules[i]
		r.markSeparators(rule.Body)
		separator, start := rule.Arrow, r.skipLeadingBar(rule)
		for end := start; end <= len(rule.Body); end++ {
			if end == len(rule.Body) || rule.Body[end].Separator {
				rule.Alternatives = append(rule.Alternatives, r.plainAlternative(rule.Body[start:end], separator))
				separator, start = at(rule.Body, end).Span, end+1
			}
		}
	}
	r.doubtTerminals()
	r.guessTerminator()
	r.guessWords()
}

// joinClasses makes one terminal of a pattern such as [0-9]+. It overwrites tokens.
func (r *reader) joinClasses(tokens []Token) []Token {
	joined := tokens[:0]
	for i := 0; i < len(tokens); {
		n, kind := 1, tokens[i].Kind
		if tokens[i].Text == "[" && r.rangesAt(tokens, i) {
			n, kind = max(lenThrough(tokens[i:], "]"), 1), opaque
			if hasPostfix(tokens, i+n-1) {
				n++
			}
		}
		joined = append(joined, r.merged(tokens[i:i+n], kind))
		i += n
	}
	return joined
}

// markNumbers marks a "(1)" that stands apart at the end of a line.
func (r *reader) markNumbers(body []Token) []Token {
	for i := 1; i+2 < len(body); i++ {
		if body[i].Text == "(" && isNumber(body[i+1].Text) && body[i+2].Text == ")" && at(body, i+3).First &&
			!body[i].First && !body[i+1].Spaced && !isBar(body[i-1].Text) {
			if gap := r.text[body[i-1].End:body[i].Start]; len(gap) > 1 || gap == "\t" {
				body[i].Kind, body[i+1].Kind, body[i+2].Kind = numbering, numbering, numbering
			}
		}
	}
	return body
}

// joinOperators makes one token of a run of marks that has space on both sides,
// such as "<=>", and likewise of "$end" and "\n". It overwrites tokens.
func (r *reader) joinOperators(tokens []Token) []Token {
	joinable := func(t Token) bool {
		return t.Kind == mark && !t.Separator && !isOpener(t.Text) && !isCloser(t.Text) && !isBar(t.Text) && t.Text != "," && t.Text != ";"
	}
	joined := tokens[:0]
	for i := 0; i < len(tokens); {
		end, kind := i+1, tokens[i].Kind
		if tokens[i].Spaced && joinable(tokens[i]) {
			for joinable(at(tokens, end)) && !tokens[end].Spaced {
				end++
			}
			next := at(tokens, end)
			if end == i+1 && strings.Trim(tokens[i].Text, `\$@`) == "" && next.Kind == word && !next.Spaced && !r.defined[next.Text] {
				end++
			}
			if !at(tokens, end).Spaced {
				end = i + 1
			}
		}
		joined = append(joined, r.merged(tokens[i:end], kind))
		i = end
	}
	return joined
}

// markSeparators marks the bars, and an arrow that starts a line in their stead.
// A bar that is all of a rule is a terminal.
func (r *reader) markSeparators(body []Token) {
	for i, t := range body {
		body[i].Separator = t.Separator || isBar(t.Text) && len(body) > 1 ||
			isSureArrow(t.Text) && sameKind(t.Text, r.arrow) && i > 0 && (t.First || body[i-1].Kind == numbering)
	}
}

// skipLeadingBar returns the index at which the first alternative starts. EBNF
// has better ways to write an empty one.
func (r *reader) skipLeadingBar(rule *Rule) int {
	if !r.leadingBars && !r.Extended || !r.opensWithBar(*rule) {
		return 0
	}
	r.skippedBars = append(r.skippedBars, rule.Body[0].Span)
	return 1
}

func (r *reader) reportSkippedBars() {
	if len(r.skippedBars) == 0 {
		return
	}
	fix := model.Fix{Title: "Remove each bar before a first alternative"}
	for _, bar := range r.skippedBars {
		fix.Edits = append(fix.Edits, model.Edit{Span: bar, Text: " "})
	}
	r.Faults = append(r.Faults, Fault{
		Kind: Skipped, Span: r.skippedBars[0], Fixes: []model.Fix{fix},
		Message: "this bar, and each like it, only starts the first alternative\nWrite ε for an empty one.",
	})
}

func (r *reader) plainAlternative(tokens []Token, separator Span) Alternative {
	if slices.ContainsFunc(tokens, Token.IsNumbering) {
		tokens = slices.DeleteFunc(slices.Clone(tokens), Token.IsNumbering)
	}
	var a Alternative
	written := tokens
	if i := slices.IndexFunc(tokens, func(t Token) bool { return t.Text == "%prec" }); i >= 0 {
		r.readPrec(&a, tokens[i:])
		tokens = tokens[:i]
		if len(written) > i+2 {
			r.fault(SyntaxError, spanOf(written[i+2:]), "%prec and its token come last in an alternative")
		}
	}
	a.Terms = make([]Term, 0, len(tokens))
	for i, t := range tokens {
		if !r.meansEmpty(t, len(tokens) == 1) {
			r.checkTerminal(tokens, i)
			a.Terms = append(a.Terms, t.term())
		}
	}
	place(&a, tokens, written, separator)
	return a
}

// readPrec reads "%prec X" from the start of tokens.
func (r *reader) readPrec(a *Alternative, tokens []Token) {
	if len(tokens) < 2 || tokens[1].Separator {
		r.fault(SyntaxError, tokens[0].Span, "expected a token after %prec")
		return
	}
	a.Prec, a.PrecToken = spanOf(tokens[:2]), tokens[1].term()
}

// place sets the spans of an alternative from its symbols, all its tokens and
// the arrow or bar before it.
func place(a *Alternative, symbols, all []Token, separator Span) {
	a.Span, a.Extent = separator, Span{Start: separator.End, End: separator.End}
	if len(all) > 0 {
		a.Extent = spanOf(all)
	}
	if len(symbols) > 0 {
		a.Span = spanOf(symbols)
	}
}

// checkTerminal reports a mark that was hardly meant as a terminal.
func (r *reader) checkTerminal(tokens []Token, i int) {
	t, next := tokens[i], at(tokens, i+1)
	switch {
	case t.Kind != mark:
	case firstRune(t.Text) == '\uFFFD' || t.Text[0] < ' ':
		r.fault(SyntaxError, t.Span, fmt.Sprintf("the character %+q cannot be part of a grammar", t.Text))
	case closingQuotes(firstRune(t.Text)) != "" && (!next.Spaced || r.quotes && len(tokens) > 1):
		r.fault(SyntaxError, t.Span, "this quote is not closed on its line")
	case t.Text == "<" && !next.Spaced && next.Kind == word && t.Spaced && r.angleHeads:
		r.fault(SyntaxError, Span{Start: t.Start, End: next.End}, "this name is not closed by >")
	case t.Text == r.arrow && i > 0 && (isSureArrow(t.Text) || r.quotes):
		r.fault(SyntaxDoubt, t.Span, t.Text+" is read as a terminal here\n"+
			"If a new rule starts, give it its own line. If not, put the arrow in quotes.")
	}
}
