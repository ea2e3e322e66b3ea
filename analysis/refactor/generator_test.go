package refactor

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"lrls/analysis/lr"
	"lrls/grammar"
)

var everyCase = flag.Bool("every", false, "build a program for every refactoring, and not just one of each kind")

// runProgram generates, compiles and runs a parser, and returns all that is printed on the way.
func runProgram(t *testing.T, commands [][]string, text string) (string, error) {
	t.Helper()
	dir, printed := t.TempDir(), ""
	if err := os.WriteFile(filepath.Join(dir, "p.y"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, words := range commands {
		command := exec.CommandContext(t.Context(), words[0], words[1:]...)
		command.Dir = dir
		output, err := command.CombinedOutput()
		printed += string(output)
		if err != nil {
			return printed, err
		}
	}
	return printed, nil
}

func hasConflicts(t *testing.T, f *grammar.File) bool {
	t.Helper()
	table, err := lr.Build(t.Context(), f.Grammar, lr.Method{Kind: lr.LALR, K: 1})
	if err != nil {
		t.Fatal(err)
	}
	return len(table.Conflicts) > 0
}

// TestProgramsPrintTheSame has real generators build refactored parsers. They
// must do so without a warning, and the actions must compute what they did.
func TestProgramsPrintTheSame(t *testing.T) {
	compile, run := []string{"cc", "-o", "p", "p.c"}, []string{"./p"}
	for _, generator := range []struct {
		file     string
		commands [][]string
	}{
		{"bison.y", [][]string{{"bison", "-o", "p.c", "p.y"}, compile, run}},
		{"bison.y", [][]string{{"byacc", "-o", "p.c", "p.y"}, compile, run}},
		{"goyacc.y", [][]string{{"goyacc", "-o", "p.go", "p.y"}, {"go", "build", "-o", "p", "p.go"}, run}},
		{"lemon.y", [][]string{{"lemon", "-q", "p.y"}, compile, run}},
	} {
		t.Run(generator.commands[0][0], func(t *testing.T) {
			for _, words := range generator.commands[:2] {
				if _, err := exec.LookPath(words[0]); err != nil && os.Getenv("LRLS_REQUIRE_TOOLS") == "1" {
					t.Fatal(err)
				} else if err != nil {
					t.Skip(err)
				}
			}
			text, err := os.ReadFile(filepath.Join("testdata", "programs", generator.file))
			if err != nil {
				t.Fatal(err)
			}
			f := grammar.Parse("p.y", string(text))
			want, err := runProgram(t, generator.commands, f.Text)
			if err != nil {
				t.Fatal(err, want)
			}
			done := map[string]int{} // by kind; scale has the action that is hardest to carry over
			for _, r := range everyOffer(f) {
				if r.Disabled != "" || done[r.ID] > 0 && !*everyCase && r.Title != "Inline scale" {
					continue
				}
				edits, err := r.Edits(t.Context())
				if err != nil {
					t.Fatalf("%s: %v", r.Title, err)
				}
				next := grammar.Parse(f.Name, grammar.Apply(f.Text, edits))
				if hasConflicts(t, next) {
					continue // the language is the same, but LALR(1) no longer parses it
				}
				done[r.ID]++
				if got, err := runProgram(t, generator.commands, next.Text); err != nil || got != want {
					t.Errorf("%s: %v\n%s\nis printed by\n%s", r.Title, err, got, next.Text)
				}
			}
			t.Log(done)
			if len(done) < 5 {
				t.Error("too few kinds of refactoring were tried")
			}
		})
	}
}
