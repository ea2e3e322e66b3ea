package bnf

import (
	"slices"
	"strings"
	"unicode/utf8"

	"lrls/grammar/internal/construct"
	"lrls/grammar/internal/model"
)

// markSlashes reads "S -> aS / b" as two alternatives in a file that has no
// other way to give a nonterminal two, and so would have one sentence at most.
func (r *reader) markSlashes() {
	if slices.ContainsFunc(r.tokens, func(t Token) bool { return isBar(t.Text) }) {
		return
	}
	var slashes []*Token
	choices, besideEmpty := len(r.defined) < len(r.Rules), false
	for _, rule := range r.Rules {
		for i, t := range rule.Body {
			choices = choices || t.First && isSureArrow(t.Text)
			if t.Text == "/" && len(rule.Body) > 1 {
				slashes = append(slashes, &rule.Body[i])
				besideEmpty = besideEmpty || r.meansEmpty(at(rule.Body, i-1), false) || r.meansEmpty(at(rule.Body, i+1), false)
			}
		}
	}
	if len(slashes) == 0 || choices && !besideEmpty {
		return
	}
	fix := model.Fix{Title: "Write | between the alternatives of the whole file"}
	for _, t := range slashes {
		t.Separator = true
		fix.Edits = append(fix.Edits, model.Edit{Span: t.Span, Text: "|"})
	}
	r.Faults = append(r.Faults, Fault{
		Kind: SyntaxDoubt, Span: slashes[0].Span, Fixes: []model.Fix{fix},
		Message: "each / is read as a bar between alternatives\nWrite | between alternatives, or '/' for the terminal.",
	})
}

// emptyLookalikes are terminals, though some courses write them for ε.
var emptyLookalikes = []string{"#", "^", "@", "€", "∅", "Ø", "ø", "φ", "e", "null", "NULL", "nil"}

// doubter points out terminals of plain BNF that may have been meant otherwise.
type doubter struct {
	*reader
	uses     map[string]int // in right sides
	finals   map[string]int // as the last token of a rule
	declared map[string]bool
	hasEmpty bool
	unused   []string // nonterminals that may hide in a word
	told     map[string]bool
}

func (r *reader) doubtTerminals() {
	d := doubter{reader: r, uses: map[string]int{}, finals: map[string]int{}, declared: r.declared(), told: map[string]bool{}}
	for _, rule := range r.Rules {
		for _, t := range rule.Body {
			d.uses[t.Text]++
		}
		d.finals[at(rule.Body, len(rule.Body)-1).Text]++
		d.hasEmpty = d.hasEmpty || slices.ContainsFunc(rule.Alternatives, func(a Alternative) bool { return len(a.Terms) == 0 })
	}
	d.findUnused()
	for _, rule := range r.Rules {
		recursive := slices.ContainsFunc(rule.Body, func(t Token) bool { return t.Text == rule.Name.Text })
		for i, t := range rule.Body {
			if t.Separator || t.Kind != word && t.Kind != mark || r.defined[t.Text] || d.declared[t.Text] || d.told[t.Text] {
				continue
			}
			if advice := d.advice(rule.Body, i, recursive); advice != "" {
				d.told[t.Text] = true
				r.Faults = append(r.Faults, Fault{
					Kind: TerminalDoubt, Span: t.Span, Fixes: d.fixes(t.Text, advice),
					Message: t.Text + " is read as a terminal: " + advice + "\nIf it is a terminal, put it in quotes.",
				})
			}
		}
	}
}

// The advice that has a fix of its own.
const (
	adviceEmpty = "write ε for the empty alternative"
	adviceEnd   = "a rule needs no mark at its end"
)

// fixes make either reading of a terminal explicit, wherever it stands.
func (d *doubter) fixes(text, advice string) []model.Fix {
	const mostFixed = 20 // each reads the whole file
	if len(d.told) > mostFixed {
		return nil
	}
	quote, other := model.Fix{Title: "Put " + text + " in quotes, as a terminal"}, model.Fix{}
	for _, rule := range d.Rules {
		for i, t := range rule.Body {
			if t.Text != text {
				continue
			}
			quote.Edits = append(quote.Edits, d.quoting(t.Span))
			switch {
			case advice == adviceEnd && i > 0:
				other.Title = "Remove the " + text + " at the end of each rule"
				other.Edits = append(other.Edits, model.Edit{Span: Span{Start: len(strings.TrimRight(d.text[:t.Start], " \t")), End: t.End}})
			case advice == adviceEmpty && endsAlternative(rule.Body, i-1) && endsAlternative(rule.Body, i+1):
				other.Title = "Write ε for " + text
				other.Edits = append(other.Edits, model.Edit{Span: t.Span, Text: "ε"})
			}
		}
	}
	if other.Edits == nil {
		return []model.Fix{quote}
	}
	return []model.Fix{other, quote}
}

// findUnused counts the start symbol only in a file of one nonterminal.
func (d *doubter) findUnused() {
	const enough = 8
	for i, rule := range d.Rules {
		name := rule.Name.Text
		isStart := name == d.Rules[0].Name.Text
		if d.uses[name] == 0 && len(d.unused) < enough && (!isStart || i == 0 && len(d.defined) == 1) && !slices.Contains(d.unused, name) {
			d.unused = append(d.unused, name)
		}
	}
}

// advice says how to write what body[i] looks like, or returns "".
func (d *doubter) advice(body []Token, i int, recursive bool) string {
	t, next := body[i], at(body, i+1)
	last := i == len(body)-1
	alone := (i == 0 || body[i-1].Separator) && (last || next.Separator)
	switch text := t.Text; {
	case alone && recursive && !d.hasEmpty && slices.Contains(emptyLookalikes, text):
		return adviceEmpty
	case alone && i > 0 && !last && (isEllipsis(text) || text == ".."):
		return "write out the alternatives that it stands for"
	case last && !alone && (text == ";" || text == "." || text == ",") && d.finals[text] == d.uses[text] && 2*d.finals[text] >= len(d.Rules):
		return adviceEnd
	case (text == "--" || text == "%") && t.Spaced && next.Kind == word && d.uses[next.Text] == 1 && !d.defined[next.Text] && len(next.Text) > 3:
		return "a comment after a rule starts with #"
	case text == "$$":
		return "BNF has no actions"
	case t.Kind == word:
		if name := d.hiddenIn(text); name != "" {
			return "put spaces around the nonterminal " + name + " inside it"
		}
	}
	return ""
}

// hiddenIn returns a nonterminal that a word holds and no rule uses, or "".
func (d *doubter) hiddenIn(w string) string {
	for _, name := range d.unused {
		before, after, found := strings.Cut(w, name)
		switch isLetter := utf8.RuneCountInString(name) == 1; {
		case !found || isOrdinary(w):
		case !isLetter, isFormal("a" + strings.ReplaceAll(before+after, name, "")), name == strings.ToUpper(name) && before != strings.ToUpper(before):
			return name
		}
	}
	return ""
}

// doubtBareMarks points out the marks that mean nothing to EBNF, in a file that
// quotes its terminals.
func (r *reader) doubtBareMarks() {
	if !r.quotes {
		return
	}
	declared := r.declared()
	index := map[string]int{} // of a mark's fault
	var visit func([]Alternative)
	visit = func(alternatives []Alternative) {
		for _, a := range alternatives {
			for _, t := range a.Terms {
				visit(t.Alternatives)
				if t.Kind != construct.Literal || !isBareMark(t.Text) || declared[t.Text] {
					continue
				}
				if _, told := index[t.Text]; !told {
					index[t.Text] = len(r.Faults)
					r.Faults = append(r.Faults, Fault{
						Kind: TerminalDoubt, Span: t.Span, Fixes: []model.Fix{{Title: "Put " + t.Text + " in quotes, as a terminal"}},
						Message: t.Text + " is read as a terminal, though the others are in quotes\nIt is no operator of EBNF here.",
					})
				}
				fix := &r.Faults[index[t.Text]].Fixes[0]
				fix.Edits = append(fix.Edits, r.quoting(t.Span))
			}
		}
	}
	if !slices.ContainsFunc(r.Faults, func(f Fault) bool { return f.Kind == SyntaxError || f.Kind == PastLimit }) {
		for _, rule := range r.Rules {
			visit(rule.Alternatives)
		}
	}
}

// isBareMark leaves out the dot, which stands for any character.
func isBareMark(text string) bool {
	return text != "." && !isArrow(text) && IsMark(text) && closingQuotes(firstRune(text)) == "" && (len(text) == 1 || slices.Contains(longMarks, text))
}
