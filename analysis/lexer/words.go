package lexer

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"lrls/analysis/internal/action"
	"lrls/analysis/internal/edit"
	"lrls/grammar"
)

// The codes of this package's findings.
const (
	codeUnmatched   = "unmatched-pattern"
	codeShadowed    = "shadowed-pattern"
	codeDefaultRule = "default-rule"
	codeTrailing    = "trailing-context"
	codeUnknown     = "unknown-token"
	codeNotReturned = "token-not-returned"
	codeMember      = "wrong-member"
	codeClash       = "condition-clash"
	codeLimit       = "limit"
)

// maxFindings is the most findings of one kind in a file.
const maxFindings = 1000

// mostListedCharacters is how many characters a rule may return as yytext[0]
// and still mean each of them. A rule with more catches whatever is left.
const mostListedCharacters = 32

func finding(severity grammar.Severity, code string, at grammar.Span, message string) Finding {
	return Finding{Problem: grammar.Problem{Span: at, Severity: severity, Code: code, Message: message}}
}

// bounded cuts a list of findings of one kind down to the limit.
func bounded(findings []Finding) []Finding {
	if len(findings) <= maxFindings {
		return findings
	}
	message := fmt.Sprintf("more findings of the kind %s are not shown: the limit is %d", findings[maxFindings].Code, maxFindings)
	return append(findings[:maxFindings], finding(grammar.Information, codeLimit, findings[maxFindings].Span, message))
}

func quoteCharacter(c byte) string {
	if c > '~' {
		return fmt.Sprintf(`'\x%02x'`, c)
	}
	return strconv.QuoteRune(rune(c))
}

// quoteText writes a sample as a C string, cut to a length that can be read.
func quoteText(text string) string {
	const longest = 60
	if len(text) > longest {
		return strconv.Quote(text[:longest]) + "…"
	}
	return strconv.Quote(text)
}

func spellValue(v action.Value) string {
	switch {
	case v.Kind == action.Character:
		return quoteCharacter(byte(v.Number))
	case v.Kind == action.Number && v.Number <= 0 && v.Name == "":
		return "end of input"
	default:
		return cmp.Or(v.Name, strconv.Itoa(v.Number))
	}
}

// lineOf returns the line of an offset in the lexer, counted from 1.
func (l *Lexer) lineOf(offset int) int { return strings.Count(l.File.Text[:offset], "\n") + 1 }

// place writes "scan.l:12".
func (l *Lexer) place(offset int) string { return fmt.Sprintf("%s:%d", l.name(), l.lineOf(offset)) }

func (l *Lexer) name() string { return filepath.Base(l.File.Name) }

// ruleName writes a rule's pattern, if that is short, and its line.
func (l *Lexer) ruleName(rule int) string {
	const longest = 40
	at := l.File.Rules[rule].Pattern
	if pattern := l.File.TextOf(at); len(pattern) <= longest && !edit.HasLineBreak(pattern) {
		return fmt.Sprintf("%s on line %d", pattern, l.lineOf(at.Start))
	}
	return fmt.Sprintf("the rule on line %d", l.lineOf(at.Start))
}
