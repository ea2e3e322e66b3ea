package explain_test

import (
	"errors"
	"flag"
	"fmt"
	"reflect"
	"slices"
	"testing"
	"time"

	"lrls/analysis/explain"
	"lrls/analysis/lr"
	"lrls/grammar"
)

var seeds = flag.Uint64("seeds", 150, "the number of random grammars")

func TestRandomGrammarsAgainstEveryShortInput(t *testing.T) {
	methods := []string{"lalr1", "slr1", "lalr1", "lr0", "lalr1", "lr1", "ielr1", "lalr2", "slr2", "lr2", "lalr3"}
	proved := 0
	// The first few give meetings whose sentences only the replay refuses.
	all := []uint64{1181, 1312, 1412}
	for seed := range *seeds {
		all = append(all, seed)
	}
	for _, seed := range all {
		name, text := randomGrammar(seed)
		method, _ := lr.ParseMethod(methods[int(seed)%len(methods)])
		table, err := lr.Build(t.Context(), grammar.Parse(name, text).Grammar, method)
		if errors.Is(err, lr.ErrNoSentence) {
			continue
		}
		t.Run(fmt.Sprint(seed, method.Flag()), func(t *testing.T) {
			t.Log("\n" + text)
			if err != nil {
				t.Fatal(err)
			}
			e, truth := explain.New(table), newSurvey(table, 4)
			checkExamples(t, table, e, truth)
			proved += checkProofs(t, table, e, truth)
		})
	}
	if proved == 0 {
		t.Error("no grammar was ambiguous")
	}
}

func checkExamples(t *testing.T, table *lr.Table, e *explain.Explainer, truth *survey) {
	for _, c := range table.Conflicts {
		for _, action := range c.Actions() {
			example, err := e.Example(t.Context(), c, action)
			needed := truth.taken[stepName(c.State, c.Lookahead, action)]
			if needed && e.DeadEnd(c, action) {
				t.Errorf("%v of %v is called a dead end, but the table takes it", action, c)
			}
			switch {
			case example != nil:
				verify(t, table, c, action, example)
				if example.Overruled && needed {
					t.Errorf("%v of %v is called overruled, but the table takes it", action, c)
				}
			case needed || table.Method.Kind >= lr.LALR && err == nil:
				t.Errorf("%v of %v has no example: %v", action, c, err)
			}
		}
	}
}

func checkProofs(t *testing.T, table *lr.Table, e *explain.Explainer, truth *survey) (proved int) {
	ambiguous := slices.DeleteFunc(slices.Clone(table.Conflicts), func(c lr.Conflict) bool { return !truth.ambiguous[cellName(c.State, c.Lookahead)] })
	e.Prove(t.Context(), table.Conflicts, 10*time.Millisecond)
	e.Prove(t.Context(), ambiguous, 5*time.Second)
	for _, c := range table.Conflicts {
		proof := e.Proved(c)
		if proof == nil {
			if truth.ambiguous[cellName(c.State, c.Lookahead)] {
				t.Errorf("%v is ambiguous, but has no proof", c)
			}
			continue
		}
		proved++
		a, b := proof.Examples[0], proof.Examples[1]
		if a.Overruled || b.Overruled || a.Dot != b.Dot || !slices.Equal(a.Tokens, b.Tokens) || reflect.DeepEqual(a.Tree, b.Tree) {
			t.Errorf("the proof of %v is not one sentence with two trees: %s and %s", c, spell(table.Grammar, a), spell(table.Grammar, b))
		}
		verify(t, table, c, proof.Actions[0], a)
		verify(t, table, c, proof.Actions[1], b)
	}
	return proved
}
