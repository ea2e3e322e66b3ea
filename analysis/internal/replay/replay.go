// Package replay checks that a tree is a parse by a table.
package replay

import (
	"slices"

	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/grammar"
)

// Step is a choice that a parse makes: a reduction or, with NoRule, a shift.
type Step struct {
	State lr.StateID
	Rule  grammar.RuleID
}

// Result is how the automaton parses a tree.
type Result struct {
	Sound     bool   // the automaton has every step
	Overruled bool   // precedence removed one of them
	AtDot     []Step // those that are made after dot tokens
}

// Tree replays a tree from state 0. If the tree is of another version of the
// grammar, translate gives the table's symbol for each of its own, or NoSymbol;
// otherwise it is nil. Tree recurses, so the caller bounds the tree's size.
func Tree(t *lr.Table, root *parse.Tree, dot int, translate func(grammar.SymbolID) grammar.SymbolID) Result {
	g, auto := t.Grammar, t.Automaton()
	sameRules := translate == nil
	if sameRules {
		translate = func(s grammar.SymbolID) grammar.SymbolID { return s }
	}
	tokens, position := root.Tokens(), 0
	var result Result
	// walk returns the state after a node, or NoState.
	var walk func(node *parse.Tree, below lr.StateID) lr.StateID
	walk = func(node *parse.Tree, below lr.StateID) lr.StateID {
		symbol, step := translate(node.Symbol), Step{below, grammar.NoRule}
		if symbol == grammar.NoSymbol || g.IsTerminal(symbol) != (node.Rule == grammar.NoRule) {
			return lr.NoState
		}
		for _, child := range node.Children {
			step.State = walk(child, step.State)
			if step.State == lr.NoState {
				return lr.NoState
			}
		}
		atDot := position == dot
		if g.IsTerminal(symbol) {
			result.Overruled = result.Overruled || t.ShiftRemoved(below, symbol)
			position++
		} else {
			next := grammar.End
			if position < len(tokens) {
				next = translate(tokens[position])
			}
			// The state decides the symbols of a right side, so its length is enough to know it by.
			rules := auto.States[step.State].Reductions
			i := slices.IndexFunc(rules, func(r grammar.RuleID) bool {
				return g.Rules[r].LHS == symbol && len(g.Rules[r].RHS) == len(node.Children) && (!sameRules || r == node.Rule)
			})
			if i < 0 {
				return lr.NoState
			}
			step.Rule = rules[i]
			result.Overruled = result.Overruled || t.ReduceRemoved(step.State, step.Rule).Has(next)
		}
		if atDot {
			result.AtDot = append(result.AtDot, step)
		}
		if symbol == g.Accept() {
			return below
		}
		return auto.Goto(below, symbol)
	}
	result.Sound = walk(root, 0) != lr.NoState
	return result
}
