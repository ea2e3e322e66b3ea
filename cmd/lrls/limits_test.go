//go:build linux && !race

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// caps gives a command 1 GB, and enough CPU time that only a runaway meets the end of it.
const caps = `ulimit -d 1000000 && ulimit -t 30 && exec lrls "$@"`

// lines writes a format once for each i below n, with i and i+1 as its arguments.
func lines(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i, i+1)
	}
	return text.String()
}

// ukkonen returns a grammar of O(n²) rules with more than 2ⁿ LR(0) states.
func ukkonen(n int) string {
	text := lines(n, "S -> A%[1]d\n") + lines(n, "A%[1]d -> a%[1]d B%[1]d | b%[1]d\nB%[1]d -> b%[1]d\n")
	for i := range n {
		loops := lines(n, fmt.Sprintf("A%d -> a%%[1]d A%[1]d\nB%[1]d -> a%%[1]d B%[1]d\n", i))
		text += strings.Replace(loops, fmt.Sprintf("A%d -> a%[1]d A%[1]d\n", i), "", 1)
	}
	return text
}

func TestLimitsUnderAMemoryCap(t *testing.T) {
	const long = 100_000
	dir := t.TempDir()
	for name, text := range map[string]string{
		"ukkonen12.bnf": ukkonen(12),
		"ukkonen16.bnf": ukkonen(16),
		"ukkonen30.bnf": ukkonen(30),
		"doubling.bnf":  "E -> E + E | A0\n" + lines(80, "A%d -> A%d A%[2]d\n") + "A80 -> x\n",
		"chain.y":       "%%\n" + lines(long, "a%d: a%d;\n") + fmt.Sprintf("a%d: 'x';\n", long),
		"chain.bnf":     lines(long, "A%d -> A%d\n") + fmt.Sprintf("A%d -> x\n", long),
		"rivals.bnf":    lines(1000, "S -> A%[1]d\nA%[1]d -> x\n"),
		"braces.y":      "%%\ns: 'x' " + strings.Repeat("{", long) + strings.Repeat("}", long) + ";\n",
		"groups.ebnf":   "s = " + strings.Repeat("(", long/10) + "'x'" + strings.Repeat(")", long/10) + ";\n",
		"choices.y":     "%%\ns: 'a'" + strings.Repeat("|'a'", 2_000_000) + ";\n",
		"choices.bnf":   "S -> a" + strings.Repeat(" | a", 2_000_000),
		"actions.y":     "%%\ns: " + strings.Repeat("{}", 990_000) + ";\n",
		"example.y":     "/* lrls: accept " + strings.Repeat("a ", 14_000_000) + "*/\n%token a\n%%\ns: a;\n",
		"sums.bnf":      "E -> E + E | E * E | E - E | E / E | ( E ) | - E | a | b | f ( E , E )\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, test := range []struct {
		command string
		status  int
		want    string
	}{
		{"check ukkonen12.bnf", 0, "no conflicts"},
		{"check ukkonen16.bnf", 1, "LR(0) items [limit]"},
		{"check ukkonen30.bnf", 1, "LR(0) items [limit]"},
		{"table ukkonen30.bnf", 1, "reached the limit of"},
		{"classify --format json ukkonen30.bnf", 0, `"LR(0)": null`},
		{"parse --all ukkonen30.bnf b0", 0, "Accepted"},
		{"check doubling.bnf", 1, "1 shift/reduce conflict"},
		{"check --format json doubling.bnf", 1, `"limit":"reached the limit of`},
		{"explore -o page.html doubling.bnf", 0, ""},
		{"explore -o chain.html chain.y", 0, ""},
		{"graph ukkonen12.bnf", 1, "states to list"},
		{"check chain.y", 0, "no conflicts"},
		{"parse --format json chain.bnf x", 0, `"accepted": true`},
		{"check --format json --examples quick rivals.bnf", 1, "examples for one conflict"},
		{"check --format json --examples quick --method lalr5 sums.bnf", 1, "conflicts with examples"},
		{"check choices.y", 1, "1000000 tokens [limit]"},
		{"check choices.bnf", 1, "1000000 tokens [limit]"},
		{"check actions.y", 1, "mid-rule actions [limit]"},
		{"check example.y", 1, "1 MiB [limit]"},
		{"check braces.y", 0, "no conflicts"},
		{"check groups.ebnf", 1, "deeper than the limit of 100 [limit]"},
		{"check --method lr9 sums.bnf", 1, "LR(9) reached the limit of"},
		{"sets -k 12 --format json sums.bnf", 1, "reached the limit of"},
		{"sets -k 1000000 sums.bnf", 1, "tokens of lookahead"},
	} {
		t.Run(test.command, func(t *testing.T) {
			t.Parallel()
			cmd := exec.CommandContext(t.Context(), "sh", append([]string{"-c", caps, "sh"}, strings.Fields(test.command)...)...)
			cmd.Dir = dir
			out, err := cmd.CombinedOutput()
			if cmd.ProcessState.ExitCode() != test.status || !strings.Contains(string(out), test.want) {
				t.Fatalf("want status %d and %q, got %v:\n%.1000s", test.status, test.want, err, out)
			}
			t.Log("CPU time:", cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime())
		})
	}
}
