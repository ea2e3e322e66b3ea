package build

import (
	"path"
	"regexp"
	"strings"

	"lrls/grammar/internal/syntax"
	"lrls/grammar/lazy"
)

// Sample is what detection sees of a file.
type Sample struct {
	Name      string
	Extension string // in lower case
	Head      string // the start of the text
	// Textbook says that the extension is one that BNF files have.
	Textbook bool
	// Sections says that a line "%%" parts declarations from rules, as in yacc.
	Sections bool
}

var colonRule = lazy.Regexp(`(?m)^\s*[\w.-]+\s*:($|[^:=])`)

func newSample(name, text string) *Sample {
	s := &Sample{Name: name, Extension: strings.ToLower(path.Ext(name)), Head: Head(text)}
	s.Textbook = s.Extension == ".bnf" || s.Extension == ".grammar"
	rules, found := afterSectionMark(text)
	s.Sections = found && (!s.Textbook || colonRule().MatchString(Head(rules)))
	return s
}

// Head returns as much of a text as detection reads.
func Head(text string) string {
	const detectionWindow = 64 << 10
	return strings.TrimPrefix(text[:min(len(text), detectionWindow)], syntax.ByteOrderMark)
}

// HasLine reports whether a line that holds key matches pattern.
func (s *Sample) HasLine(key string, pattern func() *regexp.Regexp) bool {
	for text := s.Head; ; {
		i := strings.Index(text, key)
		if i < 0 {
			return false
		}
		end := syntax.LineEnd(text, i)
		if pattern().MatchString(text[syntax.LineStart(text, i):end]) {
			return true
		}
		text = text[end:]
	}
}

// afterSectionMark returns what follows the first "%%" that starts a line.
func afterSectionMark(text string) (string, bool) {
	for from := 0; ; {
		i := strings.Index(text[from:], "%%")
		if i < 0 {
			return "", false
		}
		before := strings.TrimRight(text[:from+i], " \t\f")
		from += i + len("%%")
		if before == "" || before == syntax.ByteOrderMark || syntax.IsLineBreak(before[len(before)-1]) {
			return text[from:], true
		}
	}
}
