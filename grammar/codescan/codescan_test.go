package codescan

import (
	"strings"
	"testing"
)

func TestTokens(t *testing.T) {
	for _, c := range []struct {
		language   Language
		text, want string
	}{
		{C, `f("a\"}", '}'); /* x */ y // z`, `f ( «"a\"}"» , «'}'» ) ; ‹/* x */› y ‹// z›`},
		{C, "// a \\\nb\nc", "‹// a \\\nb› c"},
		{Go, "// a \\\nb `\"`", "‹// a \\› b «`\"`»"},
		{C, `R"x(")x" 1'000 it's`, `R «"x(")x"» 1 '000 it ¿' s`},
		{D, "/+ a /+ b +/ +/ c", "‹/+ a /+ b +/ +/› c"},
		{PlainC, "'a\nb' c", "«'a\nb'» c"},
	} {
		var got []string
		for token := range Tokens(c.text, c.language) {
			form := map[Kind][2]string{Comment: {"‹", "›"}, Literal: {"«", "»"}, StrayQuote: {"¿"}}[token.Kind]
			got = append(got, form[0]+c.text[token.Start:token.End]+form[1])
		}
		if got := strings.Join(got, " "); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}
