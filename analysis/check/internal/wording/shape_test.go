package wording

import (
	"iter"
	"slices"
	"strings"
	"testing"
	"time"

	"lrls/analysis/check/internal/conflict"
	"lrls/analysis/explain"
	gt "lrls/analysis/internal/grammartest"
	"lrls/analysis/lr"
	"lrls/grammar"
)

func casesOf(t *testing.T, g *grammar.Grammar) []*Case {
	t.Helper()
	table, err := lr.Build(t.Context(), g, lr.Method{Kind: lr.LALR, K: 1})
	if err != nil {
		t.Fatal(err)
	}
	set, e := conflict.NewSet(table), explain.New(table)
	var cases []*Case
	for i, proof := range e.Prove(t.Context(), table.Conflicts, 10*time.Millisecond) {
		c := &Case{Set: set, Conflict: i, Searched: true}
		for _, action := range c.cell().Actions() {
			example, _ := e.Example(t.Context(), c.cell(), action)
			c.Evidence = append(c.Evidence, Evidence{Example: example})
		}
		if proof != nil {
			c.Proof = new([2]int)
			for side, action := range proof.Actions {
				c.Proof[side] = slices.Index(c.cell().Actions(), action)
				c.Evidence[c.Proof[side]].Example = proof.Examples[side]
			}
		}
		cases = append(cases, c)
	}
	return cases
}

var familiar = []struct{ rules, want string }{
	{"S -> if S | if S else S | x", "a dangling else: 'else' can belong to the inner or the outer 'if'"},
	{"S -> if S T | x; T -> ε | else S", "a dangling else"},
	{"S -> if S | if S T | x; T -> else S", "a dangling else"},
	{"F -> x | case A; A -> B | A B; B -> or F", "like a dangling else: 'or' can belong"},
	{"E -> E + E | n", "missing operator precedence: nothing says whether '+' groups"},
	{"E -> E O E | n; O -> + | -", "missing operator precedence: nothing says whether O groups"},
	{"E -> - E | C | n; C -> E A; A -> ( )", "whether prefix '-' or '(' binds tighter"},
	{"S -> S S | a", "juxtaposition"},
	{"L -> ε | L I; I -> ε | a", "any number of empty I fit anywhere in L"},
	{"S -> A x; A -> B | a; B -> A", "a cycle"},
	{"S -> A x | B x; A -> n; B -> n", "two paths to one token: 'n' can be read as A or as B"},
	{"D -> ( V ) | ( n ); V -> n | w", "all that “D → ( n )” matches, “D → ( V )” matches too"},
	{"T -> ε | T P; P -> l | F; F -> d | F d", "nested lists: 'd' can go on with the inner list F, or be the next item of T"},
	{"S -> ε | S D | S C; D -> def P; C -> P code; P -> l | P l", "a missing terminator"},
	{"S -> ε | S E; E -> n | E - n | - n", "a missing terminator: nothing marks where E ends"},
	{"S -> go A E; A -> w | w ( n ); E -> ! | ( n ) !", "an unmarked end: nothing marks where A ends"},
	{"S -> O a b | a c; O -> ε | d", "An optional prefix"},
	{"S -> M a b | a c; M -> ε", "Cause unknown"},
	{"S -> A L x | B L y; A -> n; B -> n; L -> l | L l", "Two names for one phrase"},
	{"%%\ns: 'a' {f();} 'b' 'c' | 'a' {f();} 'b' 'd';", "Twin mid-rule actions"},
	{"%%\ns: 'a' {f();} 'b' 'c' | 'a' 'b' 'd';", "A mid-rule action"},
}

func read(t *testing.T, rules string) *grammar.Grammar {
	if strings.HasPrefix(rules, "%%") {
		return gt.Read(t, "g.y", rules)
	}
	return gt.BNF(t, rules)
}

func TestFamiliarCauses(t *testing.T) {
	for _, c := range familiar {
		if got := casesOf(t, read(t, c.rules))[0].Causes()[0]; !strings.Contains(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.rules, got, c.want)
		}
	}
}

// naive answers questions about a grammar from the definitions, and knows nothing of trees.
type naive struct{ *grammar.Grammar }

// derives reports whether some symbols derive a sentential form.
func (g naive) derives(from []grammar.SymbolID, form ...grammar.SymbolID) bool {
	type phrase struct {
		symbol     grammar.SymbolID
		start, end int
	}
	known := map[phrase]bool{}
	for i, s := range form {
		known[phrase{s, i, i + 1}] = true
	}
	var fits func(symbols []grammar.SymbolID, start, end int) bool
	fits = func(symbols []grammar.SymbolID, start, end int) bool {
		for middle := start; len(symbols) > 0 && middle <= end; middle++ {
			if known[phrase{symbols[0], start, middle}] && fits(symbols[1:], middle, end) {
				return true
			}
		}
		return len(symbols) == 0 && start == end
	}
	for size := -1; size < len(known); {
		size = len(known)
		for _, rule := range g.Rules {
			for end := range len(form) + 1 {
				for start := range end + 1 {
					if fits(rule.RHS, start, end) {
						known[phrase{rule.LHS, start, end}] = true
					}
				}
			}
		}
	}
	return fits(from, 0, len(form))
}

// begins reports whether symbols derive something that begins with another, and ends likewise.
func (g naive) begins(from []grammar.SymbolID, with grammar.SymbolID) bool {
	return g.atEdge(from, with, slices.All, map[grammar.SymbolID]bool{})
}

func (g naive) ends(from []grammar.SymbolID, with grammar.SymbolID) bool {
	return g.atEdge(from, with, slices.Backward, map[grammar.SymbolID]bool{})
}

type order = func([]grammar.SymbolID) iter.Seq2[int, grammar.SymbolID]

func (g naive) atEdge(from []grammar.SymbolID, with grammar.SymbolID, inward order, seen map[grammar.SymbolID]bool) bool {
	for _, s := range inward(from) {
		if s == with {
			return true
		}
		if !seen[s] {
			seen[s] = true
			if slices.ContainsFunc(g.Rules, func(r grammar.Rule) bool { return r.LHS == s && g.atEdge(r.RHS, with, inward, seen) }) {
				return true
			}
		}
		if !g.derives([]grammar.SymbolID{s}) {
			return false
		}
	}
	return false
}

// holds says what the sentence for a shape claims of the grammar.
func (g naive) holds(m Match, next grammar.SymbolID) bool {
	a, b, one := g.Rules[m.Rules[0]], g.Rules[m.Rules[1]], []grammar.SymbolID{m.Symbol}
	// between reports whether a rule can be cut into a part that ends in before and one that begins with next.
	between := func(r grammar.Rule, before grammar.SymbolID) bool {
		for i := range r.RHS {
			if (before == grammar.NoSymbol && i > 0 || g.ends(r.RHS[:i], before)) && g.begins(r.RHS[i:], next) {
				return true
			}
		}
		return false
	}
	list := func(r grammar.Rule) bool { return len(r.RHS) == 2 && slices.Contains(r.RHS, r.LHS) }
	openEnd := func() bool { return between(a, m.Symbol) && between(b, grammar.NoSymbol) }
	switch m.Shape {
	case TwinActions, MidRuleAction:
		return isAction(g.Grammar, a.LHS) && isAction(g.Grammar, b.LHS) && (m.Shape == MidRuleAction) == (a.LHS == b.LHS)
	case EmptyPrefix:
		return a.LHS == m.Symbol && len(a.RHS) == 0 && slices.ContainsFunc(g.Rules, func(r grammar.Rule) bool { return r.LHS == a.LHS && len(r.RHS) > 0 })
	case TwoPaths:
		return a.LHS != b.LHS && g.derives([]grammar.SymbolID{a.LHS}, b.RHS...)
	case DanglingElse:
		return between(b, m.Symbol) && len(b.RHS) > 1
	case Operators, Juxtaposition:
		twice := func(r grammar.Rule) bool { return len(r.RHS) == 2 && r.RHS[0] == r.RHS[1] }
		return len(a.RHS) > 1 && g.begins(a.RHS[len(a.RHS)-1:], b.LHS) && g.derives(b.RHS[:1], a.LHS) && g.begins(b.RHS[1:], next) &&
			(m.Shape == Juxtaposition) == (twice(a) || twice(b))
	case EmptyItems:
		return g.derives(one) && slices.Contains(a.RHS, m.Symbol) && slices.Contains(a.RHS, a.LHS) && g.derives(a.RHS, a.LHS)
	case Cycle:
		return g.derives(a.RHS, a.LHS)
	case SpecialCase:
		return m.Rules[0] != m.Rules[1] && g.derives(b.RHS, a.RHS...)
	case NestedLists:
		return openEnd() && list(a) && list(b)
	case MissingTerminator:
		return openEnd() && list(a)
	case OpenEnd:
		return openEnd()
	}
	return m.Shape == NoShape
}

func TestShapesAreNamedOnlyWhereTheyHold(t *testing.T) {
	var texts []string
	for _, c := range familiar {
		texts = append(texts, c.rules)
	}
	for sample := range gt.Samples(300) {
		texts = append(texts, sample.BNF())
	}
	seen := map[Shape]int{}
	for _, text := range texts {
		g := read(t, text)
		for _, c := range casesOf(t, g) {
			m, causes := c.Match(), c.Causes()
			seen[m.Shape]++
			if !(naive{g}).holds(m, c.cell().Lookahead[0]) || m.Shape >= DanglingElse && c.Proof == nil {
				t.Fatalf("%v is %+v, %q, in\n%s", c.cell(), m, causes, text)
			}
			if len(causes) > 1 && strings.Contains(strings.Join(causes, ""), "unknown") {
				t.Fatalf("a cause is both unknown and named: %q", causes)
			}
		}
	}
	t.Log("conflicts by shape:", seen)
	if len(seen) != int(OpenEnd)+1 {
		t.Error("some shape never came up")
	}
}
