package editors_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestNeovimInCode alone has clangd and gopls on its PATH.
func TestNeovimInCode(t *testing.T) {
	nvim := requireTool(t, "nvim")
	path := []string{buildServer(t)}
	for _, tool := range []string{"clangd", "gopls", "go"} {
		path = append(path, filepath.Dir(requireTool(t, tool)))
	}
	cache, err := exec.Command("go", "env", "GOCACHE").Output()
	if err != nil {
		t.Fatal(err)
	}
	home := newHome(t)
	copyFolder(t, "nvim", filepath.Join(home, ".local/share/nvim/site/pack/plugins/start/lrls"))
	// Go's counters would be written to the home folder while it is removed.
	writeFile(t, filepath.Join(home, ".config/go/telemetry/mode"), "off")
	env := []string{
		"PATH=" + strings.Join(path, string(os.PathListSeparator)), "GOCACHE=" + strings.TrimSpace(string(cache)), "SCRIPT=nvim/code.lua",
	}
	runEditor(t, home, env, nvim, "--headless", "-n", "-c", "autocmd VimEnter * ++nested luafile nvim/run.lua")
}
