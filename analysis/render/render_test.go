package render

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestTables(t *testing.T) {
	columns := []Column{{Title: "N", Right: true}, {Title: "Name"}, {Title: "Text"}}
	rows := [][]string{{"1", "式", "=A1"}, {"10", "e\u0301", "a|<b>\x1b"}, {"2", "_a_b", "'+', x"}}
	for format, want := range map[Format]string{
		Text:     "   N  Name  Text\n  ──  ────  ─────────\n   1  式    =A1\n  10  e\u0301     a|<b>\\x1b\n   2  _a_b  '+', x\n",
		Markdown: "| N | Name | Text |\n|--:|---|---|\n| 1 | 式 | =A1 |\n| 10 | e\u0301 | a\\|\\<b\\>\\\\x1b |\n| 2 | \\_a_b | '+', x |\n",
		CSV:      "N,Name,Text\n1,式,'=A1\n10,e\u0301,a|<b>\\x1b\n2,_a_b,\"''+', x\"\n",
	} {
		var out strings.Builder
		NewPrinter(&out, format).Table(columns, rows)
		if diff := cmp.Diff(want, out.String()); diff != "" {
			t.Errorf("%s: %s", format, diff)
		}
	}
}

func TestLongCellsWrap(t *testing.T) {
	var out strings.Builder
	long := strings.Repeat("word ", 99) + "word"
	NewPrinter(&out, Text).Table([]Column{{Wrap: true}, {Wrap: true}}, [][]string{{long, long}})
	for line := range strings.SplitSeq(out.String(), "\n") {
		if Width(line) > LineWidth {
			t.Errorf("too wide: %s", line)
		}
	}
	if got := strings.Count(out.String(), "word"); got != 200 {
		t.Errorf("%d words are left", got)
	}
}

func TestDraw(t *testing.T) {
	node := func(label string, children ...*Node) *Node { return &Node{label, children} }
	tree := node("sum", node("term", node("数")), node("+"), node("t", node("-"), node("n")))
	for columns, want := range map[int][]string{
		20: {"     sum", " ┌────┼───┐", "term  +   t", " │       ┌┴─┐", " 数      -  n"},
		10: {"sum", "├─ term ─ 数", "├─ +", "└─ t", "   ├─ -", "   └─ n"},
	} {
		if diff := cmp.Diff(want, tree.Draw(columns)); diff != "" {
			t.Errorf("in %d columns: %s", columns, diff)
		}
	}
	for range 10_000 {
		tree = node("list", tree, node("x"))
	}
	for _, line := range tree.Draw(LineWidth) {
		if Width(line) > 2*LineWidth {
			t.Fatalf("a deep tree has a line of %d columns", Width(line))
		}
	}
}
