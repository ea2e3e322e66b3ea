package lsp

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"lrls/lsp/internal/code/child"
)

// recorder is a program that notes the id of each of its runs, and then becomes another.
type recorder struct {
	t    *testing.T
	path string
}

func newRecorder(t *testing.T, then string) recorder {
	requireProgram(t, "sh")
	r := recorder{t, filepath.Join(t.TempDir(), "clangd")}
	script := fmt.Sprintf("#!/bin/sh\necho $$ >>\"$0.runs\"\n%s\n", then)
	if err := os.WriteFile(r.path, []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	return r
}

func recordedClangd(t *testing.T) recorder {
	return newRecorder(t, fmt.Sprintf(`exec "%s" "$@"`, requireProgram(t, "clangd")))
}

func (r recorder) runs() []string {
	ids, _ := os.ReadFile(r.path + ".runs")
	return strings.Fields(string(ids))
}

// signal reports whether the latest run was there to get it.
func (r recorder) signal(name string) bool {
	runs := r.runs()
	return exec.Command("sh", "-c", "kill -"+name+" "+runs[len(runs)-1]).Run() == nil
}

func (b *buffer) ask(method, at string) {
	b.call("textDocument/"+method, b.params("position", b.caret(at), "context", object{}))
}

// checkGrammarWorks uses what needs no other program.
func (b *buffer) checkGrammarWorks() {
	b.t.Helper()
	b.edit("expr: NUMBER", "expr: NUMBR")
	b.diagnosticsWhen(saying("undefined-symbol"))
	b.edit("expr: NUMBR", "expr: NUMBER")
	b.leadsTo("= twi‸ce(", "static int ‸twice(int n)")
	b.leadsTo("DOU‸BLE(n);", "#define ‸DOUBLE")
	b.leadsTo("%type <no‸de>", "struct node *‸node;")
	b.askUntil("hover", "$‸1->weight", "expr")
	b.askUntil("completion", "$‸1->weight", "$3")
}

func TestAKilledClangdIsReplaced(t *testing.T) {
	clangd := recordedClangd(t)
	p := openProject(t, "bison-c", object{"code.clangd": clangd.path})
	p.edit("free($$)", "free($$->slip)")
	p.diagnosticsWhen(saying("slip"))
	clangd.signal("KILL")
	p.diagnosticsWhen(noneAboutCode)
	p.completes("$1->‸weight", "next", "$1->next")
	p.diagnosticsWhen(saying("slip"))
	if runs := clangd.runs(); len(runs) != 2 {
		t.Errorf("runs: %v", runs)
	}
}

func TestAClangdThatKeepsDyingIsGivenUp(t *testing.T) {
	clangd := newRecorder(t, "exit 1")
	p := openProject(t, "bison-c", object{"code.clangd": clangd.path})
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); {
		p.ask("completion", "$1->‸weight")
		if _, told := p.take(func(m message) bool { return strings.Contains(string(m.Params), "gave up on clangd") }); told {
			break
		}
	}
	p.checkGrammarWorks()
	if runs := clangd.runs(); len(runs) != 1+child.MaxRestarts {
		t.Errorf("runs: %v", runs)
	}
}

func TestAHungClangdHoldsUpNothing(t *testing.T) {
	clangd := recordedClangd(t)
	p := openProject(t, "bison-c", object{"code.clangd": clangd.path})
	p.completes("$1->‸weight", "next", "$1->next")
	clangd.signal("STOP")
	// This is more than a pipe holds.
	p.edit("state->depth++;", "state->depth++; /*"+strings.Repeat("filler ", 1<<16)+"*/")
	waiting := p.begin("textDocument/completion", p.params("position", p.caret("$1->‸weight")))
	p.checkGrammarWorks()
	p.notify("$/cancelRequest", object{"id": waiting})
	p.response(waiting)
	p.call("shutdown", nil)
	if clangd.signal("0") {
		t.Error("clangd outlived the server")
	}
}

func TestAMissingClangdIsSaidOnce(t *testing.T) {
	p := openProject(t, "bison-c", object{"code.clangd": "no-such-clangd"})
	p.checkGrammarWorks()
	if got := string(p.awaitMethod("window/showMessage").Params); !strings.Contains(got, "lrls.code.clangd") {
		t.Errorf("shown: %s", got)
	}
	p.ask("completion", "$1->‸weight")
	if m, again := p.take(func(m message) bool { return m.Method == "window/showMessage" }); again {
		t.Errorf("shown again: %s", m.Params)
	}
}

func TestNoProgramIsStartedUnasked(t *testing.T) {
	for name, options := range map[string]object{"untrusted": {"trusted": false}, "turned off": {"code.enabled": false}} {
		t.Run(name, func(t *testing.T) {
			clangd := newRecorder(t, "exit 1")
			options["code.clangd"] = clangd.path
			p := openProject(t, "bison-c", options)
			p.configure(object{"trusted": true})
			p.checkGrammarWorks()
			p.ask("completion", "$1->‸weight")
			if runs := clangd.runs(); len(runs) > 0 {
				t.Errorf("runs: %v", runs)
			}
		})
	}
}

func TestClangdRunsOnlyWhileItIsWanted(t *testing.T) {
	clangd := recordedClangd(t)
	p := openProject(t, "bison-c", object{"code.clangd": clangd.path})
	p.edit("expr: NUMBER", "expr:  NUMBER")
	for _, method := range []string{"hover", "completion", "definition", "references", "signatureHelp"} {
		p.ask(method, "expr:  NUM‸BER")
	}
	time.Sleep(time.Second) // longer than the pause after an edit
	if runs := clangd.runs(); len(runs) > 0 {
		t.Fatalf("runs before any work in code: %v", runs)
	}
	p.edit("free($$)", "free($$->slip)")
	p.diagnosticsWhen(saying("slip"))
	p.configure(object{"code": object{"enabled": false}})
	p.diagnosticsWhen(noneAboutCode)
	for deadline := time.Now().Add(patience); clangd.signal("0"); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("clangd still runs")
		}
	}
}

func TestTheTriggersOfCodeOfferNoSymbols(t *testing.T) {
	p := openProject(t, "bison-c", object{"code.enabled": false})
	params := p.params("position", p.caret("expr:‸ NUMBER"), "context", object{"triggerKind": 2, "triggerCharacter": ":"})
	if got := as[object](t, p.call("textDocument/completion", params)); len(got.list("items")) > 0 {
		t.Errorf("got %v", got)
	}
}
