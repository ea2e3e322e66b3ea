package main

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestFmtKeepsEncodingModeAndLinks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and file modes")
	}
	utf16 := func(s string) string { return "\xFF\xFE" + strings.Join(strings.Split(s, ""), "\x00") + "\x00" }
	for before, want := range map[string]string{
		"# caf\xE9\r\nS->a\r\n": "# caf\xE9\r\nS -> a\r\n",
		"\uFEFFS->é\n":          "\uFEFFS -> é\n",
		utf16("S->a\r\n"):       utf16("S -> a\r\n"),
	} {
		dir := t.TempDir()
		path, link := filepath.Join(dir, "g.bnf"), filepath.Join(dir, "link.bnf")
		must := func(err error) {
			t.Helper()
			if err != nil {
				t.Fatal(err)
			}
		}
		must(os.WriteFile(path, []byte(before), 0o700))
		must(os.Symlink(path, link))
		root := newRootCommand()
		root.SetArgs([]string{"fmt", "-w", link})
		must(root.Execute())

		got, err := os.ReadFile(path)
		must(err)
		info, err := os.Stat(path)
		must(err)
		entries, err := os.ReadDir(dir)
		must(err)
		if string(got) != want || info.Mode() != 0o700 || len(entries) != 2 {
			t.Errorf("got %q with mode %v among %d files, want %q", got, info.Mode(), len(entries), want)
		}
	}
}

func TestNoCommandSendsAGrammarsEscapesToTheTerminal(t *testing.T) {
	path := filepath.Join(t.TempDir(), "g.y")
	padding := "/* " + strings.Repeat("-", 400) + " */\n" // or it would be a binary file
	for _, text := range []string{"%%\ns: \x1b[2J ;", "%%\ns: 'a' %prec \"\x1b[2J\n", "%define \"\u009b2J\"\n%%\ns: \"\x1b[2J\" | s s;"} {
		if err := os.WriteFile(path, []byte(padding+text), 0o600); err != nil {
			t.Fatal(err)
		}
		for _, command := range []string{"fmt --check", "check", "sets", "states", "table", "classify", "graph"} {
			var out strings.Builder
			root := newRootCommand()
			root.SetArgs(append(strings.Fields(command), path))
			root.SetOut(&out)
			root.SetErr(&out)
			report(&out, root.Execute())
			if out.Len() == 0 || strings.ContainsAny(out.String(), "\x1b\u009b") {
				t.Errorf("%s on %q: %q", command, text, out.String())
			}
		}
	}
}
