package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestDotTakesTheLargestLabels(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil && os.Getenv("LRLS_REQUIRE_TOOLS") == "" {
		t.Skip("dot is not installed")
	}
	long := strings.Repeat("x", 20_000)
	for name, text := range map[string]string{
		"a long name": "%token " + long + "\n%%\ns: " + long + " " + long + ";",
		"many items":  "%%\ns: 'a'" + strings.Repeat(" | 'a'", 6000) + ";",
	} {
		var out strings.Builder
		root := newRootCommand()
		root.SetArgs([]string{"graph", "--full", "--format", "svg", "-"})
		root.SetIn(strings.NewReader(text))
		root.SetOut(&out)
		if err := root.Execute(); err != nil || !strings.Contains(out.String(), "•") {
			t.Errorf("%s: %.300v", name, err)
		}
	}
}
