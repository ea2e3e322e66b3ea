package parse

import (
	"context"
	"slices"

	"lrls/analysis/limit"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// maxSteps bounds one parse. A few empty rules can make it exponentially long.
const maxSteps = 500_000

// Verdict is what a parser made of an input.
type Verdict struct {
	Accepted bool
	// Loops is set when the defaults taken in conflicts would go on for ever.
	Loops bool
	// Position is that of the token which a rejected input cannot continue
	// with, and Expected the tokens with which it could.
	Position int
	Expected []grammar.SymbolID
}

// Stack is the top of an LR parser's stack. Configurations share what is below.
type Stack struct {
	State lr.StateID
	Tree  *Tree  // of the symbol that entered State; nil at the bottom
	Below *Stack // nil at the bottom
}

// Shift returns the stack with the tree of a symbol on top, which enters a state.
func (s *Stack) Shift(state lr.StateID, tree *Tree) *Stack { return &Stack{state, tree, s} }

// Reduce returns the stack with a rule's right side replaced by its left side.
// A rule that accepts leaves NoState on top.
func (s *Stack) Reduce(table *lr.Table, r grammar.RuleID) *Stack {
	rule := &table.Grammar.Rules[r]
	tree := &Tree{rule.LHS, r, make([]*Tree, len(rule.RHS))}
	for i := range slices.Backward(rule.RHS) {
		tree.Children[i], s = s.Tree, s.Below
	}
	return s.Shift(table.Automaton().Goto(s.State, rule.LHS), tree)
}

// Step is one configuration of an LR parser.
type Step struct {
	Stack    *Stack
	Position int
	// Actions are those of the table's cell, and the parser takes the first.
	// Several are a conflict, and none is a syntax error.
	Actions []lr.Action
}

// Trace is a run of an LR parser.
type Trace struct {
	Verdict
	Steps []Step
	Tree  *Tree // of the start symbol; nil unless accepted
}

// Run parses an input by a table, as a generated parser would up to its first
// syntax error. It fails only with a *limit.Error or ctx's error.
func Run(ctx context.Context, table *lr.Table, input []grammar.SymbolID) (*Trace, error) {
	trace, err := Drive(ctx, table, input)
	if err != nil || trace.Accepted || trace.Loops {
		return trace, err
	}
	trace.Position, trace.Expected = locateError(ctx, table, append(slices.Clone(input), grammar.End), trace.Steps)
	return trace, ctx.Err()
}

// Drive is [Run] without the search for what a rejected input should have had:
// Expected is nil, and Position is where the parser stopped.
func Drive(ctx context.Context, table *lr.Table, input []grammar.SymbolID) (*Trace, error) {
	return drive(ctx, table, input, maxSteps, len(input)+1)
}

// drive takes at most so many steps, and keeps those at its last kept positions.
func drive(ctx context.Context, table *lr.Table, input []grammar.SymbolID, most, kept int) (*Trace, error) {
	closed := append(slices.Clone(input), grammar.End)
	trace, stack, position := &Trace{}, &Stack{}, 0
	var guard loopGuard
	for steps := 0; ; steps++ {
		if err := checkProgressUpTo(ctx, steps, most); err != nil {
			return nil, err
		}
		actions := table.Actions(stack.State, closed[position:])
		trace.Steps = append(trace.Steps, Step{stack, position, actions})
		if len(actions) == 0 || actions[0].Kind == lr.Reject {
			trace.Position = position
			return trace, nil
		}
		if action := actions[0]; action.Kind == lr.Shift {
			stack = stack.Shift(action.Target, Leaf(closed[position]))
			// Like a scanner, the input yields $end as often as it is asked.
			if position < len(input) {
				position++
				guard = loopGuard{}
				for len(trace.Steps) > 0 && trace.Steps[0].Position <= position-kept {
					trace.Steps = trace.Steps[1:]
				}
			}
		} else {
			reduced := stack.Reduce(table, action.Rule)
			if reduced.State == lr.NoState {
				trace.Accepted, trace.Tree = true, belowAccept(table.Grammar, reduced.Tree)
				return trace, nil
			}
			for ; stack != reduced.Below; stack = stack.Below {
				guard.pop(stack)
			}
			stack = reduced
		}
		if guard.push(stack) {
			trace.Loops, trace.Position = true, position
			return trace, nil
		}
	}
}

func checkProgress(ctx context.Context, steps int) error {
	return checkProgressUpTo(ctx, steps, maxSteps)
}

func checkProgressUpTo(ctx context.Context, steps, most int) error {
	switch {
	case steps >= most:
		return &limit.Error{What: "parser steps", Max: most}
	case steps%1024 == 0:
		return ctx.Err()
	}
	return nil
}

// loopGuard watches the steps between two tokens. They never end if a state is
// pushed twice on one stack, or again above itself.
type loopGuard struct {
	pushed  map[Stack]bool
	onStack map[lr.StateID]*Stack
}

func (l *loopGuard) push(top *Stack) (loops bool) {
	if l.pushed == nil {
		l.pushed, l.onStack = map[Stack]bool{}, map[lr.StateID]*Stack{}
	}
	key := Stack{State: top.State, Below: top.Below}
	loops = l.pushed[key] || l.onStack[top.State] != nil
	l.pushed[key], l.onStack[top.State] = true, top
	return loops
}

func (l *loopGuard) pop(top *Stack) {
	if l.onStack[top.State] == top {
		delete(l.onStack, top.State)
	}
}
