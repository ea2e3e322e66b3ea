package lsp

import (
	"io"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"go.uber.org/zap"

	"lrls/analysis/explorer"
	"lrls/lsp/internal/document"
	"lrls/lsp/internal/text"
)

const exploredText = "X -> X ^ X\n  | n\n"

func TestExplorerAnswersAboutOneVersion(t *testing.T) {
	e := start(t, modern, "{}")
	b := e.open("file:///x.bnf", exploredText)
	ask := func(question string, version int) message {
		return e.try("lrls/explore", b.params("question", question, "version", version))
	}
	version := as[struct{ Version int }](t, ask("stamp", 0).Result).Version
	for question, want := range map[string]string{
		"page":            `data-host=\"vscode\"`,
		"model":           `"stateCount":5`,
		"classes":         `"name":"LR(0)","holds":false`,
		"fixes/0":         `"diff":["+ %left ^"]`,
		"locate/rule/2":   `"start":{"line":1,"character":4}`,
		"locate/rule/999": "null",
	} {
		if got := string(ask(question, version).Result); !strings.Contains(got, want) {
			t.Errorf("%s: no %s in %.300s", question, want, got)
		}
	}
	for _, question := range []string{"", "fixes/7", "fixes/x", "apply/x/y", "apply/0/no such fix"} {
		if ask(question, version).code() == 0 {
			t.Errorf("%q was answered", question)
		}
	}
	b.edit("n", "m")
	if got := string(ask("locate/rule/2", version).Result); got != "null" {
		t.Errorf("a question about an old version got %s", got)
	}
}

func TestExplorerSiteWantsItsSecretAndItsHost(t *testing.T) {
	e := start(t, `{"window": {"showDocument": {"support": true}}}`, "{}")
	e.answer("window/showDocument", object{"success": true})
	b := e.open("file:///x.bnf", exploredText)
	offered := as[[]object](t, e.call("textDocument/codeAction", b.params("range", b.find("n"), "context", object{"only": []string{"source"}})))
	address, err := url.Parse(as[string](t, e.call("workspace/executeCommand", offered[0])))
	if err != nil || address.Hostname() != "127.0.0.1" || len(address.Path) < 26 {
		t.Fatalf("the address is %v: %v", address, err)
	}
	for _, c := range []struct {
		method, path, host, body string
		status                   int
		want                     string
	}{
		{http.MethodGet, address.RequestURI(), address.Host, "", http.StatusOK, "default-src 'none'"},
		{http.MethodPost, address.RequestURI(), address.Host, `{"question": "model"}`, http.StatusOK, `"file":"x.bnf"`},
		{http.MethodPost, address.RequestURI(), address.Host, "{", http.StatusBadRequest, "EOF"},
		{http.MethodPost, address.Path + "?file=other", address.Host, "{}", http.StatusNotFound, "not open"},
		{http.MethodGet, "/?" + address.RawQuery, address.Host, "", http.StatusForbidden, "from the editor"},
		{http.MethodGet, address.RequestURI(), "elsewhere.invalid", "", http.StatusForbidden, "from the editor"},
	} {
		request, err := http.NewRequestWithContext(t.Context(), c.method, "http://"+address.Host+c.path, strings.NewReader(c.body))
		if err != nil {
			t.Fatal(err)
		}
		request.Host, request.Close = c.host, true
		response, err := new(http.Transport).RoundTrip(request)
		if err != nil {
			t.Fatal(err)
		}
		body, _ := io.ReadAll(response.Body)
		_ = response.Body.Close()
		if response.StatusCode != c.status || !strings.Contains(string(body), c.want) {
			t.Errorf("%s %s as %s: %s, %.100s", c.method, c.path, c.host, response.Status, body)
		}
	}
}

func TestAFixFromThePageIsRefusedIfTheFileChangedWhileItWasTried(t *testing.T) {
	s := &server{documents: document.NewStore(t.Context(), zap.NewNop(), document.Listener{Working: func(string) func() { return func() {} }})}
	doc := document.NewGrammar(&document.Snapshot{Key: "file:///x.bnf", Name: "x.bnf", Text: text.New(exploredText, text.UTF16)}).(*document.Grammar)
	s.documents.Open(doc)
	report, err := doc.Report(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	fixes, err := report.Fixes(t.Context(), report.Findings[0])
	if err != nil {
		t.Fatal(err)
	}
	s.documents.Change(doc.Key, 2, text.New("\n"+exploredText, text.UTF16))
	if err := s.applyFromPage(t.Context(), doc, explorer.Explorer{Report: report}, "0", fixes[0].Title); !strings.Contains(err.Error(), "has changed") {
		t.Error(err)
	}
}
