// Package text maps between byte offsets, which the rest of lrls uses, and the
// line and character positions of LSP. No other package counts either.
package text

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"lrls/grammar"
)

// Encoding is the way in which a client counts characters and lines.
type Encoding uint8

// The encodings. Every client knows UTF16.
const (
	UTF16 Encoding = 0
	UTF8  Encoding = 1
	// OneLineBreak is added to either for Vim and its heirs, in which a CR is an
	// ordinary character of a file that has LFs.
	OneLineBreak Encoding = 2
)

// CountsBytes reports whether the unit is that of UTF8.
func (e Encoding) CountsBytes() bool { return e&UTF8 != 0 }

// stride is the distance between the checkpoints that keep mapping on a very
// long line from being quadratic.
const stride = 512

// Text is an immutable string with an index of its lines, which end in LF,
// CRLF or CR.
type Text struct {
	content  string
	encoding Encoding
	starts   []int32 // the offset of each line

	measure     sync.Once
	checkpoints []int32 // the UTF-16 length of content[:i*stride]
}

// New indexes content, which must be UTF-8.
func New(content string, encoding Encoding) *Text {
	if !strings.Contains(content, "\n") {
		encoding &^= OneLineBreak
	}
	return index(content, encoding)
}

func index(content string, encoding Encoding) *Text {
	t := &Text{content: content, encoding: encoding, starts: make([]int32, 1, strings.Count(content, "\n")+1)}
	t.addStarts(1, len(content))
	return t
}

// addStarts adds the offsets in [first, last] at which a line starts.
func (t *Text) addStarts(first, last int) {
	content, crBreaks := t.content, t.encoding&OneLineBreak == 0
	for at := first; at <= last; at++ {
		if c := content[at-1]; c == '\n' || c == '\r' && crBreaks && (at == len(content) || content[at] != '\n') {
			t.starts = append(t.starts, int32(at))
		}
	}
}

// Encoding returns how the text counts positions.
func (t *Text) Encoding() Encoding { return t.encoding }

// String returns the content.
func (t *Text) String() string { return t.content }

// Replace returns the text after an edit. Only the new bytes are scanned.
func (t *Text) Replace(span grammar.Span, with string) *Text {
	content := t.content[:span.Start] + with + t.content[span.End:]
	// Whether a line starts at an offset depends on the byte on each side of it.
	first := max(span.Start, 1)
	before, after := t.starts[:t.Line(first-1)+1], t.starts[t.Line(span.End)+1:]

	next := &Text{content: content, encoding: t.encoding}
	next.starts = append(make([]int32, 0, len(before)+strings.Count(with, "\n")+1+len(after)), before...)
	next.addStarts(first, span.Start+len(with))
	shift := int32(len(content) - len(t.content))
	for _, start := range after {
		next.starts = append(next.starts, start+shift)
	}
	return next
}

// Line returns the number, from 0, of the line that holds an offset.
func (t *Text) Line(offset int) int {
	line, exact := slices.BinarySearch(t.starts, int32(offset))
	if exact {
		return line
	}
	return line - 1
}

// lineSpan returns a line without its line break.
func (t *Text) lineSpan(line int) grammar.Span {
	start, end := int(t.starts[line]), len(t.content)
	switch {
	case line+1 == len(t.starts):
	case t.encoding&OneLineBreak != 0:
		end = int(t.starts[line+1]) - len("\n")
	default:
		end = start + len(strings.TrimRight(t.content[start:t.starts[line+1]], "\r\n"))
	}
	return grammar.Span{Start: start, End: end}
}

// Position returns the position of an offset.
func (t *Text) Position(offset int) protocol.Position {
	offset = min(max(offset, 0), len(t.content))
	line := t.Line(offset)
	start := int(t.starts[line])
	character := offset - start
	switch {
	case t.encoding.CountsBytes():
	case character <= stride:
		character = utf16Length(t.content[start:offset])
	default:
		character = t.unitsBefore(offset) - t.unitsBefore(start)
	}
	return protocol.Position{Line: uint32(line), Character: uint32(character)}
}

// Range returns the range of a span.
func (t *Text) Range(span grammar.Span) protocol.Range {
	return protocol.Range{Start: t.Position(span.Start), End: t.Position(span.End)}
}

// Offset returns the offset of a position. One past the end of its line, or of
// the text, means that end; one inside a character means that character.
func (t *Text) Offset(position protocol.Position) int {
	if int64(position.Line) >= int64(len(t.starts)) {
		return len(t.content)
	}
	line := t.lineSpan(int(position.Line))
	left := int64(position.Character)
	for at := line.Start; at < line.End; {
		_, size := utf8.DecodeRuneInString(t.content[at:])
		units := size
		if !t.encoding.CountsBytes() {
			units = utf16Length(t.content[at : at+size])
		}
		left -= int64(units)
		if left < 0 {
			return at
		}
		at += size
	}
	return line.End
}

// Span returns the span between the ends of a range, in either order.
func (t *Text) Span(r protocol.Range) grammar.Span {
	start, end := t.Offset(r.Start), t.Offset(r.End)
	return grammar.Span{Start: min(start, end), End: max(start, end)}
}

func (t *Text) unitsBefore(offset int) int {
	t.measure.Do(func() {
		t.checkpoints = make([]int32, len(t.content)/stride+1)
		for i := 1; i < len(t.checkpoints); i++ {
			t.checkpoints[i] = t.checkpoints[i-1] + int32(utf16Length(t.content[(i-1)*stride:i*stride]))
		}
	})
	return int(t.checkpoints[offset/stride]) + utf16Length(t.content[offset-offset%stride:offset])
}

// utf16Length counts a character at its first byte, so s may be cut anywhere.
func utf16Length(s string) int {
	units := 0
	for i := range len(s) {
		switch c := s[i]; {
		case c >= 0xF0:
			units += 2
		case utf8.RuneStart(c):
			units++
		}
	}
	return units
}
