package grammar

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
)

// codeEncoding is for a file that is not in UTF-8.
const codeEncoding = "encoding"

// Parse reads a text that [Decode] returned. Where the code page was a guess and
// the grammar depends on it, the file has a problem that says so.
func (e Encoding) Parse(name, text string) *File {
	f := Parse(name, text)
	if !e.guessed || !f.Traits.IsTextbook() {
		return f
	}
	at, matters := firstInGrammar(f, func(r rune) bool { return r >= utf8.RuneSelf })
	if !matters {
		return f
	}
	f.Problems = append(f.Problems, Problem{
		Span: at, Severity: Hint, Code: codeEncoding,
		Message: "the file is not in UTF-8, and is read as " + e.codePage + "\n" +
			"Save it as UTF-8, or name its encoding in a comment, such as \"lrls: encoding=" + e.codePage + "\".",
		Fixes: []Fix{{Title: "Declare the encoding " + e.codePage, Edits: []Edit{build.SettingEdit(f, "encoding="+e.codePage)}}},
	})
	build.SortBy(f.Problems, func(p *Problem) int { return p.Span.Start })
	return f
}

// firstInGrammar finds a character outside the comments.
func firstInGrammar(f *File, wanted func(rune) bool) (Span, bool) {
	from := 0
	for _, r := range append(slices.Clip(f.Regions), Region{Span: Span{Start: len(f.Text), End: len(f.Text)}}) {
		if i := strings.IndexFunc(f.Text[from:max(from, r.Span.Start)], wanted); i >= 0 {
			_, size := utf8.DecodeRuneInString(f.Text[from+i:])
			return Span{Start: from + i, End: from + i + size}, true
		}
		from = max(from, r.Span.End)
	}
	return Span{}, false
}

// blameEncoding gives one error, in place of all others, to a textbook grammar
// that an editor has opened in the wrong encoding.
func blameEncoding(f *File) *File {
	if !f.Traits.IsTextbook() || !f.Broken() || len(f.Text) > maxFileSize || looksBinary(f.Text) {
		return f
	}
	const advice = "\nOpen it again in its own encoding, and save it as UTF-8."
	message := "this character was lost as the file was opened: it is not in UTF-8" + advice
	at, found := firstInGrammar(f, func(r rune) bool { return r == utf8.RuneError })
	if !found {
		at, found = firstInGrammar(f, func(r rune) bool { return r >= utf8.RuneSelf })
		if !found {
			return f
		}
		page := pageBehindWestern(f)
		if page == "" {
			return f
		}
		message = "the file seems to be in " + page + ", but was opened as " + western + advice
	}
	f.Problems = []Problem{{Span: at, Severity: Error, Code: codeEncoding, Message: message}}
	return f
}

// pageBehindWestern returns the code page in which the bytes of a text that looks
// like Windows-1252 or Latin-1 have fewer errors, or "".
func pageBehindWestern(f *File) string {
	var data []byte
	for _, r := range f.Text {
		c, ok := charmap.Windows1252.EncodeRune(r)
		if !ok && r > 0xFF {
			return ""
		}
		if !ok {
			c = byte(r)
		}
		data = append(data, c)
	}
	page, guessed := codePageOf(data)
	if !guessed || page == western {
		return ""
	}
	text, err := decodeAs(page, data)
	if err != nil {
		return ""
	}
	if other := readAsWritten(&File{Name: f.Name}, text); other.Grammar == nil || f.Grammar != nil && model.ErrorCount(other) >= model.ErrorCount(f) {
		return ""
	}
	return page
}
