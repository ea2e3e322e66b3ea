package main

import (
	"errors"
	"os"
	"strings"
	"testing"
)

func TestReadmeShowsWhatItsCommandPrints(t *testing.T) {
	t.Chdir("../..")
	readme, err := os.ReadFile("README.md")
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	root := newRootCommand()
	root.SetOut(&out)
	root.SetArgs([]string{"check", "testdata/if.y"})
	if exit, _ := errors.AsType[*exitError](root.ExecuteContext(t.Context())); exit == nil || exit.status != statusFindings {
		t.Errorf("the command ended with %v, want status 1", exit)
	}
	_, shown, found := strings.Cut(string(readme), "```\ntestdata/if.y")
	if !found {
		t.Fatal("the README shows no output")
	}
	shown, _, _ = strings.Cut(shown, "```")
	for piece := range strings.SplitSeq(shown, "  …\n") {
		if !strings.Contains(out.String(), piece) {
			t.Errorf("the README shows\n%s\nbut the command prints\n%s", piece, &out)
		}
	}
}
