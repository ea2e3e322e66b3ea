package refactor

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"lrls/analysis/limit"
	"lrls/grammar"
)

func TestExplosionStopsAtTheLimit(t *testing.T) {
	f, at := marked("wide.bnf", "S -> ‸"+strings.Repeat("A ", 60)+"\nA -> a | b\n")
	offers := At(f, at)
	r := offers[slices.IndexFunc(offers, func(r Refactoring) bool { return r.ID == "inline" })]
	if _, err := r.Edits(t.Context()); !errors.As(err, new(*limit.Error)) {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := r.Edits(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling, got %v", err)
	}
}

func TestInlineInGivenRules(t *testing.T) {
	f := grammar.Parse("g.y", "%%\ns: t 'x' | t 'y';\nt: 'a' | 'b';\n")
	edits, err := Inline(t.Context(), f, f.Groups[1].LHS, f.Groups[0].Rules[1])
	if want := "%%\ns: t 'x' | 'a' 'y' | 'b' 'y';\nt: 'a' | 'b';\n"; err != nil || grammar.Apply(f.Text, edits) != want {
		t.Errorf("got %v, %v", edits, err)
	}
}

// FuzzEveryPosition asks for all that can be asked of any text, which must not panic.
func FuzzEveryPosition(f *testing.F) {
	for i, n := range notations {
		text := n.random(i)
		f.Add(n.file, text)
		f.Add(n.file, text[:len(text)*2/3])
	}
	f.Add("spaces.bnf", "S -> i E t# cc\n S | i Et S e S | a\nE -> b\n")
	f.Add("slashes.bnf", "E->E+T/T\nT->(E)/id/idT\n")
	f.Add("semicolon.y", "%0 A B\n%%\ns: s A; B ; { $1; }\n| t;\nt: A;")
	f.Fuzz(func(t *testing.T, name, text string) {
		const longest = 400
		file := grammar.Parse(name, text[:min(len(text), longest)])
		for at := range len(file.Text) + 1 {
			if edits, _, err := Rename(file, at, "fresh"); err == nil {
				grammar.Apply(file.Text, edits)
			}
			for _, r := range At(file, grammar.Span{Start: at, End: min(at+at%4, len(file.Text))}) {
				if _, err := r.Edits(t.Context()); err == nil && r.Disabled != "" {
					t.Errorf("%s is done though disabled: %s", r.Title, r.Disabled)
				}
			}
		}
	})
}
