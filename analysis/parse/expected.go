package parse

import (
	"context"
	"slices"

	"lrls/analysis/lr"
	"lrls/grammar"
)

// locateError finds the offending token of a run that ended in a syntax error,
// and the tokens that the parser would have shifted in its place. The last
// state's row does not tell: the wrong token may have caused reductions, and
// with K > 1 it may still be ahead. So each token is tried from the last stack
// that did not depend on it (as in Denny's lookahead correction, 2010).
func locateError(ctx context.Context, table *lr.Table, closed []grammar.SymbolID, steps []Step) (position int, expected []grammar.SymbolID) {
	p := prober{table: table, k: max(table.Method.K, 1)}
	stopped := steps[len(steps)-1].Position
	base := steps[slices.IndexFunc(steps, func(s Step) bool { return s.Position > stopped-p.k })]
	position = stopped
	for position < min(stopped+p.k, len(closed))-1 && p.shifts(base.Stack, closed[base.Position:position+1]) {
		position++
	}
	tried := slices.Clone(closed[base.Position : position+1])
	for token := range grammar.SymbolID(table.Grammar.Terminals) {
		if token == table.Grammar.Error || token == closed[position] || ctx.Err() != nil {
			continue
		}
		tried[len(tried)-1] = token
		if p.shifts(base.Stack, tried) {
			expected = append(expected, token)
		}
	}
	return position, expected
}

// prober tries tokens on a stack.
type prober struct {
	table *lr.Table
	k     int
}

// shifts reports whether, in some input that goes on with tokens, the parser
// gets past all of them.
func (p *prober) shifts(stack *Stack, tokens []grammar.SymbolID) bool {
	type probe struct {
		stack *Stack
		rest  []grammar.SymbolID
	}
	g := p.table.Grammar
	// A probe that takes this long is in a loop of reductions.
	stepsLeft := (1000 + 4*p.table.States()) * len(tokens)
	for todo := []probe{{stack, tokens}}; len(todo) > 0 && stepsLeft > 0; stepsLeft-- {
		at := todo[0]
		todo = todo[1:]
		for _, action := range p.table.Defaults(at.stack.State, at.rest[:min(len(at.rest), p.k)]) {
			switch {
			case action.Kind == lr.Reject:
			case action.Kind == lr.Shift && len(at.rest) > 1:
				todo = append(todo, probe{at.stack.Shift(action.Target, nil), at.rest[1:]})
			case action.Kind == lr.Shift, g.Rules[action.Rule].LHS == g.Accept():
				return true
			default:
				todo = append(todo, probe{at.stack.Reduce(p.table, action.Rule), at.rest})
			}
		}
	}
	return false
}
