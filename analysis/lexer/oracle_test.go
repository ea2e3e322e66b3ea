package lexer_test

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"lrls/analysis/check"
	"lrls/analysis/internal/grammartest"
	"lrls/analysis/lexer"
	"lrls/grammar"
	"lrls/grammar/lex"
)

var update = flag.Bool("update", false, "rewrite the findings in testdata/cases.txt")

func findings(t testing.TB, text string, g *grammar.File) []check.Finding {
	t.Helper()
	r, err := check.RunLexer(t.Context(), lexer.New(lex.Parse("scan.l", text)), g)
	if err != nil {
		t.Fatal(err)
	}
	return r.Findings
}

// summary writes each finding as the letter of its severity, its code and its line.
func summary(text string, found []check.Finding) string {
	var words []string
	for _, f := range found {
		words = append(words, fmt.Sprintf("%c:%s:%d", " EWIH"[f.Severity], f.Code, strings.Count(text[:f.Span.Start], "\n")+1))
	}
	return strings.Join(words, " ")
}

const casesPath = "testdata/cases.txt"

// cases returns the lines of casesPath: a lexer with ⏎ and ␍ for its line
// breaks, and after a tab the summary of its findings.
func cases(t testing.TB) (written, texts, summaries []string) {
	data, err := os.ReadFile(casesPath)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		text, wanted, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "\t")
		written, summaries = append(written, text), append(summaries, wanted)
		texts = append(texts, strings.NewReplacer("⏎", "\n", "␍", "\r").Replace(text))
	}
	return written, texts, summaries
}

func TestCases(t *testing.T) {
	written, texts, summaries := cases(t)
	var fresh strings.Builder
	for i, text := range texts {
		got := summary(text, findings(t, text, nil))
		fresh.WriteString(strings.TrimSuffix(written[i]+"\t"+got, "\t") + "\n")
		if got != summaries[i] && !*update {
			t.Errorf("%s\n got %s\nwant %s", written[i], got, summaries[i])
		}
	}
	if *update {
		if err := os.WriteFile(casesPath, []byte(fresh.String()), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

// runFlex writes scan.c in a folder, and returns what flex said.
func runFlex(t *testing.T, dir, text string) (said string, accepted bool) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, "scan.l"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), "flex", "-o", "scan.c", "scan.l")
	command.Dir, command.Env = dir, append(os.Environ(), "LC_ALL=C")
	out, err := command.CombinedOutput()
	if err != nil && len(out) == 0 {
		t.Fatalf("flex failed without a word on\n%s\n%v", text, err)
	}
	return string(out), err == nil
}

// flexWarnings are the words of each warning that flex has, with our code.
var flexWarnings = map[string]string{
	"declared twice": "invalid-declaration", "specified twice": "invalid-declaration", "undeclared start": "undeclared-condition",
	"ambiguous in": "ambiguous-class", "multiple <<EOF>>": "duplicate-eof", "default rule can be matched": "default-rule",
	"made variable": "trailing-context", "dangerous trailing": "trailing-context", "%array incompatible": "invalid-option",
	"already have <<EOF>>": "unmatched-pattern", "cannot be matched": "unmatched-pattern",
}

// disagreement compares our findings with what flex said, and returns "" if they agree.
func disagreement(found []check.Finding, said string, accepted bool) string {
	count := func(code string) int {
		return len(slices.DeleteFunc(slices.Clone(found), func(f check.Finding) bool { return f.Code != code }))
	}
	refused := slices.ContainsFunc(found, func(f check.Finding) bool { return f.Severity == grammar.Error })
	switch {
	case refused == accepted:
		return fmt.Sprintf("flex accepts it: %v", accepted)
	case refused:
		return ""
	case count("unmatched-pattern") != strings.Count(said, "cannot be matched"):
		return "the unmatched rules differ"
	}
	for line := range strings.Lines(said) {
		known := !regexp.MustCompile(`^scan\.l:\d+:`).MatchString(line)
		for words, code := range flexWarnings {
			known = known || strings.Contains(line, words) && count(code) > 0
		}
		if !known {
			return "nothing for " + line
		}
	}
	return ""
}

func TestCasesAgreeWithFlex(t *testing.T) {
	t.Parallel()
	grammartest.NeedTool(t, "flex")
	written, texts, _ := cases(t)
	dir := t.TempDir()
	for i, text := range texts {
		said, accepted := runFlex(t, dir, text)
		found := findings(t, text, nil)
		if why := disagreement(found, said, accepted); why != "" {
			t.Errorf("%s\n%s\nwe: %s\nflex: %s", written[i], why, summary(text, found), said)
		}
	}
}

// A fix of an error leaves fewer errors, and any other fix leaves no error.
func TestFixesMend(t *testing.T) {
	written, texts, _ := cases(t)
	tried := 0
	for i, text := range texts {
		before := findings(t, text, nil)
		for _, f := range before {
			for _, fix := range f.Fixes {
				tried++
				fixed := grammar.Apply(text, fix.Edits)
				same := func(other check.Finding) bool { return other.Message == f.Message && other.Span == f.Span }
				if after := findings(t, fixed, nil); slices.ContainsFunc(after, same) && len(after) >= len(before) {
					t.Errorf("%s\n%q leaves %s", written[i], fix.Title, summary(fixed, after))
				}
				if !lex.Parse("scan.l", text).Broken() && lex.Parse("scan.l", fixed).Broken() {
					t.Errorf("%s\n%q breaks it", written[i], fix.Title)
				}
			}
		}
	}
	if tried < 100 {
		t.Errorf("only %d fixes were tried", tried)
	}
}
