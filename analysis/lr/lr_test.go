package lr_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	gt "lrls/analysis/internal/grammartest"
	"lrls/analysis/limit"
	"lrls/analysis/lr"
	"lrls/grammar"
)

func build(tb testing.TB, g *grammar.Grammar, method lr.Method) *lr.Table {
	tb.Helper()
	table, err := lr.Build(tb.Context(), g, method)
	if err != nil {
		tb.Fatalf("%v: %v", method, err)
	}
	return table
}

func method(tb testing.TB, name string) lr.Method {
	tb.Helper()
	m, err := lr.ParseMethod(name)
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func TestParseMethod(t *testing.T) {
	for name, want := range map[string]string{
		"lr0": "LR(0)", "slr": "SLR(1)", "LALR(2)": "LALR(2)", "Ielr": "IELR(1)", "canonical-lr": "LR(1)", "lr12": "LR(12)",
	} {
		if m := method(t, name); m.String() != want || method(t, m.Flag()) != m {
			t.Errorf("%q is %v, want %s", name, m, want)
		}
	}
	for _, name := range []string{"", "lr", "slr0", "ielr2", "ll1", "lalr(1", "lalr-1"} {
		if m, err := lr.ParseMethod(name); err == nil {
			t.Errorf("%q is %v, want an error", name, m)
		}
	}
}

func TestCounts(t *testing.T) {
	const (
		pointers = "S -> P := V | V; P -> @ V | x; V -> P"
		crossed  = "S -> l X l | l Y r | r X r | r Y l; X -> m; Y -> m"
		late     = "S -> X m m l | Y m m r; X -> x; Y -> x"
	)
	for _, c := range []struct{ rules, method, want string }{
		{pointers, "lr0", "10 1 0"}, {pointers, "slr1", "10 1 0"}, {pointers, "lalr1", "10 0 0"}, {pointers, "lr1", "14 0 0"},
		{crossed, "lalr1", "13 0 2"}, {crossed, "lalr3", "13 0 2"}, {crossed, "ielr1", "14 0 0"}, {crossed, "lr1", "14 0 0"},
		{late, "lr2", "11 0 1"}, {late, "slr3", "11 0 0"}, {late, "lr1000", "11 0 0"},
		// Precedence goes by the first token, whatever k is.
		{"%left +; E -> E + E | x", "lalr2", "5 0 0"}, {"E -> E + E | x", "lalr3", "5 2 0"},
	} {
		table := build(t, gt.BNF(t, c.rules), method(t, c.method))
		if got := fmt.Sprint(table.States(), table.ShiftReduce, table.ReduceReduce); got != c.want {
			t.Errorf("%s of %s: states and conflicts are %s, want %s", c.method, c.rules, got, c.want)
		}
	}
}

func TestGeneratorsDiffer(t *testing.T) {
	const cutOff = "%token A B\n%left A\n%left B\n%%\ns: x A y | A; x: B %prec B | B A z; y: A; z: A"
	for _, c := range []struct {
		dialect    grammar.Dialect
		text, want string
	}{
		{grammar.Bison, cutOff + " | A;", "9 0"},
		{grammar.Goyacc, cutOff + ";", "9 0"},
		{grammar.Goyacc, cutOff + " | A;", "12 1"},
		{grammar.Lemon, "s ::= a. a ::= b C b. b ::= b error b. b ::= B.", "10 0"},
	} {
		table := build(t, gt.Read(t, "g.y", fmt.Sprintf("/* lrls: dialect=%s */\n%s", c.dialect, c.text)), method(t, "lalr"))
		if got := fmt.Sprint(table.States(), len(table.Conflicts)); got != c.want {
			t.Errorf("%s of %q: states and conflicts are %s, want %s", c.dialect, c.text, got, c.want)
		}
	}
}

func TestNonassocRejectsWithMoreLookahead(t *testing.T) {
	g := gt.BNF(t, "%nonassoc =; E -> E = E | x")
	table, s := build(t, g, method(t, "lalr2")), lr.StateID(0)
	for _, symbol := range g.Rules[1].RHS {
		s = table.Goto(s, symbol)
	}
	var cells []string
	for _, cell := range table.Row(s) {
		cells = append(cells, fmt.Sprint(g.Spell(cell.Lookahead), ": ", cell.Actions[0].Kind == lr.Reject))
	}
	if want := []string{"$end: false", "= x: true"}; !slices.Equal(cells, want) {
		t.Errorf("the cells and whether they reject are %q, want %q", cells, want)
	}
}

func TestNeverReduced(t *testing.T) {
	const late = "S -> X m l | Y m r; X -> x; Y -> x"
	for _, c := range []struct{ rules, method, want string }{
		{late, "lr0", "[4] []"}, {late, "lalr1", "[4] []"}, {late, "lalr2", "[] []"},
		{"S -> X m | Y m; X -> x; Y -> x", "lr2", "[4] []"},
		{"%left x; S -> X x | x x y; X -> x", "lalr1", "[] [2]"},
	} {
		if got := fmt.Sprint(build(t, gt.BNF(t, c.rules), method(t, c.method)).NeverReduced()); got != c.want {
			t.Errorf("%s of %s: got %s, want %s", c.method, c.rules, got, c.want)
		}
	}
}

func TestBuildRefuses(t *testing.T) {
	g := gt.BNF(t, "S -> S S | a")
	if _, err := lr.Build(t.Context(), g, lr.Method{Kind: lr.IELR, K: 2}); err == nil {
		t.Error("IELR(2) was built")
	}
	if _, err := lr.Build(t.Context(), grammar.Parse("g.bnf", "S -> a S").Grammar, method(t, "slr")); !errors.Is(err, lr.ErrNoSentence) {
		t.Errorf("an empty language gives %v", err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, m := range everyMethod {
		if _, err := lr.Build(cancelled, g, m); !errors.Is(err, context.Canceled) {
			t.Errorf("%v gives %v once cancelled", m, err)
		}
	}
}

// subsets has an LR(1) state for each subset of n tokens, and few LR(0) states.
func subsets(n int) string {
	rules := "S -> x"
	for i := range n {
		rules += fmt.Sprintf(" | a%d S T%[1]d", i)
	}
	for i := range n {
		rules += fmt.Sprintf("; T%d -> t%[1]d | ε", i)
	}
	return rules
}

func TestLimitsStopABlowUp(t *testing.T) {
	for _, c := range []struct{ rules, method, want string }{
		{gt.Ukkonen(18), "lalr1", "LR(0)"},
		{subsets(24), "lr1", "LR(1) states"},
		{"S -> S S | a | b | c | d", "lalr12", "LALR(12) conflicts"},
		{"S -> a", "slr1001", "tokens of lookahead"},
	} {
		_, err := lr.Build(t.Context(), gt.BNF(t, c.rules), method(t, c.method))
		if reached, ok := errors.AsType[*limit.Error](err); !ok || !strings.Contains(reached.What, c.want) {
			t.Errorf("%s of %.30q gives %v, want the limit of %s", c.method, c.rules, err, c.want)
		}
	}
}

func TestUkkonenStatesDouble(t *testing.T) {
	before := 0
	for n := 4; n <= 9; n++ {
		states := build(t, gt.BNF(t, gt.Ukkonen(n)), method(t, "lalr")).States()
		if states < 1<<n || states < before*7/4 {
			t.Errorf("n = %d has %d states after %d", n, states, before)
		}
		before = states
	}
}

func TestLongChain(t *testing.T) {
	const n = 100_000
	// The end of the chain needs two tokens, and the second comes from its start.
	g := gt.BNF(t, "S -> N0 z; "+gt.Chain(n, "X m | Y m m; X -> x; Y -> x"))
	for name, conflicts := range map[string]int{"lr0": 1, "slr1": 1, "lalr1": 1, "ielr1": 1, "lr1": 1, "slr2": 0, "lalr2": 0, "lr2": 0} {
		if table := build(t, g, method(t, name)); table.States() != n+10 || len(table.Conflicts) != conflicts {
			t.Errorf("%s has %d states and %d conflicts", name, table.States(), len(table.Conflicts))
		}
	}
}

func TestLargeTableAnswersWithoutListing(t *testing.T) {
	g := gt.Read(t, "keywords.y", gt.Keywords(200))
	table := build(t, g, method(t, "lalr4"))
	if _, limited := errors.AsType[*limit.Error](table.CheckListing(t.Context(), nil)); !limited {
		t.Error("the whole table can be listed")
	}
	var asking sync.WaitGroup
	for words, want := range map[string]int{"K0 K1 K7 '('": 1, "K0 K1 K7 ')'": 0, "K0 K2 '(' ID": 1, "K0 K3 ID ':'": 0} {
		var input []grammar.SymbolID
		for word := range strings.FieldsSeq(words) {
			input = append(input, gt.Symbol(t, g, word))
		}
		asking.Go(func() {
			if actions := table.Actions(0, input); len(actions) != want {
				t.Errorf("%s has the actions %v", words, actions)
			}
		})
	}
	asking.Wait()
}
