package lint

import (
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"lrls/analysis/internal/grammartest"
	"lrls/grammar"
)

// generate runs a file's generator, and returns what it says.
func generate(t *testing.T, f *grammar.File, flags ...string) (said string, refused bool) {
	t.Helper()
	grammartest.NeedTool(t, string(f.Dialect))
	command := exec.CommandContext(t.Context(), string(f.Dialect), append(flags, "g.y")...)
	command.Dir, command.Env = t.TempDir(), append(os.Environ(), "LC_ALL=C")
	if err := os.WriteFile(filepath.Join(command.Dir, "g.y"), []byte(f.Text), 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := command.CombinedOutput()
	if state := command.ProcessState; state == nil || !state.Exited() {
		t.Fatalf("%s crashed: %v: %s", f.Dialect, err, out)
	}
	return string(out), err != nil
}

var aboutConflicts = regexp.MustCompile(`(?m)^.*(\d+ (shift|reduce)/reduce|counterexamples).*$`)

// disagreement compares the gravest problem of a file with its generator's
// verdict. Where a file may be for byacc too, what Bison refuses is a warning.
func disagreement(t *testing.T, f *grammar.File, flags ...string) string {
	t.Helper()
	said, refused := generate(t, f, flags...)
	beyondConflicts := strings.TrimSpace(aboutConflicts.ReplaceAllString(said, "")) != ""
	gravest := grammar.Problem{Severity: grammar.Hint}
	for _, p := range slices.Concat(f.Problems, Analyse(f.Grammar, tableOf(t, f)).Problems(t.Context(), f)) {
		if p.Severity < gravest.Severity {
			gravest = p
		}
	}
	switch {
	case gravest.Severity == grammar.Error && !refused, gravest.Severity == grammar.Warning && said == "":
		return "graver than the generator: " + gravest.Message
	case gravest.Severity > grammar.Warning && beyondConflicts, refused && beyondConflicts && gravest.Severity != grammar.Error && !f.Plain:
		return "milder than the generator: " + said
	}
	return ""
}

// TestVerdicts runs each case through its generator. The name of one that is
// meant to differ says how, and why.
func TestVerdicts(t *testing.T) {
	for _, file := range readCases(t, "testdata/verdicts.txtar").Files {
		if file.Name == "gives" {
			continue
		}
		t.Run(file.Name, func(t *testing.T) {
			t.Parallel()
			got, _, _ := strings.Cut(disagreement(t, grammar.Parse("g.y", string(file.Data))), " ")
			if meant := regexp.MustCompile(`graver|milder`).FindString(file.Name); got != meant {
				t.Errorf("lrls is %q than the generator, and should be %q", got, meant)
			}
		})
	}
}

// slips are mistakes that people make, as a pattern and what it becomes.
var slips = [][2]string{
	{`(?m)^%type[ \t].*\n(%|\n)`, "$1"},
	{`(?m)^(%token|%type|%left)[ \t]*<\w+>`, "$1"},
	{`(?m)^(%(?:token|type|left)[ \t].*\n)(%|\n)`, "$1$1$2"},
	{`\{[^{}\n]*\$\$[^{}\n]*\}(\s*[|;])`, "$1"},
	{`\$1\b`, "$$2"},
	{`\$<\w+>`, "$$"},
	{`\((A|B)\)`, ""},
	{`\(B\)`, "(A)"},
	{`\(C\)`, "(B)"},
	{`\.[ \t]*\{[^{}\n]*\}`, "."},
}

// TestSlips makes each slip at a few places of one grammar for each generator,
// or of the files that the pattern in $LRLS_ORACLE_FILES matches.
func TestSlips(t *testing.T) {
	const placesEach = 4
	paths, _ := filepath.Glob(os.Getenv("LRLS_ORACLE_FILES"))
	if len(paths) == 0 {
		paths, _ = filepath.Glob("testdata/slips/*.y")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			text, random := string(data), rand.New(rand.NewPCG(1, 1))
			original := grammar.Parse("g.y", text)
			flags := map[grammar.Dialect][]string{grammar.Bison: {"-fsyntax-only", "-fno-caret"}}[original.Dialect]
			if why := disagreement(t, original, flags...); why != "" {
				t.Fatalf("as it is: %.500s", why)
			}
			tried := 0
			for _, slip := range slips {
				pattern := regexp.MustCompile(slip[0])
				places := pattern.FindAllStringSubmatchIndex(text, -1)
				random.Shuffle(len(places), func(i, j int) { places[i], places[j] = places[j], places[i] })
				for _, at := range places[:min(len(places), placesEach)] {
					slipped := text[:at[0]] + string(pattern.ExpandString(nil, slip[1], text, at)) + text[at[1]:]
					if why := disagreement(t, original.Reparse(slipped), flags...); why != "" {
						t.Errorf("with %q changed, on line %d: %.500s", text[at[0]:at[1]], 1+strings.Count(text[:at[0]], "\n"), why)
					}
					tried++
				}
			}
			t.Logf("%d slips", tried)
		})
	}
}

// FuzzProblems lints any text and applies each fix, which must not panic.
func FuzzProblems(f *testing.F) {
	archive, err := txtar.ParseFile("testdata/verdicts.txtar")
	if err != nil {
		f.Fatal(err)
	}
	for _, file := range archive.Files {
		if file.Name != "gives" {
			f.Add(string(file.Data))
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		file := grammar.Parse("g.y", text)
		for _, p := range slices.Concat(file.Problems, Analyse(file.Grammar, nil).Problems(t.Context(), file)) {
			for _, fix := range p.Fixes {
				grammar.Apply(text, fix.Edits)
			}
		}
	})
}
