package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWildcardsAreExpandedAsOnWindows(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("old[1]", 0o700); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"a.y", "B.Y", "c.yy", "old[1]/d.y"} {
		if err := os.WriteFile(name, []byte("%%\ns:'x';"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var out, errors strings.Builder
	command := newFmtCommand()
	expandWildcardsFor(command)
	command.SetArgs([]string{"--check", "*.y", "old[1]/?.y", "*.bnf"})
	command.SetOut(&out)
	command.SetErr(&errors)
	command.SilenceUsage = true
	err := command.Execute()
	if got := filepath.ToSlash(out.String()); err == nil || got != "B.Y\na.y\nold[1]/d.y\n" || !strings.Contains(errors.String(), "*.bnf") {
		t.Errorf("listed %q and said %q", got, errors.String())
	}
}
