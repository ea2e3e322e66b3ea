package edit

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"lrls/grammar"
)

// writer writes alternatives as text.
type writer struct {
	*style
	strings.Builder
	margin string
	start  int // of the alternative
	// inComment says that a comment runs to the end of the line.
	inComment bool
}

// side is the left side of the alternatives being written.
type side struct {
	name, label, typ string
	arrow            string // with the space before it; Lemon repeats it
}

// put writes a text after white space, which the start of an alternative does without.
func (w *writer) put(space, text string) {
	if w.Len() == w.start {
		space = ""
	} else if w.inComment && !HasLineBreak(space) {
		space = w.lineBreak + w.margin
	}
	w.WriteString(space)
	w.WriteString(text)
	w.inComment = false
}

func (w *writer) comments(comments []comment) {
	for _, c := range comments {
		w.put(cmp.Or(c.space, " "), c.text)
		w.inComment = RunsToLineEnd(c.text)
	}
}

func (w *writer) after(g Gap, text string) {
	w.comments(g.comments)
	w.put(cmp.Or(g.space, " "), text)
}

// all writes alternatives with a separator between them.
func (w *writer) all(lhs side, alternatives []Alternative, separator string) {
	for i, a := range alternatives {
		if i > 0 {
			space := separator[:len(separator)-len(strings.TrimLeft(separator, " \t\r\n"))]
			w.start = -1
			w.put(space, separator[len(space):])
		}
		w.start = w.Len()
		w.alternative(lhs, a)
	}
}

func (w *writer) alternative(lhs side, a Alternative) {
	endsInAction := len(a.Items) > 0 && a.Items[len(a.Items)-1].Action != nil
	if endsInAction && a.Action == nil {
		a.Action = plain("{ }") // or the last one would not be in mid-rule
	}
	writesAction := endsInAction || !a.Action.isDefault() || a.Action != nil && lhs.typ != "" && lhs.typ != a.Items[0].declaredType()
	if w.Traits.Values.BareLabels {
		a = labelled(a)
	}
	if w.Traits.Syntax.RulePerGroup {
		w.put("", lhs.name+w.Traits.Writing.Label.Around(a.ResultLabel)+lhs.arrow)
	}
	w.items(a)
	if end := w.Traits.Style.End; end != "" && len(a.Items) == 0 {
		w.put(" ", end)
	} else if end != "" {
		w.put("", end)
	}
	if !a.precLast {
		w.precedence(a)
	}
	w.comments(a.beforeAction.comments)
	if writesAction {
		space, line := cmp.Or(a.beforeAction.space, " "), w.String()[w.start:]
		if a.actionColumn > 0 && !HasLineBreak(line) {
			space = strings.Repeat(" ", max(a.actionColumn-width(line), 1))
		}
		w.put(space, w.code(a.Action, a, len(a.Items), lhs))
	}
	if a.precLast {
		w.precedence(a)
	}
	w.comments(a.notes)
}

func (w *writer) items(a Alternative) {
	if len(a.Items) == 0 && w.empty != "" && (w.empty[0] != '/' || len(a.looseComments()) == 0) {
		w.put("", w.empty)
	}
	for i, it := range a.Items {
		text := it.Text
		if it.Action != nil {
			own := side{label: it.Label, typ: it.declaredType()}
			text = tag(own.typ) + w.code(it.Action, a, i, own)
		}
		text += w.Traits.Writing.Label.Around(it.Label)
		if i > 0 && w.comma {
			w.put("", ",")
		}
		if glued := i > 0 && !it.Span.Empty() && a.Items[i-1].Span.End == it.Span.Start; it.Before.space == "" && len(it.Before.comments) == 0 && (glued || w.space == "") {
			w.put("", text)
		} else {
			w.after(it.Before, text)
		}
	}
}

// precedence writes %prec where it was written, or where the symbols no longer imply it.
func (w *writer) precedence(a Alternative) {
	token := a.PrecText
	if token == "" && a.Prec != grammar.NoSymbol && w.impliedLevel(a) != w.Grammar.Symbols[a.Prec].Level {
		token = w.Name(a.Prec)
	}
	if token == "" {
		w.comments(a.beforePrec.comments)
	} else {
		w.after(a.beforePrec, w.Traits.Writing.Prec.Around(token))
	}
}

// impliedLevel returns the precedence that an alternative has without %prec.
func (w *writer) impliedLevel(a Alternative) int {
	level := 0
	for _, it := range a.Items {
		for _, m := range Mentions(w.File, it.Span) {
			if w.Grammar.IsTerminal(m.Symbol) && w.defaultPrec && (!w.Traits.Writing.FirstPrec || level == 0) {
				level = w.Grammar.Symbols[m.Symbol].Level
			}
		}
	}
	return level
}

// code writes an action that comes after some items of an alternative.
func (w *writer) code(c *Action, a Alternative, visible int, result side) string {
	var b strings.Builder
	for i, r := range c.Refs {
		b.WriteString(c.parts[i])
		b.WriteString(w.reference(r, a, visible, result))
	}
	return b.String() + c.parts[len(c.Refs)]
}

// reference keeps a name for as long as it means the same, and adds a type
// wherever the generator would not know it.
func (w *writer) reference(r Ref, a Alternative, visible int, result side) string {
	key, name, typ := strconv.Itoa(r.Index), "", ""
	switch {
	case r.IsResult() && w.Traits.Values.BareLabels:
		key = a.ResultLabel
	case r.IsResult():
		key, name, typ = "$", cmp.Or(result.label, result.name), result.typ
	case w.Traits.Values.BareLabels:
		key = a.Items[r.Index-1].Label
	case r.Index > 0:
		it := a.Items[r.Index-1]
		name, typ = cmp.Or(it.Label, it.Text), it.declaredType()
	}
	if name != "" && name == strings.Trim(r.name, "[]") && w.timesNamed(name, a.Items[:visible], result) == 1 {
		key = r.name
	}
	switch {
	case r.Location:
		return "@" + key
	case w.Traits.Values.BareLabels:
		return key
	case r.tagged || r.Type != typ:
		return "$" + tag(r.Type) + key
	}
	return "$" + key
}

func (w *writer) timesNamed(name string, items []Item, result side) int {
	n := 0
	if cmp.Or(result.label, result.name) == name && w.Traits.Values.ResultName {
		n++
	}
	for _, it := range items {
		if cmp.Or(it.Label, it.Text) == name {
			n++
		}
	}
	return n
}

// labelled gives a label to just those symbols that the action uses, as Lemon
// demands. Lemon replaces every word that is a label, so each must be unique.
func labelled(a Alternative) Alternative {
	taken := map[string]bool{"": true}
	choose := func(wanted string) string {
		for n := 0; taken[wanted] || a.Action.mentions(wanted); n++ {
			wanted = string(rune('A' + n%26))
			if n >= 26 {
				wanted += strconv.Itoa(n / 26)
			}
		}
		taken[wanted] = true
		return wanted
	}
	shares := a.Inherits || a.Action != nil && a.Action.isDefault()
	if result := a.ResultLabel; shares || a.Action.Refers(Ref.IsResult) {
		a.ResultLabel = choose(result)
	} else {
		a.ResultLabel = ""
	}
	a.Items = slices.Clone(a.Items)
	for i := range a.Items {
		switch it := &a.Items[i]; {
		case i == 0 && shares:
			it.Label = a.ResultLabel
		case a.Action.Refers(func(r Ref) bool { return r.Index == i+1 }):
			it.Label = choose(it.Label)
		default:
			it.Label = ""
		}
	}
	return a
}

func tag(typ string) string {
	if typ == "" {
		return ""
	}
	return "<" + typ + ">"
}
