package lsp

import (
	"encoding/json"
	"net/url"
	"strings"
	"testing"
)

const twoConflicts = "# two\nE -> E + E | T\nT -> T * T\n  | n\n  | ( E )\n"

func TestTheExplorerOpensAtTheCursor(t *testing.T) {
	e := start(t, `{"window": {"showDocument": {"support": true}}}`, "{}")
	e.answer("window/showDocument", object{"success": true})
	b := e.open("file:///x.bnf", twoConflicts)
	opened := func(command any) string {
		address, err := url.Parse(as[string](t, e.call("workspace/executeCommand", command)))
		if err != nil {
			t.Fatal(err)
		}
		return address.Fragment
	}
	for at, want := range map[string]string{
		"+ E": "conflicts/0", "* T": "conflicts/1", "T ->": "conflicts/1", "n\n": "diagrams/T", "E )": "diagrams/E", "two": "",
	} {
		if got := opened(b.actions(at, "source")[0]); got != want {
			t.Errorf("at %q the browser got %q, want %q", at, got, want)
		}
		answer := e.call("lrls/explore", b.params("question", "route", "position", b.find(at).Start))
		if got := as[struct{ Route string }](t, answer).Route; got != want {
			t.Errorf("at %q the panel got %q, want %q", at, got, want)
		}
	}
	fixes := b.actions("* T", "quickfix")
	if got := opened(fixes[len(fixes)-1]); got != "conflicts/1" {
		t.Errorf("the quick fix opened %q", got)
	}
	if got := opened(object{"command": b.lenses()[1].Command.Command, "arguments": []string{b.uri}}); got != "conflicts" {
		t.Errorf("the lens opened %q", got)
	}
}

func TestAHoverHasALinkOnlyForAClientThatFollowsIt(t *testing.T) {
	for options, want := range map[string]bool{`{"hoverLinks": true}`: true, "{}": false} {
		b := start(t, modern, options).open("file:///x.bnf", twoConflicts)
		b.diagnostics()
		hover := func(at string) json.RawMessage {
			return b.call("textDocument/hover", b.params("position", b.find(at).Start))
		}
		if got := string(hover("T\n  | n")); strings.Contains(got, "[Show in the explorer](lrls:conflict/2/5)") != want {
			t.Errorf("with %s: %s", options, got)
		}
		if got := string(hover("E )")); strings.Contains(got, "lrls:") {
			t.Errorf("outside a conflict: %s", got)
		}
	}
}

func TestTheSetsComeFirstBelowATallMessage(t *testing.T) {
	text := strings.ReplaceAll("S -> A x | B x | C x x\nA -> C\nB -> C\nC -> c\n", "x", strings.Repeat("long_", 16))
	b := start(t, modern, `{"hoverLinks": true, "budget": 0}`).open("file:///x.bnf", text)
	b.diagnostics()
	got := as[struct{ Contents struct{ Value string } }](t, b.call("textDocument/hover", b.params("position", b.find("C\nB ->").Start))).Contents.Value
	if !strings.HasPrefix(got, "- **FIRST**") || !strings.Contains(got, "`C`: nonterminal · [Show in the explorer]") {
		t.Error(got)
	}
}

func TestACulpritLeadsToItsFirstConflict(t *testing.T) {
	b := start(t, modern, "{}").open("file:///x.y", "%%\ns: 'p' e;\ne: 'n';\nt: 'q';\n")
	b.diagnostics()
	b.edit("'p' e;", "'p' e | 'p' 'n' '+' | 'p' e '+' t;")
	b.diagnosticsWhen(saying("this alternative causes"))
	actions := b.actions("'+' |", "quickfix")
	if len(actions) != 1 {
		t.Fatalf("%s", actions)
	}
	got := as[struct {
		Command struct{ Arguments []json.RawMessage }
	}](t, actions[0]).Command.Arguments
	if len(got) != 2 || as[position](t, got[1]) != b.find("'n';").Start {
		t.Errorf("%s", actions[0])
	}
}
