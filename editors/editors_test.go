// Package editors_test runs lrls in real Neovim and Emacs. The tests for VS Code
// are in vscode/test.
package editors_test

import (
	"context"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

// editorTimeout ends an editor that waits for a key. The scripts give up sooner.
const editorTimeout = 3 * time.Minute

// TestNeovim runs the system's Neovim, and the newer one that .ci/setup installs.
func TestNeovim(t *testing.T) {
	for _, name := range []string{"nvim", "nvim-0.10"} {
		t.Run(name, func(t *testing.T) { runNeovimScripts(t, requireTool(t, name)) })
	}
}

func runNeovimScripts(t *testing.T, nvim string) {
	t.Helper()
	programs := buildServer(t)
	scripts, err := filepath.Glob("testdata/nvim/*_test.lua")
	if err != nil || len(scripts) == 0 {
		t.Fatalf("no test scripts: %v", err)
	}
	for _, script := range scripts {
		t.Run(strings.TrimSuffix(filepath.Base(script), "_test.lua"), func(t *testing.T) {
			// Install the plugin as docs/install.md does with Neovim's own packages.
			home := newHome(t)
			copyFolder(t, "nvim", filepath.Join(home, ".local/share/nvim/site/pack/plugins/opt/lrls/editors/nvim"))
			writeFile(t, filepath.Join(home, ".config/nvim/init.lua"), docSample(t, "install.md", "lua", "packadd"))
			writeFile(t, filepath.Join(home, "decorations.lua"), docSample(t, "editors.md", "lua", "virtual_text"))
			env := []string{"PATH=" + programs, "SCRIPT=" + strings.TrimPrefix(filepath.ToSlash(script), "testdata/")}
			runEditor(t, home, env, nvim, "--headless", "-n", "-c", "autocmd VimEnter * ++nested luafile nvim/run.lua")
		})
	}
}

func TestEmacs(t *testing.T) {
	emacs := requireTool(t, "emacs")
	if err := exec.Command(emacs, "--batch", "-f", "package-initialize", "-l", "eglot").Run(); err != nil {
		missingTool(t, "Eglot")
	}
	home := newHome(t)
	writeFile(t, filepath.Join(home, "init.el"), docSample(t, "editors.md", "elisp", "eglot"))
	env := []string{"PATH=" + buildServer(t)}
	runEditor(t, home, env, emacs, "--batch", "-f", "package-initialize", "-l", "init.el", "-l", "eglot-test.el")
}

func requireTool(t *testing.T, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		missingTool(t, name)
	}
	return path
}

func missingTool(t *testing.T, name string) {
	t.Helper()
	if os.Getenv("LRLS_REQUIRE_TOOLS") == "1" {
		t.Fatalf("%s is not installed, and LRLS_REQUIRE_TOOLS is set", name)
	}
	t.Skipf("%s is not installed", name)
}

// buildServer returns a folder that holds only the lrls program.
func buildServer(t *testing.T) string {
	t.Helper()
	// The test cache notices only the files that this process looks at.
	for _, source := range []string{"../cmd", "../lsp", "../analysis", "../grammar"} {
		if err := filepath.WalkDir(source, func(_ string, _ fs.DirEntry, err error) error { return err }); err != nil {
			t.Fatal(err)
		}
	}
	folder := t.TempDir()
	if output, err := exec.Command("go", "build", "-o", folder, "lrls/cmd/lrls").CombinedOutput(); err != nil {
		t.Fatalf("go build: %v\n%s", err, output)
	}
	return folder
}

// newHome returns a home folder with a copy of testdata.
func newHome(t *testing.T) string {
	t.Helper()
	home := t.TempDir()
	copyFolder(t, "testdata", home)
	return home
}

func copyFolder(t *testing.T, from, to string) {
	t.Helper()
	if err := os.CopyFS(to, os.DirFS(from)); err != nil {
		t.Fatal(err)
	}
}

func writeFile(t *testing.T, name, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(name), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// docSample returns the first code block of a page that is in the language and holds the word.
func docSample(t *testing.T, page, language, word string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("../docs", page))
	if err != nil {
		t.Fatal(err)
	}
	for _, block := range regexp.MustCompile("(?s)```"+language+"\r?\n(.*?)```").FindAllStringSubmatch(string(text), -1) {
		if strings.Contains(block[1], word) {
			return block[1]
		}
	}
	t.Fatalf("docs/%s has no %s block with %q", page, language, word)
	return ""
}

// runEditor fails the test unless the editor's script reaches its end.
func runEditor(t *testing.T, home string, env []string, editor string, args ...string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), editorTimeout)
	defer cancel()
	cmd := exec.CommandContext(ctx, editor, args...)
	cmd.Dir = home
	cmd.Env = append([]string{"HOME=" + home, "LC_ALL=C.UTF-8", "LRLS_PATIENCE=" + os.Getenv("LRLS_PATIENCE")}, env...)
	cmd.WaitDelay = time.Second
	output, err := cmd.CombinedOutput()
	if err != nil || !strings.Contains(string(output), "script passed") {
		t.Fatalf("%s: %v\n%s", filepath.Base(editor), err, output)
	}
}
