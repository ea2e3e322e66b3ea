package explorer

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"lrls/analysis/check"
	"lrls/analysis/lr"
	"lrls/grammar"
)

func modelOf(t *testing.T, text string, method lr.Method) (*model, *lr.Table) {
	t.Helper()
	report, err := check.Run(t.Context(), grammar.Parse("g.y", text), check.Options{Method: &method}, nil)
	if err != nil {
		t.Fatal(err)
	}
	m, err := newModel(t.Context(), report)
	if err != nil {
		t.Fatal(err)
	}
	return m, report.Table
}

// actionsIn unpacks a cell as the page does.
func actionsIn(m *model, s lr.StateID, lookahead []grammar.SymbolID) (actions []lr.Action) {
	st, token := m.States[s], lookahead[0]
	key := int32(slices.IndexFunc(m.Keys, func(k []int32) bool { return fmt.Sprint(k) == fmt.Sprint(lookahead) }))
	if slices.Contains(m.Lists[st.Rejects], key) {
		actions = append(actions, lr.Action{Kind: lr.Reject, Target: lr.NoState, Rule: grammar.NoRule})
	}
	if slices.Contains(m.Lists[st.Shifts], key) {
		target := m.Usual[token]
		for pair := range slices.Chunk(m.Lists[st.Unusual], 2) {
			if pair[0] == int32(token) {
				target = lr.StateID(pair[1])
			}
		}
		actions = append(actions, lr.Action{Kind: lr.Shift, Target: target, Rule: grammar.NoRule})
	}
	for _, r := range st.Reduces {
		if slices.Contains(m.Lists[r[1]], key) {
			actions = append(actions, lr.Action{Kind: lr.Reduce, Target: lr.NoState, Rule: grammar.RuleID(r[0])})
		}
	}
	return actions
}

func TestModelHoldsTheTable(t *testing.T) {
	const text = "%nonassoc '<'\n%left '-'\n%%\ne: e '<' e | e '-' e | e '?' e | '-' e | '(' l ')' | 'n'; l: %empty | l e ';';"
	for _, method := range []lr.Method{{Kind: lr.LR0}, {Kind: lr.LALR, K: 1}, {Kind: lr.Canonical, K: 1}, {Kind: lr.LALR, K: 2}} {
		m, table := modelOf(t, text, method)
		for s := range lr.StateID(table.States()) {
			for _, cell := range table.Row(s) {
				if diff := cmp.Diff(cell.Actions, actionsIn(m, s, cell.Lookahead)); diff != "" {
					t.Fatalf("%v, state %d on %v: %s", method, s, cell.Lookahead, diff)
				}
			}
			if previous := m.States[s].Previous; s > 0 && table.Goto(previous, table.Entering(s)) != s {
				t.Errorf("%v: state %d does not follow state %d", method, s, previous)
			}
		}
		if len(m.Conflicts) != len(table.Conflicts) {
			t.Errorf("%v: %d conflicts of %d", method, len(m.Conflicts), len(table.Conflicts))
		}
	}
}

func TestConflictsGoOnPastTheDiagnostics(t *testing.T) {
	var text strings.Builder
	text.WriteString("%%\ns: %empty;\n")
	for i := range 150 {
		fmt.Fprintf(&text, "s: \"k%d\" e%[1]d; e%[1]d: e%[1]d '-' e%[1]d | 'n';\n", i)
	}
	if m, _ := modelOf(t, text.String(), lr.Method{Kind: lr.LALR, K: 1}); len(m.Conflicts) != 150 {
		t.Errorf("%d conflicts are listed", len(m.Conflicts))
	}
}

func TestBrokenFileHasItsErrors(t *testing.T) {
	m, _ := modelOf(t, "%%\ns: missing;", lr.Method{Kind: lr.LALR, K: 1})
	if m.tableModel != nil || len(m.Errors) != 1 || !strings.Contains(m.Errors[0], "missing") {
		t.Errorf("got %+v", m)
	}
}

func TestPreviewJoinsTheEditsOfALine(t *testing.T) {
	got := preview("top\r\na b c\r\nend", grammar.Fix{Edits: []grammar.Edit{
		{Span: grammar.Span{Start: 9, End: 10}, Text: "C"}, {Span: grammar.Span{Start: 5, End: 6}, Text: "A"}, {Text: "new\r\n"},
	}})
	if diff := cmp.Diff(fixPreview{Diff: []string{"+ new", "- a b c", "+ A b C"}}, got); diff != "" {
		t.Error(diff)
	}
}
