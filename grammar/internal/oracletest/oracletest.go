// Package oracletest compares lrls with a generator, on random grammars that
// are printed in its notation.
package oracletest

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lrls/analysis/check"
	"lrls/analysis/lr"
	"lrls/grammar"
	"lrls/grammar/internal/readtest"
)

// Counts is what a generator says of a grammar. States that it does not say are
// negative, and so are conflicts that it gives up on before it counts them.
type Counts struct{ States, ShiftReduce, ReduceReduce int }

// Oracle is a generator, and how to write for it.
type Oracle struct {
	File   string   // a name that tells the notation
	Forms  []string // in which a symbol may stand, such as "list(%s)"
	Print  func(Grammar) string
	Method string // "" for the generator's default
	// Run returns the counts of each file, with the states counted as lrls does.
	Run func(t *testing.T, paths []string) []Counts
	// Adjust, if set, makes our counts comparable. It reports false to leave a grammar out.
	Adjust func(*check.Report, *Counts) bool
}

// Compare checks the counts of n grammars, or of $LRLS_ORACLE_GRAMMARS. None has
// a useless symbol, which lrls leaves out as Bison does and most generators keep.
func Compare(t *testing.T, n int, o Oracle) {
	t.Helper()
	if more, err := strconv.Atoi(os.Getenv("LRLS_ORACLE_GRAMMARS")); err == nil {
		n = more
	}
	options := check.Options{NoExamples: true}
	if method, err := lr.ParseMethod(o.Method); err == nil {
		options.Method = &method
	}
	var paths, texts []string
	var ours []Counts
	for r, dir := rand.New(rand.NewPCG(18, 1)), t.TempDir(); len(paths) < n; {
		text := o.Print(random(r, o.Forms))
		f := grammar.Parse(o.File, text)
		if i := slices.IndexFunc(f.Problems, isUnexpected); i >= 0 {
			t.Fatalf("%s in\n%s", f.Problems[i].Message, text)
		}
		if slices.ContainsFunc(f.Grammar.Rules, func(r grammar.Rule) bool { return r.Useless }) {
			continue
		}
		report, err := check.Run(t.Context(), f, options, nil)
		if err != nil {
			t.Fatal(err)
		}
		counts := countsOf(report)
		if o.Adjust != nil && !o.Adjust(report, &counts) {
			continue
		}
		path := filepath.Join(dir, "g"+strconv.Itoa(len(paths))+filepath.Ext(o.File))
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		paths, texts, ours = append(paths, path), append(texts, text), append(ours, counts)
	}
	theirs := o.Run(t, paths)
	if len(theirs) != n {
		t.Fatalf("%d answers for %d grammars", len(theirs), n)
	}
	var failures []string
	for i, want := range theirs {
		got := ours[i]
		if want.States < 0 || got.States < 0 {
			got.States = want.States
		}
		if want.ShiftReduce < 0 && got.ShiftReduce+got.ReduceReduce > 0 {
			continue
		}
		if got != want {
			failures = append(failures, fmt.Sprintf("lrls has %v, and the generator %v, for\n%s", got, want, texts[i]))
		}
	}
	slices.SortFunc(failures, func(a, b string) int { return len(a) - len(b) })
	if failures != nil {
		t.Errorf("%d of %d differ; the shortest:\n%s", len(failures), n, strings.Join(failures[:min(len(failures), 3)], "\n"))
	}
}

func isUnexpected(p grammar.Problem) bool {
	return p.Severity == grammar.Error && p.Code != "empty-language"
}

func countsOf(r *check.Report) Counts {
	counts := Counts{r.Table.States(), r.Table.ShiftReduce, r.Table.ReduceReduce}
	if shiftReduce, reduceReduce, differ := r.GeneratorCounts(); differ {
		counts.ShiftReduce, counts.ReduceReduce = shiftReduce, reduceReduce
	}
	return counts
}

// Output runs a tool, which must succeed.
func Output(t *testing.T, tool string, args ...string) string {
	t.Helper()
	out, succeeded := Try(t, tool, args...)
	if !succeeded {
		t.Fatalf("%s failed:\n%s", tool, out)
	}
	return out
}

// Try runs a tool, which may fail but not crash.
func Try(t *testing.T, tool string, args ...string) (output string, succeeded bool) {
	t.Helper()
	command := exec.CommandContext(t.Context(), readtest.Tool(t, tool), args...)
	out, err := command.CombinedOutput()
	if state := command.ProcessState; state == nil || !state.Exited() {
		t.Fatalf("%s crashed: %v\n%s", tool, err, out)
	}
	return string(out), err == nil
}

// Each makes a Run of a function for one file.
func Each(run func(t *testing.T, path string) Counts) func(*testing.T, []string) []Counts {
	return func(t *testing.T, paths []string) []Counts {
		var all []Counts
		for _, path := range paths {
			all = append(all, run(t, path))
		}
		return all
	}
}

// Number returns the number that the one group of a pattern matches, or 0.
func Number(output, pattern string) int {
	match := regexp.MustCompile(pattern).FindStringSubmatch(output)
	if match == nil {
		return 0
	}
	if strings.EqualFold(match[1], "one") {
		return 1
	}
	n, _ := strconv.Atoi(match[1]) // what is no number counts as none
	return n
}

// Lines reads lines of three numbers.
func Lines(output string) []Counts {
	var all []Counts
	for line := range strings.Lines(output) {
		all = append(all, Counts{Number(line, `^(-?\d+)`), Number(line, ` (\d+) `), Number(line, `(\d+)\s*$`)})
	}
	return all
}
