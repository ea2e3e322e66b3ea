package grammar

import (
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

var errUndecoded = errors.New("the file may be in a code page that was not decoded, and the edit would change its letters; reopen it in that encoding, or save it as UTF-8")

// CheckBytes fails for edits that would spoil a text if its characters are the
// bytes of another code page, as when an editor falls back to Latin-1. What
// reads as a no-break space is then a letter, and what reads as '|' may be the
// second half of one.
func CheckBytes(text string, edits []Edit) error {
	lost := 0
	for _, e := range edits {
		lost += countFalseSpaces(text[e.Span.Start:e.Span.End]) - countFalseSpaces(e.Text)
	}
	splits := slices.ContainsFunc(edits, func(e Edit) bool { return maySplit(text, e.Span.Start) || maySplit(text, e.Span.End) })
	if lost <= 0 && !splits || strings.ContainsFunc(text, func(r rune) bool { return !isOneByte(r) }) {
		return nil
	}
	if lost > 0 || splitsAPair(text, edits) {
		return errUndecoded
	}
	return nil
}

func countFalseSpaces(s string) int { return strings.Count(s, "\u00A0") + strings.Count(s, "\u0085") }

func isOneByte(r rune) bool {
	_, ok := charmap.Windows1252.EncodeRune(r)
	return ok || r <= 0xFF
}

// leastSecondByte is the least second byte of a character in Shift JIS, GBK and Big5.
const leastSecondByte = '@'

func maySplit(text string, at int) bool {
	return 0 < at && at < len(text) && text[at-1] >= utf8.RuneSelf && text[at] >= leastSecondByte
}

// splitsAPair reports whether the text reads as a double-byte code page, and an
// edit starts or ends inside one of its characters.
func splitsAPair(text string, edits []Edit) bool {
	seconds := map[int]bool{}
	open := false
	for at, r := range text {
		if open && r < leastSecondByte {
			return false
		}
		if open {
			seconds[at] = true
		}
		open = !open && r >= utf8.RuneSelf
	}
	return !open && slices.ContainsFunc(edits, func(e Edit) bool { return seconds[e.Span.Start] || seconds[e.Span.End] })
}
