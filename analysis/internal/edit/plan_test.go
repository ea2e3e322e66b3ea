package edit

import (
	"errors"
	"strings"
	"testing"

	"lrls/analysis/limit"
	"lrls/grammar"
)

func planFor(t *testing.T, name, text string) (*Plan, grammar.RuleID, Alternative) {
	t.Helper()
	f := grammar.Parse(name, text)
	p, first := NewSource(f).NewPlan(t.Context(), MaxSymbols), f.Groups[0].Rules[0]
	a, err := p.Read(first)
	if err != nil {
		t.Fatal(err)
	}
	return p, first, a
}

func TestTextThatWouldBeMisreadIsRefused(t *testing.T) {
	for _, text := range []string{"'a' | 'b'", "undefined", "'a' /*"} {
		p, r, a := planFor(t, "g.y", "%%\ns: 'a' ;\n")
		a.Items[0].Text = text
		p.Replace(r, a)
		if edits, err := p.Edits(); !errors.Is(err, ErrMisread) {
			t.Errorf("%s gives %v, %v", text, edits, err)
		}
	}
}

func TestStartSymbolStays(t *testing.T) {
	p, r, _ := planFor(t, "g.y", "%%\ns: 'a' ;\nt: 'b' ;\ns: t ;\n")
	p.Replace(r)
	edits, err := p.Edits()
	if got := grammar.Apply(p.File.Text, edits); err != nil || got != "%start s\n%%\nt: 'b' ;\ns: t ;\n" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestPlansThatDoHarmAreRefused(t *testing.T) {
	remove := func(p *Plan, r grammar.RuleID, _ Alternative) { p.Replace(r) }
	for _, test := range []struct {
		text   string
		change func(*Plan, grammar.RuleID, Alternative)
		want   string
	}{
		{"%%\ns: 'a' { f(); } | 'b' ;", remove, "would be lost"},
		{"%%\ns: 'a' ;", remove, "left without rules"},
		{"%%\ns: 'a' t ;\nt: 'b' { f($0); } ;", func(p *Plan, r grammar.RuleID, a Alternative) {
			p.Replace(r, Sequence(a.Items[1]))
		}, "reads the symbols before it"},
		{"%union { int n; }\n%%\ns: 'a' 'b' ;", func(p *Plan, r grammar.RuleID, a Alternative) {
			a.Action = p.Passing(2, "")
			p.Replace(r, a)
		}, "has no %type"},
		{"// lrls: dialect=goyacc\n%%\ns: 'a' { f() } ;", func(p *Plan, r grammar.RuleID, a Alternative) {
			p.Replace(r, p.WithActionInMidRule(a, ""))
		}, "two actions would follow"},
		{"%destructor { f(); } t\n%%\ns: t | 'a' ;\nt: 'b' ;", func(p *Plan, r grammar.RuleID, a Alternative) {
			p.Replace(r)
			p.Delete(a.Items[0].Symbol)
		}, "code of its own"},
	} {
		p, r, a := planFor(t, "g.y", test.text)
		test.change(p, r, a)
		if _, err := p.Edits(); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%q gives %v, want %q", test.text, err, test.want)
		}
	}
}

func TestBudget(t *testing.T) {
	f := grammar.Parse("g.y", "%%\ns: 'a' 'b' 'c' ;")
	if _, err := NewSource(f).NewPlan(t.Context(), 3).Read(1); !errors.As(err, new(*limit.Error)) {
		t.Errorf("got %v", err)
	}
}
