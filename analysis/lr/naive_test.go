package lr_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	gt "lrls/analysis/internal/grammartest"
	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/grammar"
)

// naiveState is a set of items with their lookaheads, as in a textbook.
type naiveState struct {
	items map[lr.Item]gt.Words
	next  map[grammar.SymbolID]*naiveState
}

func (s *naiveState) add(item lr.Item, words gt.Words) bool {
	if s.items[item] == nil {
		s.items[item] = gt.Words{}
	}
	return s.items[item].Add(words)
}

func (s *naiveState) key(withLookaheads bool) string {
	var lines []string
	for item, words := range s.items {
		lines = append(lines, fmt.Sprint(item))
		if withLookaheads {
			lines[len(lines)-1] += fmt.Sprintf("%q", words.Sorted())
		}
	}
	slices.Sort(lines)
	return fmt.Sprint(lines)
}

func newNaiveState() *naiveState {
	return &naiveState{map[lr.Item]gt.Words{}, map[grammar.SymbolID]*naiveState{}}
}

func (s *naiveState) close(g *grammar.Grammar, n *gt.Naive) {
	for todo := slices.Collect(maps.Keys(s.items)); len(todo) > 0; todo = todo[1:] {
		rest := g.Rules[todo[0].Rule].RHS[todo[0].Dot:]
		if len(rest) == 0 || g.IsTerminal(rest[0]) {
			continue
		}
		words := maps.Clone(n.FirstOf(rest[1:], s.items[todo[0]]))
		for r, rule := range g.Rules {
			if item := (lr.Item{Rule: grammar.RuleID(r)}); rule.LHS == rest[0] && !rule.Useless && s.add(item, words) {
				todo = append(todo, item)
			}
		}
	}
}

// knuth returns the canonical states, the first being the start, or nil if
// there are too many to be worth the time.
func knuth(g *grammar.Grammar, n *gt.Naive) []*naiveState {
	states, known := []*naiveState{newNaiveState()}, map[string]*naiveState{}
	states[0].add(lr.Item{}, gt.Words{gt.End: true})
	for i := 0; i < len(states); i++ {
		s := states[i]
		s.close(g, n)
		for item, words := range s.items {
			if rest := g.Rules[item.Rule].RHS[item.Dot:]; len(rest) > 0 {
				if s.next[rest[0]] == nil {
					s.next[rest[0]] = newNaiveState()
				}
				s.next[rest[0]].add(lr.Item{Rule: item.Rule, Dot: item.Dot + 1}, words)
			}
		}
		for symbol, target := range s.next {
			key := target.key(true)
			if known[key] == nil {
				known[key], states = target, append(states, target)
			}
			s.next[symbol] = known[key]
		}
		if len(states) > 200 {
			return nil
		}
	}
	return states
}

// mergeCores makes one state of those with the same items, and returns the start.
func mergeCores(states []*naiveState, lookaheads func(*naiveState, lr.Item) gt.Words) *naiveState {
	byCore, merged := map[string]*naiveState{}, map[*naiveState]*naiveState{}
	for _, s := range states {
		core := s.key(false)
		if byCore[core] == nil {
			byCore[core] = newNaiveState()
		}
		merged[s] = byCore[core]
	}
	for _, s := range states {
		for item := range s.items {
			merged[s].add(item, lookaheads(s, item))
		}
		for symbol, target := range s.next {
			merged[s].next[symbol] = merged[target]
		}
	}
	return merged[states[0]]
}

// row returns the actions on each lookahead, with NoRule for the shift.
func (s *naiveState) row(g *grammar.Grammar, n *gt.Naive) map[string][]grammar.RuleID {
	row := map[string][]grammar.RuleID{}
	for item, words := range s.items {
		rest, action := g.Rules[item.Rule].RHS[item.Dot:], item.Rule
		if len(rest) > 0 {
			action = grammar.NoRule
			if !g.IsTerminal(rest[0]) {
				continue
			}
		}
		for word := range n.FirstOf(rest, words) {
			row[word] = slices.Compact(slices.Sorted(slices.Values(append(row[word], action))))
		}
	}
	return row
}

func rulesOf(actions []lr.Action) (rules []grammar.RuleID) {
	for _, action := range actions {
		rules = append(rules, action.Rule)
	}
	return rules
}

// differsFromNaive walks both automata in step.
func differsFromNaive(table *lr.Table, start *naiveState, n *gt.Naive) error {
	twins, numbered := make([]*naiveState, table.States()), map[*naiveState]bool{start: true}
	twins[0] = start
	var conflicts, listed []string
	for i, twin := range twins {
		s, transitions := lr.StateID(i), 0
		for symbol, target := range table.Transitions(s) {
			transitions++
			if twins[target] == nil && !numbered[twin.next[symbol]] {
				twins[target], numbered[twin.next[symbol]] = twin.next[symbol], true
			}
			if twins[target] == nil || twins[target] != twin.next[symbol] {
				return fmt.Errorf("state %d has the wrong target on symbol %d", s, symbol)
			}
		}
		got := newNaiveState()
		for _, item := range slices.Concat(table.Items(s)) {
			for _, lookahead := range table.Lookaheads(s, item) {
				got.add(item, gt.Words{gt.Word(lookahead): true})
			}
		}
		if transitions != len(twin.next) || got.key(true) != twin.key(true) {
			return fmt.Errorf("state %d is %s, want %s", s, got.key(true), twin.key(true))
		}
		row, want := map[string][]grammar.RuleID{}, twin.row(table.Grammar, n)
		for _, cell := range table.Row(s) {
			row[gt.Word(cell.Lookahead)] = rulesOf(cell.Actions)
			if !slices.Equal(cell.Actions, table.Actions(s, cell.Lookahead)) {
				return fmt.Errorf("state %d: Row and Actions differ on %v", s, cell.Lookahead)
			}
		}
		if !maps.EqualFunc(row, want, slices.Equal) {
			return fmt.Errorf("state %d has the row %#v, want %#v", s, row, want)
		}
		defaults := map[byte][]grammar.RuleID{}
		for _, word := range slices.Sorted(maps.Keys(want)) {
			defaults[word[0]] = append(defaults[word[0]], want[word][0])
			if len(want[word]) > 1 {
				conflicts = append(conflicts, fmt.Sprintf("%d %q %v", s, word, want[word]))
			}
		}
		for token, rules := range defaults {
			slices.Sort(rules)
			if !slices.Equal(rulesOf(table.Defaults(s, []grammar.SymbolID{grammar.SymbolID(token)})), slices.Compact(rules)) {
				return fmt.Errorf("state %d has the wrong defaults on token %d", s, token)
			}
		}
	}
	for _, c := range table.Conflicts {
		listed = append(listed, fmt.Sprintf("%d %q %v", c.State, gt.Word(c.Lookahead), rulesOf(c.Actions())))
	}
	if !slices.Equal(listed, conflicts) {
		return fmt.Errorf("conflicts %v, want %v", listed, conflicts)
	}
	return nil
}

func withoutPrecedence(g *grammar.Grammar) *grammar.Grammar {
	for r := range g.Rules {
		g.Rules[r].Prec = grammar.NoSymbol
	}
	return g
}

func TestTablesEqualTheNaiveConstruction(t *testing.T) {
	compared, yacc := [4]int{}, false
	for sample := range gt.Samples(60) {
		g := gt.BNF(t, sample.BNF())
		yacc = !yacc
		if yacc {
			g = withoutPrecedence(gt.Read(t, "sample.y", sample.Write(grammar.Bison)))
		}
		for k := 1; k <= 3; k++ {
			n := gt.NewNaive(g, k)
			states := knuth(g, n)
			if states == nil {
				break
			}
			compared[k]++
			for kind, start := range map[lr.Kind]*naiveState{
				lr.Canonical: states[0],
				lr.LALR:      mergeCores(states, func(s *naiveState, item lr.Item) gt.Words { return s.items[item] }),
				lr.SLR:       mergeCores(states, func(_ *naiveState, item lr.Item) gt.Words { return n.Follow[g.Rules[item.Rule].LHS] }),
			} {
				table := build(t, g, lr.Method{Kind: kind, K: k})
				if err := differsFromNaive(table, start, n); err != nil {
					t.Fatalf("%v: %v in\n%s", table.Method, err, sample.BNF())
				}
			}
		}
	}
	t.Log("grammars compared, by k:", compared[1:])
	if compared[3] < 20 {
		t.Errorf("only %d grammars were compared for k = 3", compared[3])
	}
}

// everyMethod is ordered so that a method comes after all that it includes.
var everyMethod = []lr.Method{
	{Kind: lr.LR0, K: 0}, {Kind: lr.SLR, K: 1}, {Kind: lr.LALR, K: 1}, {Kind: lr.IELR, K: 1}, {Kind: lr.Canonical, K: 1},
	{Kind: lr.SLR, K: 2}, {Kind: lr.LALR, K: 2}, {Kind: lr.Canonical, K: 2}, {Kind: lr.SLR, K: 3}, {Kind: lr.LALR, K: 3}, {Kind: lr.Canonical, K: 3},
}

func TestHierarchyHoldsAndTesterAgrees(t *testing.T) {
	weakest := map[lr.Method]int{}
	for sample := range gt.Samples(400) {
		g := gt.BNF(t, sample.BNF())
		tester := lr.NewTester(g)
		var passed []lr.Method
		for _, method := range everyMethod {
			table := build(t, g, method)
			witness, err := tester.FindConflict(t.Context(), method)
			if err != nil || (witness == nil) != (len(table.Conflicts) == 0) || witness != nil && !hasWitness(table, witness) {
				t.Fatalf("%v has %d conflicts, but the tester gives %v, %v in\n%s", method, len(table.Conflicts), witness, err, sample.BNF())
			}
			if witness == nil {
				passed = append(passed, method)
			} else if slices.ContainsFunc(passed, func(m lr.Method) bool { return m.Kind <= method.Kind }) {
				t.Fatalf("%v passed, but not %v, in\n%s", passed, method, sample.BNF())
			}
		}
		if slices.Contains(passed, lr.Method{Kind: lr.IELR, K: 1}) != slices.Contains(passed, lr.Method{Kind: lr.Canonical, K: 1}) {
			t.Fatalf("IELR(1) and LR(1) differ in\n%s", sample.BNF())
		}
		if passed != nil {
			weakest[passed[0]]++
		}
	}
	t.Log("grammars by their weakest method:", weakest)
	if len(weakest) < 5 {
		t.Error("the samples tell too few methods apart")
	}
}

func hasWitness(table *lr.Table, w *lr.Witness) bool {
	return slices.ContainsFunc(table.Conflicts, func(c lr.Conflict) bool {
		items := slices.Concat(table.Items(c.State))
		competes := func(item lr.Item) bool {
			rest := table.Grammar.Rules[item.Rule].RHS[item.Dot:]
			return slices.Contains(items, item) && (len(rest) > 0 && c.Shift && table.Grammar.IsTerminal(rest[0]) || len(rest) == 0 && slices.Contains(c.Reduces, item.Rule))
		}
		return slices.Equal(c.Lookahead, w.Lookahead) && w.Items[0] != w.Items[1] && competes(w.Items[0]) && competes(w.Items[1])
	})
}

func TestTablesWithoutConflictsAcceptTheLanguage(t *testing.T) {
	accepted := 0
	for sample := range gt.Samples(150) {
		g := gt.BNF(t, sample.BNF())
		var tables []*lr.Table
		for _, method := range slices.Backward(everyMethod) {
			if table := build(t, g, method); len(table.Conflicts) == 0 {
				tables = append(tables, table)
			} else if tables == nil {
				break
			}
		}
		// An input is continued for as long as it begins a sentence.
		for inputs := [][]grammar.SymbolID{nil}; tables != nil && len(inputs) > 0; inputs = inputs[1:] {
			input := inputs[0]
			forest, err := parse.All(t.Context(), g, input)
			if err != nil {
				t.Fatal(err)
			}
			for _, table := range tables {
				if trace, err := parse.Run(t.Context(), table, input); err != nil || trace.Accepted != forest.Accepted {
					t.Fatalf("%v is wrong about %q (%v) in\n%s", table.Method, g.Spell(input), err, sample.BNF())
				}
			}
			if forest.Accepted {
				accepted++
			}
			for token := 1; token < g.Terminals && len(input) < 5 && (forest.Accepted || forest.Position == len(input)); token++ {
				inputs = append(inputs, append(slices.Clone(input), grammar.SymbolID(token)))
			}
		}
	}
	if accepted < 100 {
		t.Errorf("only %d inputs were sentences", accepted)
	}
}
