package syntax

import "strings"

// IsLineBreak reports whether c ends a line. A lone CR does.
func IsLineBreak(c byte) bool { return c == '\n' || c == '\r' }

// LineStart returns the offset of the line that holds offset.
func LineStart(text string, offset int) int {
	for offset > 0 && !IsLineBreak(text[offset-1]) {
		offset--
	}
	return offset
}

// LineEnd returns the offset of the first line break from offset on, or the
// end of the text.
func LineEnd(text string, offset int) int {
	for offset < len(text) && !IsLineBreak(text[offset]) {
		offset++
	}
	return offset
}

// LineBreakOf returns the first line break of a text, or "\n".
func LineBreakOf(text string) string {
	switch end := LineEnd(text, 0); {
	case strings.HasPrefix(text[end:], "\r\n"):
		return "\r\n"
	case end < len(text):
		return text[end : end+1]
	}
	return "\n"
}

// ByteOrderMark may start a text. Every parser takes it for white space.
const ByteOrderMark = "\uFEFF"
