package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"

	"lrls/analysis/check"
	"lrls/analysis/refactor"
	"lrls/grammar"
)

// storedAs is an encoding with words that are hard in it: they hold the bytes of
// a no-break space or a line break, or their second byte is '|', '\' or '{'.
type storedAs struct {
	name     string
	encoding encoding.Encoding
	words    string
}

var encodings = []storedAs{
	{"CP866", charmap.CodePage866, "мама папа а Если да"},
	{"CP437", charmap.CodePage437, "más á voilà"},
	{"Windows-1251", charmap.Windows1251, "мама если иначе"},
	{"KOI8-R", charmap.KOI8R, "мама если иначе"},
	{"Windows-1252", charmap.Windows1252, "café größe œuf"},
	{"ISO 8859-7", charmap.ISO8859_7, "αν τότε άλλο"},
	{"Shift JIS", japanese.ShiftJIS, "ポスト あ 表 ボ 項"},
	{"GBK", simplifiedchinese.GBK, "表达式 項 億 燶"},
	{"Big5", traditionalchinese.Big5, "會 功 四 程式"},
	{"EUC-KR", korean.EUCKR, "문장 식 항"},
	{"UTF-8", unicode.UTF8, "мама à 表 𝔸"},
	{"UTF-8 with a mark", unicode.UTF8BOM, "мама à 表 𝔸"},
	{"UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "мама à 表 𝔸"},
	{"UTF-32", utf32.UTF32(utf32.BigEndian, utf32.UseBOM), "мама à 表 𝔸"},
}

// untidyGrammars have conflicts, a common prefix and a rule to inline. Each $ is a word.
var untidyGrammars = map[string]string{
	"g.bnf": "# $\nS  ->  $ S X | $ S $ | S + S|X\nX ->   $  |  X $\n",
	"g.y":   "/* $ */\n%token SPARE /* $ */\n%%\ns:\"$ \" x|\"$ \" s 'y' /* $ */ |s '+' s {f(\"$ \");};\nx:'n' // $ \n|x \"$ \";\n",
}

// everyEdit returns the edits of the formatter, the fixes and the refactorings, by title.
func everyEdit(ctx context.Context, t *rapid.T, f *grammar.File) map[string][]grammar.Edit {
	all := map[string][]grammar.Edit{}
	all["Format"], _ = f.Format(grammar.Span{End: len(f.Text)})
	report, err := check.Run(ctx, f, check.Options{Budget: 50 * time.Millisecond}, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, finding := range report.Findings {
		fixes, _ := report.Fixes(ctx, finding)
		for _, fix := range fixes {
			all[fix.Title] = fix.Edits
		}
	}
	for _, m := range f.Mentions {
		for _, r := range refactor.At(f, m.Span) {
			if r.Disabled == "" && all[r.Title] == nil {
				all[r.Title], _ = r.Edits(ctx)
			}
		}
		if m.Role == grammar.RoleLHS {
			all[fmt.Sprint("Rename at ", m.Span)], _, _ = refactor.Rename(f, m.Span.Start, "renamed")
		}
	}
	return all
}

func letters(text string) []rune {
	runes := slices.DeleteFunc([]rune(text), func(r rune) bool { return r < utf8.RuneSelf || r == 'ε' })
	slices.Sort(runes)
	return slices.Compact(runes)
}

func TestNoEditChangesALetterInAnyEncoding(t *testing.T) {
	edited := map[string]bool{}
	rapid.Check(t, func(r *rapid.T) {
		stored := rapid.SampledFrom(encodings).Draw(r, "encoding")
		name := rapid.SampledFrom([]string{"g.bnf", "g.y"}).Draw(r, "name")
		meant := strings.ReplaceAll(untidyGrammars[name], "\n", rapid.SampledFrom([]string{"\n", "\r\n"}).Draw(r, "line break"))
		for strings.Contains(meant, "$") {
			meant = strings.Replace(meant, "$", rapid.SampledFrom(strings.Fields(stored.words)).Draw(r, "word"), 1)
		}
		data, err := stored.encoding.NewEncoder().Bytes([]byte(meant))
		if err != nil {
			r.Fatal(err)
		}
		text, found, err := grammar.Decode(data)
		if err != nil {
			r.Fatal(err)
		}
		encode := found.Encode
		if !strings.HasPrefix(stored.name, "UTF") && rapid.Bool().Draw(r, "in an editor that takes it for Latin-1") {
			text, _ = charmap.ISO8859_1.NewDecoder().String(string(data))
			encode = func(s string) ([]byte, error) { return charmap.ISO8859_1.NewEncoder().Bytes([]byte(s)) }
		}
		if back, err := encode(text); err != nil || string(back) != string(data) {
			r.Fatalf("%q came back as %q: %v", data, back, err)
		}
		for title, edits := range everyEdit(t.Context(), r, grammar.Parse(name, text)) {
			saved, err := encode(grammar.Apply(text, edits))
			if err != nil || len(edits) == 0 || grammar.CheckBytes(text, edits) != nil {
				continue // refused
			}
			edited[title] = true
			got, _ := stored.encoding.NewDecoder().String(string(saved))
			removes := strings.HasPrefix(title, "Remove") || strings.HasPrefix(title, "Delete")
			if before, after := letters(meant), letters(got); !slices.Equal(before, after) && !removes || slices.Contains(after, utf8.RuneError) {
				r.Fatalf("%s in %s:\n%s\nbecame\n%s", title, stored.name, meant, got)
			}
			if title == "Format" && strings.Join(strings.Fields(got), "") != strings.Join(strings.Fields(meant), "") {
				r.Fatalf("formatted in %s:\n%s\nbecame\n%s", stored.name, meant, got)
			}
		}
	})
	if len(edited) < 8 || !edited["Format"] {
		t.Errorf("only these were tried: %v", edited)
	}
}
