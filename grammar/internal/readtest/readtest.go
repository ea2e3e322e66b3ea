// Package readtest is what the tests of every notation share.
package readtest

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"unicode"

	"lrls/grammar"
	"lrls/grammar/internal/model"

	"lrls/grammar/internal/syntax"
)

// Productions writes the rules after rule 0 as "A: a b | c; B: ".
func Productions(f *grammar.File) string {
	g := f.Grammar
	if g == nil {
		return ""
	}
	var b strings.Builder
	for i, r := range g.Rules[1:] {
		switch {
		case i == 0:
			b.WriteString(g.Symbols[r.LHS].Name + ": ")
		case r.LHS == g.Rules[i].LHS:
			b.WriteString(" | ")
		default:
			b.WriteString("; " + g.Symbols[r.LHS].Name + ": ")
		}
		b.WriteString(g.Spell(r.RHS))
		if len(r.RHS) == 0 {
			b.WriteString("ε")
		}
	}
	return b.String()
}

// Problems writes each problem as the letter of its severity, its code and its text.
func Problems(f *grammar.File) string {
	var lines []string
	for _, p := range f.Problems {
		lines = append(lines, fmt.Sprintf("%c %s %s", " EWIH"[p.Severity], p.Code, f.Text[p.Span.Start:p.Span.End]))
	}
	return strings.Join(lines, "; ")
}

// Case is a text with its [Productions], unless empty, and its [Problems].
type Case = struct{ Name, Text, Rules, Problems string }

// Run reads each case with each kind of line break.
func Run(t *testing.T, file string, dialect grammar.Dialect, cases []Case) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			for _, lineBreak := range []string{"\n", "\r\n", "\r"} {
				f := grammar.Parse(file, strings.ReplaceAll(c.Text, "\n", lineBreak))
				if got := Productions(f); got != c.Rules && c.Rules != "" {
					t.Fatalf("rules\n got %s\nwant %s", got, c.Rules)
				}
				if got := strings.ReplaceAll(Problems(f), lineBreak, "\n"); got != c.Problems {
					t.Fatalf("problems\n got %s\nwant %s\n%+v", got, c.Problems, f.Problems)
				}
				if f.Dialect != dialect {
					t.Fatalf("dialect %s, want %s", f.Dialect, dialect)
				}
			}
		})
	}
}

// Tool returns the path of a program. Without it the test is skipped, but not in CI.
func Tool(t *testing.T, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil && os.Getenv("LRLS_REQUIRE_TOOLS") == "1" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
	return path
}

// RunGenerator runs a generator on a text, in a folder that it returns.
func RunGenerator(t *testing.T, text, tool string, args ...string) (dir, output string, accepted bool) {
	t.Helper()
	return runOn(t, "g.y", text, tool, args)
}

// CheckVerdicts fails where a generator refuses a case in which lrls finds no
// error, or accepts one in which it does.
func CheckVerdicts(t *testing.T, file string, cases []Case, tool string, args ...string) {
	t.Helper()
	for _, c := range cases {
		_, output, accepted := runOn(t, file, c.Text+"\n", tool, args)
		if accepted == (strings.HasPrefix(c.Problems, "E ") || strings.Contains(c.Problems, "; E ")) {
			t.Errorf("%s: lrls reports %q, and %s %.300q", c.Name, c.Problems, tool, output)
		}
	}
}

func runOn(t *testing.T, file, text, tool string, args []string) (dir, output string, accepted bool) {
	t.Helper()
	Tool(t, tool)
	dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, file), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), tool, append(args, file)...)
	command.Dir = dir
	out, err := command.CombinedOutput()
	if state := command.ProcessState; state == nil || !state.Exited() {
		t.Fatalf("%s crashed, which is no verdict on\n%s\n%v: %s", tool, text, err, out)
	}
	return dir, string(out), err == nil
}

// printTree writes a tree back from its tokens and the white space between them.
func printTree(tree *syntax.Tree) string {
	var b strings.Builder
	space := func(from, to int) {
		for _, r := range tree.Text[from:to] {
			if unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) {
				b.WriteRune(r)
			}
		}
	}
	for start, n := range tree.All() {
		at := start
		for _, t := range n.Tokens {
			space(at, start+int(t.Start))
			at = start + int(t.End)
			b.WriteString(tree.Text[start+int(t.Start) : at])
		}
		space(at, start+int(n.Len))
	}
	return b.String()
}

// checkSpans fails on a Span anywhere in v that does not lie in the text.
func checkSpans(t *testing.T, v reflect.Value, text string) {
	switch v.Kind() {
	case reflect.Struct:
		if v.Type() == reflect.TypeFor[grammar.Span]() {
			if start, end := v.Field(0).Int(), v.Field(1).Int(); start < 0 || start > end || int(end) > len(text) {
				t.Fatalf("span [%d, %d) in %q", start, end, text)
			}
			return
		}
		for i := range v.NumField() {
			checkSpans(t, v.Field(i), text)
		}
	case reflect.Slice:
		for i := range v.Len() {
			checkSpans(t, v.Index(i), text)
		}
	default:
	}
}

// CheckFile checks what the model promises of every File.
func CheckFile(t *testing.T, f *grammar.File) {
	t.Helper()
	if model.ParsedOf(f).Tree != nil && printTree(model.ParsedOf(f).Tree) != f.Text {
		t.Fatalf("the tree of %q prints as %q", f.Text, printTree(model.ParsedOf(f).Tree))
	}
	checkSpans(t, reflect.ValueOf(*f), f.Text)
	g := f.Grammar
	if g == nil {
		if len(f.Problems) == 0 {
			t.Fatalf("neither a grammar nor a problem in %q", f.Text)
		}
		return
	}
	if len(f.Symbols) != len(g.Symbols) || len(f.Rules) != len(g.Rules) || g.IsTerminal(g.Start) {
		t.Fatalf("sources and grammar differ in %q", f.Text)
	}
	for i, r := range g.Rules {
		source := f.Rules[i]
		if g.IsTerminal(r.LHS) || !g.IsTerminal(r.Prec) || len(source.RHS) != len(r.RHS) || source.Group >= 0 && source.Span.Empty() {
			t.Fatalf("rule %d is %+v, %+v in %q", i, r, source, f.Text)
		}
	}
}

// CheckReparse checks that a new version is read as it would be afresh.
func CheckReparse(t *testing.T, f *grammar.File, text string) *grammar.File {
	t.Helper()
	next, fresh := f.Reparse(text), grammar.Parse(f.Name, text)
	if !reflect.DeepEqual(next, fresh) {
		t.Fatalf("%s: reparsing\n%q as\n%q differs from parsing it", f.Name, f.Text, text)
	}
	CheckFile(t, next)
	return next
}

var editFragments = strings.Fields(`{ } { } %{ %} %% /* */ // " ' ` + "`" + ` : ; | [ ] ( ) < > = , \ $ @ $$ $1 $x R"( )" @A@ #if
	%token %left %prec %empty %start %type %define a B s: 0 "b" 'c' _( -> ::= . * + ? ε é lrls: dialect=goyacc dialect=bnf off=a`)

func randomEdit(r *rand.Rand, text string) string {
	start := r.IntN(len(text) + 1)
	end, insert := start, ""
	switch r.IntN(8) {
	case 0, 1:
		end = min(start+1+r.IntN(12), len(text))
	case 2:
		from := r.IntN(len(text) + 1)
		insert = text[from:min(from+r.IntN(60), len(text))]
	case 3:
		insert = []string{"\n", "\r\n", " ", strings.Repeat(" ", 2*syntax.Peek), strings.Repeat("x", 2*syntax.Peek)}[r.IntN(5)]
	default:
		insert = editFragments[r.IntN(len(editFragments))]
	}
	return text[:start] + insert + text[end:]
}

// CheckFormat checks that formatting changes only white space, and only once.
// Format itself checks that the grammar, the comments and the code stay.
func CheckFormat(t *testing.T, f *grammar.File) {
	t.Helper()
	edits, err := f.Format(grammar.Span{Start: 0, End: len(f.Text)})
	if err != nil {
		return
	}
	once := grammar.Apply(f.Text, edits)
	if strings.Join(strings.Fields(once), "") != strings.Join(strings.Fields(f.Text), "") {
		t.Fatalf("%q became %q", f.Text, once)
	}
	edits, err = grammar.Parse(f.Name, once).Format(grammar.Span{Start: 0, End: len(once)})
	if twice := grammar.Apply(once, edits); err != nil || twice != once {
		t.Fatalf("%q became %q and then %q: %v", f.Text, once, twice, err)
	}
}

// CheckCasesFormat checks that no case is read differently once it is formatted.
func CheckCasesFormat(t *testing.T, file string, cases []Case) {
	t.Helper()
	for _, c := range cases {
		_, err := grammar.Parse(file, c.Text).Format(grammar.Span{Start: 0, End: len(c.Text)})
		if err != nil && strings.Contains(err.Error(), "white space") {
			t.Errorf("%s: %v", c.Name, err)
		}
	}
}

// CheckRandomEdits joins cases into files, and reparses those after each of many edits.
func CheckRandomEdits(t *testing.T, file string, cases []Case) {
	t.Helper()
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 2))
		snippet := func() string {
			text := cases[r.IntN(len(cases))].Text
			return text[:min(len(text), 1000)] + "\n"
		}
		text := snippet()
		for range r.IntN(5) {
			text += strings.ReplaceAll(snippet(), "%%", "")
		}
		f := grammar.Parse(file, text)
		for range 30 {
			f = CheckReparse(t, f, randomEdit(r, f.Text))
		}
	}
}

// Fuzz reads and formats a text, and reparses it after an edit and after its undoing.
func Fuzz(f *testing.F, file string, cases []Case) {
	for i, c := range cases {
		text := c.Text[:min(len(c.Text), 1000)]
		f.Add(text, uint16(len(text)/2), uint8(i%3), editFragments[i%len(editFragments)])
	}
	f.Fuzz(func(t *testing.T, text string, at uint16, removed uint8, inserted string) {
		read := grammar.Parse(file, text)
		CheckFile(t, read)
		CheckFormat(t, read)
		start := int(at) % (len(text) + 1)
		edited := text[:start] + inserted + text[min(start+int(removed), len(text)):]
		CheckReparse(t, CheckReparse(t, read, edited), text)
	})
}

// Refs writes each reference in a final action with the symbol that it names, as "$2=expr".
func Refs(f *grammar.File) string {
	var refs []string
	for r, rule := range f.Grammar.Rules {
		for _, ref := range f.Rules[r].Refs {
			name := "?"
			if ref.Index == grammar.RefResult {
				name = f.Grammar.Symbols[rule.LHS].Name
			} else if 0 < ref.Index && ref.Index <= len(rule.RHS) {
				name = f.Grammar.Symbols[rule.RHS[ref.Index-1]].Name
			}
			refs = append(refs, f.Text[ref.Span.Start:ref.Span.End]+"="+name)
		}
	}
	return strings.Join(refs, " ")
}
