package grammar

import (
	"math"
	"strconv"
	"strings"

	"lrls/grammar/internal/yacc"
)

// resolveRefs reads the value references in the actions of the alternative.
func (l *yaccLowering) resolveRefs() {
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
			if t.Kind != yacc.Ref {
				continue
			}
			ref, ok := l.ref(l.span(t), visible, midRule)
			if !ok {
				continue
			}
			a.refs = append(a.refs, ref)
			switch {
			case len(a.actions) == 1 && !midRule, l.text[ref.Span.Start] != '$':
			case ref.Index == RefResult && midRule:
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
func (l *yaccLowering) noteValueUsed(id SymbolID) {
	if s := &l.symbols[id]; s.Origin == MidRule {
		s.Name = strings.TrimPrefix(s.Name, "$")
	}
}

// ref reads a reference in an action that follows some visible symbols. It
// reports false for what is no reference to the file's generator.
func (l *yaccLowering) ref(at Span, visible int, midRule bool) (ValueRef, bool) {
	text := l.textOf(at)
	key := Span{at.Start + 1, at.End}
	if text[1] == '<' {
		key.Start = at.Start + strings.LastIndexByte(text, '>') + 1
	}
	if text[0] == '@' && l.isGoyacc() {
		return ValueRef{}, false
	}
	if l.text[key.Start] == '[' {
		key = Span{key.Start + 1, key.End - 1}
	}
	switch c := l.text[key.Start]; {
	case c == '$':
		return ValueRef{Span: at, Key: Span{at.End, at.End}, Index: RefResult}, true
	case c == '-' || '0' <= c && c <= '9':
		n, _ := strconv.Atoi(l.textOf(key)) // out of range, it is the nearest number
		return ValueRef{at, key, l.alternative.position(max(min(n, math.MaxInt32/2), RefUnknown+1))}, true
	case l.isGoyacc():
		return l.goyaccRef(at, key, visible), true
	case l.generator == yacc.Byacc: // a name is one of btyacc's arguments
		return ValueRef{at, key, RefUnknown}, text[0] == '$' && l.clues&yacc.ClueArguments == 0
	}
	return ValueRef{at, key, l.namedPosition(key, visible, midRule)}, true
}

// maxNamedSymbols is how many symbols of an alternative a name is looked for in.
const maxNamedSymbols = 1000

// namedPosition resolves Bison's $name. A label hides the symbol's own name.
func (l *yaccLowering) namedPosition(key Span, visible int, midRule bool) int {
	a, name := &l.alternative, l.textOf(key)
	position, matches := RefUnknown, 0
	try := func(e Element, index int) {
		if !e.Label.Empty() {
			e.Span = e.Label
		}
		if l.textOf(e.Span) == name {
			position = index
			matches++
		}
	}
	if g := &l.file.Groups[a.source.Group]; midRule {
		try(a.source.RHS[visible], RefResult)
	} else {
		try(Element{g.Name, g.Label}, RefResult)
	}
	for i, e := range a.source.RHS[:min(visible, maxNamedSymbols)] {
		try(e, i+1)
	}
	if matches > 1 {
		l.errorf(key, codeAmbiguousRef, "%s names %d symbols of this rule: give each a label, as in %[1]s[left], or use its number", name, matches)
	}
	return position
}

// goyaccRef resolves $name, and $name@2 for the second symbol of that name.
func (l *yaccLowering) goyaccRef(at, key Span, visible int) ValueRef {
	name, ordinal, numbered := strings.Cut(l.textOf(key), "@")
	key.End = key.Start + len(name)
	remaining := 1
	if numbered {
		remaining, _ = strconv.Atoi(ordinal) // out of range, it names nothing
	}
	for i, e := range l.alternative.source.RHS[:min(visible, maxNamedSymbols)] {
		if l.textOf(e.Span) == name {
			if remaining--; remaining == 0 {
				return ValueRef{at, key, i + 1}
			}
		}
	}
	return ValueRef{at, key, RefUnknown}
}
