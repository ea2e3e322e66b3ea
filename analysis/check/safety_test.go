package check

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"lrls/analysis/internal/grammartest"
	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/grammar"
)

// naive runs a table on inputs, given as names, and shares no code with the searches.
type naive struct {
	table *lr.Table
	ids   map[string]grammar.SymbolID
}

func newNaive(table *lr.Table) naive {
	n := naive{table, map[string]grammar.SymbolID{}}
	for id, token := range table.Grammar.Symbols[:table.Grammar.Terminals] {
		n.ids[token.Name] = grammar.SymbolID(id)
	}
	return n
}

func (n naive) symbols(words []string) ([]grammar.SymbolID, bool) {
	var input []grammar.SymbolID
	for _, word := range words {
		id, ok := n.ids[word]
		if !ok {
			return nil, false
		}
		input = append(input, id)
	}
	return input, true
}

func (n naive) parses(t *testing.T, words []string) bool {
	input, ok := n.symbols(words)
	if !ok {
		return false
	}
	trace, err := parse.Drive(t.Context(), n.table, input)
	return err == nil && trace.Accepted
}

func (n naive) shifts(state lr.StateID, rest []grammar.SymbolID) bool {
	actions := n.table.Actions(state, rest)
	return len(actions) > 0 && actions[0].Kind == lr.Shift
}

// holds finds, until nothing is new, each "from this state and position, this
// symbol can be read up to that position".
func (n naive) holds(words []string) bool {
	input, ok := n.symbols(words)
	if !ok {
		return false
	}
	g, closed := n.table.Grammar, slices.Concat(input, []grammar.SymbolID{grammar.End, grammar.End})
	type goal struct {
		state  lr.StateID
		from   int
		symbol grammar.SymbolID
	}
	root := goal{0, 0, g.Accept()}
	goals, ends := []goal{root}, map[goal][]int{root: nil}
	grown := true
	var walk func(of goal, r grammar.RuleID, rest []grammar.SymbolID, state lr.StateID, at int)
	walk = func(of goal, r grammar.RuleID, rest []grammar.SymbolID, state lr.StateID, at int) {
		if len(rest) == 0 {
			actions := n.table.Actions(state, closed[at:])
			reduces := slices.ContainsFunc(actions, func(a lr.Action) bool { return a.Rule == r }) && actions[0].Kind != lr.Reject
			if reduces && !slices.Contains(ends[of], at) {
				ends[of], grown = append(ends[of], at), true
			}
			return
		}
		next := n.table.Goto(state, rest[0])
		switch inner := (goal{state, at, rest[0]}); {
		case next == lr.NoState:
		case !g.IsTerminal(rest[0]):
			if _, known := ends[inner]; !known {
				goals, ends[inner], grown = append(goals, inner), nil, true
			}
			for _, end := range ends[inner] {
				walk(of, r, rest[1:], next, end)
			}
		case at <= len(input) && closed[at] == rest[0] && n.shifts(state, closed[at:]):
			walk(of, r, rest[1:], next, at+1)
		}
	}
	for grown {
		grown = false
		for i := 0; i < len(goals); i++ {
			for _, r := range n.table.Automaton().RulesOf(goals[i].symbol) {
				walk(goals[i], r, g.Rules[r].RHS, goals[i].state, goals[i].from)
			}
		}
	}
	return slices.ContainsFunc(ends[root], func(end int) bool { return end >= len(input) })
}

// allInputs returns every string of a grammar's tokens, up to about so many.
func allInputs(g *grammar.Grammar, most int) [][]string {
	inputs := [][]string{nil}
	for i := 0; i < len(inputs) && len(inputs) < most && len(inputs[i]) < 9; i++ {
		for _, token := range g.Symbols[:g.Terminals] {
			if token.Origin == grammar.Written && !token.Unreachable {
				inputs = append(inputs, append(slices.Clip(inputs[i]), token.Name))
			}
		}
	}
	return inputs
}

func names(g *grammar.Grammar, input []grammar.SymbolID) []string {
	return strings.Fields(g.Spell(input))
}

func TestVerdictsAreTrueAndSafeFixesKeepTheLanguage(t *testing.T) {
	t.Parallel()
	dialects := []grammar.Dialect{grammar.Bison, grammar.Bison, grammar.Byacc, grammar.Lemon, grammar.BNF}
	seen, turn := map[string]int{}, 0
	for sample := range grammartest.UsefulSamples(120) {
		turn++
		text := sample.BNF()
		if dialect := dialects[turn%len(dialects)]; dialect != grammar.BNF {
			text = sample.Write(dialect)
		}
		r := deepen(t, run(t, parseText(text), Options{Budget: 100 * time.Millisecond}, nil))
		if r.Table == nil {
			continue
		}
		inputs := allInputs(r.File.Grammar, 400)
		confirmVerdicts(t, r, inputs, seen)
		for _, f := range conflictsOf(r)[:min(len(conflictsOf(r)), 2)] {
			found, err := r.conflictFixes(t.Context(), f)
			if err != nil {
				t.Fatal(err)
			}
			for _, fix := range found {
				if fix.Safe {
					seen[strings.Fields(fix.Title)[0]]++
					confirmSafe(t, r, fix.Fix, inputs)
				}
			}
		}
		if t.Failed() {
			t.Fatal(text)
		}
	}
	t.Log(seen)
	for _, what := range []string{"rejects", "lost-input", "exhausted", "Declare", "Inline", "Delete"} {
		if seen[what] == 0 {
			t.Errorf("no grammar had a case of %s", what)
		}
	}
}

func confirmVerdicts(t *testing.T, r *Report, inputs [][]string, seen map[string]int) {
	old, g := newNaive(r.Table), r.File.Grammar
	exhausted := len(r.Table.Conflicts) > 0
	for i := range r.Table.Conflicts {
		verdict := r.verdictOf(i)
		exhausted = exhausted && verdict.Exhausted
		if verdict.Loss == nil {
			continue
		}
		seen["rejects"]++
		if words := names(g, verdict.Loss.Input); old.parses(t, words) || !old.holds(words) {
			t.Errorf("conflict %d does not cost %v", i, words)
		}
	}
	if exhausted {
		seen["exhausted"]++
		if i := slices.IndexFunc(inputs, func(words []string) bool { return !old.parses(t, words) && old.holds(words) }); i >= 0 {
			t.Errorf("every way was tried, but the parser rejects %v", inputs[i])
		}
	}
	if r.causes == nil {
		return
	}
	for _, loss := range r.causes.verdicts.overruled {
		seen["lost-input"]++
		forest, err := parse.All(t.Context(), g, loss.Input)
		if err != nil {
			t.Fatal(err)
		}
		if trees, _ := forest.Trees(1); len(trees) == 0 || old.holds(names(g, loss.Input)) {
			t.Errorf("precedence does not cost %v", names(g, loss.Input))
		}
	}
}

func confirmSafe(t *testing.T, r *Report, fix grammar.Fix, inputs [][]string) {
	after := run(t, parseText(grammar.Apply(r.File.Text, fix.Edits)), Options{NoExamples: true}, nil)
	old, fixed := newNaive(r.Table), newNaive(after.Table)
	for _, words := range inputs {
		var harm string
		switch parsed, parses := old.parses(t, words), fixed.parses(t, words); {
		case parsed && parses:
		case parsed:
			harm = "the parser now rejects"
		case old.holds(words) != (parses || fixed.holds(words)):
			harm = fmt.Sprintf("it was %v that the language has", old.holds(words))
		}
		if harm != "" {
			t.Errorf("after %q, %s %v:\n%s", fix.Title, harm, words, after.File.Text)
			return
		}
	}
}
