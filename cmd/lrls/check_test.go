package main

import (
	"strings"
	"testing"

	"lrls/analysis/check"
	"lrls/grammar"
)

func TestCheckTextPlacesCarets(t *testing.T) {
	for name, test := range map[string]struct{ text, want string }{
		"CRLF, a tab and a wide character": {"\uFEFF%%\r\ns:\t/* 語 */ gone;\r\n", "g.y:2:12:\n    2 | s:    /* 語 */ gone;\n      |                ^~~~\n"},
		"CR":                               {"%%\rs: gone;\r", "g.y:2:4:\n    2 | s: gone;\n      |    ^~~~\n"},
		"a control character":              {"%%\ns: /*\x1b*/ gone;", "g.y:2:10:\n    2 | s: /*\\x1b*/ gone;\n      |             ^~~~\n"},
	} {
		got := checkedText(t, test.text, false)
		place, excerpt, _ := strings.Cut(test.want, "\n")
		if !strings.HasPrefix(got, place) || !strings.Contains(got, excerpt) {
			t.Errorf("%s:\n%s", name, got)
		}
	}
	if got := checkedText(t, "%%\ns: "+strings.Repeat("'x' ", 1000)+"gone "+strings.Repeat("'x' ", 1000)+";", false); len(got) > 500 {
		t.Errorf("a long line is not cut:\n%s", got)
	}
}

func TestCheckTextColour(t *testing.T) {
	if got := checkedText(t, "%%\ns: gone;", true); !strings.Contains(got, "\x1b[1;31merror:\x1b[0m") {
		t.Errorf("got %q", got)
	}
}

func checkedText(t *testing.T, text string, colour bool) string {
	t.Helper()
	var out strings.Builder
	r, err := check.Run(t.Context(), grammar.Parse("g.y", text), check.Options{}, nil)
	if err == nil {
		err = (&checkText{w: &out, colour: colour}).add(t.Context(), r)
	}
	if err != nil {
		t.Fatal(err)
	}
	return out.String()
}
