package lsp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"go.uber.org/zap"

	"lrls/lsp/internal/transport"
)

const (
	listURI     = "file:///grammars/list.y"
	listGrammar = "%token ITEM\n%%\nlist: ITEM | list ITEM ;\n"
)

// hoverText returns the hover at the first occurrence of a piece of the buffer.
func (b *buffer) hoverText(piece string) string {
	b.t.Helper()
	return as[hoverResult](b.t, b.call("textDocument/hover", b.params("position", b.find(piece).Start))).Contents.Value
}

func (b *buffer) mustStillServe() {
	b.t.Helper()
	if got := b.hoverText("list:"); !strings.Contains(got, "FIRST") {
		b.t.Errorf("the hover is now %q", got)
	}
}

func (e *editor) awaitEnd() error {
	e.t.Helper()
	select {
	case err := <-e.ended:
		return err
	case <-time.After(patience):
		e.t.Fatal("the server did not end")
		return nil
	}
}

// addHandler gives the server one more method for the length of a test.
func addHandler(t *testing.T, table map[string]handler, method string, h handler) {
	table[method] = h
	t.Cleanup(func() { delete(table, method) })
}

// addEndlessRequest adds a request that runs until it is cancelled.
func addEndlessRequest(t *testing.T) (started, stopped chan struct{}) {
	started, stopped = make(chan struct{}), make(chan struct{})
	addHandler(t, requests, "test/endless", func(*server, []byte) (any, error) {
		return transport.Work(func(ctx context.Context) (any, error) {
			close(started)
			defer close(stopped)
			derived, cancel := context.WithCancel(ctx)
			defer cancel()
			<-derived.Done()
			return nil, derived.Err()
		}), nil
	})
	return started, stopped
}

func TestChangesApplyInOrder(t *testing.T) {
	b := start(t, modern, "{}").open(listURI, listGrammar)
	for i := range 2000 {
		at := strings.Index(b.text, "\n")
		b.replace(at, at, fmt.Sprint(" T", i))
	}
	b.diagnostics()
	symbols := as[[]symbol](t, b.call("textDocument/documentSymbol", b.params()))
	if len(symbols) != 2002 {
		t.Fatalf("%d symbols", len(symbols))
	}
	for i, s := range symbols[1:2001] {
		if s.Name != fmt.Sprint("T", i) {
			t.Fatalf("token %d is %s", i, s.Name)
		}
	}
}

func TestMalformedMessages(t *testing.T) {
	b := start(t, modern, "{}").open(listURI, listGrammar)
	hover := func(params string) string {
		return `{"jsonrpc":"2.0","id":"x","method":"textDocument/hover","params":` + params + "}"
	}
	for _, test := range []struct {
		body, id string
		code     int
	}{
		{``, "null", -32700},
		{`{"jsonrpc":"2.0","id":`, "null", -32700},
		{hover(`{oops}`), "null", -32700},
		{hover(strings.Repeat("[", 1<<20) + strings.Repeat("]", 1<<20)), "null", -32700},
		{`[]`, "null", -32600},
		{`42`, "null", -32600},
		{`{"id":"x","method":"shutdown"}`, `"x"`, -32600},
		{`{"jsonrpc":"2.0","id":"x","method":7}`, `"x"`, -32600},
		{`{"jsonrpc":"2.0","id":"x","method":"no/such"}`, `"x"`, -32601},
		{`{"jsonrpc":"2.0","id":"x","method":"$/noSuch"}`, `"x"`, -32601},
		{`{"jsonrpc":"2.0","id":"x","method":"textDocument/didSave","params":{}}`, `"x"`, -32601},
		{hover(`null`), `"x"`, -32602},
		{hover(`{"textDocument":{"uri":"` + listURI + `"}}`), `"x"`, -32602},
		{`{"jsonrpc":"2.0","id":"x","method":"textDocument/codeAction","params":{"textDocument":{"uri":"` + listURI + `"}}}`, `"x"`, -32602},
		{`{"jsonrpc":"2.0","id":1.5,"method":"shutdown"}`, "null", -32600},
		{hover(`[1]`), `"x"`, -32602},
		{hover(`{"textDocument":{"uri":"` + listURI + `"},"position":{"line":-1,"character":0}}`), `"x"`, -32602},
		{hover(`{"textDocument":{"uri":"file:///closed.y"},"position":{"line":0,"character":0}}`), `"x"`, -32602},
		{`{"jsonrpc":"2.0","id":"x","method":"workspace/executeCommand","params":{"command":"lrls.none"}}`, `"x"`, -32602},
		{`{"jsonrpc":"2.0","id":"x","method":"workspace/executeCommand","params":{"command":"lrls.pickMethod"}}`, `"x"`, -32602},
	} {
		b.frame(test.body)
		if got := b.response(test.id); got.code() != test.code {
			t.Errorf("%.100s: got %+v, want code %d", test.body, got.Error, test.code)
		}
		b.mustStillServe()
	}
}

func TestMalformedFrames(t *testing.T) {
	b := start(t, modern, "{}").open(listURI, listGrammar)
	for raw, want := range map[string]string{
		"Content-Length: ten\r\n\r\n{}":       "Content-Length",
		"hello\r\n\r\n":                       "Content-Length",
		"Content-Length: 1073741824\r\n\r\n{": "frame size limit",
	} {
		b.write(raw)
		if got := b.response("null"); got.Error == nil || !strings.Contains(got.Error.Message, want) {
			t.Errorf("%q: got %+v", raw, got.Error)
		}
		b.mustStillServe()
	}
}

func TestBadNotificationsAreDropped(t *testing.T) {
	b := start(t, modern, "{}").open(listURI, listGrammar)
	closed := object{"textDocument": object{"uri": "file:///closed.y", "version": 2}, "contentChanges": []any{object{"text": ""}}}
	for _, method := range []string{
		"$/noSuch", "no/such", "$/cancelRequest", "textDocument/hover", "workspace/didChangeConfiguration",
		"textDocument/didOpen", "textDocument/didChange", "textDocument/didSave", "textDocument/didClose",
	} {
		for _, params := range []any{nil, []int{1}, object{}, object{"textDocument": 1}} {
			b.notify(method, params)
		}
		if method != "textDocument/didOpen" {
			b.notify(method, closed)
		}
		b.mustStillServe()
	}
	b.send(object{"id": 999, "result": "a response to nothing"})
	b.mustStillServe()
}

func TestMalformedChangeKeepsTheText(t *testing.T) {
	b := start(t, modern, "{}").open(listURI, listGrammar)
	for _, change := range []object{
		{"range": textRange{Start: position{Line: -1}}, "text": "x"},
		{"range": object{"start": position{}}, "text": "x"},
		{"range": "all", "text": "x"},
		{"range": textRange{}},
	} {
		b.change(object{"range": textRange{}, "text": "undone too"}, change)
		if got := b.diagnostics(); len(got) > 0 {
			t.Errorf("after %v: %v", change, got)
		}
		b.awaitMethod("window/showMessage")
		b.mustStillServe()
	}
}

func TestEditsOutsideTheDocument(t *testing.T) {
	b := start(t, modern, "{}").open(listURI, listGrammar)
	b.change(
		object{"range": textRange{position{99, 0}, position{100, 5}}, "text": "last: LATE ;"},
		object{"range": textRange{position{0, 99}, position{0, 11}}, "text": " LATE"},
	)
	b.text = strings.Replace(b.text, "ITEM", "ITEM LATE", 1) + "last: LATE ;"
	got := as[[]location](t, b.call("textDocument/definition", b.params("position", b.find("LATE ;").Start)))
	if len(got) != 1 || got[0].Range != b.find("LATE") {
		t.Errorf("got %v", got)
	}
	if got := string(b.call("textDocument/hover", b.params("position", position{1 << 30, 1 << 30}))); got != "null" {
		t.Errorf("a hover past the end gave %s", got)
	}
}

func TestURIsGoBackAsTheyCame(t *testing.T) {
	const spelled, normal = "file:///C:/a+b@(c)/list.y", "file:///c%3A/a%2Bb%40%28c%29/list.y"
	b := start(t, "{}", "{}").open(spelled, listGrammar)
	b.diagnostics()
	b.uri = normal
	params := b.params("position", b.find("list:").Start, "newName", "items")
	if got := as[[]location](t, b.call("textDocument/definition", params)); len(got) != 1 || got[0].URI != spelled {
		t.Errorf("definition: %v", got)
	}
	if got := as[editSet](t, b.call("textDocument/rename", params)); got.Changes[spelled] == nil {
		t.Errorf("rename: %v", got)
	}
}

func TestCancelRequest(t *testing.T) {
	started, _ := addEndlessRequest(t)
	b := start(t, modern, "{}").open(listURI, listGrammar)
	id := b.begin("test/endless", nil)
	<-started
	b.mustStillServe()
	b.notify("$/cancelRequest", object{"id": id})
	if got := b.response(id); got.code() != -32800 {
		t.Errorf("got %+v", got.Error)
	}
}

func TestFailuresStayWithTheirMessage(t *testing.T) {
	panics := func(*server, []byte) (any, error) { panic("boom") }
	addHandler(t, notifications, "test/panic", panics)
	addHandler(t, requests, "test/panic", panics)
	addHandler(t, requests, "test/panicLater", func(*server, []byte) (any, error) {
		return transport.Work(func(context.Context) (any, error) { panic("boom") }), nil
	})
	addHandler(t, requests, "test/fail", func(*server, []byte) (any, error) { return nil, errors.New("boom") })

	b := start(t, modern, "{}").open(listURI, listGrammar)
	b.notify("test/panic", nil)
	for _, method := range []string{"test/panic", "test/panicLater", "test/fail"} {
		if got := b.try(method, nil); got.code() != -32603 || !strings.Contains(got.Error.Message, "boom") {
			t.Errorf("%s: got %+v", method, got.Error)
		}
		b.mustStillServe()
	}
	if logged := b.logs.FilterMessage("panic").Len(); logged != 3 {
		t.Errorf("%d panics were logged, want 3", logged)
	}
	b.logs.TakeAll()
}

func TestClientErrorsAreHarmless(t *testing.T) {
	e := connect(t)
	e.answer("workspace/configuration", nil)
	e.initialize(object{"capabilities": object{"workspace": object{"configuration": true}}})
	asked := e.awaitMethod("workspace/configuration")
	b := e.open(listURI, listGrammar)
	b.mustStillServe() // while the server waits for the answer
	e.send(object{"id": asked.ID, "error": object{"code": -32601, "message": "no"}})
	b.mustStillServe()
}

func TestLifecycle(t *testing.T) {
	e := connect(t)
	b := e.open(listURI, listGrammar)
	expect := func(method string, params any, code int) {
		t.Helper()
		if got := e.try(method, params); got.code() != code {
			t.Errorf("%s: got %+v, want code %d", method, got.Error, code)
		}
	}
	expect("textDocument/documentSymbol", b.params(), -32002)
	expect("shutdown", nil, -32002)
	expect("initialize", nil, -32602)
	// Lua encodes an empty table as an array.
	expect("initialize", object{"capabilities": object{"textDocument": []any{}}, "initializationOptions": []any{}}, 0)
	expect("initialize", object{}, -32600)
	expect("textDocument/documentSymbol", b.params(), -32602) // didOpen came too early
	if got := e.try("shutdown", nil); got.Error != nil || string(got.Result) != "null" {
		t.Errorf("shutdown: %+v", got)
	}
	expect("workspace/symbol", object{"query": ""}, -32600)
	e.notify("exit", nil)
	if err := e.awaitEnd(); err != nil {
		t.Errorf("exit after shutdown: %v", err)
	}
}

func TestExitWithoutShutdown(t *testing.T) {
	for _, e := range []*editor{connect(t), start(t, "{}", "{}")} {
		e.notify("exit", nil)
		if err := e.awaitEnd(); !errors.Is(err, errNoShutdown) {
			t.Errorf("got %v", err)
		}
	}
}

func TestEndOfInputCancelsWork(t *testing.T) {
	started, stopped := addEndlessRequest(t)
	e := start(t, modern, "{}")
	e.begin("test/endless", nil)
	<-started
	_ = e.in.Close()
	if err := e.awaitEnd(); !errors.Is(err, errNoShutdown) {
		t.Errorf("got %v", err)
	}
	<-stopped
}

func TestEndsThoughTheClientStoppedReading(t *testing.T) {
	in, client := io.Pipe()
	out, serverOut := io.Pipe()
	e := &editor{t: t, in: client, ended: make(chan error, 1)}
	go func() { e.ended <- Serve(t.Context(), in, serverOut, zap.NewNop(), "test") }()
	e.begin("initialize", object{})
	if _, err := out.Read(make([]byte, 1<<16)); err != nil {
		t.Fatal(err)
	}
	b := e.open(listURI, listGrammar)
	for range 100 {
		b.replace(0, 0, " ")
		b.begin("textDocument/documentSymbol", b.params())
	}
	_ = client.Close()
	if err := e.awaitEnd(); !errors.Is(err, errNoShutdown) {
		t.Errorf("got %v", err)
	}
	_ = out.Close()
}

func TestEndsWithTheEditor(t *testing.T) {
	const asEditor = "LRLS_TEST_AS_EDITOR"
	if os.Getenv(asEditor) != "" {
		_, _ = io.Copy(io.Discard, os.Stdin)
		return
	}
	parent := exec.Command(os.Args[0], "-test.run=^TestEndsWithTheEditor$")
	parent.Env = append(os.Environ(), asEditor+"=1")
	lifeline, err := parent.StdinPipe()
	if err := errors.Join(err, parent.Start()); err != nil {
		t.Fatal(err)
	}
	e := connect(t)
	e.initialize(object{"processId": parent.Process.Pid})
	e.open(listURI, listGrammar).mustStillServe()
	if err := errors.Join(lifeline.Close(), parent.Wait()); err != nil {
		t.Fatal(err)
	}
	if err := e.awaitEnd(); !errors.Is(err, errParentDied) {
		t.Errorf("got %v", err)
	}
}
