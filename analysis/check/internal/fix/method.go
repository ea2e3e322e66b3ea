package fix

import (
	"slices"

	"lrls/analysis/check/internal/conflict"
	"lrls/analysis/internal/cure"
	"lrls/analysis/internal/edit"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// MethodWords returns the values of a file's "lrls: method=" comments.
func MethodWords(f *grammar.File) []grammar.Word {
	var words []grammar.Word
	for _, p := range f.Pragmas {
		if p.Key.Text == "method" && len(p.Args) > 0 {
			words = append(words, p.Args[0])
		}
	}
	return words
}

// Methods returns the methods that hide no conflict from a file's generator,
// weakest first.
func Methods(f *grammar.File) []lr.Method {
	var methods []lr.Method
	for _, name := range f.Traits.Methods.Offered {
		if method, err := lr.ParseMethod(name); err == nil {
			methods = append(methods, method)
		}
	}
	return methods
}

// SetMethod returns the edits that give a file a method. Where the generator
// has a directive for it, they tell the generator too.
func SetMethod(f *grammar.File, method lr.Method) []grammar.Edit {
	var edits []grammar.Edit
	for _, word := range MethodWords(f) {
		edits = append(edits, grammar.Edit{Span: word.Span, Text: method.Flag()})
	}
	commented := len(edits) > 0
	lrType, declarable := f.Traits.Methods.Values[method.Flag()]
	switch {
	case declarable && f.LRType.Text != "":
		edits = append(edits, grammar.Edit{Span: f.LRType.Span, Text: lrType})
	case declarable && method.Kind != lr.LALR:
		edits = append(edits, edit.Declare(f, f.Traits.Methods.Directive+" "+lrType))
	case !commented:
		edits = append(edits, edit.Pragma(f, "method="+method.Flag()))
	}
	return slices.DeleteFunc(edits, func(e grammar.Edit) bool { return edit.Text(f, e.Span) == e.Text })
}

// CanUse reports whether a file's generator can do a method.
func CanUse(f *grammar.File, method lr.Method) bool {
	return f.Traits.IsTextbook() || slices.Contains(Methods(f), method)
}

// switchMethod offers the weakest method that removes each of some conflicts.
func (f *finder) switchMethod(members []int) {
	const most = 2
	var tried []lr.Method
	for _, i := range members {
		remedy := f.Remedies[i]
		if remedy == nil || !remedy.Found || !CanUse(f.File, remedy.Method) || slices.Contains(tried, remedy.Method) || len(tried) == most {
			continue
		}
		tried = append(tried, remedy.Method)
		if f.Set.Table.Grammar.Construction().SameSidesShareLookaheads { // then SLR(1) is not always the weaker
			f.tryMethod(lr.Method{Kind: lr.SLR, K: 1}, i)
		}
		// SLR(2) may remove this conflict of an LALR(1) table and bring others.
		for _, kind := range []lr.Kind{lr.SLR, lr.LALR, lr.IELR, lr.Canonical} {
			method := lr.Method{Kind: kind, K: remedy.Method.K}
			if method != remedy.Method && (kind < remedy.Method.Kind || kind == lr.IELR || method.K == 1) {
				continue
			}
			if f.tryMethod(method, i) {
				break
			}
		}
	}
}

// tryMethod offers a method if a conflict goes under it and none appears.
func (f *finder) tryMethod(method lr.Method, lead int) bool {
	edits := SetMethod(f.File, method)
	file := f.File.Reparse(grammar.Apply(f.File.Text, edits))
	if len(edits) == 0 || file.Broken() || file.Traits != f.File.Traits {
		return false
	}
	table, err := lr.Build(f.ctx, file.Grammar, method)
	if err != nil {
		return false
	}
	set := conflict.NewSet(table)
	before, after := f.Set.Index(), set.Index()
	for i := range table.Conflicts {
		if _, known := before.Covering(set, i); !known {
			return false
		}
	}
	if after.Remains(f.Set, lead) {
		return false
	}
	// Another method may count one conflict that stays several times.
	removed := 0
	for i, c := range f.Set.Table.Conflicts {
		if !after.Remains(f.Set, i) {
			removed += conflict.Weight(c)
		}
	}
	harm := cure.HarmOfMethod(f.ctx, f.Set.Table, table)
	title, option := "Switch to "+method.String(), file.Traits.Methods.Options[method.Flag()]
	if option != "" { // no edit can do that for the user
		title += ", and run " + file.Traits.Generator + " with " + option
	}
	f.offer(Fix{Safe: harm == nil && option == "" && f.ctx.Err() == nil}, title+f.changeBy(harm), removed, edits, file, set)
	return true
}
