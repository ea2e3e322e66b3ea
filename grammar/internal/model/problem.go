package model

import "slices"

// Severity ranks a problem. The values are those of LSP.
type Severity uint8

// The severities, gravest first.
const (
	Error Severity = iota + 1
	Warning
	Information
	Hint
)

// Problem is what a reader found wrong.
type Problem struct {
	Span     Span
	Severity Severity
	Code     string // stable, such as "syntax" or "undefined-symbol"
	Message  string
	Fixes    []Fix
}

// Fix is a change to a file, with a title that says what it does.
type Fix struct {
	Title string
	Edits []Edit
}

// The codes of the readers' problems.
const (
	CodeSyntax         = "syntax"
	CodeUndefined      = "undefined-symbol"
	CodeUnsupported    = "unsupported-dialect"
	CodeLimit          = "limit"
	CodeTokenWithRules = "token-with-rules"
	CodeEmptyLanguage  = "empty-language"
	CodePlaceholder    = "template-placeholder"
	// CodeDeclaration is for a declaration that the generator objects to, but
	// that leaves no doubt about the productions.
	CodeDeclaration  = "invalid-declaration"
	CodeAmbiguousRef = "ambiguous-reference"
	CodeDoubtful     = "doubtful-terminal"
	CodePragma       = "invalid-pragma"
)

// Broken reports whether the file has no grammar, or errors that leave its
// productions in doubt, so that its conflicts are not to be trusted.
func (f *File) Broken() bool {
	return f.Grammar == nil || HasErrors(f)
}

// HasErrors reports whether a problem of the file [Breaks] it.
func HasErrors(f *File) bool {
	return slices.ContainsFunc(f.Problems, Breaks)
}

// Breaks reports whether a problem leaves the productions in doubt.
func Breaks(p Problem) bool {
	return p.Severity == Error && p.Code != CodeDeclaration && p.Code != CodeAmbiguousRef && p.Code != CodeActionCode
}

// ErrorCount returns how many problems break a file.
func ErrorCount(f *File) int {
	count := 0
	for _, p := range f.Problems {
		if Breaks(p) {
			count++
		}
	}
	return count
}
