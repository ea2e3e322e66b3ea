package docs

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	link        = regexp.MustCompile(`\]\(([\w./-]*)(?:#([\w-]+))?\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor = regexp.MustCompile(`[^\w -]`)
)

func anchors(page []byte) (all []string) {
	for _, m := range heading.FindAllSubmatch(page, -1) {
		all = append(all, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(string(m[1])), ""), " ", "-"))
	}
	return all
}

func TestLinksLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob("*.md")
	for _, path := range append(pages, "../README.md") {
		page, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range link.FindAllStringSubmatch(string(page), -1) {
			target := page
			if m[1] != "" {
				target, err = os.ReadFile(filepath.Join(filepath.Dir(path), m[1]))
			}
			if m[1] != "" && err != nil || m[2] != "" && !slices.Contains(anchors(target), m[2]) {
				t.Errorf("%s: %s leads nowhere", path, m[0])
			}
		}
	}
}
