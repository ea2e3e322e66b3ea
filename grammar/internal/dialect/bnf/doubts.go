package bnf

import (
	"slices"
	"strings"
	"unicode/utf8"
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
	r.fault(SyntaxDoubt, slashes[0].Span, "each / is read as a bar between alternatives\nWrite | between alternatives, or '/' for the terminal.")
	for _, t := range slashes {
		t.Separator = true
		r.Faults[len(r.Faults)-1].Bars = append(r.Faults[len(r.Faults)-1].Bars, t.Span)
	}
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
				r.fault(TerminalDoubt, t.Span, t.Text+" is read as a terminal: "+advice+"\nIf it is a terminal, put it in quotes.")
			}
		}
	}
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
		return "write ε for the empty alternative"
	case alone && i > 0 && !last && (isEllipsis(text) || text == ".."):
		return "write out the alternatives that it stands for"
	case last && !alone && (text == ";" || text == "." || text == ",") && d.finals[text] == d.uses[text] &&
		(d.finals[text] == len(d.Rules) || !t.Spaced && 2*d.finals[text] >= len(d.Rules)):
		return "a rule needs no mark at its end"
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
