package lsp

import (
	"strings"
	"testing"
)

const twoConflictsY = "%token IF ELSE N\n%%\ns: IF s | IF s ELSE s | e;\ne: e '+' e | N;\n"

func TestFixAllAppliesEverySafeFix(t *testing.T) {
	b := start(t, modern, "{}").open("file:///g.y", twoConflictsY)
	actions := b.actions("%token", "source.fixAll")
	if len(actions) != 1 {
		t.Fatalf("%d actions", len(actions))
	}
	resolved := as[offered](t, b.call("codeAction/resolve", actions[0]))
	b.edit(b.text, b.after(*resolved.Edit))
	if got := b.diagnostics(); len(got) > 0 || strings.Contains(b.text, "%expect") {
		t.Errorf("%v are left in:\n%s", got, b.text)
	}
	if left := b.actions("%token", "source.fixAll"); len(left) > 0 {
		t.Errorf("with no conflict: %s", left)
	}
}

func TestOnlyASafeFixIsPreferred(t *testing.T) {
	for text, want := range map[string]bool{
		twoConflictsY: true,
		"%token IF ELSE TRY N\n%%\ns: IF s | IF s ELSE s | TRY s ELSE N | N;\n": false,
	} {
		b := start(t, modern, "{}").open("file:///g.y", text)
		first := as[struct{ IsPreferred bool }](t, b.actions("IF s |", "quickfix")[0])
		if first.IsPreferred != want {
			t.Errorf("preferred is %v in:\n%s", first.IsPreferred, text)
		}
	}
}
