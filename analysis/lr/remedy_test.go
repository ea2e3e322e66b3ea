package lr_test

import (
	"fmt"
	"slices"
	"testing"

	gt "lrls/analysis/internal/grammartest"
	"lrls/analysis/lr"
	"lrls/grammar"
)

func remediesOf(t *testing.T, table *lr.Table) []lr.Remedy {
	t.Helper()
	remedies, err := lr.Remedies(t.Context(), table, table.Conflicts, 3)
	if err != nil {
		t.Fatal(err)
	}
	return remedies
}

func describe(g *grammar.Grammar, r lr.Remedy) string {
	if !r.Found {
		return fmt.Sprint("none up to ", r.Tried, ", limit ", r.Limit != nil)
	}
	text := r.Method.String()
	for _, c := range r.Contexts {
		text += fmt.Sprintf("; %d after %s", c.Action.Rule, g.Spell(c.Prefix))
	}
	for _, d := range r.Deciders {
		text += fmt.Sprintf("; %d on %s of %d", d.Action.Rule, g.Spell(d.Lookaheads[0]), d.Count)
	}
	return text
}

func TestRemedies(t *testing.T) {
	for _, c := range []struct{ name, text, method, want string }{
		{"g.bnf", "S -> x | x y", "lr0", "SLR(1)"},
		{"g.bnf", "S -> P := V | V\nP -> @ V | x\nV -> P", "slr1", "LALR(1)"},
		{"g.bnf", "S -> l X l | l Y r | r X r | r Y l\nX -> m m\nY -> m m", "slr1", "LR(1); 5 after l m m; 6 after r m m"},
		{"g.y", "%token L R M\n%%\ns: L x L | L y R | R x R | R y L; x: M; y: M;", "lalr1", "IELR(1); 5 after L M; 6 after R M"},
		{"g.bnf", "S -> X m m l | Y m m r\nX -> x\nY -> x", "lalr1", "SLR(3); 3 on m m l of 1; 4 on m m r of 1"},
		{"g.bnf", "S -> l X m l | l Y m r | r X m r | r Y m l\nX -> x\nY -> x", "lalr2", "LR(2); 5 after l x; 6 after r x; 5 on m l of 1; 6 on m r of 1"},
		{"g.bnf", "S -> S S | a", "slr1", "none up to LR(3), limit false"},
		// LALR(3) would tell X from Y, but the ambiguous Z gives it too many conflicts.
		{"g.bnf", "S -> X m m l | Y m m r | z Z\nX -> x\nY -> x\nZ -> Z Z" + alternatives(120), "lalr1", "none up to LR(2), limit true"},
	} {
		g := gt.Read(t, c.name, c.text)
		if got := describe(g, remediesOf(t, build(t, g, method(t, c.method)))[0]); got != c.want {
			t.Errorf("%s of %.60q: got %q, want %q", c.method, c.text, got, c.want)
		}
	}
}

func alternatives(n int) (text string) {
	for i := range n {
		text += fmt.Sprint(" | k", i)
	}
	return text
}

// keeps reports whether table has a conflict like c of from.
func keeps(table, from *lr.Table, c lr.Conflict) bool {
	core, _ := from.Items(c.State)
	return slices.ContainsFunc(table.Conflicts, func(other lr.Conflict) bool {
		if len(c.Lookahead) > 0 && c.Lookahead[0] != other.Lookahead[0] {
			return false
		}
		kernel, _ := table.Items(other.State)
		return slices.Equal(kernel, core) && len(slices.DeleteFunc(other.Actions(), func(a lr.Action) bool { return !slices.Contains(c.Actions(), a) })) > 1
	})
}

// Precedence can make a weaker method lose a conflict that a stronger one has,
// so only without it must a remedy be the first in the order of everyMethod.
func TestRemediesAgreeWithTheTables(t *testing.T) {
	found, round := map[lr.Method]int{}, 0
	for sample := range gt.Samples(200) {
		round++
		text, name, precedence := sample.BNF(), "g.bnf", round%2 == 0
		if precedence {
			text, name = sample.Write(grammar.Bison), "g.y"
		}
		g, tables := gt.Read(t, name, text), map[lr.Method]*lr.Table{}
		for _, m := range everyMethod {
			tables[m] = build(t, g, m)
		}
		start := round % 7
		from := tables[everyMethod[start]]
		for i, remedy := range remediesOf(t, from) {
			c := from.Conflicts[i]
			found[remedy.Method]++
			if remedy.Limit != nil || remedy.Found && keeps(tables[remedy.Method], from, c) {
				t.Fatalf("%v of %v gets %+v in\n%s", c, from.Method, remedy, text)
			}
			stronger := everyMethod[start+1:]
			first := slices.IndexFunc(stronger, func(m lr.Method) bool { return m.Kind != lr.IELR && !keeps(tables[m], from, c) })
			if !precedence && (remedy.Found != (first >= 0) || remedy.Found && remedy.Method != stronger[first]) {
				t.Fatalf("%v of %v gets %+v, want index %d of %v, in\n%s", c, from.Method, remedy, first, stronger, text)
			}
			if !precedence && remedy.Method.Kind == lr.Canonical && len(remedy.Contexts) < 2 && len(c.Actions()) == 2 {
				t.Errorf("%v of %v gets no contexts: %+v in\n%s", c, from.Method, remedy, text)
			}
		}
	}
	t.Log("conflicts by their remedy:", found)
	if len(found) < 8 {
		t.Error("the samples need too few methods")
	}
}
