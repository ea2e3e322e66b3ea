package lemon

import (
	"cmp"
	"slices"
	"strings"

	"lrls/grammar/codescan"
	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
)

// resolveLabels finds the labels in a rule's code, and reports those that it
// lacks. Like Lemon, it also finds them in comments and strings.
func (l *lowering) resolveLabels(p *production) {
	result, rhs := l.File.Groups[p.group].Label, p.source.RHS
	indexOf, used := map[string]int{}, map[string]bool{}
	for i, e := range slices.Backward(rhs) {
		indexOf[l.TextOf(e.Label)] = i + 1
	}
	if _, shared := indexOf[l.TextOf(result)]; !shared {
		indexOf[l.TextOf(result)] = model.RefResult
	}
	code := l.Text[:p.source.Action.End]
	for i := p.source.Action.Start; i < len(code); i++ {
		word := model.Span{Start: i, End: codescan.WordEnd(code, i)}
		if index, ok := indexOf[l.TextOf(word)]; ok && !word.Empty() {
			used[l.TextOf(word)] = true
			ref := model.ValueRef{Span: word, Key: word, Index: index}
			if code[i-1] == '@' {
				ref.Span.Start--
			}
			p.source.Refs = append(p.source.Refs, ref)
		}
		i = word.End
	}
	// In "a(A) ::= b(A)." the value passes through without code.
	if len(rhs) > 0 && l.TextOf(rhs[0].Label) == l.TextOf(result) {
		used[l.TextOf(result)] = true
	}
	check := func(label model.Span) {
		if name := l.TextOf(label); name != "" && !used[name] {
			l.Errorf(label, model.CodeDeclaration, "the label %s is not used in the rule's code, which Lemon refuses", name)
		}
	}
	check(result)
	for _, e := range rhs {
		check(e.Label)
	}
}

// checkLabels reports the uses of one label for two values that Lemon refuses.
// It runs once every symbol has its type.
func (l *lowering) checkLabels(p *production) {
	group := &l.File.Groups[p.group]
	result, seen := l.TextOf(group.Label), map[string]bool{}
	for i, e := range p.source.RHS {
		label := l.TextOf(e.Label)
		switch {
		case label == "":
		case seen[label]:
			l.Errorf(e.Label, model.CodeDeclaration, "an earlier symbol of this rule has the label %s", label)
		case label == result && i > 0:
			l.Errorf(e.Label, model.CodeDeclaration, "only the first symbol may share the label %s with the left side", label)
		case label == result:
			l.checkSharedType(group.LHS, p.elements[0], e)
		case i == 0 && result != "":
			l.checkOverwriting(p, "/*"+result+"-overwrites-"+label+"*/")
		}
		seen[label] = true
	}
}

// checkSharedType reports a first symbol that passes its value to a left side of another type.
func (l *lowering) checkSharedType(lhs model.SymbolID, first []model.Mention, e model.Element) {
	left, typ := &l.Symbols[lhs], l.Symbols[first[0].Symbol].Type
	if len(first) > 1 {
		typ = l.tokenType
	}
	if typ != left.Type && l.Symbols[first[0].Symbol].Class != build.Unclassified {
		l.Errorf(e.Label, model.CodeDeclaration, "%s and %s share the label %s, but their types differ: {%s} and {%s}",
			left.Name, l.TextOf(e.Span), l.TextOf(e.Label), cmp.Or(left.Type, "void*"), cmp.Or(typ, "void*"))
	}
}

// checkOverwriting reports a use of the first symbol's value after the comment
// which promises that there is none.
func (l *lowering) checkOverwriting(p *production, promise string) {
	at := strings.Index(l.TextOf(p.source.Action), promise)
	for _, ref := range p.source.Refs {
		if at >= 0 && ref.Index == 1 && ref.Span.Start >= p.source.Action.Start+at+len(promise) {
			l.Errorf(ref.Span, model.CodeActionCode, "%s is used after %s", l.TextOf(ref.Key), promise)
		}
	}
}
