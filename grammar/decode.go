package grammar

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"lrls/grammar/internal/syntax"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var errBinary = errors.New("this is a binary file, not the text of a grammar")

// Encoding is the way in which a file's text is stored. The zero value is UTF-8.
type Encoding struct {
	wide     encoding.Encoding // UTF-16 or UTF-32
	codePage string            // the name of a legacy one
	guessed  bool              // the code page is
	mark     bool              // it starts with a byte-order mark
}

// Decode returns the text of a file as it was saved, without its byte-order
// mark. It reads UTF-8, UTF-16 and UTF-32; any other text is in the code page
// that a comment "lrls: encoding=NAME" gives, or else in the likeliest that loses
// no byte. Line endings stay as they are.
func Decode(data []byte) (string, Encoding, error) {
	e := Encoding{wide: wideEncoding(data)}
	var text string
	switch {
	case e.wide != nil:
		decoded, err := e.wide.NewDecoder().Bytes(data)
		if err != nil {
			return "", e, fmt.Errorf("decoding %v: %w", e.wide, err)
		}
		if back, err := e.wide.NewEncoder().Bytes(decoded); err != nil || !bytes.Equal(back, data) {
			return "", e, fmt.Errorf("this is a binary file, or %v text that is damaged or cut short", e.wide)
		}
		text = string(decoded)
	case utf8.Valid(data) || mostlyUTF8(data) && !namedEncoding().Match(data):
		text = string(data)
	default:
		e.codePage, e.guessed = codePageOf(data)
		var err error
		text, err = decodeAs(e.codePage, data)
		if err != nil {
			return "", e, err
		}
	}
	if looksBinary(text) {
		return "", Encoding{}, errBinary
	}
	text, e.mark = strings.CutPrefix(text, syntax.ByteOrderMark)
	return text, e, nil
}

// Encode is the inverse of [Decode]. It fails on a character that a legacy
// code page lacks.
func (e Encoding) Encode(text string) ([]byte, error) {
	if e.mark {
		text = syntax.ByteOrderMark + text
	}
	switch {
	case e.wide != nil:
		return e.wide.NewEncoder().Bytes([]byte(text))
	case e.codePage != "":
		return encodeAs(e.codePage, text)
	}
	return []byte(text), nil
}

// wideEncoding recognises UTF-32 by its mark, and UTF-16 by its mark or by the
// zero byte in every ASCII character.
func wideEncoding(data []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(data, []byte("\xFF\xFE\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\x00\x00\xFE\xFF")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case isUTF16(data, binary.LittleEndian):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case isUTF16(data, binary.BigEndian):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// sampleSize is how many bytes tell text from binary data, and UTF-16 from both.
const sampleSize = 4096

func isUTF16(data []byte, order binary.ByteOrder) bool {
	if len(data) < 2 {
		return false
	}
	units, ascii := min(len(data), sampleSize)/2, 0
	for i := range units {
		if u := order.Uint16(data[2*i:]); u >= '\t' && u < utf8.RuneSelf {
			ascii++
		}
	}
	return order.Uint16(data) == 0xFEFF || ascii*3 > units
}

// mostlyUTF8 reports whether data is UTF-8 with a few stray bytes, as when a
// comment was pasted from an older file. Those bytes are kept as they are.
func mostlyUTF8(data []byte) bool {
	balance := 0
	for rest := data; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if size > 1 {
			balance += size - 1
		} else if r == utf8.RuneError {
			balance--
		}
		rest = rest[size:]
	}
	return balance > 0 || bytes.HasPrefix(data, []byte(syntax.ByteOrderMark))
}

// looksBinary reports whether a text starts with more control characters than
// a stray one in a comment would explain.
func looksBinary(text string) bool {
	sample, controls := text[:min(len(text), sampleSize)], 0
	for i := range len(sample) {
		if c := sample[i]; c < '\t' || c > '\r' && c < ' ' {
			controls++
		}
	}
	return controls > 1 && controls*50 > len(sample)
}
