package main

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	prompt       = regexp.MustCompile(`(?m)^\$ `)
	shellWord    = regexp.MustCompile(`"[^"]*"|\S+`)
)

// TestTutorial runs its commands in order, in a copy of its folder. A line "…" stands for any output.
func TestTutorial(t *testing.T) {
	page, err := os.ReadFile("../../docs/tutorial.md")
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("../../testdata/tutorial")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
	blocks := consoleBlock.FindAllStringSubmatch(string(page), -1)
	if len(blocks) == 0 {
		t.Fatal("the tutorial has no commands")
	}
	for _, block := range blocks {
		for _, step := range prompt.Split(block[1], -1)[1:] {
			command, shown, _ := strings.Cut(step, "\n")
			pattern := strings.ReplaceAll(regexp.QuoteMeta(shown), "…\n", "(?s:.*)")
			if got := outputOf(t, command); !regexp.MustCompile("^" + pattern + "$").MatchString(got) {
				t.Errorf("for %s the tutorial shows\n%s\nbut it prints\n%s", command, shown, got)
			}
		}
	}
}

func outputOf(t *testing.T, command string) string {
	words := shellWord.FindAllString(command, -1)
	for i := range words {
		words[i] = strings.Trim(words[i], `"`)
	}
	if words[0] == "cat" {
		data, err := os.ReadFile(words[1])
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	var out strings.Builder
	root := newRootCommand()
	root.SetOut(&out)
	root.SetErr(&out)
	root.SetArgs(words[1:])
	report(&out, root.ExecuteContext(t.Context()))
	return out.String()
}
