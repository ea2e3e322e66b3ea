package lsp

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"go.lsp.dev/uri"
)

// memberUse matches "$$->name" or "$1.name", with a type assertion in Go.
var memberUse = regexp.MustCompile(`\$(?:\$|\d+)(?:\.\(\*?\w+\))?(?:->|\.)[A-Za-z_]`)

// BenchmarkCodeCompletion types in an action of the grammar that $LRLS_BENCH_FILE
// names, in its own source tree, and times from the key to the list. The place is
// the last member after a value, or else the last "$$ = ".
func BenchmarkCodeCompletion(b *testing.B) {
	path, err := filepath.Abs(os.Getenv("LRLS_BENCH_FILE"))
	content, unread := os.ReadFile(path)
	if err != nil || unread != nil {
		b.Skip("LRLS_BENCH_FILE names no grammar")
	}
	e := connect(b)
	e.start(b.TempDir(), nil)
	doc := e.open(string(uri.File(path)), string(content))
	at := strings.LastIndex(doc.text, "$$ = ") + len("$$ = ")
	if uses := memberUse.FindAllStringIndex(doc.text, -1); uses != nil {
		at = uses[len(uses)-1][1] - 1
	}
	complete := func() []any {
		return as[object](b, doc.call("textDocument/completion", doc.params("position", doc.position(at)))).list("items")
	}
	began := time.Now()
	for len(complete()) == 0 {
		if time.Since(began) > patience {
			b.Fatalf("nothing completes at %v", doc.position(at))
		}
	}
	first := time.Since(began)

	var times []time.Duration
	for b.Loop() {
		// People leave time between keys, in which the compiler works on the last one.
		time.Sleep(200 * time.Millisecond)
		began := time.Now()
		doc.replace(at, at, " ")
		at++
		if len(complete()) == 0 {
			b.Fatal("the list is empty")
		}
		times = append(times, time.Since(began))
	}
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(first.Milliseconds()), "first-ms")
	b.ReportMetric(times[len(times)/2].Seconds()*1000, "median-ms")
}
