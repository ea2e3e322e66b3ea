package disk

import (
	"os"
	"path/filepath"
	"testing"
)

func TestACacheReadsAFileOnceForEachVersion(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.y")
	var cache Cache[string]
	reads := 0
	get := func() string { return cache.Get(path, func(content string) string { reads++; return content }) }
	for i, content := range []string{"one", "longer"} {
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		if first, second := get(), get(); first != content || second != content || reads != i+1 {
			t.Errorf("got %q and %q in %d reads", first, second, reads)
		}
	}
	if err := os.Remove(path); err != nil || get() != "" {
		t.Errorf("after removal: %q, %v", get(), err)
	}
}
