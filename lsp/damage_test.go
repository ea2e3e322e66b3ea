package lsp

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.lsp.dev/uri"
)

const strayCR = "# one\r# two\nS  ->  a b | a c | S + S\n"

func TestNoEditIsPlacedAfterAStrayCR(t *testing.T) {
	b := start(t, modern, "{}").open(pointersURI, strayCR)
	at := textRange{position{2, 0}, position{2, 24}}
	if edits := as[[]textEdit](t, b.call("textDocument/formatting", b.params())); len(edits) > 0 {
		t.Errorf("formatting: %v", edits)
	}
	if got := string(b.awaitMethod("window/showMessage").Params); !strings.Contains(got, "line 1 of pointers.bnf has a stray") {
		t.Errorf("shown: %s", got)
	}
	if got := b.try("textDocument/rename", b.params("position", at.Start, "newName", "T")); got.code() != -32803 {
		t.Errorf("rename: %s", got.Result)
	}
	if got := string(b.call("textDocument/completion", b.params("position", position{2, 8}))); strings.Contains(got, "textEdit") {
		t.Errorf("completion: %s", got)
	}
	refused := 0
	for _, action := range as[[]object](t, b.call("textDocument/codeAction", b.params("range", at, "context", object{}))) {
		if action["data"] != nil && b.try("codeAction/resolve", action).code() == 0 {
			t.Errorf("resolved %v", action["title"])
		}
		if reason, _ := action.get("disabled.reason").(string); strings.Contains(reason, "stray") {
			refused++
		}
	}
	if refused == 0 {
		t.Error("no fix was refused")
	}
}

func TestNeovimsLinesDoNotEndAtAStrayCR(t *testing.T) {
	e := connect(t)
	e.initialize(object{"capabilities": json.RawMessage(modern), "clientInfo": object{"name": "Neovim"}})
	b := e.open(pointersURI, strayCR)
	b.edit("a c", "a  d")
	if got, want := b.edited(as[[]textEdit](t, b.call("textDocument/formatting", b.params()))), "# one\r# two\nS -> a b | a d | S + S\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// An editor that does not know a file's code page shows each byte as a character of Latin-1.
func TestNoEditLosesAByteOfAnUndecodedFile(t *testing.T) {
	const mama = "\u00AC\u00A0\u00AC\u00A0"
	b := start(t, modern, "{}").open(pointersURI, "S  ->  "+mama+" S x | "+mama+" S \u00A0 y | z\n")
	if got := b.edited(as[[]textEdit](t, b.call("textDocument/formatting", b.params()))); strings.Count(got, "\u00A0") != 5 {
		t.Errorf("formatted: %q", got)
	}
	actions := as[[]object](t, b.call("textDocument/codeAction", b.params("range", b.find("x"), "context", object{"only": []string{"refactor"}})))
	refused := 0
	for _, action := range actions {
		got := b.try("codeAction/resolve", action)
		if got.Error != nil {
			refused++
		} else if edit := as[offered](t, got.Result).Edit; edit != nil && strings.Count(b.after(*edit), "\u00A0") < 5 {
			t.Errorf("%v: %q", action["title"], b.after(*edit))
		}
	}
	if refused == 0 {
		t.Errorf("none refused of %v", actions)
	}
}

func TestManyRangesInOneChange(t *testing.T) {
	b := start(t, modern, "{}").open(listURI, listGrammar+strings.Repeat("/* é */\n", 2000))
	var changes []any
	for line := 2002; line > 2; line-- {
		changes = append(changes, object{"range": textRange{position{line, 0}, position{line, 7}}, "text": ""})
	}
	b.change(append(changes, object{"range": textRange{position{2002, 0}, position{2002, 0}}, "text": "more: gone;"})...)
	if got := b.diagnostics(); len(got) != 1 || got[0].Range != (textRange{position{2002, 6}, position{2002, 10}}) {
		t.Errorf("got %+v", got)
	}
}

func TestANetworkPathWithFourSlashes(t *testing.T) {
	b := start(t, modern, "{}").open("file:////server/share/a.bnf", pointers)
	b.diagnosticsWhen(saying("shift-reduce"))
	b.frame(`{"jsonrpc":"2.0","id":"\"x\"","method":"textDocument/hover","params":{"textDocument":{"uri":"file:\/\/\/\/server\/share\/a.bnf"},"position":{"line":0,"character":0}}}`)
	if got := b.response(`"\"x\""`); !strings.Contains(string(got.Result), "FIRST") {
		t.Errorf("with escaped slashes: %+v", got.Error)
	}
	command := b.lenses()[0].Command
	b.call("workspace/executeCommand", object{"command": command.Command, "arguments": command.Arguments})
	b.edit(pointers, "S -> a\n")
	b.diagnosticsWhen(none)
}

func TestAClientThatCannotApplyEditsIsNotAskedTo(t *testing.T) {
	b := start(t, "{}", "{}").open(pointersURI, pointers)
	at := b.diagnostics()[0].Range
	if got := string(b.call("textDocument/codeAction", b.params("range", at, "context", object{}))); strings.Contains(got, commandApplyAction) {
		t.Errorf("offered %s", got)
	}
	key := object{"uri": b.uri, "version": 1, "range": at, "kind": "quickfix", "title": "Switch to LALR(1) (removes 1 conflict)"}
	for command, arguments := range map[string][]any{commandPickMethod: {b.uri}, commandApplyAction: {b.uri, key}} {
		got := b.try("workspace/executeCommand", object{"command": command, "arguments": arguments})
		if got.Error == nil || !strings.Contains(got.Error.Message, "workspace/applyEdit") {
			t.Errorf("%s: %+v", command, got.Error)
		}
	}
}

func TestTheOldSideOfADiffAddsNoProblemsOrSymbols(t *testing.T) {
	e := start(t, modern, "{}")
	e.open(pointersURI, pointers).diagnosticsWhen(saying("shift-reduce"))
	old := e.open("git:/grammars/pointers.bnf?%7B%22ref%22%3A%22~%22%7D", pointers)
	if got := old.diagnostics(); len(got) > 0 || !strings.Contains(old.hoverText("stmt"), "FIRST") {
		t.Errorf("diagnostics %v, hover %q", got, old.hoverText("stmt"))
	}
	if got := as[[]any](t, e.call("workspace/symbol", object{"query": "stmt"})); len(got) != 1 {
		t.Errorf("symbols: %v", got)
	}
}

func TestAFileUnderALinkedRootIsListedOnce(t *testing.T) {
	root, link := t.TempDir(), filepath.Join(t.TempDir(), "link")
	if err := os.WriteFile(filepath.Join(root, "list.y"), []byte(listGrammar), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(root, link); err != nil {
		t.Skip(err)
	}
	e := connect(t)
	e.initialize(object{"rootUri": uri.File(link), "workspaceFolders": []object{{"uri": uri.File(root)}}})
	for range 2 {
		if got := as[[]any](t, e.call("workspace/symbol", object{"query": "list"})); len(got) != 1 {
			t.Errorf("symbols: %v", got)
		}
		e.open(string(uri.File(filepath.Join(root, "list.y"))), listGrammar)
	}
}
