//go:build linux

package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"lrls/grammar"
)

// BenchmarkAgainstBison compares lrls with Bison, turn by turn, on the file that
// $LRLS_BENCH_FILE names. Its figures are medians.
func BenchmarkAgainstBison(b *testing.B) {
	path := os.Getenv("LRLS_BENCH_FILE")
	if _, err := exec.LookPath("bison"); err != nil || path == "" {
		b.Skip("needs bison and $LRLS_BENCH_FILE")
	}
	data, err := os.ReadFile(path)
	if err != nil {
		b.Fatal(err)
	}
	file, binary := grammar.Parse(path, string(data)), filepath.Join(b.TempDir(), "lrls")
	if out, err := exec.Command("go", "build", "-o", binary, "lrls/cmd/lrls").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	bison := func(flags ...string) func() {
		return func() { runProgram(b, "bison", append(flags, "-fsyntax-only", "-Wnone", path)...) }
	}

	b.Run("check", func(b *testing.B) {
		compare(b, bison(), func() func() { runProgram(b, binary, "check", path); return nil })
	})
	b.Run("ielr", func(b *testing.B) {
		compare(b, bison("-Flr.type=ielr"), func() func() { runProgram(b, binary, "check", "--method", "ielr1", path); return nil })
	})
	b.Run("editor", func(b *testing.B) { compareEditing(b, file, binary, bison()) })
	b.Run("ten-copies", func(b *testing.B) { compareCopies(b, file, binary) })
}

// compare times theirs and ours in turn. What ours returns runs off the clock.
func compare(b *testing.B, theirs func(), ours func() (undo func())) {
	var their, our []float64
	for b.Loop() {
		began := time.Now()
		theirs()
		between := time.Now()
		undo := ours()
		their, our = append(their, between.Sub(began).Seconds()), append(our, time.Since(between).Seconds())
		if undo != nil {
			undo()
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(1000*median(their), "bison-ms")
	b.ReportMetric(1000*median(our), "lrls-ms")
	b.ReportMetric(median(their)/median(our), "times-faster")
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// runProgram takes a grammar's findings for no failure.
func runProgram(b *testing.B, name string, args ...string) {
	cmd := exec.Command(name, args...)
	if err := cmd.Run(); cmd.ProcessState == nil || cmd.ProcessState.ExitCode() > 1 {
		b.Fatalf("%s: %v", name, err)
	}
}

// peakKilobytes watches a program run. The figure that wait gives would be the
// benchmark's own, which the child inherits.
func peakKilobytes(b *testing.B, name string, args ...string) (peak float64) {
	cmd := exec.Command(name, args...)
	if err := cmd.Start(); err != nil {
		b.Fatal(err)
	}
	defer func() { _ = cmd.Wait() }()
	for {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
		_, line, running := strings.Cut(string(status), "VmHWM:")
		if _, err := fmt.Sscan(line, &peak); !running || err != nil {
			return peak
		}
	}
}

// startProgram returns an editor whose server is a process, with a heap of its own.
func startProgram(b *testing.B, binary string) *editor {
	cmd := exec.CommandContext(b.Context(), binary)
	in, inErr := cmd.StdinPipe()
	out, outErr := cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr, cmd.Start()); err != nil {
		b.Fatal(err)
	}
	b.Cleanup(func() { _, _ = in.Close(), cmd.Wait() })
	e := &editor{t: b, in: in, arrived: make(chan struct{}, 1)}
	go e.read(bufio.NewReader(out))
	e.initialize(object{"capabilities": json.RawMessage(modern)})
	return e
}

func compareEditing(b *testing.B, file *grammar.File, binary string, bison func()) {
	doc := startProgram(b, binary).open("file:///large.y", file.Text)
	doc.diagnostics()
	var heads []position
	for _, group := range file.Groups {
		heads = append(heads, doc.position(group.Span.Start))
	}
	turn := 0
	insert := func(text func(lhs string) string, awaited string) func() func() {
		return func() func() {
			turn = (turn + 97) % len(heads)
			at, added := heads[turn], text(file.Grammar.Symbols[file.Groups[turn].LHS].Name)
			doc.change(object{"range": textRange{at, at}, "text": added})
			doc.await("diagnostics", func(m message) bool { // unparsed, which keeps the editor's work off the clock
				return m.Method == "textDocument/publishDiagnostics" &&
					bytes.Contains(m.Params, fmt.Appendf(nil, `"version":%d,`, doc.version)) && bytes.Contains(m.Params, []byte(awaited))
			})
			return func() {
				doc.change(object{"range": textRange{at, position{at.Line, at.Character + len(added)}}, "text": ""})
				doc.diagnostics()
			}
		}
	}
	b.Run("rule", func(b *testing.B) {
		compare(b, bison, insert(func(lhs string) string { return lhs + `: "probe" | twin; twin: "probe"; ` }, "probe"))
	})
	b.Run("comment", func(b *testing.B) {
		compare(b, bison, insert(func(string) string { return "/**/" }, ""))
	})
	b.Run("hover", func(b *testing.B) {
		compare(b, bison, func() func() {
			turn = (turn + 97) % len(heads)
			doc.call("textDocument/hover", doc.params("position", heads[turn]))
			return nil
		})
	})
}

func compareCopies(b *testing.B, file *grammar.File, binary string) {
	var seconds, memory [2][]float64
	var paths [2]string
	for i, copies := range []int{1, 10} {
		paths[i] = filepath.Join(b.TempDir(), "copies.y")
		if err := os.WriteFile(paths[i], []byte(renamedCopies(file, copies)), 0o600); err != nil {
			b.Fatal(err)
		}
	}
	for b.Loop() {
		for i, path := range paths {
			began := time.Now()
			runProgram(b, binary, "check", "--examples", "quick", path)
			seconds[i] = append(seconds[i], time.Since(began).Seconds())
			memory[i] = append(memory[i], peakKilobytes(b, binary, "check", "--examples", "quick", path))
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(seconds[1])/median(seconds[0]), "times-the-time")
	b.ReportMetric(median(memory[1])/median(memory[0]), "times-the-memory")
}

// renamedCopies returns copies of a grammar under one start symbol, each with
// its own tokens and nonterminals.
func renamedCopies(file *grammar.File, copies int) string {
	var declarations, rules strings.Builder
	rules.WriteString("%%\n")
	for i := range copies {
		name := func(s grammar.SymbolID) string { return fmt.Sprintf("c%d_%d", i, s) }
		renamed := func(span grammar.Span) string {
			var edits []grammar.Edit
			for _, m := range file.Mentions {
				if span.Start <= m.Span.Start && m.Span.End <= span.End && m.Symbol != file.Grammar.Error {
					edits = append(edits, grammar.Edit{Span: grammar.Span{Start: m.Span.Start - span.Start, End: m.Span.End - span.Start}, Text: name(m.Symbol)})
				}
			}
			return grammar.Apply(file.Text[span.Start:span.End], edits) + "\n"
		}
		fmt.Fprintf(&declarations, "%%token copy%d\n", i)
		for _, directive := range file.Directives {
			if directive.Level > 0 || directive.Name.Text == "%token" {
				declarations.WriteString(renamed(directive.Span))
			}
		}
		fmt.Fprintf(&rules, "all: copy%d %s ;\n%s", i, name(file.Grammar.Start), renamed(file.RuleSection))
	}
	return declarations.String() + rules.String()
}
