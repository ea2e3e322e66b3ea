package lsp

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"go.lsp.dev/uri"

	"lrls/analysis/check"
	"lrls/grammar"
	"lrls/lsp/internal/transport"
)

// These are the features that take a conversation, where a marker takes one request.

const (
	pointersURI = "file:///grammars/pointers.bnf"
	// pointers is LALR(1) and not SLR(1).
	pointers = "stmt -> place := value | value\nplace -> ^ value | var\nvalue -> place\n"
)

func none(all []diagnostic) bool { return len(all) == 0 }

func (b *buffer) configure(section object) {
	b.notify("workspace/didChangeConfiguration", object{"settings": object{"lrls": section}})
}

func (b *buffer) lenses() []lens { return as[[]lens](b.t, b.call("textDocument/codeLens", b.params())) }

func TestPushedSettingsApplyLive(t *testing.T) {
	b := start(t, modern, `{"method": "lalr1"}`).open(pointersURI, pointers)
	b.diagnosticsWhen(none)
	b.configure(object{"method": "SLR(1)", "codeLens": false})
	b.diagnosticsWhen(saying("shift-reduce"))
	b.awaitMethod("workspace/codeLens/refresh")
	if got := b.lenses(); len(got) > 0 {
		t.Errorf("lenses: %v", got)
	}
	b.configure(object{})
	b.diagnosticsWhen(none)
	if got := b.lenses(); len(got) != 2 {
		t.Errorf("lenses: %v", got)
	}
}

func TestPulledSettingsApplyLive(t *testing.T) {
	e := connect(t)
	e.answer("workspace/configuration", []any{object{"method": "lalr1"}})
	e.initialize(object{"capabilities": object{"workspace": object{
		"configuration": true, "didChangeConfiguration": object{"dynamicRegistration": true},
	}}})
	e.awaitMethod("client/registerCapability")
	b := e.open(pointersURI, pointers)
	b.diagnosticsWhen(none)
	e.answer("workspace/configuration", []any{nil})
	e.notify("workspace/didChangeConfiguration", object{"settings": nil})
	b.diagnosticsWhen(saying("shift-reduce"))
}

func TestInlayHintsCanBeTurnedOff(t *testing.T) {
	b := start(t, modern, "{}").open(listURI, "%%\ns: 'a' { f($1); } ;\n")
	count := func() int {
		return len(as[[]any](t, b.call("textDocument/inlayHint", b.params("range", b.rangeOf(0, len(b.text))))))
	}
	before := count()
	b.configure(object{"inlayHints": false})
	b.awaitMethod("workspace/inlayHint/refresh")
	if after := count(); before != 1 || after != 0 {
		t.Errorf("%d hints before, %d after", before, after)
	}
}

func TestAHintSettingHidesOnlyHints(t *testing.T) {
	b := start(t, modern, "{}").open(listURI, "%expect 1\n%%\ne: e '+' e | 'n' ;\n")
	b.diagnosticsWhen(saying("shift-reduce"))
	b.configure(object{"hints": object{"shift-reduce": false}})
	b.diagnosticsWhen(none)
	b.edit("%expect 1", "")
	if got := b.diagnostics(); !saying("shift-reduce")(got) {
		t.Errorf("the warning is hidden too: %v", got)
	}
}

func TestReadSettings(t *testing.T) {
	got, warning := readSettings(
		object{"method": "lr1", "lrls": map[string]any{"budget": 1e300}, "hints.cycle": false},
		object{"method": "lr(x)", "path": 7.0, "codeLens": "no", "inlayHints": nil, "hints": map[string]any{"other": true}},
	)
	if got.analysis.Method != "" || got.analysis.Budget != maxBudget || !got.codeLens || !got.inlayHints ||
		!cmp.Equal(got.hints, map[string]bool{"cycle": false, "other": true}) {
		t.Errorf("got %+v", got)
	}
	if !strings.Contains(warning, "lrls.method") || !strings.Contains(warning, "lrls.codeLens") || strings.Contains(warning, "path") {
		t.Errorf("warning: %s", warning)
	}
}

func TestABadSettingIsShown(t *testing.T) {
	e := start(t, modern, `{"budget": -1}`)
	if got := string(e.awaitMethod("window/showMessage").Params); !strings.Contains(got, "lrls.budget") {
		t.Errorf("shown: %s", got)
	}
}

func TestStatusFollowsEachPublish(t *testing.T) {
	b := start(t, modern, `{"status": true, "budget": 0}`).open(pointersURI, pointers)
	want := status{URI: pointersURI, Version: 1, Dialect: "bnf", Method: "SLR(1)", States: 10, ShiftReduce: 1}
	if got := as[status](t, b.awaitMethod("lrls/status").Params); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	b.edit(pointers, "")
	if got := as[status](t, b.awaitMethod("lrls/status").Params); got.Version != 2 || got.States != 0 {
		t.Errorf("of an empty file: %+v", got)
	}
}

func TestTheLensPicksAMethod(t *testing.T) {
	b := start(t, modern, "{}").open(pointersURI, pointers)
	command := b.lenses()[0].Command
	params := object{"command": command.Command, "arguments": command.Arguments}
	b.call("workspace/executeCommand", params) // declined
	b.awaitMethod("window/showMessageRequest")

	b.answer("window/showMessageRequest", nil)
	b.answer("workspace/applyEdit", object{"applied": true})
	id := b.begin("workspace/executeCommand", params)
	question := b.awaitMethod("window/showMessageRequest")
	b.replace(0, 0, "# typed meanwhile\n")
	b.send(object{"id": question.ID, "result": object{"title": "LALR(1)"}})
	b.edit(b.text, b.after(*as[offered](t, b.awaitMethod("workspace/applyEdit").Params).Edit))
	if got := b.response(id); got.Error != nil {
		t.Errorf("%+v", got.Error)
	}
	if got, want := b.lenses()[0].Command.Title, "bnf · LALR(1) · 10 states"; got != want {
		t.Errorf("got %q, want %q, for\n%s", got, want, b.text)
	}
}

func TestUTF8Positions(t *testing.T) {
	e := connect(t)
	can := e.initialize(object{"capabilities": object{"general": object{"positionEncodings": []string{"utf-16", "utf-8"}}}})
	b := e.open(pointersURI, "S → 𝔸 x\r\n𝔸 → y\r")
	b.change(object{"range": textRange{position{0, 6}, position{0, 6}}, "text": "é "})
	got := as[[]location](t, b.call("textDocument/references", b.params("position", position{1, 0}, "context", object{"includeDeclaration": true})))
	want := []location{{b.uri, textRange{position{0, 9}, position{0, 13}}}, {b.uri, textRange{position{1, 0}, position{1, 4}}}}
	if can["positionEncoding"] != "utf-8" || !slices.Equal(got, want) {
		t.Errorf("in %v: got %v, want %v", can["positionEncoding"], got, want)
	}
}

func TestCloseClearsDiagnostics(t *testing.T) {
	b := start(t, modern, "{}").open(pointersURI, pointers)
	b.diagnosticsWhen(saying("shift-reduce"))
	b.notify("textDocument/didClose", b.params())
	b.diagnosticsWhen(none)
}

func TestProgressOfSlowWork(t *testing.T) {
	addHandler(t, requests, "test/slow", func(s *server, _ []byte) (any, error) {
		return transport.Work(func(ctx context.Context) (any, error) {
			s.progress("Quick")()
			defer s.progress("Slow")()
			<-ctx.Done()
			return nil, nil
		}), nil
	})
	e := start(t, modern, "{}")
	id := e.begin("test/slow", nil)
	token := as[object](t, e.awaitMethod("window/workDoneProgress/create").Params)["token"]
	begin := as[object](t, e.awaitMethod("$/progress").Params)
	e.notify("$/cancelRequest", object{"id": id})
	end := as[object](t, e.awaitMethod("$/progress").Params)
	got := []any{begin["token"], begin.get("value.kind"), begin.get("value.title"), end["token"], end.get("value.kind")}
	if want := []any{token, "begin", "Slow", token, "end"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWorkspaceFoldersChange(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "list.y"), []byte(listGrammar), 0o644); err != nil {
		t.Fatal(err)
	}
	e := start(t, modern, "{}")
	for i, event := range []string{"added", "removed"} {
		e.notify("workspace/didChangeWorkspaceFolders", object{"event": object{event: []any{object{"uri": uri.File(dir), "name": "w"}}}})
		if got := as[[]symbol](t, e.call("workspace/symbol", object{"query": "lst"})); len(got) != 1-i {
			t.Errorf("%s: %v", event, got)
		}
	}
}

func TestNavigationOutlivesALimit(t *testing.T) {
	b := start(t, modern, "{}").open(pointersURI, "# lrls: method=lr99999\n"+pointers)
	b.diagnosticsWhen(saying("limit"))
	if got := as[[]location](t, b.call("textDocument/definition", b.params("position", b.find("value").Start))); len(got) != 1 {
		t.Errorf("definition: %v", got)
	}
	if got := b.hoverText("value"); !strings.Contains(got, "limit") || !strings.Contains(got, "Shortest sentence") {
		t.Errorf("hover: %s", got)
	}
}

func TestLongCompletionListsAreCut(t *testing.T) {
	var names strings.Builder
	for i := range 2 * maxCompletions {
		fmt.Fprint(&names, " T", i)
	}
	b := start(t, modern, "{}").open(listURI, "%token"+names.String()+" LAST\n%%\ns: las ;\n")
	got := as[object](t, b.call("textDocument/completion", b.params("position", b.find("las").End)))
	if !got.is("isIncomplete") || len(got.list("items")) != 1 {
		t.Errorf("got %.200v", got)
	}
}

func TestDiagnosticsAreThosePublishedInTheirLongForm(t *testing.T) {
	path := filepath.Join(t.TempDir(), "sum.bnf")
	b := start(t, modern, `{"budget": 0}`).open(string(uri.File(path)), "𝔼 → 𝔼 + 𝔼 | n\n")
	report, err := check.Run(t.Context(), grammar.Parse(path, b.text), check.Options{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	printed, err := Diagnostics(path, report)
	if err != nil {
		t.Fatal(err)
	}
	want := b.diagnostics()
	if brief, _ := report.Findings[0].Brief(); want[0].Message != brief {
		t.Errorf("published %q, want %q", want[0].Message, brief)
	}
	want[0].Message = report.Findings[0].Message
	if len(want) != 1 || !cmp.Equal(want, as[[]diagnostic](t, printed)) {
		t.Errorf("printed %s, published %v", printed, want)
	}
}

func (b *buffer) actions(at string, only ...string) []json.RawMessage {
	return as[[]json.RawMessage](b.t, b.call("textDocument/codeAction", b.params("range", b.find(at), "context", object{"only": only})))
}

// The main job: a conflict is typed, its fix is asked for at once, and it goes.
func TestAFixAskedForRightAfterAnEdit(t *testing.T) {
	b := start(t, modern, "{}").open(pointersURI, strings.Replace(pointers, " | value", "", 1))
	b.diagnosticsWhen(none)
	b.edit("\n", " | value\n")
	fix := as[offered](t, b.actions("place\n", "quickfix")[0])
	if !strings.Contains(fix.Title, "LALR(1)") || len(fix.Diagnostics) != 1 || !strings.Contains(fix.Diagnostics[0].Message, "•") {
		t.Fatalf("got %+v", fix)
	}
	b.edit(b.text, b.after(*fix.Edit))
	if got := b.diagnostics(); len(got) > 0 {
		t.Errorf("after the fix: %v", got)
	}
}

func TestAFixForADiagnosticThatTheClientNames(t *testing.T) {
	b := start(t, modern, "{}").open(pointersURI, pointers)
	named := as[object](t, b.awaitMethod("textDocument/publishDiagnostics").Params)["diagnostics"]
	params := b.params("range", b.find("value ->"), "context", object{"only": []string{"quickfix"}, "diagnostics": named})
	if with, without := as[[]any](t, b.call("textDocument/codeAction", params)), b.actions("value ->", "quickfix"); len(with) == 0 || len(without) > 0 {
		t.Errorf("%d actions with the diagnostic, %d without", len(with), len(without))
	}
}

func TestAStaleActionIsRefused(t *testing.T) {
	b := start(t, modern, "{}").open(pointersURI, "S -> a b | a c\n")
	action := b.actions("a b", "refactor.rewrite")[0]
	b.call("codeAction/resolve", action)
	b.replace(0, 0, "\n")
	if got := b.try("codeAction/resolve", action); got.code() != -32803 {
		t.Errorf("got %s, %+v", got.Result, got.Error)
	}
}

func TestAnActionIsRefusedForAnotherVersionThoughItIsStillOffered(t *testing.T) {
	b := start(t, `{"workspace": {"applyEdit": true}}`, "{}").open(pointersURI, pointers)
	b.answer("workspace/applyEdit", object{"applied": false})
	at := b.diagnostics()[0].Range
	command := as[[]object](t, b.call("textDocument/codeAction", b.params("range", at, "context", object{"only": []string{"quickfix"}})))[0]
	for _, want := range []string{"did not apply", "has changed"} {
		if got := b.try("workspace/executeCommand", command); got.Error == nil || !strings.Contains(got.Error.Message, want) {
			t.Errorf("got %+v, want %q", got.Error, want)
		}
		b.replace(len(b.text), len(b.text), "\n")
	}
}

func TestALateAnswerDoesNotUndoNewerSettings(t *testing.T) {
	s := &server{}
	s.configuration.changes.Store(2)
	s.configuration.current.Store(&settings{codeLens: true})
	s.applySettings(object{"codeLens": false}, 1)
	if !s.settings().codeLens {
		t.Error("the older answer was applied")
	}
}
