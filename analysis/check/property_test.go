package check

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"lrls/analysis/internal/grammartest"
	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/grammar"
)

// randomGrammar writes a small grammar in BNF or for Bison, without precedence.
func randomGrammar(random *rand.Rand) string {
	nonterminals := []string{"S", "A", "B", "C"}[:1+random.IntN(4)]
	symbols := append([]string{"'a'", "'b'", "'+'", "'*'"}, nonterminals...)
	text, arrow, end := "", " -> ", "\n"
	if random.IntN(2) == 0 {
		text, arrow, end, symbols = "%%\n", ": ", " ;\n", append(symbols, "{}")
	}
	for _, lhs := range nonterminals {
		var alternatives []string
		for range 1 + random.IntN(3) {
			var rhs []string
			for range random.IntN(4) {
				rhs = append(rhs, symbols[random.IntN(len(symbols))])
			}
			alternatives = append(alternatives, strings.Join(rhs, " "))
		}
		text += lhs + arrow + strings.Join(alternatives, " | ") + end
	}
	return text
}

func TestRandomGrammars(t *testing.T) {
	methods := []string{"lalr1", "lalr1", "lalr1", "slr1", "lr0", "ielr1", "lr1", "slr2", "lalr2"}
	seen := map[Cause]int{}
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		text := fmt.Sprintf("// lrls: method=%s\n%s", methods[random.IntN(len(methods))], randomGrammar(random))
		r := deepen(t, run(t, parseText(text), Options{Budget: 10 * time.Millisecond}, nil))
		if r.Table == nil {
			continue
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			defer func() {
				if t.Failed() {
					t.Log(text)
				}
			}()
			for i := range r.Table.Conflicts {
				seen[confirmCause(t, r, i)]++
			}
			confirmFindings(t, r)
		})
	}
	for _, cause := range []Cause{Ambiguous, MadeByMethod, NeedsLookahead, Unknown} {
		if seen[cause] == 0 {
			t.Errorf("no conflict had the cause %s", cause)
		}
	}
}

func TestRandomGrammarsWithPrecedence(t *testing.T) {
	dialects, n := []grammar.Dialect{grammar.Bison, grammar.Byacc, grammar.Lemon, grammar.Goyacc}, 0
	for sample := range grammartest.Samples(100) {
		n++
		r := deepen(t, run(t, parseText(sample.Write(dialects[n%len(dialects)])), Options{Budget: 10 * time.Millisecond}, nil))
		if confirmFindings(t, r); t.Failed() {
			t.Fatal(r.File.Text)
		}
	}
}

// A report that builds on earlier ones underlines what a fresh one does,
// whatever the edits have broken.
func TestRandomEdits(t *testing.T) {
	pieces := []string{"", "", "|", ";", ":", " e ", " s ", "'+'", "{}", "{", "'", "\n", "%left '+'\n", "%expect 1\n", " -> ", "/*", "%%"}
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 1))
		r := run(t, parseText([]string{danglingY, operatorsY, mergedY, pointerBNF}[seed%4]), Options{}, nil)
		for range 8 {
			text, at := r.File.Text, random.IntN(len(r.File.Text)+1)
			text = text[:at] + pieces[random.IntN(len(pieces))] + text[min(at+random.IntN(3), len(text)):]
			r = run(t, r.File.Reparse(text), Options{}, r)
			wantOutline(t, r, outline(run(t, grammar.Parse(r.File.Name, text), Options{}, nil))...)
		}
	}
}

func confirmFindings(t *testing.T, r *Report) {
	for i, f := range conflictsOf(r) {
		headline, _, _ := strings.Cut(f.Message, "\n")
		if strings.Count(headline, "•") > 1 || strings.Count(f.Message, "[") != strings.Count(f.Message, "]") {
			t.Errorf("a malformed message:\n%s", f.Message)
		}
		if drawn := r.Derivations(t.Context(), f); drawn == "" && strings.Contains(headline, "•") {
			t.Errorf("no derivations for:\n%s", f.Message)
		}
		if i > 0 {
			continue // a search for each would take long
		}
		for _, fix := range fixesOf(t, r, f) {
			confirmFix(t, r, fix)
		}
	}
}

// confirmCause checks a claim of ambiguity with the general parser and with LR(2).
func confirmCause(t *testing.T, r *Report, i int) Cause {
	c, err := r.Conflict(t.Context(), i)
	if err != nil {
		t.Fatal(err)
	}
	if c.Cause != Ambiguous {
		return c.Cause
	}
	hasTwoTrees := func(a Action) bool {
		if a.Example == nil {
			return false
		}
		forest, err := parse.All(t.Context(), r.File.Grammar, a.Example.Tokens)
		if err != nil {
			t.Fatal(err)
		}
		trees, _ := forest.Trees(2)
		return len(trees) == 2
	}
	if !slices.ContainsFunc(c.Actions, hasTwoTrees) {
		t.Errorf("no example of conflict %d has two trees", i)
	}
	if table, err := lr.Build(t.Context(), r.File.Grammar, lr.Method{Kind: lr.Canonical, K: 2}); err == nil && len(table.Conflicts) == 0 {
		t.Error("an LR(2) grammar is called ambiguous")
	}
	return c.Cause
}

func confirmFix(t *testing.T, r *Report, fix grammar.Fix) {
	after := run(t, parseText(grammar.Apply(r.File.Text, fix.Edits)), Options{Baseline: r.Baseline(), NoExamples: true}, nil)
	if after.Table == nil {
		t.Fatalf("%q breaks the file:\n%s", fix.Title, after.File.Text)
	}
	fresh, unexpected := after.Tally()
	lost := r.Table.ShiftReduce + r.Table.ReduceReduce - after.Table.ShiftReduce - after.Table.ReduceReduce
	// A rewritten rule keeps its other conflicts, which then look new.
	rewrites := !slices.EqualFunc(r.File.Grammar.Rules, after.File.Grammar.Rules, func(a, b grammar.Rule) bool {
		return r.File.Grammar.Spell(a.RHS) == after.File.Grammar.Spell(b.RHS)
	})
	switch {
	case fresh > 0 && (!rewrites || len(conflictsOf(r)) == 1),
		strings.Contains(fix.Title, "(accepts") && unexpected > 0,
		strings.Contains(fix.Title, "(removes") && after.Method == r.Method && lost != promised(fix):
		t.Errorf("%q leaves %d new and %d unexpected conflicts, and removes %d:\n%s", fix.Title, fresh, unexpected, lost, after.File.Text)
	}
}
