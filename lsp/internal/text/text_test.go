package text

import (
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"go.lsp.dev/protocol"
	"pgregory.net/rapid"

	"lrls/grammar"
)

func TestOffset(t *testing.T) {
	const content = "a→𝔸b\r\nc\rd\n"
	for _, test := range []struct {
		encoding        Encoding
		line, character uint32
		rest            string
	}{
		{UTF16, 0, 2, "𝔸b\r\nc\rd\n"},
		{UTF16, 0, 3, "𝔸b\r\nc\rd\n"}, // inside a surrogate pair
		{UTF16, 0, 4, "b\r\nc\rd\n"},
		{UTF16, 0, 99, "\r\nc\rd\n"},
		{UTF8, 0, 2, "→𝔸b\r\nc\rd\n"}, // inside a character
		{UTF8, 0, 8, "b\r\nc\rd\n"},
		{UTF16, 1, 1<<32 - 1, "\rd\n"},
		{UTF16, 2, 0, "d\n"},
		{UTF16, 3, 0, ""},
		{UTF16, 1<<32 - 1, 0, ""},
	} {
		offset := New(content, test.encoding).Offset(protocol.Position{Line: test.line, Character: test.character})
		if content[offset:] != test.rest {
			t.Errorf("%+v: the rest is %q", test, content[offset:])
		}
	}
}

func TestPositionOnLongLines(t *testing.T) {
	line := strings.Repeat("a→𝔸é", stride)
	text := New("é\n"+line, UTF16)
	for at := range line {
		want := protocol.Position{Line: 1, Character: uint32(len(utf16.Encode([]rune(line[:at]))))}
		if got := text.Position(3 + at); got != want || text.Offset(got) != 3+at {
			t.Fatalf("offset %d: got %v and back %d, want %v", 3+at, got, text.Offset(got), want)
		}
	}
}

func TestReplaceEqualsNew(t *testing.T) {
	piece := rapid.StringOfN(rapid.RuneFrom([]rune("a\r\n")), 0, 8, -1)
	rapid.Check(t, func(t *rapid.T) {
		text := New(piece.Draw(t, "text"), UTF16)
		for range 5 {
			start := rapid.IntRange(0, len(text.content)).Draw(t, "start")
			end := rapid.IntRange(start, len(text.content)).Draw(t, "end")
			text = text.Replace(grammar.Span{Start: start, End: end}, piece.Draw(t, "with"))
			if want := New(text.content, UTF16).starts; !slices.Equal(text.starts, want) {
				t.Fatalf("%q: lines start at %v, want %v", text.content, text.starts, want)
			}
		}
	})
}

func TestChangesInPiecesEqualChangesOfTheWhole(t *testing.T) {
	piece := rapid.StringOfN(rapid.RuneFrom([]rune("ab𝔸\r\n")), 0, 24, -1)
	position := rapid.Custom(func(t *rapid.T) protocol.Position {
		return protocol.Position{Line: rapid.Uint32Range(0, 9).Draw(t, "line"), Character: rapid.Uint32Range(0, 9).Draw(t, "character")}
	})
	rapid.Check(t, func(t *rapid.T) {
		first := New(piece.Draw(t, "text"), Encoding(rapid.IntRange(0, 3).Draw(t, "encoding")))
		want, changes := first, []Change{}
		for range 30 {
			c := Change{protocol.Range{Start: position.Draw(t, "start"), End: position.Draw(t, "end")}, piece.Draw(t, "with")}
			changes = append(changes, c)
			want = want.Replace(want.Span(c.Range), c.Text)
		}
		if got := first.applyInPieces(changes, rapid.IntRange(1, 8).Draw(t, "size")); got.content != want.content || !slices.Equal(got.starts, want.starts) {
			t.Fatalf("got %q, want %q", got.content, want.content)
		}
	})
}

func manyChanges(lines, count int) (*Text, []Change) {
	changes := make([]Change, count)
	for i := range changes {
		at := protocol.Position{Line: uint32(i * 7919 % lines), Character: 2}
		changes[i] = Change{protocol.Range{Start: at, End: at}, " "}
	}
	return New(strings.Repeat("a:"+strings.Repeat(" b", 24)+"\n", lines), UTF16), changes
}

func TestAChangeDoesNotCopyTheWholeText(t *testing.T) {
	text, changes := manyChanges(20_000, 1000)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	text.Apply(changes)
	runtime.ReadMemStats(&after)
	if copies := int(after.TotalAlloc-before.TotalAlloc) / len(text.content); copies > 20 {
		t.Errorf("%d changes took the room of %d copies", len(changes), copies)
	}
}

func BenchmarkManyChanges(b *testing.B) {
	text, changes := manyChanges(100_000, 34_000)
	for b.Loop() {
		text.Apply(changes)
	}
}
