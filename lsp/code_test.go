package lsp

import (
	"encoding/json"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"
	"go.lsp.dev/uri"

	"lrls/lsp/internal/code"
)

// These tests run the real clangd and gopls on the projects in testdata/code.

// Only the tests that ask for it may start either.
func init() { codeByDefault = false }

func requireProgram(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil && os.Getenv("LRLS_REQUIRE_TOOLS") == "1" {
		t.Fatalf("%s is not installed, and LRLS_REQUIRE_TOOLS is set", name)
	} else if err != nil {
		t.Skipf("%s is not installed", name)
	}
	return path
}

// codeProject is a folder with one file open.
type codeProject struct {
	*buffer
	folder string
}

// openProject unpacks an archive and opens its first file. "$ROOT" stands for the folder.
func openProject(t *testing.T, archive string, options object) *codeProject {
	t.Helper()
	files, err := txtar.ParseFile(filepath.Join("testdata", "code", archive+".txtar"))
	if err != nil {
		t.Fatal(err)
	}
	folder, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	p := &codeProject{buffer: &buffer{editor: connect(t)}, folder: folder}
	for _, file := range files.Files {
		p.save(file.Name, string(file.Data))
	}
	p.start(folder, options)
	p.buffer = p.open(p.uriOf(files.Files[0].Name), string(files.Files[0].Data))
	return p
}

func (e *editor) start(folder string, options object) {
	settings := object{"code.enabled": true, "budget": 0}
	for key, value := range options {
		settings[key] = value
	}
	e.initialize(object{"rootUri": uri.File(folder), "capabilities": json.RawMessage(modern), "initializationOptions": settings})
	// The children must be gone before the folder is removed.
	e.t.Cleanup(func() {
		e.notify("exit", nil)
		err := <-e.ended
		e.ended <- err
	})
}

func (p *codeProject) uriOf(name string) string {
	return string(uri.File(filepath.Join(p.folder, name)))
}

func (p *codeProject) save(name, content string) {
	path := filepath.Join(p.folder, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		p.t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(strings.ReplaceAll(content, "$ROOT", filepath.ToSlash(p.folder))), 0o600); err != nil {
		p.t.Fatal(err)
	}
}

func (p *codeProject) files() []string {
	var paths []string
	_ = filepath.WalkDir(p.folder, func(path string, _ fs.DirEntry, _ error) error {
		paths = append(paths, path)
		return nil
	})
	return paths
}

// caret returns the position of the "‸" in a piece of the text.
func (b *buffer) caret(piece string) position {
	b.t.Helper()
	before, after, _ := strings.Cut(piece, "‸")
	at := strings.Index(b.text, before+after)
	if at < 0 {
		b.t.Fatalf("the text lacks %q", piece)
	}
	return b.position(at + len(before))
}

// askUntil repeats a request until its result holds a text, since a slow machine
// may outlast the server's patience with a child.
func (b *buffer) askUntil(method, at, wanted string) json.RawMessage {
	b.t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(50 * time.Millisecond) {
		result := b.call("textDocument/"+method, b.params("position", b.caret(at), "context", object{"includeDeclaration": true}))
		if strings.Contains(string(result), "yylrls") {
			b.t.Fatalf("%s at %q shows generated code: %s", method, at, result)
		}
		if strings.Contains(string(result), wanted) {
			return result
		}
		if time.Now().After(deadline) {
			b.t.Fatalf("%s at %q: got %.1000s, want %s", method, at, result, wanted)
		}
	}
}

// completes checks that an item is offered, and what accepting it leaves.
func (b *buffer) completes(at, label, leaves string) {
	b.t.Helper()
	list := as[struct {
		Items []struct{ TextEdit textEdit }
	}](b.t, b.askUntil("completion", at, label))
	for _, item := range list.Items {
		if strings.HasSuffix(item.TextEdit.NewText, label) && strings.Contains(b.edited([]textEdit{item.TextEdit}), leaves) {
			return
		}
	}
	b.t.Errorf("no completion at %q leaves %q: %v", at, leaves, list.Items)
}

// leadsTo checks a definition in the same file.
func (b *buffer) leadsTo(at, definition string) {
	b.t.Helper()
	got := as[[]location](b.t, b.askUntil("definition", at, b.uri))
	if len(got) != 1 || got[0].Range.Start != b.caret(definition) {
		b.t.Errorf("%q leads to %v, want %v", at, got, b.caret(definition))
	}
}

func aboutCode(all []diagnostic) []diagnostic {
	return slices.DeleteFunc(slices.Clone(all), func(d diagnostic) bool { return d.Code != code.CodeCompiler && d.Code != code.CodeSetup })
}

func noneAboutCode(all []diagnostic) bool { return len(aboutCode(all)) == 0 }

// misspell checks that a slip is the only finding, is underlined exactly, and goes when undone.
func (b *buffer) misspell(right, wrong, underlined string) diagnostic {
	b.t.Helper()
	b.edit(right, wrong)
	got := aboutCode(b.diagnosticsWhen(func(all []diagnostic) bool { return !noneAboutCode(all) }))
	if len(got) != 1 || got[0].Range != b.find(underlined) || got[0].Code != code.CodeCompiler || strings.Contains(got[0].Message, "yylrls") {
		b.t.Fatalf("after %q: got %+v, want one error at %v", wrong, got, b.find(underlined))
	}
	b.edit(wrong, right)
	b.diagnosticsWhen(noneAboutCode)
	return got[0]
}

// noted checks that the only finding is a note.
func (b *buffer) noted(phrase string) {
	b.t.Helper()
	got := aboutCode(b.diagnosticsWhen(saying(phrase)))
	if len(got) != 1 || got[0].Code != code.CodeSetup || got[0].Severity != 3 {
		b.t.Fatalf("got %+v, want one note", got)
	}
}

func TestCodeInC(t *testing.T) {
	requireProgram(t, "clangd")
	p := openProject(t, "bison-c", nil)
	before := p.files()
	p.completes("$1->‸weight", "weight", "$1->weight")
	p.completes("$1.‸re", "im", "$1.im")
	p.completes("@1.‸first_line", "last_column", "@1.last_column")
	p.completes("$left->‸weight", "next", "$left->next")
	p.completes("yylval.‸pair", "node", "yylval.node")
	p.completes("state->‸depth", "depth", "state->depth")
	p.completes("return NU‸MBER", "NUMBER", "return NUMBER")
	p.askUntil("definition", "make_‸node(", p.uriOf("include/tree.h"))
	p.askUntil("definition", "= twi‸ce(", `"line":27`)
	p.leadsTo("return NU‸MBER", "<pair> ‸NUMBER")
	p.leadsTo("sta‸te->depth", "struct state *‸state}")
	p.leadsTo("yylval.pa‸ir", "struct pair ‸pair;")
	p.askUntil("hover", "$‸1->weight", `cpp\nstruct node *node`)
	p.askUntil("hover", "sta‸te->depth", "struct state *")
	p.askUntil("hover", "struct no‸de *node;", "node")
	p.askUntil("hover", "{ double r‸e,", "double")
	p.askUntil("signatureHelp", "make_node(‸", "int weight")
	if got := as[[]location](t, p.askUntil("references", "int twi‸ce", p.uri)); len(got) != 3 {
		t.Errorf("the references to a function: %v", got)
	}
	p.misspell("$1->weight", "$1->wieght", "wieght")
	p.misspell("/* 𝔼 */ $1.re", "/* 𝔼 */ $1.real", "real")
	p.misspell("struct node *node;", "struct node *node; nosuch_t other;", "nosuch_t")
	p.misspell("double re, im;", "double re, im; absent_t third;", "absent_t")
	p.misspell("return NUMBER", "return NUMBRE", "NUMBRE")
	p.misspell("free($$)", "free($$->nxet)", "nxet")
	// The header on disk is older than this token.
	p.edit("%token <pair> NUMBER", "%token <pair> NUMBER FRESH")
	p.misspell("return NUMBER;", "return FRESH + slip;", "slip")
	if diff := cmp.Diff(before, p.files()); diff != "" {
		t.Errorf("the project was written to:\n%s", diff)
	}
}

func TestCodeInGo(t *testing.T) {
	requireProgram(t, "gopls")
	p := openProject(t, "goyacc", nil)
	before := p.files()
	p.completes("$1.‸Weight", "Next", "$1.Next")
	p.askUntil("definition", "new‸Node(", p.uriOf("tree.go"))
	p.leadsTo("twi‸ce($", "func ‸twice")
	p.leadsTo("<no‸de> expr", "\t‸node *Node")
	p.askUntil("hover", "$‸1.Weight", "*Node")
	p.askUntil("signatureHelp", "newNode(twice($1)‸)", "weight int")
	p.askUntil("references", "{ return NUM‸BER", p.uriOf("lexer.go"))
	if got := p.misspell("$1.Weight", "$1.Wieght", "Wieght"); !strings.HasPrefix(got.Message, "$1.Wieght undefined") {
		t.Errorf("the message is %q", got.Message)
	}
	if diff := cmp.Diff(before, p.files()); diff != "" {
		t.Errorf("the project was written to:\n%s", diff)
	}

	p.edit("twice($1)", "thrice($1)")
	p.diagnosticsWhen(saying("undefined: thrice"))
	p.save("more.go", "package calc\n\nfunc thrice(n int) int { return 3 * n }\n")
	p.diagnosticsWhen(noneAboutCode)

	p.edit("package calc\n", "package calc\n\nimport \"example.invalid/absent\"\n\nvar _ = absent.Name + slip\n")
	p.noted("example.invalid/absent")
}

// Each of these projects is right, so a slip must be the only error in it.
func TestCodeOfEachGenerator(t *testing.T) {
	requireProgram(t, "clangd")
	for _, archive := range []string{"variants", "value-union", "value-struct", "byacc", "lemon", "configured", "flex"} {
		t.Run(archive, func(t *testing.T) {
			p := openProject(t, archive, nil)
			p.completes("‸weight /* here */", "weight", "weight")
			p.misspell("weight /* here */", "wieght /* here */", "wieght")
		})
	}
}

func TestCodeOfLramaHasNoErrors(t *testing.T) {
	requireProgram(t, "clangd")
	p := openProject(t, "lrama", nil)
	p.completes("$1->‸weight", "next", "$1->next")
	p.noted("Lrama")
}

func TestNoFalseErrorInCode(t *testing.T) {
	requireProgram(t, "clangd")
	p := openProject(t, "bison-c", nil)
	const action, header = "$1->weight", `#include "tree.h"`

	p.edit(action, "$1->slip")
	p.diagnosticsWhen(saying("slip"))
	p.edit(header, header+"\n#include \"absent.h\"")
	p.noted(`"absent.h" is missing`)
	p.save("include/absent.h", "unknown_t broken;\n")
	p.noted("a header has an error")
	p.save("include/absent.h", "#ifdef WITH_SCALE\nextern int scale;\n#endif\n")
	p.diagnosticsWhen(saying("slip"))

	p.edit("$1->slip", "scale")
	p.noted("scale is not declared, unless")
	p.save("Makefile", "CFLAGS = -Dbudget=3\n")
	p.edit("scale", "budget")
	p.noted("budget is not declared, unless")
	p.edit("budget", "LIMIT")
	p.noted("LIMIT is not declared, unless")
	p.edit("LIMIT", "LIMIT + scale"+strings.Repeat(" + slip", 30))
	p.noted("errors without the flags")
	p.edit(strings.Repeat(" + slip", 30), " + slip")
	p.configure(object{"code": object{"flags": []string{"-DLIMIT=3", "-DWITH_SCALE"}}})
	p.diagnosticsWhen(func(all []diagnostic) bool { return len(aboutCode(all)) == 1 && saying("'slip'")(all) })
	p.edit(" + slip", "")
	p.diagnosticsWhen(noneAboutCode)

	// What only the real parser declares, and a reference that Bison refuses.
	p.edit("state->depth++;", "state->depth++;\nyy_state_t *top = yyssp;\n*top = 0;\ngoto yyerrlab;")
	p.edit("{ $$ = $2; }", "{ $$ = $1.field; }")
	p.misspell("LIMIT + scale", "LIMIT + other", "other")
}
