package lex

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"lrls/grammar"
)

// The codes of the reader's problems.
const (
	codeSyntax         = "syntax"
	codeLimit          = "limit"
	codeUnsupported    = "unsupported-dialect"
	codeDeclaration    = "invalid-declaration"
	codeOption         = "invalid-option"
	codeUndefined      = "undefined-definition"
	codeUndeclared     = "undeclared-condition"
	codeAmbiguousClass = "ambiguous-class"
	codeTrailing       = "trailing-context"
	codeDuplicateEOF   = "duplicate-eof"
	codeUnmatched      = "unmatched-pattern"
	codeMisread        = "misread-rule"
)

// The limits of the reader.
const (
	maxFileSize   = 8 << 20
	maxProblems   = 500
	maxConditions = 2000
	maxNesting    = 500       // of parentheses, definitions or scopes
	maxPositions  = 200_000   // bytes and classes in all patterns, written out
	maxExpansion  = 1_000_000 // bytes of definitions that patterns expand to
)

// The limits of flex itself.
const (
	flexPositions = 31_000 // each takes at least one of its NFA states
	flexRules     = 8191
)

// reader is the state of one Parse.
type reader struct {
	*File
	pos int

	settings    settings
	definitions map[string]int
	conditions  map[string]int
	used        []bool // by definition
	expanding   []bool // by definition
	hasEOFRule  map[int]bool

	reported           map[problemKey]bool
	expanded, position int  // what maxExpansion and maxPositions count
	unclosed           int  // blocks of code
	exhausted          bool // a limit has stopped the reading of patterns
	items              []item
}

type problemKey struct {
	span    grammar.Span
	message string
}

// Parse reads a lexer. It never fails: what is wrong with the text is in the
// result's Problems.
func Parse(name, text string) *File {
	f := &File{Name: name, Text: text, Conditions: []Condition{{Name: grammar.Word{Text: "INITIAL"}}}}
	r := &reader{
		File: f, definitions: map[string]int{}, conditions: map[string]int{"INITIAL": 0},
		hasEOFRule: map[int]bool{}, reported: map[problemKey]bool{},
	}
	firstLine := span(0, min(r.lineEnd(0), len(text)))
	f.Foreign = foreignLanguage(text)
	if f.Foreign != "" {
		r.report(grammar.Information, codeUnsupported, firstLine, "this is "+f.Foreign+", which lrls does not analyse")
		return f
	}
	if len(text) > maxFileSize {
		r.report(grammar.Error, codeLimit, firstLine, fmt.Sprintf("the file is larger than the limit of %d MiB", maxFileSize>>20))
		return f
	}
	hasRules := r.readDefinitions()
	r.applyOptions()
	r.used, r.expanding = make([]bool, len(f.Definitions)), make([]bool, len(f.Definitions))
	if hasRules {
		r.readRules()
	}
	r.readDefinitionBodies()
	r.checkOptions()
	r.findConditionsInCode()
	slices.SortFunc(f.Tokens, func(a, b Token) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	slices.SortFunc(f.Mentions, func(a, b Mention) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	slices.SortStableFunc(f.Problems, func(a, b grammar.Problem) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return f
}

func span(start, end int) grammar.Span { return grammar.Span{Start: start, End: end} }

// report adds a problem, unless it has been reported. Errors have their own
// allowance, so that warnings cannot crowd them out.
func (r *reader) report(severity grammar.Severity, code string, at grammar.Span, message string, fixes ...grammar.Fix) {
	allowed, key := maxProblems/2, problemKey{at, message}
	if severity == grammar.Error {
		allowed = maxProblems
	}
	if len(r.Problems) >= allowed {
		severity, code, fixes = grammar.Information, codeLimit, nil
		message = fmt.Sprintf("more problems are not shown: the limit is %d", maxProblems)
		key = problemKey{}
	}
	if !r.reported[key] {
		r.reported[key] = true
		r.Problems = append(r.Problems, grammar.Problem{Span: at, Severity: severity, Code: code, Message: message, Fixes: fixes})
	}
}

func (r *reader) syntaxError(at grammar.Span, message string, fixes ...grammar.Fix) {
	r.report(grammar.Error, codeSyntax, at, message, fixes...)
}

func replace(title string, at grammar.Span, text string) grammar.Fix {
	return grammar.Fix{Title: title, Edits: []grammar.Edit{{Span: at, Text: text}}}
}

func insert(title string, at int, text string) grammar.Fix { return replace(title, span(at, at), text) }

// suggestion returns the words and the fix for a name that may be misspelt.
func suggestion(name grammar.Word, known iter.Seq[string]) (string, []grammar.Fix) {
	closest := grammar.Closest(name.Text, slices.Values(slices.Sorted(known)))
	if closest == "" {
		return "", nil
	}
	return "; did you mean " + closest + "?", []grammar.Fix{replace("Change to "+closest, name.Span, closest)}
}

// emit adds a token, without the white space at its ends, and returns its span.
func (r *reader) emit(kind TokenKind, start, end int) grammar.Span {
	at := r.trimmed(start, end)
	if !at.Empty() {
		r.Tokens = append(r.Tokens, Token{at, kind})
	}
	return at
}

// take emits the text up to end, and moves there.
func (r *reader) take(kind TokenKind, end int) grammar.Span {
	start := r.pos
	r.pos = end
	return r.emit(kind, start, end)
}

// takeCode takes the text up to end as code.
func (r *reader) takeCode(kind CodeKind, end int) grammar.Span {
	at := r.take(Embedded, end)
	if !at.Empty() {
		r.Code = append(r.Code, Code{at, kind})
	}
	return at
}

func (r *reader) trimmed(start, end int) grammar.Span {
	const space = " \t\r\n"
	start = end - len(strings.TrimLeft(r.Text[start:end], space))
	return span(start, start+len(strings.TrimRight(r.Text[start:end], space)))
}

func (r *reader) word(at grammar.Span) grammar.Word {
	return grammar.Word{Text: r.TextOf(at), Span: at}
}

// at returns the byte at i, or 0 past the end.
func (r *reader) at(i int) byte {
	if i < len(r.Text) {
		return r.Text[i]
	}
	return 0
}

func (r *reader) has(i int, prefix string) bool {
	return i <= len(r.Text) && strings.HasPrefix(r.Text[i:], prefix)
}

func (r *reader) hasFolded(i int, prefix string) bool {
	return i+len(prefix) <= len(r.Text) && strings.EqualFold(r.Text[i:i+len(prefix)], prefix)
}

// lineEnd returns where the line of i ends, before its LF or CRLF. To flex, a
// lone CR ends no line.
func (r *reader) lineEnd(i int) int {
	n := strings.IndexByte(r.Text[i:], '\n')
	switch {
	case n < 0:
		return len(r.Text)
	case n > 0 && r.Text[i+n-1] == '\r':
		return i + n - 1
	default:
		return i + n
	}
}

// nextLine returns the start of the line after that of i, or the end of the text.
func (r *reader) nextLine(i int) int {
	if n := strings.IndexByte(r.Text[i:], '\n'); n >= 0 {
		return i + n + 1
	}
	return len(r.Text)
}

func (r *reader) lineStart(i int) int { return strings.LastIndexByte(r.Text[:i], '\n') + 1 }

func (r *reader) atLineEnd(i int) bool {
	return i >= len(r.Text) || r.Text[i] == '\n' || r.has(i, "\r\n")
}

// newline returns the line break that the file uses.
func (r *reader) newline() string {
	if r.has(r.lineEnd(0), "\r\n") {
		return "\r\n"
	}
	return "\n"
}

func (r *reader) skip(i int, wanted func(byte) bool) int {
	for i < len(r.Text) && wanted(r.Text[i]) {
		i++
	}
	return i
}

// nameEnd returns the end of the name at i, or i if none starts there.
func (r *reader) nameEnd(i int) int {
	if !isLetter(r.at(i)) && r.at(i) != '_' {
		return i
	}
	return r.skip(i, func(c byte) bool { return isWordPart(c) || c == '-' })
}

func isBlank(c byte) bool    { return c == ' ' || c == '\t' }
func isSpace(c byte) bool    { return isBlank(c) || c == '\n' || c == '\r' }
func isDigit(c byte) bool    { return '0' <= c && c <= '9' }
func isLower(c byte) bool    { return 'a' <= c && c <= 'z' }
func isLetter(c byte) bool   { return isLower(c | caseBit) }
func isWordPart(c byte) bool { return isLetter(c) || isDigit(c) || c == '_' }

// caseBit tells a lower-case letter from its capital.
const caseBit = 0x20
