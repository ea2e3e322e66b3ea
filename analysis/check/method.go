package check

import (
	"lrls/analysis/check/internal/fix"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// MethodOf returns the method that a file is checked with. The first of these
// decides: options.Method, an "lrls: method=" comment, "%define lr.type",
// options.DefaultMethod, and LALR(1) for a generator's file or SLR(1) for BNF.
func MethodOf(file *grammar.File, options Options) lr.Method {
	method, _ := chooseMethod(file, options)
	return method
}

// chooseMethod also returns the words of the file that chose the method, if any did.
func chooseMethod(file *grammar.File, options Options) (lr.Method, grammar.Span) {
	if options.Method != nil {
		return *options.Method, grammar.Span{}
	}
	for _, word := range append(fix.MethodWords(file), file.LRType) {
		if word.Text == "" {
			continue
		}
		if method, err := lr.ParseMethod(word.Text); err == nil {
			return method, word.Span
		}
	}
	if options.DefaultMethod != nil {
		return *options.DefaultMethod, grammar.Span{}
	}
	method, _ := lr.ParseMethod(file.Traits.Methods.Default) // every dialect's is valid
	return method, grammar.Span{}
}

// methodProblems reports the comments that name no method.
func methodProblems(file *grammar.File) []grammar.Problem {
	var problems []grammar.Problem
	for _, word := range fix.MethodWords(file) {
		if _, err := lr.ParseMethod(word.Text); err != nil {
			problems = append(problems, grammar.Problem{Span: word.Span, Severity: grammar.Warning, Code: codePragma, Message: err.Error()})
		}
	}
	return problems
}

// Methods returns the methods that a user may pick for a file, weakest first.
// None is stronger than what the file's generator can do.
func Methods(file *grammar.File) []lr.Method { return fix.Methods(file) }

// SetMethod returns the edits that give a file one of its [Methods].
func SetMethod(file *grammar.File, method lr.Method) []grammar.Edit {
	return fix.SetMethod(file, method)
}

// cheaperMethod returns the next method to try after one that reached a limit.
func cheaperMethod(m lr.Method) (lr.Method, bool) {
	switch {
	case m.K > 1 && m.Kind == lr.Canonical:
		return lr.Method{Kind: lr.LALR, K: m.K}, true
	case m.K > 1:
		return lr.Method{Kind: m.Kind, K: m.K / 2}, true
	case m.Kind > lr.LALR:
		return lr.Method{Kind: m.Kind - 1, K: 1}, true
	default:
		return m, false
	}
}
