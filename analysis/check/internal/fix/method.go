package fix

import (
	"slices"
	"strings"

	"lrls/analysis/internal/layout"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// lrTypes are the values of Bison's "%define lr.type".
var lrTypes = map[lr.Method]string{
	{Kind: lr.LALR, K: 1}: "lalr", {Kind: lr.IELR, K: 1}: "ielr", {Kind: lr.Canonical, K: 1}: "canonical-lr",
}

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
	methods := []lr.Method{{Kind: lr.LR0}, {Kind: lr.SLR, K: 1}, {Kind: lr.LALR, K: 1}}
	if f.Dialect == grammar.Bison || f.Dialect.IsTextbook() {
		methods = append(methods, lr.Method{Kind: lr.IELR, K: 1}, lr.Method{Kind: lr.Canonical, K: 1})
	}
	if f.Dialect.IsTextbook() {
		for k := 2; k <= 3; k++ {
			methods = append(methods, lr.Method{Kind: lr.SLR, K: k}, lr.Method{Kind: lr.LALR, K: k}, lr.Method{Kind: lr.Canonical, K: k})
		}
	}
	return methods
}

// SetMethod returns the edits that give a file a method. Where Bison has the
// method, they tell Bison too.
func SetMethod(f *grammar.File, method lr.Method) []grammar.Edit {
	var edits []grammar.Edit
	for _, word := range MethodWords(f) {
		edits = append(edits, grammar.Edit{Span: word.Span, Text: method.Flag()})
	}
	commented := len(edits) > 0
	lrType, bisonHasIt := lrTypes[method]
	switch bisonHasIt = bisonHasIt && f.Dialect == grammar.Bison; {
	case bisonHasIt && f.LRType.Text != "":
		edits = append(edits, grammar.Edit{Span: f.LRType.Span, Text: lrType})
	case bisonHasIt && method.Kind != lr.LALR:
		edits = append(edits, layout.Declare(f, "%define lr.type "+lrType))
	case !commented:
		edits = append(edits, linesBefore(f, len(f.Text)-len(strings.TrimPrefix(f.Text, "\uFEFF")), comment(f, "lrls: method="+method.Flag())))
	}
	return slices.DeleteFunc(edits, func(e grammar.Edit) bool { return layout.Text(f, e.Span) == e.Text })
}

// CanUse reports whether a file's generator can do a method.
func CanUse(f *grammar.File, method lr.Method) bool {
	return f.Dialect.IsTextbook() || slices.Contains(Methods(f), method)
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
		// SLR(2) may remove this conflict of an LALR(1) table and bring others.
		for _, kind := range []lr.Kind{lr.SLR, lr.LALR, lr.IELR, lr.Canonical} {
			method := lr.Method{Kind: kind, K: remedy.Method.K}
			if method != remedy.Method && (kind < remedy.Method.Kind || kind == lr.IELR || method.K == 1) {
				continue
			}
			if t := f.try(SetMethod(f.File, method), method); t.cures(i) {
				f.offer("Switch to "+method.String(), t)
				break
			}
		}
	}
}
