package explain_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"lrls/analysis/explain"
	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/grammar"
)

// randomGrammar returns a file's name and text: yacc with precedence, or BNF.
func randomGrammar(seed uint64) (name, text string) {
	random := rand.New(rand.NewPCG(seed, 1))
	symbols := []string{"a", "b", "c", "S", "A", "B"}
	var b strings.Builder
	name, arrow, end := "g.bnf", "->", ""
	if seed%3 != 0 {
		name, arrow, end = "g.y", ":", ";"
		for _, i := range random.Perm(3) {
			fmt.Fprintln(&b, []string{"%token", "%token", "%left", "%right", "%nonassoc"}[random.IntN(5)], symbols[i])
		}
		b.WriteString("%%\n")
	}
	for _, lhs := range symbols[3:] {
		for range 1 + random.IntN(3) {
			fmt.Fprint(&b, lhs, " ", arrow)
			for range random.IntN(4) {
				fmt.Fprint(&b, " ", symbols[random.IntN(len(symbols))])
			}
			fmt.Fprintln(&b, " ", end)
		}
	}
	return name, b.String()
}

func cellName(s lr.StateID, lookahead []grammar.SymbolID) string { return fmt.Sprint(s, lookahead) }

func stepName(s lr.StateID, lookahead []grammar.SymbolID, a lr.Action) string {
	return fmt.Sprint(s, lookahead, a.Rule)
}

// survey is what the table does on every short input, found by trying them all.
type survey struct {
	table     *lr.Table
	taken     map[string]bool // by stepName: some accepted input takes the step
	ambiguous map[string]bool // by cellName: two of its actions accept one input
}

func newSurvey(table *lr.Table, length int) *survey {
	s := &survey{table, map[string]bool{}, map[string]bool{}}
	inputs := [][]grammar.SymbolID{nil}
	for i := 0; i < len(inputs); i++ {
		s.accepts([]lr.StateID{0}, append(slices.Clone(inputs[i]), grammar.End), map[string]bool{})
		for token := grammar.SymbolID(1); table.Grammar.IsTerminal(token) && len(inputs[i]) < length; token++ {
			if table.Grammar.Symbols[token].Origin != grammar.Builtin {
				inputs = append(inputs, append(slices.Clone(inputs[i]), token))
			}
		}
	}
	return s
}

func (s *survey) accepts(stack []lr.StateID, rest []grammar.SymbolID, known map[string]bool) bool {
	key := fmt.Sprint(stack, len(rest))
	if result, seen := known[key]; seen || len(stack) > 7 {
		return result
	}
	known[key] = false
	g, top, ways := s.table.Grammar, stack[len(stack)-1], 0
	lookahead := rest[:min(len(rest), s.table.Method.K)]
	for _, action := range s.table.Actions(top, rest) {
		if action.Kind == lr.Reject {
			break
		}
		accepted := false
		switch {
		case action.Kind == lr.Shift:
			accepted = rest[0] == grammar.End || s.accepts(append(slices.Clone(stack), action.Target), rest[1:], known)
		case action.Kind == lr.Reduce && action.Rule == 0:
			accepted = rest[0] == grammar.End
		case action.Kind == lr.Reduce:
			rule := g.Rules[action.Rule]
			base := slices.Clone(stack[:len(stack)-len(rule.RHS)])
			accepted = s.accepts(append(base, s.table.Goto(base[len(base)-1], rule.LHS)), rest, known)
		}
		if accepted {
			ways++
			s.taken[stepName(top, lookahead, action)] = true
		}
	}
	if ways > 1 {
		s.ambiguous[cellName(top, lookahead)] = true
	}
	known[key] = ways > 0
	return ways > 0
}

// verify checks an example against the rules and, unless it is overruled, the table.
func verify(t *testing.T, table *lr.Table, c lr.Conflict, action lr.Action, example *explain.Example) {
	t.Helper()
	g := table.Grammar
	if example.Tree.Symbol != g.Start || !slices.Equal(example.Tree.Tokens(), example.Tokens) {
		t.Fatalf("the tree does not derive %q from the start symbol", g.Spell(example.Tokens))
	}
	input, position, taken := append(slices.Clone(example.Tokens), grammar.End), 0, false
	step := func(s lr.StateID, rule grammar.RuleID) {
		actions := table.Actions(s, input[position:])
		if !slices.ContainsFunc(actions, func(a lr.Action) bool { return a.Rule == rule }) || actions[0].Kind == lr.Reject {
			t.Fatalf("%q: state %d has no action %d after %d tokens", g.Spell(example.Tokens), s, rule, position)
		}
		taken = taken || position == example.Dot && s == c.State && rule == action.Rule
	}
	var walk func(node *parse.Tree, from lr.StateID) lr.StateID
	walk = func(node *parse.Tree, from lr.StateID) lr.StateID {
		s := from
		for i, child := range node.Children {
			if rule := g.Rules[node.Rule]; rule.LHS != node.Symbol || len(rule.RHS) != len(node.Children) || rule.RHS[i] != child.Symbol {
				t.Fatalf("a node is not rule %d", node.Rule)
			}
			s = walk(child, s)
		}
		if example.Overruled {
			return s
		}
		step(s, node.Rule)
		if node.Rule == grammar.NoRule {
			position++
		}
		return table.Goto(from, node.Symbol)
	}
	last := walk(example.Tree, 0)
	if example.Overruled {
		return
	}
	if g.ShiftsEnd() {
		step(last, grammar.NoRule)
	} else {
		step(last, 0)
	}
	if !taken || !slices.Equal(input[example.Dot:][:len(c.Lookahead)], c.Lookahead) {
		t.Fatalf("%q does not take %v of %v after %d tokens", g.Spell(example.Tokens), action, c, example.Dot)
	}
}
