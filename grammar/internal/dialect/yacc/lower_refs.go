package yacc

import (
	"math"
	"strconv"
	"strings"

	"lrls/grammar/internal/model"
)

// resolveRefs reads the value references in the actions of the alternative.
func (l *lowering) resolveRefs() {
	a := &l.alternative
	for i := range a.actions {
		action := &a.actions[i]
		midRule := i+1 < len(a.actions) || !a.pending
		visible := len(a.rhs)
		if midRule {
			visible = action.position
		}
		action.from = len(a.refs)
		for _, t := range action.refs {
			if t.Kind == Stray || l.generator != Bison && l.Text[l.start+int(t.Start)] == '@' {
				l.checkMark(t)
			}
			if t.Kind != Ref {
				continue
			}
			ref, ok := l.ref(l.span(t), visible, midRule)
			if !ok {
				continue
			}
			a.refs = append(a.refs, ref)
			switch {
			case len(a.actions) == 1 && !midRule, l.Text[ref.Span.Start] != '$':
			case ref.Index == model.RefResult && midRule:
				l.noteValueUsed(a.rhs[action.position])
			case ref.Index > 0 && ref.Index <= visible:
				l.noteValueUsed(a.rhs[ref.Index-1])
			}
		}
		action.to = len(a.refs)
	}
}

// noteValueUsed renames a mid-rule symbol from $@N to @N, as Bison does when
// its value is set or read.
func (l *lowering) noteValueUsed(id model.SymbolID) {
	if s := &l.Symbols[id]; s.Origin == model.MidRule {
		s.Name = strings.TrimPrefix(s.Name, "$")
	}
}

// ref reads a reference in an action that follows some visible symbols. It
// reports false for what is no reference to the file's generator.
func (l *lowering) ref(at model.Span, visible int, midRule bool) (model.ValueRef, bool) {
	text := l.TextOf(at)
	key := model.Span{Start: at.Start + 1, End: at.End}
	if text[1] == '<' {
		key.Start = at.Start + strings.LastIndexByte(text, '>') + 1
	}
	if text[0] == '@' && l.isGoyacc() {
		return model.ValueRef{}, false
	}
	if l.Text[key.Start] == '[' {
		key = model.Span{Start: key.Start + 1, End: key.End - 1}
	}
	switch c := l.Text[key.Start]; {
	case c == '$':
		return model.ValueRef{Span: at, Key: model.Span{Start: at.End, End: at.End}, Index: model.RefResult}, true
	case c == '-' || '0' <= c && c <= '9':
		n, _ := strconv.Atoi(l.TextOf(key)) // out of range, it is the nearest number
		return model.ValueRef{Span: at, Key: key, Index: l.alternative.position(max(min(n, math.MaxInt32/2), model.RefUnknown+1))}, true
	case l.isGoyacc():
		return l.goyaccRef(at, key, visible), true
	case l.generator == Byacc: // a name is one of btyacc's arguments
		return model.ValueRef{Span: at, Key: key, Index: model.RefUnknown}, text[0] == '$' && l.clues&ClueArguments == 0
	}
	return model.ValueRef{Span: at, Key: key, Index: l.namedPosition(key, visible, midRule)}, true
}

// maxNamedSymbols is how many symbols of an alternative a name is looked for in.
const maxNamedSymbols = 1000

// namedPosition resolves Bison's $name. A label hides the symbol's own name.
func (l *lowering) namedPosition(key model.Span, visible int, midRule bool) int {
	a, name := &l.alternative, l.TextOf(key)
	position, matches, missed := model.RefUnknown, 0, ""
	try := func(e model.Element, index int) {
		if !e.Label.Empty() {
			e.Span = e.Label
		}
		if l.TextOf(e.Span) == name {
			position = index
			matches++
		} else if longer := l.TextOf(e.Span); strings.HasPrefix(longer, name) && strings.HasPrefix(l.Text[key.Start:], longer) {
			missed = longer
		}
	}
	if g := &l.File.Groups[a.source.Group]; midRule {
		try(a.source.RHS[visible], model.RefResult)
	} else {
		try(model.Element{Span: g.Name, Label: g.Label}, model.RefResult)
	}
	for i, e := range a.source.RHS[:min(visible, maxNamedSymbols)] {
		try(e, i+1)
	}
	if matches == 1 && missed != "" {
		l.Warnf(key, model.CodeAmbiguousRef, "this refers to %s, and not to %s: for that, write $[%[2]s]", name, missed)
	}
	if matches > 1 {
		l.Errorf(key, model.CodeAmbiguousRef, "%s names %d symbols of this rule: give each a label, as in %[1]s[left], or use its number", name, matches)
	}
	return position
}

// goyaccRef resolves $name, and $name@2 for the second symbol of that name.
func (l *lowering) goyaccRef(at, key model.Span, visible int) model.ValueRef {
	name, ordinal, numbered := strings.Cut(l.TextOf(key), "@")
	key.End = key.Start + len(name)
	remaining := 1
	if numbered {
		remaining, _ = strconv.Atoi(ordinal) // out of range, it names nothing
	}
	for i, e := range l.alternative.source.RHS[:min(visible, maxNamedSymbols)] {
		if l.TextOf(e.Span) == name {
			remaining--
			if remaining == 0 {
				return model.ValueRef{Span: at, Key: key, Index: i + 1}
			}
		}
	}
	return model.ValueRef{Span: at, Key: key, Index: model.RefUnknown}
}
