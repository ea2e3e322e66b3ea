package refactor

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"lrls/grammar"
)

var update = flag.Bool("update", false, "rewrite the expected results in testdata")

// marked parses a text in which ‸ is the cursor, or « » the selection.
func marked(name, text string) (*grammar.File, grammar.Span) {
	text = strings.Replace(text, "‸", "«»", 1)
	before, rest, _ := strings.Cut(text, "«")
	inside, after, _ := strings.Cut(rest, "»")
	return grammar.Parse(name, before+inside+after), grammar.Span{Start: len(before), End: len(before + inside)}
}

// perform carries out a case named "ID what it shows.ext", or "rename=NAME …",
// and returns the new text or the reason for a refusal.
func perform(t *testing.T, name, text string) (result string, done bool) {
	t.Helper()
	f, selection := marked(name, text)
	id, _, _ := strings.Cut(name, " ")
	if newName, ok := strings.CutPrefix(id, "rename="); ok {
		edits, warning, err := Rename(f, selection.Start, strings.ReplaceAll(newName, "␣", " "))
		if err != nil {
			return "refused: " + err.Error() + "\n", false
		}
		if warning != "" {
			warning = "/* warning: " + warning + " */" + text[len(strings.TrimRight(text, "\r\n")):]
		}
		return grammar.Apply(f.Text, edits) + warning, true
	}
	offers := At(f, selection)
	i := slices.IndexFunc(offers, func(r Refactoring) bool { return r.ID == id })
	if i < 0 {
		return "not offered\n", false
	}
	edits, err := offers[i].Edits(t.Context())
	switch {
	case err == nil && offers[i].Disabled == "":
		return grammar.Apply(f.Text, edits), true
	case err == nil || err.Error() != offers[i].Disabled:
		t.Errorf("disabled for %q, but Edits gives %v", offers[i].Disabled, err)
	}
	return "disabled: " + offers[i].Disabled + "\n", false
}

// TestCases runs the archives in testdata, where each case is followed by what it gives.
func TestCases(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		var updated []txtar.File
		for i, file := range archive.Files {
			if file.Name == "gives" {
				continue
			}
			t.Run(file.Name, func(t *testing.T) {
				got, done := perform(t, file.Name, string(file.Data))
				updated = append(updated, file, txtar.File{Name: "gives", Data: []byte(got)})
				if *update {
					return
				}
				if diff := cmp.Diff(string(archive.Files[i+1].Data), got); diff != "" {
					t.Error(diff)
				}
				for _, lineBreak := range []string{"\r\n", "\r"} {
					other, _ := perform(t, file.Name, strings.ReplaceAll(string(file.Data), "\n", lineBreak))
					if done && other != strings.ReplaceAll(got, "\n", lineBreak) {
						t.Errorf("with the line break %q it gives %q", lineBreak, other)
					}
				}
			})
		}
		archive.Files = updated
		if *update {
			if err := os.WriteFile(path, txtar.Format(archive), 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
}
