package ll_test

import (
	"fmt"
	"slices"
	"testing"

	gt "lrls/analysis/internal/grammartest"
	"lrls/analysis/ll"
	"lrls/grammar"
)

func table(t *testing.T, g *grammar.Grammar) *ll.Table {
	t.Helper()
	built, err := ll.Build(g)
	if err != nil {
		t.Fatal(err)
	}
	return built
}

func findConflict(t *testing.T, g *grammar.Grammar, k int) *ll.Conflict {
	t.Helper()
	conflict, err := ll.FindConflict(t.Context(), g, k)
	if err != nil {
		t.Fatal(err)
	}
	return conflict
}

func TestTable(t *testing.T) {
	g := gt.BNF(t, "S -> if S E | x; E -> else S | ε")
	built, e := table(t, g), gt.Symbol(t, g, "E")
	var cells []string
	for _, cell := range built.Row(e) {
		cells = append(cells, fmt.Sprint(g.Symbols[cell.Token].Name, cell.Rules))
		if !slices.Equal(cell.Rules, built.Rules(e, cell.Token)) {
			t.Errorf("Row and Rules differ on %v", cell)
		}
	}
	if want := []string{"$end[4]", "else[3 4]"}; !slices.Equal(cells, want) {
		t.Errorf("the row of E is %q, want %q", cells, want)
	}
	if c := built.Conflicts; len(c) != 1 || c[0].Nonterminal != e || g.Spell(c[0].Lookahead) != "else" {
		t.Errorf("the conflicts are %v", c)
	}
}

func TestFullIsMoreThanStrong(t *testing.T) {
	// FOLLOW_2(O) alone would let "y x" predict both rules of O.
	g := gt.BNF(t, "S -> x O x x | y O y x; O -> y | ε")
	if one, two := findConflict(t, g, 1), findConflict(t, g, 2); one == nil || two != nil {
		t.Errorf("the conflicts are %v for k = 1 and %v for k = 2", one, two)
	}
}

// naiveConflicts returns each nonterminal and lookahead that predict two rules
// in some place of a leftmost derivation.
func naiveConflicts(g *grammar.Grammar, k int) map[string]bool {
	n, conflicts, seen := gt.NewNaive(g, k), map[string]bool{}, map[string]bool{}
	var visit func(grammar.SymbolID, gt.Words)
	visit = func(symbol grammar.SymbolID, follow gt.Words) {
		key := fmt.Sprintf("%d %q", symbol, follow.Sorted())
		if g.IsTerminal(symbol) || seen[key] {
			return
		}
		seen[key] = true
		predicted := gt.Words{}
		for _, rule := range g.Rules {
			if rule.LHS != symbol || rule.Useless {
				continue
			}
			for word := range n.FirstOf(rule.RHS, follow) {
				if !predicted.Add(gt.Words{word: true}) {
					conflicts[fmt.Sprint(symbol, " ", word)] = true
				}
			}
			for i, next := range rule.RHS {
				visit(next, n.FirstOf(rule.RHS[i+1:], follow))
			}
		}
	}
	visit(g.Accept(), gt.Words{gt.End: true})
	return conflicts
}

func TestVerdictsEqualTheDefinition(t *testing.T) {
	var passed [4]int
	for sample := range gt.Samples(150) {
		g := gt.BNF(t, sample.BNF())
		for k := 1; k <= 3; k++ {
			got, want := findConflict(t, g, k), naiveConflicts(g, k)
			switch {
			case got == nil && len(want) == 0:
				passed[k]++
			case got == nil || len(got.Rules) < 2 || k > 1 && !want[fmt.Sprint(got.Nonterminal, " ", gt.Word(got.Lookahead))]:
				t.Fatalf("k = %d: got %v, want one of %v, in\n%s", k, got, want, sample.BNF())
			}
			if k == 1 && ((got == nil) != (len(want) == 0) || (got == nil) != (len(table(t, g).Conflicts) == 0)) {
				t.Fatalf("the table and the test differ in\n%s", sample.BNF())
			}
		}
	}
	if passed[1] == 0 || passed[2] <= passed[1] || passed[3] <= passed[2] {
		t.Errorf("the samples don't tell each k apart: %v", passed[1:])
	}
}
