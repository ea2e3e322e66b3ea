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
	nearby := slices.ContainsFunc(edits, func(e Edit) bool { return !isASCII(e.Text) || !isASCII(text[max(e.Span.Start-1, 0):e.Span.End]) })
	if !nearby || strings.ContainsFunc(text, func(r rune) bool { return !isOneByte(r) }) {
		return nil
	}
	after := Apply(text, edits)
	if countDoubtfulSpaces(after) < countDoubtfulSpaces(text) || breaksAPair(text, after) {
		return errUndecoded
	}
	return nil
}

func isASCII(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf })
}

// doubtfulSpaces returns the spaces that may be the letters of another code page
// than the one that a text was read in. None of those has an arrow.
func doubtfulSpaces(text string) string {
	if strings.Contains(text, "→") {
		return ""
	}
	return "\u00A0\u0085"
}

func countDoubtfulSpaces(s string) int {
	return strings.Count(s, "\u00A0") + strings.Count(s, "\u0085")
}

func isOneByte(r rune) bool {
	_, ok := charmap.Windows1252.EncodeRune(r)
	return ok || r <= 0xFF
}

// breaksAPair reports whether a text reads as a double-byte code page, and its
// next version has half a character, or one that was not there.
func breaksAPair(text, next string) bool {
	known, ok := pairsOf(text)
	// Words such as "größe" happen to read as pairs too, but have only letters.
	isMark := func(r rune) bool { return utf8.RuneSelf <= r && r < 'À' || r > 'ÿ' }
	if !ok || !strings.ContainsFunc(text, isMark) {
		return false
	}
	pairs, ok := pairsOf(next)
	for pair := range pairs {
		ok = ok && known[pair]
	}
	return !ok
}

// pairsOf returns the double-byte characters of a text, if it can be read so.
func pairsOf(text string) (map[[2]rune]bool, bool) {
	const leastSecondByte = '@' // in Shift JIS, GBK and Big5
	pairs := map[[2]rune]bool{}
	var first rune
	for _, r := range text {
		switch {
		case first != 0 && r < leastSecondByte:
			return nil, false
		case first != 0:
			pairs[[2]rune{first, r}] = true
			first = 0
		case r >= utf8.RuneSelf:
			first = r
		}
	}
	return pairs, first == 0
}
