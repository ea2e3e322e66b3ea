package yacc

import (
	"slices"
	"sort"
	"strconv"
	"strings"

	"lrls/grammar/internal/model"

	"lrls/grammar/lazy"
)

// inheritedAttributes is the state of btyacc's "expr($scope)". An argument is
// pushed by an empty rule before its symbol, so arguments shape the automaton.
// Arguments with the same type and code share a rule, and those that are on top
// of the stack already need none.
type inheritedAttributes struct {
	types      map[model.SymbolID][]model.Span // of each symbol's parameters, from %type
	parameters []model.Span                    // of the group being read
	markers    map[string]model.SymbolID       // by type and code
}

// maxArguments is the most arguments that one symbol takes.
const maxArguments = 100

// argumentList splits "(a, f(b, c))" at its outer commas.
func (l *lowering) argumentList(at model.Span) []model.Span {
	if !l.require(Byacc, at, "parentheses after a symbol; write '(' and ')' for the tokens") {
		return nil
	}
	var list []model.Span
	start, depth := at.Start+1, 0
	for i := start; i < at.End; i++ {
		switch c := l.Text[i]; {
		case i == at.End-1 || c == ',' && depth == 0:
			if argument := l.trimmed(model.Span{Start: start, End: i}); !argument.Empty() {
				list = append(list, argument)
			}
			start = i + 1
		case c == '(':
			depth++
		case c == ')':
			depth--
		}
	}
	if len(list) > maxArguments {
		l.Errorf(at, model.CodeLimit, "a symbol takes at most %d arguments", maxArguments)
		return nil
	}
	return list
}

// declareArguments lowers the "(<scope>)" after a symbol in %type.
func (l *lowering) declareArguments(id model.SymbolID, at model.Span) {
	if l.inherited.types == nil {
		l.inherited.types = map[model.SymbolID][]model.Span{}
	}
	l.inherited.types[id] = l.argumentList(at)
}

// argumentType returns the type of a symbol's ith parameter, or "".
func (l *lowering) argumentType(id model.SymbolID, i int) string {
	if types := l.inherited.types[id]; i < len(types) {
		return strings.Trim(l.TextOf(types[i]), "<> \t")
	}
	return ""
}

var argumentRef = lazy.Regexp(`\$(-?\d+|[A-Za-z_]\w*)`)

// arguments adds to the alternative what must be pushed before a symbol.
func (l *lowering) arguments(callee model.SymbolID, at model.Span) {
	a, list := &l.alternative, l.argumentList(at)
	for i := l.argumentsOnTop(callee, list); i < len(list); i++ {
		argument := list[i]
		key := l.argumentType(callee, i) + "=" + argumentRef().ReplaceAllStringFunc(l.TextOf(argument), func(ref string) string {
			depth, refType := l.stackSlot(ref)
			return "$<" + refType + ">" + strconv.Itoa(depth)
		})
		marker, shared := l.inherited.markers[key]
		if !shared {
			if l.inherited.markers == nil {
				l.inherited.markers = map[string]model.SymbolID{}
			}
			marker = l.midRuleSymbol(argument)
			l.inherited.markers[key], a.newMarkers = marker, append(a.newMarkers, len(a.rhs))
		}
		a.markers = append(a.markers, len(a.rhs))
		a.rhs, a.source.RHS = append(a.rhs, marker), append(a.source.RHS, model.Element{Span: argument})
	}
}

// argumentsOnTop returns how many of the first arguments are, in order, the
// topmost values of the stack.
func (l *lowering) argumentsOnTop(callee model.SymbolID, list []model.Span) int {
	count := 0
	for i, argument := range list {
		text := l.TextOf(argument)
		depth, refType := l.stackSlot(text)
		if i == 0 {
			count = depth
		}
		if argumentRef().FindString(text) != text || depth != count-i || refType != l.argumentType(callee, i) {
			break
		}
		if depth == 1 {
			return count
		}
	}
	return 0
}

// stackSlot returns how deep the value of "$2" or "$name" lies, 1 being the
// top, and its type.
func (l *lowering) stackSlot(ref string) (depth int, refType string) {
	a, parameters := &l.alternative, l.inherited.parameters
	if i := slices.IndexFunc(parameters, func(p model.Span) bool { return l.TextOf(p) == ref }); i >= 0 {
		return len(a.rhs) + len(parameters) - i, l.argumentType(l.File.Groups[a.source.Group].LHS, i)
	}
	n, err := strconv.ParseInt(ref[1:], 10, 16)
	if err != nil {
		return 0, ref
	}
	position := a.position(int(n))
	if 0 < position && position <= len(a.rhs) {
		refType = l.Symbols[a.rhs[position-1]].Type
	}
	return len(a.rhs) - position + 1, refType
}

// position returns which symbol $n names: the user does not count markers.
func (a *alternative) position(n int) int {
	return n + sort.Search(len(a.markers), func(i int) bool { return a.markers[i]-i >= n })
}
