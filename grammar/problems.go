package grammar

import (
	"fmt"
	"slices"

	"lrls/grammar/internal/syntax"
)

// The codes of the readers' problems.
const (
	codeSyntax         = "syntax"
	codeUndefined      = "undefined-symbol"
	codeUnsupported    = "unsupported-dialect"
	codeLimit          = "limit"
	codeTokenWithRules = "token-with-rules"
	codeEmptyLanguage  = "empty-language"
	codePlaceholder    = "template-placeholder"
	// codeDeclaration is for a declaration that the generator objects to, but
	// that leaves no doubt about the productions.
	codeDeclaration  = "invalid-declaration"
	codeAmbiguousRef = "ambiguous-reference"
	codePragma       = "invalid-pragma"
)

// maxProblems is the most problems that a reader reports in one file.
const maxProblems = 500

// Broken reports whether the file has no grammar, or errors that leave its
// productions in doubt, so that its conflicts are not to be trusted.
func (f *File) Broken() bool {
	return f.Grammar == nil || f.hasErrors()
}

func (f *File) hasErrors() bool {
	return slices.ContainsFunc(f.Problems, Problem.breaks)
}

func (p Problem) breaks() bool {
	return p.Severity == Error && p.Code != codeDeclaration && p.Code != codeAmbiguousRef
}

// report adds a problem. Errors have their own allowance, so that warnings
// cannot crowd them out.
func (b *builder) report(p Problem) {
	allowed := maxProblems
	if !p.breaks() {
		allowed /= 2
	}
	if len(b.file.Problems) >= allowed {
		b.droppedProblems++
		return
	}
	b.file.Problems = append(b.file.Problems, p)
}

func (b *builder) errorf(at Span, code, format string, args ...any) {
	b.report(Problem{Span: at, Severity: Error, Code: code, Message: fmt.Sprintf(format, args...)})
}

func (b *builder) warnf(at Span, code, format string, args ...any) {
	b.report(Problem{Span: at, Severity: Warning, Code: code, Message: fmt.Sprintf(format, args...)})
}

// replacement returns a fix of one edit.
func replacement(title string, at Span, text string) Fix {
	return Fix{Title: title, Edits: []Edit{{at, text}}}
}

// reportSyntax reports the errors of a tree.
func (b *builder) reportSyntax(tree *syntax.Tree) {
	for start, n := range tree.All() {
		for _, e := range n.Errors {
			p := Problem{Span: Span{start + int(e.Start), start + int(e.End)}, Severity: Error, Code: codeSyntax, Message: e.Message}
			if at := start + int(e.MissingAt); e.Missing != "" {
				p.Fixes = []Fix{replacement(fmt.Sprintf("Insert %q", e.Missing), Span{at, at}, e.Missing)}
			}
			b.report(p)
		}
	}
}

func (b *builder) finishProblems() {
	f := b.file
	sortBy(f.Problems, func(p *Problem) int { return p.Span.Start })
	if b.droppedProblems > 0 {
		f.Problems = append(f.Problems, Problem{
			Span: f.Problems[len(f.Problems)-1].Span, Severity: Information, Code: codeLimit,
			Message: fmt.Sprintf("%d more problems are not shown: the limit is %d (maxProblems)", b.droppedProblems, maxProblems),
		})
	}
}
