package grammar

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"

	"lrls/grammar/lazy"
)

// codePage is a legacy encoding that keeps ASCII.
type codePage struct {
	name string // as "lrls: encoding=" takes it
	// common reports whether a character, given by its bytes, is one that a
	// grammar would have. For a page of single bytes, they are a run of non-ASCII.
	common func(lead, trail byte) bool
}

const western = "Windows-1252"

// doubleBytePages are those that are guessed, likeliest first. What is common in
// each is its symbols, its Greek, and its first level of ideographs or syllables.
var doubleBytePages = []codePage{
	{"GBK", func(lead, trail byte) bool {
		return trail >= 0xA1 && (within(lead, 0xB0, 0xD7) || within(lead, 0xA1, 0xA3) || lead == 0xA6 || lead == 0xA8)
	}},
	{"EUC-KR", func(lead, trail byte) bool {
		return trail >= 0xA1 && (within(lead, 0xB0, 0xC8) || within(lead, 0xA1, 0xA3) || lead == 0xA5)
	}},
	{"Shift_JIS", func(lead, _ byte) bool { return within(lead, 0x81, 0x83) || within(lead, 0x88, 0x98) }},
	{"EUC-JP", func(lead, _ byte) bool { return within(lead, 0xA1, 0xA6) || within(lead, 0xB0, 0xCF) }},
	{"Big5", func(lead, _ byte) bool { return within(lead, 0xA1, 0xC6) }},
}

func within(c, first, last byte) bool { return first <= c && c <= last }

var namedEncoding = lazy.Regexp(`(?m)(?:^|[/*#;-])[ \t]*lrls:[^\r\n]*?\bencoding[ \t]*=[ \t]*(\w+(?:-\w+)*)`)

// codePageOf returns the name of the encoding of a text that is not UTF-8, and
// whether that is a guess.
func codePageOf(data []byte) (name string, guessed bool) {
	if named := namedEncoding().FindSubmatch(data); named != nil {
		return string(named[1]), false
	}
	// A generator reads bytes, and the second of a pair may be a brace to it.
	if bytes.Contains(data, []byte("%%")) {
		return western, true
	}
	return guessCodePage(data), true
}

// guessCodePage returns the code page in which most of a text is common characters.
func guessCodePage(data []byte) string {
	name := western
	best, cyrillic := singleByteScores(data)
	if cyrillic > best {
		name, best = "Windows-1251", cyrillic
	}
	for _, page := range doubleBytePages {
		text, err := decodeAs(page.name, data)
		if err != nil {
			continue
		}
		if score := page.score(data, text); score > best {
			name, best = page.name, score
		}
	}
	return name
}

// singleByteScores returns the shares of the non-ASCII bytes that look like
// accents and signs among ASCII, and like Cyrillic words.
func singleByteScores(data []byte) (latin, cyrillic float64) {
	total := 0.0
	for i := 0; i < len(data); i++ {
		start := i
		for i < len(data) && data[i] >= utf8.RuneSelf {
			i++
		}
		run := data[start:i]
		size := float64(len(run))
		total += size
		letters := !slices.ContainsFunc(run, func(c byte) bool { return c < 0xC0 && c != 0xA8 && c != 0xB8 })
		inWord := start > 0 && within(data[start-1]|0x20, 'a', 'z') || i < len(data) && within(data[i]|0x20, 'a', 'z')
		switch {
		case len(run) == 0:
		case len(run) == 1 && charmap.Windows1252.DecodeByte(run[0]) != utf8.RuneError && run[0] != 0x83,
			bytes.Count(run, run[:1]) == len(run) && run[0] < 0xC0, letters && inWord && len(run) <= 3:
			latin += size
			cyrillic += size / 2
		case letters && !inWord:
			cyrillic += size
		}
	}
	// A run of any Chinese is also Cyrillic letters, but seldom the reverse.
	const doubt = 0.95
	return latin / total, doubt * cyrillic / total
}

// score returns the share of common characters in a text, plus a bonus for signs
// that tell the pages apart.
func (p codePage) score(data []byte, text string) float64 {
	var common, total float64
	distinct := map[[2]byte]bool{}
	for i := 0; i+1 < len(data); i++ {
		if data[i] < utf8.RuneSelf {
			continue
		}
		total++
		if p.common(data[i], data[i+1]) {
			common++
		}
		distinct[[2]byte{data[i], data[i+1]}] = true
		i++
	}
	score := common / max(total, 1)
	if strings.ContainsAny(text, "→ε") {
		score += 0.25
	}
	// Korean is also common Chinese, but only from the first half of its order.
	const enough = 8
	if p.name == "EUC-KR" && common == total && len(distinct) >= enough {
		score += 0.1
	}
	return score
}

func lookUpCodePage(name string) (encoding.Encoding, error) {
	page, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("lrls knows no encoding %s: write a name such as Windows-1250, KOI8-R or GBK", name)
	}
	return page, nil
}

// decodeAs fails unless the text can be written back byte for byte.
func decodeAs(name string, data []byte) (string, error) {
	page, err := lookUpCodePage(name)
	if err != nil {
		return "", err
	}
	if page == charmap.Windows1252 {
		return decodeWestern(data), nil
	}
	text, err := page.NewDecoder().Bytes(data)
	if err == nil {
		back, err := page.NewEncoder().Bytes(text)
		if err == nil && bytes.Equal(back, data) && !bytes.ContainsRune(text, utf8.RuneError) {
			return string(text), nil
		}
	}
	return "", fmt.Errorf("the file is not in %s, which its comment names", name)
}

func encodeAs(name, text string) ([]byte, error) {
	page, err := lookUpCodePage(name)
	if err != nil {
		return nil, err
	}
	if page == charmap.Windows1252 {
		return encodeWestern(text)
	}
	data, err := page.NewEncoder().Bytes([]byte(text))
	if err != nil {
		return nil, fmt.Errorf("the file's code page, %s, lacks a character of the new text: save the file as UTF-8 first", name)
	}
	return data, nil
}

// westernRune maps the five bytes that Windows-1252 leaves out to the control
// characters of the same number, so that they too can be written back.
func westernRune(c byte) rune {
	if r := charmap.Windows1252.DecodeByte(c); r != utf8.RuneError {
		return r
	}
	return rune(c)
}

func decodeWestern(data []byte) string {
	var text strings.Builder
	text.Grow(len(data))
	for _, c := range data {
		text.WriteRune(westernRune(c))
	}
	return text.String()
}

func encodeWestern(text string) ([]byte, error) {
	data := make([]byte, 0, len(text))
	for _, r := range text {
		c, ok := charmap.Windows1252.EncodeRune(r)
		if !ok {
			c = byte(r)
			if westernRune(c) != r {
				return nil, fmt.Errorf("the file's code page has no %q: save the file as UTF-8 first", r)
			}
		}
		data = append(data, c)
	}
	return data, nil
}
