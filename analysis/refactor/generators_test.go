package refactor

import (
	"strings"
	"testing"

	"lrls/grammar"
)

func TestRenameReachesTheLexerInsideTheFile(t *testing.T) {
	const text = "%lex\n%%\n\"NUM\" return 'NUM'\n/lex\n%%\ns: NUM;\n"
	edits, warning, err := Rename(grammar.Parse("g.jison", text), strings.LastIndex(text, "NUM"), "INT")
	if got := grammar.Apply(text, edits); err != nil || warning != "" || got != "%lex\n%%\n\"NUM\" return 'INT'\n/lex\n%%\ns: INT;\n" {
		t.Errorf("got %q, %q, %v", got, warning, err)
	}
}

func TestRenameRefusesWhatMenhirKeeps(t *testing.T) {
	const text = "%token A\n%start s\n%type <int> s\n%%\ns: typ { $1 }\ntyp: A { 1 }\n"
	for name, refused := range map[string]bool{"type": true, "list": true, "sort": false} {
		if _, _, err := Rename(grammar.Parse("g.mly", text), strings.LastIndex(text, "typ"), name); (err != nil) != refused {
			t.Errorf("%s: %v", name, err)
		}
	}
}
