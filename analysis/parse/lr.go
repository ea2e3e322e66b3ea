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

var errTooManySteps = &limit.Error{What: "parser steps", Max: maxSteps}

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
	g, closed := table.Grammar, append(slices.Clone(input), grammar.End)
	trace, stack, position := &Trace{}, &Stack{}, 0
	var guard loopGuard
	for {
		if err := checkProgress(ctx, len(trace.Steps)); err != nil {
			return nil, err
		}
		actions := table.Actions(stack.State, closed[position:])
		trace.Steps = append(trace.Steps, Step{stack, position, actions})
		if len(actions) == 0 || actions[0].Kind == lr.Reject {
			trace.Position, trace.Expected = locateError(ctx, table, closed, trace.Steps)
			return trace, ctx.Err()
		}
		if action := actions[0]; action.Kind == lr.Shift {
			stack = &Stack{action.Target, Leaf(closed[position]), stack}
			// Like a scanner, the input yields $end as often as it is asked.
			if position < len(input) {
				position++
				guard = loopGuard{}
			}
		} else {
			rule := g.Rules[action.Rule]
			tree := &Tree{rule.LHS, action.Rule, make([]*Tree, len(rule.RHS))}
			for i := range slices.Backward(rule.RHS) {
				guard.pop(stack)
				tree.Children[i], stack = stack.Tree, stack.Below
			}
			if rule.LHS == g.Accept() {
				trace.Accepted, trace.Tree = true, belowAccept(g, tree)
				return trace, nil
			}
			stack = &Stack{table.Goto(stack.State, rule.LHS), tree, stack}
		}
		if guard.push(stack) {
			trace.Loops, trace.Position = true, position
			return trace, nil
		}
	}
}

func checkProgress(ctx context.Context, steps int) error {
	switch {
	case steps >= maxSteps:
		return errTooManySteps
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
