package lsp

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"
	"go.lsp.dev/uri"
)

var update = flag.Bool("update", false, "rewrite the want section of each marker test")

// TestMarkers runs testdata/*.txtar. The files of an archive are written to a
// workspace folder, and each that has markers is opened without them.
//
// A marker ends a line: //@ verb `place` `argument`. The place is a piece of that
// line, with ‸ for the cursor unless that is at its start. The section "want"
// holds the answers. "capabilities" and "settings" hold JSON for initialize.
func TestMarkers(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.txtar")
	if err != nil || paths == nil {
		t.Fatal("no archives", err)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) { runArchive(t, path) })
	}
}

func runArchive(t *testing.T, path string) {
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	special := map[string]string{"capabilities": modern, "settings": "{}", "want": ""}
	root := t.TempDir()
	var sources []source
	for _, file := range archive.Files {
		if _, is := special[file.Name]; is {
			special[file.Name] = string(file.Data)
			continue
		}
		s := readMarkers(t, file)
		sources = append(sources, s)
		onDisk := filepath.Join(root, file.Name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(onDisk), 0o755), os.WriteFile(onDisk, []byte(s.text), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
	e := connect(t)
	capabilities := e.initialize(object{
		"rootUri":               uri.File(root),
		"capabilities":          json.RawMessage(special["capabilities"]),
		"initializationOptions": json.RawMessage(special["settings"]),
	})

	var got strings.Builder
	for _, s := range sources {
		if s.markers == nil {
			continue
		}
		b := e.open(string(uri.File(filepath.Join(root, s.name))), s.text)
		diagnostics := b.diagnostics()
		for _, m := range s.markers {
			p := &probe{buffer: b, marker: m, capabilities: capabilities, published: diagnostics}
			verbs[m.verb](p)
			fmt.Fprintf(&got, "@ %s:%d %s\n%s\n", s.name, m.line, m.written, p.out.String())
		}
	}
	if *update {
		archive.Files = slices.DeleteFunc(archive.Files, func(f txtar.File) bool { return f.Name == "want" })
		archive.Files = append(archive.Files, txtar.File{Name: "want", Data: []byte(got.String())})
		if err := os.WriteFile(path, txtar.Format(archive), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if diff := cmp.Diff(strings.Split(special["want"], "\n"), strings.Split(got.String(), "\n")); diff != "" {
		t.Errorf("-want +got (go test ./lsp -run TestMarkers -update rewrites it):\n%s", diff)
	}
}

type source struct {
	name, text string
	markers    []marker
}

type marker struct {
	written, verb, argument string
	line                    int
	start, cursor, end      int
}

func readMarkers(t *testing.T, file txtar.File) source {
	s := source{name: file.Name}
	for i, line := range strings.Split(strings.TrimSuffix(string(file.Data), "\n"), "\n") {
		parts := strings.Split(line, "//@ ")
		for _, written := range parts[1:] {
			m := marker{written: strings.TrimSpace(written), line: i + 1}
			fields := append(strings.Split(m.written, "`"), "", "", "")
			before, after, hasCursor := strings.Cut(fields[1], "‸")
			m.verb, m.argument = strings.TrimSpace(fields[0]), fields[3]
			at := strings.Index(parts[0], before+after)
			if at < 0 || verbs[m.verb] == nil {
				t.Fatalf("%s:%d: bad marker %s", file.Name, m.line, written)
			}
			m.start = len(s.text) + at
			m.cursor, m.end = m.start, m.start+len(before+after)
			if hasCursor {
				m.cursor += len(before)
			}
			s.markers = append(s.markers, m)
		}
		if len(parts) > 1 {
			parts[0] = strings.TrimSuffix(parts[0], " ")
		}
		s.text += parts[0] + "\n"
	}
	return s
}

// probe is one marker at work.
type probe struct {
	*buffer
	marker
	capabilities object
	published    []diagnostic
	out          strings.Builder
}

func (p *probe) printf(format string, args ...any) { fmt.Fprintf(&p.out, format+"\n", args...) }

// ask sends a textDocument request with the marker's position and range, and prints any error.
func ask[T any](p *probe, method string, more ...any) (result T) {
	more = append(more, "position", p.position(p.cursor), "range", p.rangeOf(p.start, p.end))
	m := p.try("textDocument/"+method, p.params(more...))
	if m.Error != nil {
		p.printf("error %d: %s", m.Error.Code, m.Error.Message)
		return result
	}
	return as[T](p.t, m.Result)
}

// show returns the lines of a range, with «» around it.
func (b *buffer) show(r textRange) string {
	start, end := b.offset(r.Start), b.offset(r.End)
	marked := b.text[:start] + "«" + b.text[start:end] + "»" + b.text[end:]
	lines := strings.Split(marked, "\n")[r.Start.Line : r.End.Line+1]
	if len(lines) > 2 {
		lines = []string{lines[0], fmt.Sprintf("…%d…", len(lines)-2), lines[len(lines)-1]}
	}
	return fmt.Sprintf("%d: %s", r.Start.Line+1, strings.Join(strings.Fields(strings.Join(lines, " ⏎ ")), " "))
}

func (p *probe) showLocation(l location) string {
	if l.URI == p.uri {
		return p.show(l.Range)
	}
	content, err := os.ReadFile(uri.MustParse(l.URI).FsPath())
	if err != nil {
		p.t.Fatal(err)
	}
	return path.Base(l.URI) + ":" + (&buffer{text: string(content)}).show(l.Range)
}

// printChange prints the lines that differ between the buffer and a new text.
func (p *probe) printChange(text string) {
	before, after := strings.Split(p.text, "\n"), strings.Split(text, "\n")
	for len(before) > 0 || len(after) > 0 {
		switch {
		case len(before) > 0 && len(after) > 0 && before[0] == after[0]:
			before, after = before[1:], after[1:]
		case len(before) > 0 && !slices.Contains(after, before[0]):
			p.printf("-%s", before[0])
			before = before[1:]
		default:
			p.printf("+%s", after[0])
			after = after[1:]
		}
	}
}

func locations(method string, more ...any) func(*probe) {
	return func(p *probe) {
		for _, l := range ask[[]location](p, method, more...) {
			p.printf("%s", p.showLocation(l))
		}
	}
}

var verbs = map[string]func(*probe){
	"definition":     locations("definition"),
	"declaration":    locations("declaration"),
	"implementation": locations("implementation"),
	"references":     locations("references", "context", object{"includeDeclaration": true}),
	"uses":           locations("references", "context", object{"includeDeclaration": false}),
	"highlight":      highlightVerb,
	"hover":          hoverVerb,
	"complete":       completeVerb,
	"outline":        func(p *probe) { printSymbols(p, ask[[]symbol](p, "documentSymbol")) },
	"search": func(p *probe) {
		printSymbols(p, as[[]symbol](p.t, p.call("workspace/symbol", object{"query": p.argument})))
	},
	"calls":       callsVerb,
	"folds":       foldsVerb,
	"select":      selectVerb,
	"tokens":      func(p *probe) { printTokens(p, "semanticTokens/full") },
	"tokensIn":    func(p *probe) { printTokens(p, "semanticTokens/range") },
	"inlay":       inlayVerb,
	"lens":        lensVerb,
	"rename":      renameVerb,
	"format":      func(p *probe) { printFormat(p, "formatting") },
	"formatRange": func(p *probe) { printFormat(p, "rangeFormatting") },
	"diagnostics": diagnosticsVerb,
	"actions":     actionsVerb,
	// until waits for the slow phase: for a diagnostic that holds the argument.
	"until": func(p *probe) {
		if !saying(p.argument)(p.published) {
			p.published = p.diagnosticsWhen(saying(p.argument))
		}
		diagnosticsVerb(p)
	},
}

func highlightVerb(p *probe) {
	type highlight struct {
		Range textRange
		Kind  int
	}
	for _, h := range ask[[]highlight](p, "documentHighlight") {
		p.printf("%s %s", []string{2: "read ", 3: "write"}[h.Kind], p.show(h.Range))
	}
}

type hoverResult struct {
	Contents struct{ Kind, Value string }
	Range    textRange
}

func hoverVerb(p *probe) {
	if h := ask[*hoverResult](p, "hover"); h != nil {
		p.printf("%s at %s\n%s", h.Contents.Kind, p.show(h.Range), h.Contents.Value)
	}
}

// completeVerb prints the items that start with the argument.
func completeVerb(p *probe) {
	type item struct {
		Label, Detail string
		Kind          int
		TextEdit      textEdit
	}
	var replaced textRange
	for _, c := range ask[struct{ Items []item }](p, "completion").Items {
		if c.TextEdit.Range != replaced {
			replaced = c.TextEdit.Range
			p.printf("replaces %s", p.show(replaced))
		}
		if strings.HasPrefix(c.Label, p.argument) {
			p.printf("%s [%d] %s", c.TextEdit.NewText, c.Kind, c.Detail)
		}
	}
}

type symbol struct {
	Name, Detail          string
	Kind                  int
	Range, SelectionRange textRange
	Location              *location
}

func printSymbols(p *probe, symbols []symbol) {
	for _, s := range symbols {
		where := p.show(s.Range)
		if s.Location != nil {
			where = p.showLocation(*s.Location)
		} else if p.offset(s.SelectionRange.Start) < p.offset(s.Range.Start) || p.offset(s.SelectionRange.End) > p.offset(s.Range.End) {
			p.t.Errorf("the name of %s is outside its range", s.Name)
		}
		p.printf("%s [%d] %s", strings.TrimSpace(s.Name+" "+s.Detail), s.Kind, where)
	}
}

func callsVerb(p *probe) {
	type call struct {
		From, To   symbol
		FromRanges []textRange
	}
	for _, item := range ask[[]json.RawMessage](p, "prepareCallHierarchy") {
		for _, direction := range []string{"incoming", "outgoing"} {
			for _, c := range as[[]call](p.t, p.call("callHierarchy/"+direction+"Calls", object{"item": item})) {
				for _, r := range c.FromRanges {
					p.printf("%s %s%s at %s", direction, c.From.Name, c.To.Name, p.show(r))
				}
			}
		}
	}
}

func foldsVerb(p *probe) {
	type fold struct {
		StartLine, EndLine int
		Kind               string
	}
	for _, f := range ask[[]fold](p, "foldingRange") {
		p.printf("%s", strings.TrimSpace(fmt.Sprintf("%d-%d %s", f.StartLine+1, f.EndLine+1, f.Kind)))
	}
}

func selectVerb(p *probe) {
	type selection struct {
		Range  textRange
		Parent *selection
	}
	for s := ask[[]*selection](p, "selectionRange", "positions", []position{p.position(p.cursor)})[0]; s != nil; s = s.Parent {
		p.printf("%s", p.show(s.Range))
	}
}

func printTokens(p *probe, method string) {
	legend := p.capabilities.child("semanticTokensProvider.legend")
	var at position
	for token := range slices.Chunk(ask[struct{ Data []int }](p, method).Data, 5) {
		if token[0] > 0 {
			at = position{Line: at.Line + token[0]}
		}
		at.Character += token[1]
		word := p.text[p.offset(at):p.offset(position{at.Line, at.Character + token[2]})]
		line := fmt.Sprint(at.Line+1, ": ", word, " ", legend.list("tokenTypes")[token[3]])
		for bit, modifier := range legend.list("tokenModifiers") {
			if token[4]>>bit&1 == 1 {
				line += fmt.Sprint(" ", modifier)
			}
		}
		p.printf("%s", line)
	}
}

func inlayVerb(p *probe) {
	type hint struct {
		Position position
		Label    string
	}
	var edits []textEdit
	for _, h := range ask[[]hint](p, "inlayHint") {
		edits = append(edits, textEdit{textRange{h.Position, h.Position}, "«" + h.Label + "»"})
	}
	p.printChange(p.edited(edits))
}

type lens struct {
	Range   textRange
	Command struct {
		Title, Command string
		Arguments      []any
	}
}

func lensVerb(p *probe) {
	for _, l := range ask[[]lens](p, "codeLens") {
		p.printf("line %d: %s → %s", l.Range.Start.Line+1, l.Command.Title, strconv.Quote(l.Command.Command))
	}
}

func renameVerb(p *probe) {
	type prepared struct {
		Range       textRange
		Placeholder string
	}
	if r := ask[*prepared](p, "prepareRename"); r != nil {
		p.printf("%s at %s", r.Placeholder, p.show(r.Range))
	}
	if edits := ask[*editSet](p, "rename", "newName", p.argument); edits != nil {
		p.printEdits(*edits)
	}
	if m, shown := p.take(func(m message) bool { return m.Method == "window/showMessage" }); shown {
		p.printf("shown: %s", as[object](p.t, m.Params)["message"])
	}
}

func printFormat(p *probe, method string) {
	p.printChange(p.edited(ask[[]textEdit](p, method, "options", object{"tabSize": 4, "insertSpaces": true})))
}

// diagnosticsVerb prints first lines only: the rest is the business of analysis/check.
func diagnosticsVerb(p *probe) {
	for _, d := range p.published {
		summary, _, _ := strings.Cut(d.Message, "\n")
		p.printf("%s\n  %s %s %v: %s", p.show(d.Range), []string{1: "error", "warning", "information", "hint"}[d.Severity], d.Code, d.Tags, summary)
		for _, related := range d.RelatedInformation {
			p.printf("  see %s", p.showLocation(related.Location))
		}
	}
}

type offered struct {
	Title, Kind string
	IsPreferred bool
	Disabled    *struct{ Reason string }
	Edit        *editSet
	Diagnostics []diagnostic
	Command     json.RawMessage
	Arguments   []any
}

// actionsVerb asks for the kind in the argument, or for all kinds, and takes
// each edit in whichever way it is offered.
func actionsVerb(p *probe) {
	for _, raw := range ask[[]json.RawMessage](p, "codeAction", "context", object{"diagnostics": []any{}, "only": strings.Fields(p.argument)}) {
		a := as[offered](p.t, raw)
		if a.Kind == "source" || a.Title == "Show in the explorer" { // these have no edit
			continue
		}
		p.printf("[%s] %s%s", a.Kind, a.Title, map[bool]string{true: " (preferred)"}[a.IsPreferred])
		switch {
		case a.Disabled != nil:
			p.printf("disabled: %s", a.Disabled.Reason)
			continue
		case strings.HasPrefix(a.Title, "No edit is safe"):
			continue
		case a.Arguments != nil:
			p.answer("workspace/applyEdit", object{"applied": true})
			p.call("workspace/executeCommand", object{"command": a.Command, "arguments": a.Arguments})
			a = as[offered](p.t, p.awaitMethod("workspace/applyEdit").Params)
		case a.Edit == nil:
			a = as[offered](p.t, p.call("codeAction/resolve", raw))
		}
		p.printChange(p.after(*a.Edit))
	}
}

// printEdits prints the changes to the buffer, and to other files as they are saved.
func (p *probe) printEdits(set editSet) {
	own := set
	own.DocumentChanges = nil
	for _, change := range set.DocumentChanges {
		if change.TextDocument.URI == p.uri {
			own.DocumentChanges = append(own.DocumentChanges, change)
			continue
		}
		content, err := os.ReadFile(uri.MustParse(change.TextDocument.URI).FsPath())
		if err != nil {
			p.t.Fatal(err)
		}
		other := &probe{buffer: &buffer{text: string(content)}}
		other.printChange(other.edited(change.Edits))
		p.printf("in %s at version %d:\n%sand here:", path.Base(change.TextDocument.URI), change.TextDocument.Version, other.out.String())
	}
	p.printChange(p.after(own))
}
