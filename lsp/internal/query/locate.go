// Package query answers an editor's questions about one version of a grammar
// or a [Lexer]: what is at an offset, where it is used, what may be typed there.
//
// It speaks in byte offsets and knows nothing of LSP. Every function accepts a
// file with syntax errors, or with no grammar at all, and none builds an
// automaton.
package query

import (
	"cmp"
	"iter"
	"slices"
	"sort"
	"strings"

	"lrls/grammar"
)

func textOf(f *grammar.File, span grammar.Span) string { return f.Text[span.Start:span.End] }

func byStart(a, b grammar.Span) int { return cmp.Compare(a.Start, b.Start) }

// covers reports whether inner is within outer, which is somewhere.
func covers(outer, inner grammar.Span) bool {
	return !outer.Empty() && outer.Start <= inner.Start && inner.End <= outer.End
}

// find returns the item whose span touches offset, among items in file order.
// Between two it prefers the one that starts there.
func find[T any](items []T, span func(T) grammar.Span, offset int) (item T, ok bool) {
	i := sort.Search(len(items), func(i int) bool { return span(items[i]).Start > offset })
	if i > 0 && span(items[i-1]).Touches(offset) {
		return items[i-1], true
	}
	return item, false
}

func groupAt(f *grammar.File, offset int) (grammar.Group, bool) {
	span := func(g grammar.Group) grammar.Span { return g.Span }
	if group, ok := find(f.Groups, span, offset); ok {
		return group, true
	}
	return find(f.Templates, span, offset)
}

func regionAt(f *grammar.File, offset int) (grammar.Region, bool) {
	return find(f.Regions, func(r grammar.Region) grammar.Span { return r.Span }, offset)
}

func directiveAt(f *grammar.File, offset int) (grammar.Directive, bool) {
	return find(f.Directives, func(d grammar.Directive) grammar.Span { return d.Span }, offset)
}

// alternativeAt returns the written alternative at an offset. The ':' or '|'
// before an alternative counts as a part of it.
func alternativeAt(f *grammar.File, offset int) (grammar.RuleID, bool) {
	group, ok := groupAt(f, offset)
	if !ok || offset < group.Arrow.Start {
		return grammar.NoRule, false
	}
	for _, r := range group.Rules {
		source := &f.Rules[r]
		if source.Host == grammar.NoRule && offset <= max(source.Extent.End, source.Span.End) {
			onSeparator := offset < group.Arrow.End || strings.HasPrefix(f.Text[offset:], "|")
			return r, onSeparator || source.Extent.Touches(offset) || source.Span.Touches(offset)
		}
	}
	return grammar.NoRule, false
}

// actionAt returns the rule whose action holds an offset.
func actionAt(f *grammar.File, offset int) (grammar.RuleID, bool) {
	for r := range f.Rules {
		if action := f.Rules[r].Action; action.Start < offset && offset <= action.End {
			return grammar.RuleID(r), true
		}
	}
	return grammar.NoRule, false
}

// hostOf returns the alternative whose symbols the action of a rule sees.
func hostOf(f *grammar.File, r grammar.RuleID) grammar.RuleID {
	if host := f.Rules[r].Host; host != grammar.NoRule {
		return host
	}
	return r
}

// value is a reference in an action, with what it refers to.
type value struct {
	grammar.ValueRef
	action grammar.RuleID   // the rule of the action
	rule   grammar.RuleID   // the alternative: the same, or a mid-rule action's host
	symbol grammar.SymbolID // NoSymbol if the reference names none of its symbols
	target grammar.Element  // where that symbol is written
}

func resolve(f *grammar.File, r grammar.RuleID, ref grammar.ValueRef) value {
	v := value{ValueRef: ref, action: r, rule: hostOf(f, r), symbol: grammar.NoSymbol}
	source, elements := &f.Rules[r], f.Rules[v.rule].RHS
	switch {
	case ref.Index == grammar.RefResult && v.rule != r:
		v.symbol, v.target.Span = f.Grammar.Rules[r].LHS, source.Action
	case ref.Index == grammar.RefResult && source.Group >= 0:
		group := f.Groups[source.Group]
		v.symbol, v.target = group.LHS, grammar.Element{Span: group.Name, Label: group.Label}
	case 0 < ref.Index && ref.Index <= len(elements) && elements[ref.Index-1].Span.Start < source.Action.Start:
		v.symbol, v.target = f.Grammar.Rules[v.rule].RHS[ref.Index-1], elements[ref.Index-1]
	}
	return v
}

func valueAt(f *grammar.File, offset int) (value, bool) {
	if r, ok := actionAt(f, offset); ok {
		if ref, ok := find(f.Rules[r].Refs, func(v grammar.ValueRef) grammar.Span { return v.Span }, offset); ok {
			return resolve(f, r, ref), true
		}
	}
	return value{}, false
}

// valuesIn returns the references of the actions that meet a span, in file order.
func valuesIn(f *grammar.File, span grammar.Span) []value {
	var values []value
	for r := range f.Rules {
		if source := &f.Rules[r]; source.Action.Start <= span.End && span.Start <= source.Action.End {
			for _, ref := range source.Refs {
				values = append(values, resolve(f, grammar.RuleID(r), ref))
			}
		}
	}
	slices.SortStableFunc(values, func(a, b value) int { return byStart(a.Span, b.Span) })
	// Rules that were expanded from one alternative share its action.
	return slices.CompactFunc(values, func(a, b value) bool { return a.Span == b.Span })
}

// exampleWords yields the words of the "lrls: accept" and "reject" comments.
func exampleWords(f *grammar.File) iter.Seq[grammar.Word] {
	return func(yield func(grammar.Word) bool) {
		for _, p := range f.Pragmas {
			if !isExample(p.Key.Text) {
				continue
			}
			for _, word := range p.Args {
				if !yield(word) {
					return
				}
			}
		}
	}
}

// SymbolAt returns the symbol that the word at an offset stands for, and the
// word: a mention, a reference such as $2, or a token of an example.
func SymbolAt(f *grammar.File, offset int) (grammar.SymbolID, grammar.Span, bool) {
	if f.Grammar == nil {
		return grammar.NoSymbol, grammar.Span{}, false
	}
	if m, ok := f.MentionAt(offset); ok {
		return m.Symbol, m.Span, true
	}
	if v, ok := valueAt(f, offset); ok {
		return v.symbol, v.Span, v.symbol != grammar.NoSymbol
	}
	for word := range exampleWords(f) {
		if word.Span.Touches(offset) {
			symbol, ok := tokenLookup(f.Grammar)(word.Text)
			return symbol, word.Span, ok
		}
	}
	return grammar.NoSymbol, grammar.Span{}, false
}
