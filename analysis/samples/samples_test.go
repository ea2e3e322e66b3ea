package samples

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"lrls/analysis/internal/grammartest"
	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/grammar"
)

// find also checks what a Set promises, by parsing each sample.
func find(t *testing.T, g *grammar.Grammar) *Set {
	t.Helper()
	table, err := lr.Build(t.Context(), g, lr.Method{Kind: lr.LALR, K: 1})
	if err != nil {
		t.Fatal(err)
	}
	set, err := Find(t.Context(), table, nil)
	if err != nil {
		t.Fatal(err)
	}
	uses := make([]int, len(g.Rules))
	for _, s := range set.Samples {
		trace, err := parse.Run(t.Context(), table, s.Tokens)
		if err != nil || !trace.Accepted {
			t.Fatalf("%s is not accepted", g.Spell(s.Tokens))
		}
		for _, r := range slices.Compact(slices.Sorted(slices.Values(trace.Tree.RightParse()))) {
			uses[r]++
		}
	}
	for r, rule := range g.Rules {
		if _, listed := set.Unused[grammar.RuleID(r)]; rule.LHS != g.Accept() && listed == (uses[r] > 0) {
			t.Fatalf("%s has %d samples, but is listed as unused: %v", g.RuleText(grammar.RuleID(r), -1), uses[r], listed)
		}
	}
	for _, s := range set.Samples {
		if !slices.ContainsFunc(s.Rules, func(r grammar.RuleID) bool { return uses[r] == 1 }) {
			t.Fatalf("%s is needless", g.Spell(s.Tokens))
		}
	}
	return set
}

func TestReasons(t *testing.T) {
	g := grammartest.Read(t, "g.y", "%%\ns: a | b | error c | 'z' s;\na: 'x';\nb: 'x';\nc: 'c';\nlost: 'l';\n")
	got := map[string]Reason{}
	for r, reason := range find(t, g).Unused {
		got[g.RuleText(r, -1)] = reason
	}
	want := map[string]Reason{"s: b": NotFound, "b: 'x'": NeverReduced, "s: error c": NeedsError, "c: 'c'": NeedsError, "lost: 'l'": Useless}
	if !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The shortest input for b is read as an a.
func TestRuleThatTheShortestInputMisses(t *testing.T) {
	g := grammartest.Read(t, "g.y", "%%\ns: a | b | '(' b ')';\na: 'x';\nb: 'x';\n")
	if set := find(t, g); len(set.Unused) != 1 {
		t.Errorf("the unused rules are %v, want s: b alone", set.Unused)
	}
	g = grammartest.Read(t, "g.y", "%%\ns: 'y' | b | '(' b ')' ')';\nb: 'x' | 'y';\n")
	if set := find(t, g); len(set.Unused) != 0 {
		t.Errorf("the unused rules are %v", set.Unused)
	}
}

func TestRandomGrammars(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		text := "%%\n"
		for _, lhs := range []string{"s", "a", "b"} {
			text += lhs + ": 'x' '" + lhs + "'"
			for range 1 + random.IntN(3) {
				text += " |"
				for range random.IntN(4) {
					text += []string{" s", " a", " b", " 'p'", " 'q'", " 'r'"}[random.IntN(6)]
				}
			}
			text += ";\n"
		}
		g := grammartest.Read(t, "g.y", text)
		table, err := lr.Build(t.Context(), g, lr.Method{Kind: lr.LALR, K: 1})
		for r, reason := range find(t, g).Unused {
			if err != nil || len(table.Conflicts) == 0 && reason != Useless {
				t.Fatalf("%s has no sample in a grammar without conflicts:\n%s", g.RuleText(r, -1), text)
			}
		}
	}
}
