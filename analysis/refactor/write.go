package refactor

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"lrls/analysis/internal/layout"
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
	} else if w.inComment && !hasLineBreak(space) {
		space = w.lineBreak + w.margin
	}
	w.WriteString(space)
	w.WriteString(text)
	w.inComment = false
}

func (w *writer) comments(comments []comment) {
	for _, c := range comments {
		w.put(cmp.Or(c.space, " "), c.text)
		w.inComment = layout.RunsToLineEnd(c.text)
	}
}

func (w *writer) after(g gap, text string) {
	w.comments(g.comments)
	w.put(cmp.Or(g.space, " "), text)
}

// all writes alternatives with a separator between them.
func (w *writer) all(lhs side, alternatives []alternative, separator string) {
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

func (w *writer) alternative(lhs side, a alternative) {
	endsInAction := len(a.items) > 0 && a.items[len(a.items)-1].action != nil
	if endsInAction && a.action == nil {
		a.action = plain("{ }") // or the last one would not be in mid-rule
	}
	writesAction := endsInAction || !a.action.isDefault() || a.action != nil && lhs.typ != "" && lhs.typ != a.items[0].declaredType()
	if w.isLemon() {
		a = labelled(a)
		w.put("", lhs.name+bracketed("(", a.result, ")")+lhs.arrow)
	}
	w.items(a)
	if w.isLemon() && len(a.items) == 0 {
		w.put(" ", ".")
	} else if w.isLemon() {
		w.put("", ".")
	}
	if !a.precLast {
		w.precedence(a)
	}
	w.comments(a.beforeAction.comments)
	if writesAction {
		space, line := cmp.Or(a.beforeAction.space, " "), w.String()[w.start:]
		if a.actionColumn > 0 && !hasLineBreak(line) {
			space = strings.Repeat(" ", max(a.actionColumn-width(line), 1))
		}
		w.put(space, w.code(a.action, a, len(a.items), lhs))
	}
	if a.precLast {
		w.precedence(a)
	}
	w.comments(a.notes)
}

func (w *writer) items(a alternative) {
	if len(a.items) == 0 && w.empty != "" && (w.empty[0] != '/' || len(a.looseComments()) == 0) {
		w.put("", w.empty)
	}
	for i, it := range a.items {
		text := it.text
		if it.action != nil {
			own := side{label: it.label, typ: it.declaredType()}
			text = bracketed("<", own.typ, ">") + w.code(it.action, a, i, own)
		}
		if w.isLemon() {
			text += bracketed("(", it.label, ")")
		} else {
			text += bracketed("[", it.label, "]")
		}
		if i > 0 && w.comma {
			w.put("", ",")
		}
		if glued := i > 0 && !it.span.Empty() && a.items[i-1].span.End == it.span.Start; it.before.space == "" && len(it.before.comments) == 0 && (glued || w.space == "") {
			w.put("", text)
		} else {
			w.after(it.before, text)
		}
	}
}

func bracketed(open, text, closer string) string {
	if text == "" {
		return ""
	}
	return open + text + closer
}

// precedence writes %prec where it was written, or where the symbols no longer imply it.
func (w *writer) precedence(a alternative) {
	token := a.precText
	if token == "" && a.prec != grammar.NoSymbol && w.impliedLevel(a) != w.g.Symbols[a.prec].Level {
		token = w.name(a.prec)
	}
	switch {
	case token == "":
		w.comments(a.beforePrec.comments)
	case w.isLemon():
		w.after(a.beforePrec, "["+token+"]")
	default:
		w.after(a.beforePrec, "%prec "+token)
	}
}

// impliedLevel returns the precedence that an alternative has without %prec.
func (w *writer) impliedLevel(a alternative) int {
	level := 0
	for _, it := range a.items {
		for _, m := range layout.Mentions(w.f, it.span) {
			if w.g.IsTerminal(m.Symbol) && w.defaultPrec && (!w.isLemon() || level == 0) {
				level = w.g.Symbols[m.Symbol].Level
			}
		}
	}
	return level
}

// code writes an action that comes after some items of an alternative.
func (w *writer) code(c *action, a alternative, visible int, result side) string {
	var b strings.Builder
	for i, r := range c.refs {
		b.WriteString(c.parts[i])
		b.WriteString(w.reference(r, a, visible, result))
	}
	return b.String() + c.parts[len(c.refs)]
}

// reference keeps a name for as long as it means the same, and adds a type
// wherever the generator would not know it.
func (w *writer) reference(r ref, a alternative, visible int, result side) string {
	key, name, typ := strconv.Itoa(r.index), "", ""
	switch {
	case r.isResult() && w.isLemon():
		key = a.result
	case r.isResult():
		key, name, typ = "$", cmp.Or(result.label, result.name), result.typ
	case w.isLemon():
		key = a.items[r.index-1].label
	case r.index > 0:
		it := a.items[r.index-1]
		name, typ = cmp.Or(it.label, it.text), it.declaredType()
	}
	if name != "" && name == strings.Trim(r.name, "[]") && w.timesNamed(name, a.items[:visible], result) == 1 {
		key = r.name
	}
	switch {
	case r.location:
		return "@" + key
	case w.isLemon():
		return key
	case r.tagged || r.typ != typ:
		return "$" + bracketed("<", r.typ, ">") + key
	}
	return "$" + key
}

func (w *writer) timesNamed(name string, items []item, result side) int {
	n := 0
	if cmp.Or(result.label, result.name) == name && w.f.Dialect != grammar.Goyacc {
		n++
	}
	for _, it := range items {
		if cmp.Or(it.label, it.text) == name {
			n++
		}
	}
	return n
}

// labelled gives a label to just those symbols that the action uses, as Lemon
// demands. Lemon replaces every word that is a label, so each must be unique.
func labelled(a alternative) alternative {
	taken := map[string]bool{"": true}
	choose := func(wanted string) string {
		for n := 0; taken[wanted] || a.action.mentions(wanted); n++ {
			if wanted = string(rune('A' + n%26)); n >= 26 {
				wanted += strconv.Itoa(n / 26)
			}
		}
		taken[wanted] = true
		return wanted
	}
	shares := a.inherits || a.action != nil && a.action.isDefault()
	if result := a.result; shares || a.action.refers(ref.isResult) {
		a.result = choose(result)
	} else {
		a.result = ""
	}
	a.items = slices.Clone(a.items)
	for i := range a.items {
		switch it := &a.items[i]; {
		case i == 0 && shares:
			it.label = a.result
		case a.action.refers(func(r ref) bool { return r.index == i+1 }):
			it.label = choose(it.label)
		default:
			it.label = ""
		}
	}
	return a
}
