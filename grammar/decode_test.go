package grammar_test

import (
	"bytes"
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"

	"lrls/grammar"

	"lrls/grammar/internal/syntax"
)

func utf16Of(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestDecodeAndEncodeBack(t *testing.T) {
	const text = "/* é 𝔞 */\r\n%%\r\ns: 'a';"
	for name, c := range map[string][2]string{
		"UTF-8":                 {text, text},
		"UTF-8 with a mark":     {syntax.ByteOrderMark + text, text},
		"UTF-16LE":              {utf16Of(text, binary.LittleEndian), text},
		"UTF-16BE":              {utf16Of(text, binary.BigEndian), text},
		"UTF-16LE with a mark":  {utf16Of(syntax.ByteOrderMark+text, binary.LittleEndian), text},
		"UTF-16BE with a mark":  {utf16Of(syntax.ByteOrderMark+text, binary.BigEndian), text},
		"UTF-32LE":              {"\xFF\xFE\x00\x00a\x00\x00\x00", "a"},
		"Windows-1252":          {"/* caf\xE9 \x80 \x81 */", "/* café € \u0081 */"},
		"UTF-8 with stray byte": {"S → a # \xE9", "S → a # \xE9"},
		"GBK arrow":             {"S \xA1\xFA a S | b", "S → a S | b"},
		"GBK names":             {"\xBE\xE4\xD7\xD3 -> \xD6\xF7\xD3\xEF", "句子 -> 主语"},
		"Shift_JIS":             {"\x8E\xAE \x81\xA8 \x8D\x80", "式 → 項"},
		"EUC-KR":                {"\xB9\xAE\xC0\xE5 \xA1\xE6 a", "문장 → a"},
		"Windows-1251":          {"\xE2\xFB\xF0\xE0\xE6\xE5\xED\xE8\xE5 -> \xF2\xE5\xF0\xEC", "выражение -> терм"},
		"accents in a row":      {"express\xE3o -> fun\xE7\xE3o \xD7 a", "expressão -> função × a"},
		"a named code page":     {"# lrls: encoding=windows-1253\nS -> \xE5", "# lrls: encoding=windows-1253\nS -> ε"},
		"a generator's bytes":   {"%%\ns: 'a'; // \x83\x7D", "%%\ns: 'a'; // ƒ}"},
		"empty":                 {"", ""},
	} {
		got, e, err := grammar.Decode([]byte(c[0]))
		if err != nil || got != c[1] {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
		if back, err := e.Encode(got); err != nil || string(back) != c[0] {
			t.Errorf("%s: encoded back as %q, %v", name, back, err)
		}
	}
}

func TestDecodeRefusesBinaryData(t *testing.T) {
	for _, data := range []string{"\x7FELF\x02\x01\x01\x00\x00\x00\x00\x00", "\x89PNG\r\n\x1A\n\x00\x00\x00\rIHDR", "\xFF\xFEa\x00b"} {
		if _, _, err := grammar.Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), "binary") {
			t.Errorf("%q: got %v", data, err)
		}
	}
}

func TestEncodeRefusesWhatTheCodePageLacks(t *testing.T) {
	_, e, _ := grammar.Decode([]byte("caf\xE9"))
	if data, err := e.Encode("→"); err == nil {
		t.Errorf("got %q", data)
	}
}

func TestTextThatIsNoGrammar(t *testing.T) {
	for text, want := range map[string]string{"": "empty", syntax.ByteOrderMark + " \n": "empty", "\x00\x01\x02 %%": "binary"} {
		if f := grammar.Parse("g.y", text); len(f.Problems) != 1 || !strings.Contains(f.Problems[0].Message, want) || !f.Broken() {
			t.Errorf("%q: got %+v", text, f.Problems)
		}
	}
}

func TestParseSkipsAByteOrderMark(t *testing.T) {
	f := grammar.Parse("g.y", syntax.ByteOrderMark+"%%\ns: 'a';")
	if got := f.Groups[0].Name; len(f.Problems) > 0 || f.Text[got.Start:got.End] != "s" {
		t.Errorf("got %+v, with the name at %v", f.Problems, got)
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a", "\xFF\xFEa\x00", "\x00a\x00b", "\xEF\xBB\xBF\xE9", "\x81\xE9"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, e, err := grammar.Decode(data); err == nil {
			if back, err := e.Encode(text); err != nil || !bytes.Equal(back, data) {
				t.Errorf("%q came back as %q, %v", data, back, err)
			}
		}
	})
}

func TestAGuessedCodePageIsToldOnce(t *testing.T) {
	read := func(data []byte) (*grammar.File, grammar.Encoding) {
		text, e, err := grammar.Decode(data)
		if err != nil {
			t.Fatal(err)
		}
		return e.Parse("g.bnf", text), e
	}
	f, e := read([]byte("S \xA1\xFA a T\nT \xA1\xFA b"))
	if len(f.Problems) != 1 || !strings.Contains(f.Problems[0].Message, "read as GBK") {
		t.Fatalf("got %+v", f.Problems)
	}
	data, _ := e.Encode(grammar.Apply(f.Text, f.Problems[0].Fixes[0].Edits))
	if fixed, _ := read(data); len(fixed.Problems) > 0 || len(fixed.Groups) != 2 {
		t.Errorf("after the fix: %+v", fixed.Problems)
	}
	if f, _ := read([]byte("S -> a # caf\xE9")); len(f.Problems) > 0 {
		t.Errorf("a comment does not matter, but got %+v", f.Problems)
	}
}

func TestAWrongNamedEncodingIsRefused(t *testing.T) {
	for name, want := range map[string]string{"klingon": "knows no encoding", "gbk": "is not in gbk"} {
		if _, _, err := grammar.Decode([]byte("# lrls: encoding=" + name + "\nS -> \xE9\n")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestTextOpenedInTheWrongEncodingGetsOneError(t *testing.T) {
	for text, want := range map[string]string{
		"S ¡ú a T\nT ¡ú b": "GBK",
		"¾ä×Ó -> Ö÷Óï ¶¯´Ê\nÖ÷Óï -> ÎÒ | Äã":   "GBK",
		"S \uFFFD\uFFFD a T\nT \uFFFD\uFFFD b": "not in UTF-8",
	} {
		if f := grammar.Parse("g.bnf", text); len(f.Problems) != 1 || f.Problems[0].Code != "encoding" || !strings.Contains(f.Problems[0].Message, want) {
			t.Errorf("%q: got %+v", text, f.Problems)
		}
	}
}
