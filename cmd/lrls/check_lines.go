package main

import (
	"sort"
	"strings"
	"unicode/utf8"
)

// lineIndex finds the lines of a text, which end in LF, CRLF or CR. A
// byte-order mark is not part of the first.
type lineIndex struct {
	text   string
	starts []int
}

func newLineIndex(text string) *lineIndex {
	x := &lineIndex{text, []int{len(text) - len(strings.TrimPrefix(text, "\uFEFF"))}}
	for i := range len(text) {
		if text[i] == '\n' || text[i] == '\r' && !strings.HasPrefix(text[i+1:], "\n") {
			x.starts = append(x.starts, i+1)
		}
	}
	return x
}

// line returns the line of an offset, counted from 0.
func (x *lineIndex) line(offset int) int { return max(sort.SearchInts(x.starts, offset+1)-1, 0) }

// position returns the line and the character of an offset, both counted from 1.
func (x *lineIndex) position(offset int) (line, column int) {
	before, _ := x.split(offset)
	return x.line(offset) + 1, utf8.RuneCountInString(before) + 1
}

// split returns the text of a line before and after an offset in it.
func (x *lineIndex) split(offset int) (before, after string) {
	start := x.starts[x.line(offset)]
	offset = max(offset, start)
	after = x.text[offset:]
	if end := strings.IndexAny(after, "\r\n"); end >= 0 {
		after = after[:end]
	}
	return x.text[start:offset], after
}
