package lsp

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/textproto"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode/utf16"

	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"
)

// This file is the editor that the tests drive. It shares no code with the
// server, so that a mistake in framing or positions cannot cancel itself out.

// patience only keeps a failing test from hanging.
const patience = 60 * time.Second

// modern is what VS Code can do, as far as the server cares.
const modern = `{
	"window": {"workDoneProgress": true},
	"workspace": {
		"applyEdit": true, "workspaceEdit": {"documentChanges": true},
		"codeLens": {"refreshSupport": true}, "inlayHint": {"refreshSupport": true}
	},
	"textDocument": {
		"publishDiagnostics": {"relatedInformation": true, "tagSupport": {"valueSet": [1, 2]}},
		"hover": {"contentFormat": ["markdown", "plaintext"]},
		"documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
		"rename": {"prepareSupport": true},
		"codeAction": {
			"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "refactor"]}},
			"disabledSupport": true, "dataSupport": true, "resolveSupport": {"properties": ["edit"]}
		}
	}
}`

type message struct {
	ID     json.RawMessage
	Method string
	Params json.RawMessage
	Result json.RawMessage
	Error  *struct {
		Code    int
		Message string
	}
}

// code returns the error code of a response, or 0.
func (m message) code() int {
	if m.Error == nil {
		return 0
	}
	return m.Error.Code
}

type position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

type textRange struct {
	Start position `json:"start"`
	End   position `json:"end"`
}

type location struct {
	URI   string
	Range textRange
}

type diagnostic struct {
	Range              textRange
	Severity           int
	Code, Message      string
	Tags               []int
	RelatedInformation []struct {
		Location location
		Message  string
	}
}

type published struct {
	URI         string
	Version     int
	Diagnostics []diagnostic
}

type editor struct {
	t      testing.TB
	in     io.WriteCloser
	logs   *observer.ObservedLogs
	ended  chan error // what Serve returned
	lastID int

	mu      sync.Mutex
	unread  []message
	arrived chan struct{}
	// answers holds the result for each request of the server. A method that maps
	// to nil is left to the test, and any other is answered with null.
	answers map[string]any
}

// connect starts a server that is not yet initialized.
func connect(t testing.TB) *editor {
	serverIn, in := io.Pipe()
	out, serverOut := io.Pipe()
	core, logs := observer.New(zap.WarnLevel)
	e := &editor{t: t, in: in, logs: logs, ended: make(chan error, 1), arrived: make(chan struct{}, 1), answers: map[string]any{}}
	go func() { e.ended <- Serve(t.Context(), serverIn, serverOut, zap.New(core), "test") }()
	go e.read(bufio.NewReader(out))
	t.Cleanup(func() {
		_, _ = in.Close(), out.Close()
		for _, entry := range logs.FilterMessage("panic").All() {
			t.Errorf("the server panicked: %v", entry.ContextMap())
		}
	})
	return e
}

// start returns an initialized editor. Its arguments are JSON.
func start(t testing.TB, capabilities, options string) *editor {
	e := connect(t)
	e.initialize(object{"capabilities": json.RawMessage(capabilities), "initializationOptions": json.RawMessage(options)})
	return e
}

func (e *editor) initialize(params object) object {
	result := as[object](e.t, e.call("initialize", params))
	e.notify("initialized", object{})
	return result.child("capabilities")
}

func (e *editor) read(out *bufio.Reader) {
	for {
		header, err := textproto.NewReader(out).ReadMIMEHeader()
		length, _ := strconv.Atoi(header.Get("Content-Length"))
		body := make([]byte, length)
		if _, short := io.ReadFull(out, body); err != nil || short != nil {
			return
		}
		var m message
		if err := json.Unmarshal(body, &m); err != nil {
			panic(fmt.Sprintf("the server sent %q: %v", body, err))
		}
		e.mu.Lock()
		if answer, set := e.answers[m.Method]; m.Method != "" && m.ID != nil && (!set || answer != nil) {
			go e.send(object{"id": m.ID, "result": answer})
		}
		e.unread = append(e.unread, m)
		e.mu.Unlock()
		select {
		case e.arrived <- struct{}{}:
		default:
		}
	}
}

func (e *editor) answer(method string, result any) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.answers[method] = result
}

func (e *editor) write(raw string) { _, _ = io.WriteString(e.in, raw) }

func (e *editor) frame(body string) {
	e.write(fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body))
}

func (e *editor) send(m object) {
	m["jsonrpc"] = "2.0"
	body, err := json.Marshal(m)
	if err != nil {
		panic(err)
	}
	e.frame(string(body))
}

func (e *editor) notify(method string, params any) {
	e.send(object{"method": method, "params": params})
}

// begin sends a request and returns its id.
func (e *editor) begin(method string, params any) int {
	e.lastID++
	e.send(object{"id": e.lastID, "method": method, "params": params})
	return e.lastID
}

// take removes and returns the first unread message that is wanted.
func (e *editor) take(wanted func(message) bool) (m message, found bool) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if i := slices.IndexFunc(e.unread, wanted); i >= 0 {
		m, found = e.unread[i], true
		e.unread = slices.Delete(e.unread, i, i+1)
	}
	return m, found
}

func (e *editor) await(what string, wanted func(message) bool) message {
	e.t.Helper()
	for deadline := time.After(patience); ; {
		if m, found := e.take(wanted); found {
			return m
		}
		select {
		case <-e.arrived:
		case <-deadline:
			e.t.Fatalf("no %s came", what)
		}
	}
}

func (e *editor) awaitMethod(method string) message {
	e.t.Helper()
	return e.await(method, func(m message) bool { return m.Method == method })
}

func (e *editor) response(id any) message {
	e.t.Helper()
	want := fmt.Sprint(id)
	return e.await("response "+want, func(m message) bool { return m.Method == "" && string(m.ID) == want })
}

func (e *editor) try(method string, params any) message {
	e.t.Helper()
	return e.response(e.begin(method, params))
}

func (e *editor) call(method string, params any) json.RawMessage {
	e.t.Helper()
	m := e.try(method, params)
	if m.Error != nil {
		e.t.Fatalf("%s: %+v", method, *m.Error)
	}
	return m.Result
}

func as[T any](t testing.TB, raw json.RawMessage) (value T) {
	t.Helper()
	if err := json.Unmarshal(raw, &value); err != nil {
		t.Fatalf("%s: %v", raw, err)
	}
	return value
}

// buffer is an open document. Its lines end in LF, and its positions are UTF-16.
type buffer struct {
	*editor
	uri, text string
	version   int
}

func (e *editor) open(uri, text string) *buffer {
	e.notify("textDocument/didOpen", object{"textDocument": object{"uri": uri, "languageId": "yacc", "version": 1, "text": text}})
	return &buffer{e, uri, text, 1}
}

// params returns the params of a request about the buffer, with more keys and values.
func (b *buffer) params(more ...any) object {
	params := object{"textDocument": object{"uri": b.uri, "version": b.version}}
	for pair := range slices.Chunk(more, 2) {
		params[pair[0].(string)] = pair[1]
	}
	return params
}

func (b *buffer) position(offset int) position {
	before := b.text[:offset]
	return position{strings.Count(before, "\n"), len(utf16.Encode([]rune(before[strings.LastIndexByte(before, '\n')+1:])))}
}

func (b *buffer) rangeOf(start, end int) textRange {
	return textRange{b.position(start), b.position(end)}
}

// find returns the range of the first occurrence of a piece of text.
func (b *buffer) find(piece string) textRange {
	at := strings.Index(b.text, piece)
	return b.rangeOf(at, at+len(piece))
}

func (b *buffer) offset(at position) int {
	lines := strings.SplitAfter(b.text, "\n")
	before := utf16.Encode([]rune(lines[at.Line]))[:at.Character]
	return len(strings.Join(lines[:at.Line], "")) + len(string(utf16.Decode(before)))
}

func (b *buffer) change(changes ...any) {
	b.version++
	b.notify("textDocument/didChange", b.params("contentChanges", changes))
}

func (b *buffer) replace(start, end int, with string) {
	b.change(object{"range": b.rangeOf(start, end), "text": with})
	b.text = b.text[:start] + with + b.text[end:]
}

// edit replaces the first occurrence of old.
func (b *buffer) edit(old, with string) {
	at := strings.Index(b.text, old)
	b.replace(at, at+len(old), with)
}

// diagnosticsWhen waits for diagnostics of the current version that are wanted.
func (b *buffer) diagnosticsWhen(wanted func([]diagnostic) bool) []diagnostic {
	b.t.Helper()
	for {
		m := b.await("publishDiagnostics", func(m message) bool {
			return m.Method == "textDocument/publishDiagnostics" && as[struct{ URI string }](b.t, m.Params).URI == b.uri
		})
		if p := as[published](b.t, m.Params); p.Version == b.version && wanted(p.Diagnostics) {
			return p.Diagnostics
		}
	}
}

func (b *buffer) diagnostics() []diagnostic {
	b.t.Helper()
	return b.diagnosticsWhen(func([]diagnostic) bool { return true })
}

// saying returns a test for a diagnostic whose code or message holds a phrase.
func saying(phrase string) func([]diagnostic) bool {
	return func(all []diagnostic) bool {
		return slices.ContainsFunc(all, func(d diagnostic) bool { return strings.Contains(d.Code+" "+d.Message, phrase) })
	}
}

type textEdit struct {
	Range   textRange
	NewText string
}

type editSet struct {
	Changes         map[string][]textEdit
	DocumentChanges []struct {
		TextDocument struct {
			URI     string
			Version int
		}
		Edits []textEdit
	}
}

// after returns the text that a workspace edit would leave.
func (b *buffer) after(set editSet) string {
	edits := set.Changes[b.uri]
	for _, change := range set.DocumentChanges {
		if about := change.TextDocument; about.URI != b.uri || about.Version != b.version {
			b.t.Errorf("an edit to %+v, want %s at version %d", about, b.uri, b.version)
		}
		edits = append(edits, change.Edits...)
	}
	return b.edited(edits)
}

func (b *buffer) edited(edits []textEdit) string {
	slices.SortStableFunc(edits, func(x, y textEdit) int { return b.offset(x.Range.Start) - b.offset(y.Range.Start) })
	text, done := "", 0
	for _, edit := range edits {
		text += b.text[done:b.offset(edit.Range.Start)] + edit.NewText
		done = b.offset(edit.Range.End)
	}
	return text + b.text[done:]
}
