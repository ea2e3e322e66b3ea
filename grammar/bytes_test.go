package grammar

import (
	"strings"
	"testing"
)

func TestCheckBytes(t *testing.T) {
	for _, test := range []struct {
		text, old, with string
		refused         bool
	}{
		{"S -> \u00AC\u00A0 x", "\u00A0", "", true},
		{"S → a\u00A0b", "\u00A0", " ", false},
		{"S -> ƒ| x", "|", " |", true},
		{"S -> ƒ| x", "x", "ƒ| y", false},
		{"größe -> für", "für", "Bühne é", false},
	} {
		at := strings.Index(test.text, test.old)
		if err := CheckBytes(test.text, []Edit{{Span: Span{Start: at, End: at + len(test.old)}, Text: test.with}}); (err != nil) != test.refused {
			t.Errorf("%+v: %v", test, err)
		}
	}
}
