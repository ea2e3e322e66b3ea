package explain

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	gt "lrls/analysis/internal/grammartest"
	"lrls/analysis/lr"
)

func explainerOf(t *testing.T, text string) *Explainer {
	t.Helper()
	table, err := lr.Build(t.Context(), gt.Read(t, "g.y", text), lr.Method{Kind: lr.LALR, K: 1})
	if err != nil {
		t.Fatal(err)
	}
	return New(table)
}

// Between x and y only the end decides, after any number of brackets, so a
// search for their ambiguity never ends. That of p and q takes a long search.
func TestHopelessConflictsLeaveRoomForOthers(t *testing.T) {
	var keywords []string
	for i := range 300 {
		keywords = append(keywords, fmt.Sprintf(`"k%d"`, i))
	}
	e := explainerOf(t, `%%
s: x key xs 'x' | y key ys 'y' | p 'b' nest 'c' nest 'c' nest 'c' | q 'b' deep 'c' deep 'c' deep 'c';
x: 'a'; y: 'a'; p: 'a'; q: 'a';
nest: 'n' | '(' nest ')' | '[' nest ']'; deep: 'd' | '(' deep ')' | '[' deep ']' | '[' 'n' ']';
xs: 'n' | '(' xs ')' | '[' xs ']'; ys: 'n' | '(' ys ')' | '[' ys ']';
key: `+strings.Join(keywords, " | ")+";")
	proofs := e.Prove(t.Context(), e.table.Conflicts, 50*time.Millisecond)
	if proved := len(slices.DeleteFunc(proofs, func(p *Proof) bool { return p == nil })); proved != 1 || len(e.table.Conflicts) != 301 {
		t.Errorf("%d of %d conflicts are proved", proved, len(e.table.Conflicts))
	}
	for _, pc := range e.proofs.cases {
		if pc.proof == nil && pc.tried < 4*firstAllowance {
			t.Fatalf("the search for %v was allowed only %d", pc.conflict, pc.tried)
		}
	}
}

func TestDeadEnd(t *testing.T) {
	for declaration, want := range map[string]bool{"%nonassoc": true, "%left": false, "%right": false} {
		e := explainerOf(t, declaration+" '~'\n%%\ne: e '~' e | e '~' 'r' | re | 'n'; re: 'r';")
		c := e.table.Conflicts[slices.IndexFunc(e.table.Conflicts, func(c lr.Conflict) bool { return c.Lookahead[0] != 0 })]
		if whole, part := e.DeadEnd(c, c.Actions()[0]), e.DeadEnd(c, c.Actions()[1]); whole || part != want {
			t.Errorf("%s: the dead ends are %v and %v", declaration, whole, part)
		}
	}
}
