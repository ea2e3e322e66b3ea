package classify_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"lrls/analysis/classify"
	gt "lrls/analysis/internal/grammartest"
	"lrls/analysis/limit"
	"lrls/analysis/lr"
	"lrls/grammar"
)

func answers(t *testing.T, rules string, maxK int) []classify.Answer {
	t.Helper()
	report, err := classify.Grammar(t.Context(), gt.BNF(t, rules), maxK)
	if err != nil {
		t.Fatal(err)
	}
	return slices.Concat(report.Classes, report.Properties)
}

func named(all []classify.Answer, verdict classify.Verdict) string {
	var names []string
	for _, answer := range all {
		if answer.Verdict == verdict {
			names = append(names, answer.Name)
		}
	}
	return strings.Join(names, ", ")
}

func TestVerdicts(t *testing.T) {
	for rules, want := range map[string]string{
		"S -> a B; B -> b | c":                               "LR(0), SLR(1), LALR(1), LR(1), LL(1), SLR(2), LALR(2), LR(2), LL(2), trivial LR, ε-free",
		"S -> P := V | V; P -> @ V | x; V -> P":              "LALR(1), LR(1), LALR(2), LR(2), ε-free, right recursive",
		"S -> l X l | l Y r | r X r | r Y l; X -> m; Y -> m": "LR(1), LR(2), ε-free",
		"S -> X m l | Y m r; X -> ε; Y -> ε":                 "SLR(2), LALR(2), LR(2), LL(2)",
		"S -> a | ε":                                         "SLR(1), LALR(1), LR(1), LL(1), SLR(2), LALR(2), LR(2), LL(2), ε-free",
		"%left +; E -> E + E | x":                            "ε-free, left recursive, right recursive",
		"S -> O T O | a; T -> S; O -> ε":                     "cyclic, left recursive, right recursive",
		"S -> O S a | b; O -> ε":                             "left recursive",
		"S -> a; U -> U | a | ε":                             "LR(0), SLR(1), LALR(1), LR(1), LL(1), SLR(2), LALR(2), LR(2), LL(2), trivial LR, ε-free",
	} {
		if all := answers(t, rules, 2); named(all, classify.Yes) != want || named(all, classify.Undecided) != "" {
			t.Errorf("%s\n got %s\nwant %s", rules, named(all, classify.Yes), want)
		}
	}
}

func TestReasons(t *testing.T) {
	for _, c := range []struct{ rules, name, want string }{
		{"S -> a | a b", "LR(0)", "after a, the parser may shift in “S → a • b” or reduce “S → a”"},
		{"S -> a | ε", "LR(0)", "at the start, the parser may shift in “S → • a” or reduce “S → ε”"},
		{"S -> S | a", "LR(1)", "after S, with $end next, the parser may accept or reduce “S → S”"},
		{"S -> x m l | x m r | X m r; X -> x", "LALR(2)", "after x, with m r next, the parser may shift in “S → x • m r” or reduce “X → x”"},
		{"S -> a b c | a b d", "LL(2)", "with a b next, both “S → a b c” and “S → a b d” may apply"},
		{"S -> T a | b; T -> S c", "LL(1)", "it is left recursive: S can begin with itself, by “S → T a”, “T → S c”"},
		{"S -> a a", "trivial LR", "a stands twice in “S → a a”"},
		{"S -> a | ε", "trivial LR", "it is not LR(0)"},
		{"S -> a S | ε", "ε-free", "it has the empty rule “S → ε”"},
	} {
		all := answers(t, c.rules, 2)
		if got := all[slices.IndexFunc(all, func(a classify.Answer) bool { return a.Name == c.name })]; got.Verdict != classify.No || got.Reason != c.want {
			t.Errorf("%s of %s: got %+v, want %q", c.name, c.rules, got, c.want)
		}
	}
}

func TestLimitLeavesUndecided(t *testing.T) {
	all := answers(t, gt.Ukkonen(18), 1)
	if got := named(all, classify.Undecided); got != "LR(0), SLR(1), LALR(1), LR(1)" || !strings.Contains(all[0].Reason, "limit") {
		t.Errorf("%s are undecided, because %s", got, all[0].Reason)
	}
}

func TestLongCycle(t *testing.T) {
	all := answers(t, gt.Chain(100_000, "N0 | a"), 1)
	if got := named(all, classify.Yes); got != "ε-free, cyclic, left recursive, right recursive" || !strings.HasSuffix(all[len(all)-1].Reason, "and 99997 more") {
		t.Errorf("got %s, and %+v", got, all[len(all)-1])
	}
}

func TestRefusals(t *testing.T) {
	g := gt.BNF(t, "S -> a")
	if _, err := classify.Grammar(t.Context(), g, 101); !errors.As(err, new(*limit.Error)) {
		t.Errorf("k = 101 gives %v", err)
	}
	if _, err := classify.Grammar(t.Context(), grammar.Parse("g.bnf", "S -> a S").Grammar, 1); !errors.Is(err, lr.ErrNoSentence) {
		t.Errorf("an empty language gives %v", err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := classify.Grammar(cancelled, g, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled context gives %v", err)
	}
}
