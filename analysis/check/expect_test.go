package check

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"lrls/analysis/internal/grammartest"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// generate runs a parser generator on a text, and returns what it says and whether it accepts it.
func generate(t *testing.T, tool, text string) (string, bool) {
	t.Helper()
	grammartest.NeedTool(t, tool)
	cmd := exec.Command(tool, "g.y")
	cmd.Dir, cmd.Env = t.TempDir(), append(os.Environ(), "LC_ALL=C")
	if err := os.WriteFile(filepath.Join(cmd.Dir, "g.y"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := cmd.CombinedOutput()
	return string(out), err == nil
}

func TestExpect(t *testing.T) {
	const (
		both   = "%token IF ELSE X Y\n%%\ns: IF s | IF s ELSE s | X | '(' t ')';\nt: a | b;\na: Y;\nb: Y;\n"
		triple = "%token X Y\n%%\ns: a X | b X | X Y;\na: ;\nb: ;\n"
		glr    = "%glr-parser\n"
	)
	for _, test := range []struct {
		tool, text string
		want       []string
	}{
		{"bison", "%expect 1\n" + danglingY, []string{"hint IF s"}},
		{"bison", "%expect 0\n" + danglingY, []string{"warning IF s", "error %expect 0"}},
		{"bison", "%expect 2\n" + danglingY, []string{"warning IF s", "error %expect 2"}},
		{"bison", "%expect 1\n%%\ns: 'x';", []string{"error %expect 1"}},
		{"bison", "%expect 1\n" + both, []string{"warning Y", "hint IF s", "error %expect 1"}},
		{"bison", "%expect-rr 1\n" + twinsY, []string{"warning X", "warning %expect-rr 1"}},
		{"bison", glr + "%expect-rr 1\n" + twinsY, []string{"hint X"}},
		{"bison", glr + "%expect-rr 1\n" + both, []string{"warning IF s", "hint Y", "error %expect-rr 1"}},
		{"bison", glr + "%expect 1\n" + both, []string{"warning Y", "hint IF s", "error %expect 1"}},
		{"bison", glr + "%expect 1\n%expect-rr 1\n" + triple, []string{"hint :"}},
		{"bison", "%token IF ELSE X\n%%\ns: IF s %expect 1 | IF s ELSE s %expect 0 | X;", []string{"hint IF s"}},
		{"bison", "%token IF ELSE X\n%%\ns: IF s | IF s ELSE s %expect 1 | X;", []string{"warning IF s", "error %expect 1"}},
		{"bison", "%token X\n%%\ns: a | b;\na: X %expect 0;\nb: X;", []string{"warning X", "error %expect 0"}},
		{"bison", glr + "%token X\n%%\ns: a | b | c;\na: X %expect-rr 2;\nb: X;\nc: X;", []string{"hint X"}},
		{"bison", "%token X\n%%\ns: %expect 1 {} X | X;", []string{"hint {}"}},
		{"byacc", "%expect 1\n%expect-rr 0\n%left X\n%%\ns: a X | b X | X X;\na: ;\nb: %prec X;", []string{"hint :"}},
		{"byacc", "%expect 0\n%expect-rr 1\n%left X\n%%\ns: a X | b X | X X;\na: %prec X;\nb: ;", []string{"hint :"}},
		{"byacc", "%expect 1\n" + both, []string{"warning Y", "hint IF s"}},
		{"byacc", "%expect-rr 1\n" + both, []string{"warning IF s", "hint Y"}},
		{"byacc", "%expect-rr 2\n" + twinsY, []string{"warning X", "error %expect-rr 2"}},
		{"byacc", "%expect 2\n%expect-rr 0\n" + triple, []string{"hint :"}},
	} {
		t.Run(test.tool, func(t *testing.T) {
			r := run(t, parseText("/* lrls: dialect="+test.tool+" */\n"+test.text), Options{}, nil)
			wantOutline(t, r, test.want...)
			refused := slices.ContainsFunc(r.Findings, func(f Finding) bool { return f.Severity == grammar.Error })
			if out, accepted := generate(t, test.tool, test.text); accepted == refused {
				t.Errorf("%s disagrees: %s\n%s", test.tool, out, test.text)
			}
		})
	}
}

func TestExpectIsNoErrorWhereByaccAcceptsTheFile(t *testing.T) {
	wantOutline(t, run(t, parseText("%expect 0\n"+twinsY), Options{}, nil), "warning X", "warning %expect 0")
}

func TestExpectIsNotHeldToAnotherMethod(t *testing.T) {
	file := parseText("%expect 0\n%%\ns: 'a' | 'a' 'b';")
	wantOutline(t, run(t, file, Options{Method: &lr.Method{Kind: lr.LR0}}, nil), "warning 'a'")
}

func TestGeneratorCounts(t *testing.T) {
	for _, dialect := range []grammar.Dialect{grammar.Byacc, grammar.Goyacc} {
		t.Run(string(dialect), func(t *testing.T) {
			differing := 0
			for cells := range grammartest.Cells() {
				text := cells.Write(dialect)
				r := run(t, parseText(text), Options{NoExamples: true}, nil)
				shiftReduce, reduceReduce, differ := r.GeneratorCounts()
				if differ {
					differing++
				}
				out, _ := generate(t, string(dialect), text)
				if shiftReduce != sum(`(\d+) shift/reduce`, out) || reduceReduce != sum(`(\d+) reduce/reduce`, out) {
					t.Errorf("we say %d and %d, and it says %s, in\n%s", shiftReduce, reduceReduce, out, text)
				}
			}
			if differing == 0 {
				t.Error("no grammar is counted differently")
			}
		})
	}
}
