package lsp

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.lsp.dev/uri"
)

const (
	pairedGrammar = "%token IF ELSE NAME\n%token SPARE\n%%\ns: IF s | IF s ELSE s | NAME ;\n"
	pairedLexer   = "%{\n#include \"if.tab.h\"\n%}\n%%\n\"if\" return IF;\n\"else\" return ELSE;\n[a-z]+ return NAME;\n\" \" ;\n"
)

// project is a folder with a grammar and its lexer.
type project struct {
	*editor
	folder string
}

func newProject(t *testing.T, capabilities string) project {
	p := project{start(t, capabilities, "{}"), t.TempDir()}
	p.save("if.y", pairedGrammar)
	p.save("if.l", pairedLexer)
	return p
}

func (p project) save(name, text string) {
	if err := os.WriteFile(filepath.Join(p.folder, name), []byte(text), 0o600); err != nil {
		p.t.Fatal(err)
	}
}

func (p project) open(name, text string) *buffer {
	return p.editor.open(string(uri.File(filepath.Join(p.folder, name))), text)
}

func TestAnUnsavedChangeToEitherFileUpdatesTheOther(t *testing.T) {
	p := newProject(t, modern)
	g, l := p.open("if.y", pairedGrammar), p.open("if.l", pairedLexer)
	g.diagnosticsWhen(saying("• else"))
	l.edit(`"else"`, `"otherwise"`)
	g.diagnosticsWhen(saying("• otherwise"))

	l.edit("\" \" ;", "\" \" ;\n\"@\" return AT;")
	l.diagnosticsWhen(saying("AT"))
	g.edit("SPARE", "SPARE AT")
	l.diagnosticsWhen(none)

	l.notify("textDocument/didClose", l.params())
	g.diagnosticsWhen(saying("• else"))
}

func TestALexerThatWasNeverSavedCounts(t *testing.T) {
	p := project{start(t, modern, "{}"), t.TempDir()}
	g := p.open("if.y", pairedGrammar)
	g.diagnosticsWhen(saying("• ELSE"))
	p.open("if.l", pairedLexer)
	g.diagnosticsWhen(saying("• else"))
}

func TestACommentChoosesTheLexerAtOnce(t *testing.T) {
	p := newProject(t, modern)
	p.save("french.l", strings.Replace(pairedLexer, "else", "sinon", 1))
	g := p.open("if.y", pairedGrammar)
	g.diagnosticsWhen(saying("• else"))
	g.replace(0, 0, "/* lrls: lexer=french.l */\n")
	if got := g.diagnostics(); saying("invalid-pragma")(got) {
		t.Errorf("got %v", got)
	}
	g.edit("s | NAME", "s | NAME ")
	g.diagnosticsWhen(saying("• sinon"))
	g.edit("french.l", "none")
	g.diagnosticsWhen(saying("• ELSE"))
}

func TestALexerThatChangesOnDiskUpdatesItsGrammar(t *testing.T) {
	p := newProject(t, `{"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}}`)
	if got := string(p.awaitMethod("client/registerCapability").Params); !strings.Contains(got, ",.l,") {
		t.Errorf("watches %s", got)
	}
	g := p.open("if.y", "%token IF ELSE NAME\n%%\ns: IF s | IF s ELSE s | NAME ;\n")
	g.diagnosticsWhen(saying("dangling else"))
	p.save("if.l", strings.Replace(pairedLexer, "else", "otherwise", 1))
	p.notify("workspace/didChangeWatchedFiles", object{"changes": []any{}})
	g.diagnosticsWhen(saying("• otherwise"))
}

func TestNoFixGoesByALexerThatHasSinceChanged(t *testing.T) {
	p := newProject(t, modern)
	g := p.open("if.y", pairedGrammar)
	g.diagnosticsWhen(saying("dangling else"))
	if got := g.actions("SPARE", "quickfix"); len(got) == 0 {
		t.Error("no fix removes the unused token")
	}
	p.save("if.l", pairedLexer+"\"?\" return SPARE;\n")
	if got := g.actions("SPARE", "quickfix"); len(got) > 0 {
		t.Errorf("offered %s", got)
	}
}

func TestARenameNamesTheVersionOnlyOfAnOpenLexer(t *testing.T) {
	p := newProject(t, modern)
	g := p.open("if.y", pairedGrammar)
	rename := func() message {
		return g.try("textDocument/rename", g.params("position", g.find("ELSE").Start, "newName", "OR"))
	}
	if got := string(rename().Result); !strings.Contains(got, `if.l","version":null`) {
		t.Errorf("with the lexer closed: %s", got)
	}
	p.save("if.l", strings.Replace(pairedLexer, `"else"`, "\"s\xEDno\"", 1))
	if got := rename(); got.Error == nil || !strings.Contains(got.Error.Message, "open it first") {
		t.Errorf("with the lexer in a code page: %s", got.Result)
	}
	l := p.open("if.l", pairedLexer)
	l.edit("%%\n", "%%\n\n")
	set := as[editSet](t, rename().Result)
	set.DocumentChanges = set.DocumentChanges[1:]
	if got := l.after(set); got != strings.Replace(l.text, "ELSE", "OR", 1) {
		t.Errorf("with the lexer open: %s", got)
	}
}

func TestTheExplorerGetsTheLexer(t *testing.T) {
	g := newProject(t, modern).open("if.y", pairedGrammar)
	if got := string(g.call("lrls/explore", g.params("question", "model"))); !strings.Contains(got, `"text":["if if `) {
		t.Errorf("no real text in %.2000s", got)
	}
}

func TestEveryRequestIsAnsweredAnywhereInADamagedLexer(t *testing.T) {
	p := newProject(t, modern)
	p.open("if.y", pairedGrammar)
	whole := "%option stack\n%x A\nD [0-9é]\n" + pairedLexer + "<A>{\n{D}+/x { BEGIN(A); }\n<<EOF>> |\n}\n%%\nint f() { return IF; }\n"
	l := p.open("if.l", whole)
	random := rand.New(rand.NewPCG(1, 2))
	for range 150 {
		runes := []rune(whole)
		cut := random.IntN(len(runes))
		before := string(runes[:cut])
		l.replace(0, len(l.text), before+string(runes[min(cut+random.IntN(3)*random.IntN(60), len(runes)):]))
		at := l.position(len(before))
		for _, method := range strings.Fields(`hover completion definition references documentHighlight documentSymbol foldingRange
			selectionRange semanticTokens/full prepareRename rename codeAction codeLens inlayHint formatting prepareCallHierarchy`) {
			got := l.try("textDocument/"+method, l.params("position", at, "positions", []position{at}, "range", textRange{at, at}, "newName", "N", "context", object{}))
			if got.Error != nil && got.code() != -32803 {
				t.Fatalf("%s at %v in\n%s\n%s", method, at, l.text, fmt.Sprint(got.Error))
			}
		}
	}
}

func TestASecondLexerIsKeptWholeToo(t *testing.T) {
	p := newProject(t, modern)
	p.save("strict.l", pairedLexer+"\"@\" return SPARE;\n")
	g := p.open("if.y", pairedGrammar)
	g.diagnosticsWhen(saying("the lexer still uses SPARE"))
	renamed := string(g.call("textDocument/rename", g.params("position", g.caret("IF EL‸SE NAME"), "newName", "OR_ELSE")))
	if !strings.Contains(renamed, "/if.l") || !strings.Contains(renamed, "/strict.l") {
		t.Errorf("the rename is %s", renamed)
	}
}
