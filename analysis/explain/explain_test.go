package explain_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"lrls/analysis/explain"
	"lrls/analysis/limit"
	"lrls/analysis/lr"
	"lrls/grammar"
)

func build(t testing.TB, text, method string) *lr.Table {
	t.Helper()
	name := "g.bnf"
	if strings.Contains(text, "%%") {
		name = "g.y"
	}
	m, err := lr.ParseMethod(method)
	if err != nil {
		t.Fatal(err)
	}
	table, err := lr.Build(t.Context(), grammar.Parse(name, text).Grammar, m)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func spell(g *grammar.Grammar, e *explain.Example) string {
	if e == nil {
		return "none"
	}
	text := strings.TrimSpace(g.Spell(e.Tokens[:e.Dot]) + " • " + g.Spell(e.Tokens[e.Dot:]))
	if e.Overruled {
		text += " (overruled)"
	}
	return text
}

const (
	danglingElse = "%token IF ELSE X\n%%\ns: IF s | IF s ELSE s | X ;"
	stores       = "Stmt -> Place := Value | Value\nPlace -> @ Value | name\nValue -> Place\n"
)

func TestExamplesOfTheFirstConflict(t *testing.T) {
	for name, test := range map[string]struct {
		text, method string
		want         []string
	}{
		"a reduction needs the outer context": {danglingElse, "lalr1", []string{"IF X • ELSE X", "IF IF X • ELSE X"}},
		"SLR's reduction is spurious":         {stores, "slr1", []string{"name • := name", "none"}},
		"LR(0) has no lookahead":              {"S -> x | x y", "lr0", []string{"x • y", "x •"}},
		"the whole lookahead follows the dot": {"S -> P m n o | Q m n u\nP -> x\nQ -> x", "lalr2", []string{"x • m n o", "x • m n u"}},
		"the error token is avoided": {
			"%token A B C\n%%\ns: x p A | x q A ; x: error | B B B ; p: C ; q: C ;", "lalr1",
			[]string{"B B B C • A", "B B B C • A"},
		},
		"a longer rule where precedence forbids the shortest": {
			"%token X\n%left N\n%left T\n%%\ns: e T p X | e T q X X ; e: N | N T N N N | X X ; p: ; q: ;", "lalr1",
			[]string{"X X T • X", "X X T • X X"},
		},
		"only an overruled parse takes the action": {
			"%token X\n%nonassoc '<'\n%%\ns: e '<' ; e: e '<' e | e '<' n | n ; n: X ;", "lalr1",
			[]string{"X '<' X • '<'", "X '<' X • '<' (overruled)"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			table := build(t, test.text, test.method)
			c, e := table.Conflicts[0], explain.New(table)
			var got []string
			for _, action := range c.Actions() {
				example, err := e.Example(t.Context(), c, action)
				if err != nil {
					t.Fatal(err)
				}
				got = append(got, spell(table.Grammar, example))
			}
			if diff := cmp.Diff(test.want, got); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestFollowExampleShowsTheOtherContext(t *testing.T) {
	table := build(t, stores, "slr1")
	c := table.Conflicts[0]
	example, err := explain.New(table).FollowExample(t.Context(), c.Reduces[0], c.Lookahead)
	if got := spell(table.Grammar, example); err != nil || got != "@ name • := name" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestHugeExamplesStopAtTheLimit(t *testing.T) {
	for name, shape := range map[string]struct {
		rule, last string
		rules      int
	}{
		"exponentially many tokens":      {"A%[1]d -> A%[2]d A%[2]d\n", "x", 80},
		"exponentially many empty trees": {"A%[1]d -> A%[2]d A%[2]d\n", "ε", 80},
		"a long chain":                   {"A%d -> A%d\n", "x", 20_000},
	} {
		t.Run(name, func(t *testing.T) {
			text := []string{"S -> go A0 P | go A0 Q\nP -> y\nQ -> y\n"}
			for i := range shape.rules {
				text = append(text, fmt.Sprintf(shape.rule, i, i+1))
			}
			table := build(t, strings.Join(text, "")+fmt.Sprintf("A%d -> %s\n", shape.rules, shape.last), "lalr1")
			c, e := table.Conflicts[0], explain.New(table)
			if _, err := e.Example(t.Context(), c, c.Actions()[0]); !errors.As(err, new(*limit.Error)) {
				t.Errorf("got %v, want a limit", err)
			}
			if proof := e.Prove(t.Context(), table.Conflicts, 100*time.Millisecond)[0]; proof != nil {
				t.Error("got a proof past the limit")
			}
		})
	}
}

func proofTexts(table *lr.Table, proofs []*explain.Proof) []string {
	texts := slices.Repeat([]string{"none"}, len(proofs))
	for i, proof := range proofs {
		if proof != nil {
			texts[i] = spell(table.Grammar, proof.Examples[0])
		}
	}
	return texts
}

func TestProofs(t *testing.T) {
	for name, test := range map[string]struct{ text, want string }{
		"dangling else":           {danglingElse, "IF IF X • ELSE X"},
		"an operator":             {"E -> E + E | n", "n + n • + n"},
		"a cycle through accept":  {"S -> S | n", "n •"},
		"the lengths never agree": {"S -> P ( L ) end | Q ( M ) end\nP -> f\nQ -> f\nL -> x x | L x x\nM -> x x x", "none"},
		"only a longer input has two trees": {
			"S -> P L | Q M\nP -> f\nQ -> f\nL -> x x | L x x\nM -> x x x | M x x x", "f • x x x x x x",
		},
		"two tokens decide": {"S -> P m n | Q m o\nP -> x\nQ -> x", "none"},
	} {
		t.Run(name, func(t *testing.T) {
			table := build(t, test.text, "lalr1")
			if got := proofTexts(table, explain.New(table).Prove(t.Context(), table.Conflicts, time.Minute))[0]; got != test.want {
				t.Errorf("got %q, want %q", got, test.want)
			}
		})
	}
}

// operators returns an expression grammar with no precedence.
func operators(count int) string {
	text := "S -> E | if E then S | if E then S else S\nE -> n | ( E )"
	for i := range count {
		text += fmt.Sprintf(" | E op%d E", i)
	}
	return text
}

func TestProofsAreRepeatableAndGoOnAfterCancelling(t *testing.T) {
	table := build(t, operators(8), "lalr1")
	want := proofTexts(table, explain.New(table).Prove(t.Context(), table.Conflicts, time.Minute))
	if slices.Contains(want, "none") {
		t.Fatalf("not all proved: %q", want)
	}
	e := explain.New(table)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if proofs := e.Prove(cancelled, table.Conflicts, time.Minute); proofs[0] != nil {
		t.Error("a cancelled search went on")
	}
	if diff := cmp.Diff(want, proofTexts(table, e.Prove(t.Context(), table.Conflicts, time.Minute))); diff != "" {
		t.Error(diff)
	}
}

func TestAdoptKeepsOnlyProofsThatStillReplay(t *testing.T) {
	before := build(t, danglingElse, "lalr1")
	old := explain.New(before)
	old.Prove(t.Context(), before.Conflicts, time.Minute)
	for text, want := range map[string]string{
		"%token NEW IF ELSE X\n%%\ns: NEW NEW | IF s | IF s ELSE s | X ;": "IF IF X • ELSE X",
		"%token IF ELSE X\n%%\ns: IF s | IF s ELSE s | X X ;":             "none",
	} {
		after := build(t, text, "lalr1")
		unasked, e := explain.New(after), explain.New(after)
		unasked.Adopt(old)
		e.Adopt(unasked)
		if got := proofTexts(after, []*explain.Proof{e.Proved(after.Conflicts[0])})[0]; got != want {
			t.Errorf("%s\ngot %q, want %q", text, got, want)
		}
	}
}
