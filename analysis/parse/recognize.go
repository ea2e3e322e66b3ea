package parse

import (
	"context"
	"slices"

	"lrls/analysis/lr"
	"lrls/grammar"
)

// maxLongSteps bounds a parse that keeps no trace.
const maxLongSteps = 5_000_000

// Recognize is [Run] for a long input, such as a real file: it keeps no steps.
// The input may hold NoSymbol, which no parser takes. The tree is nil unless
// the input is accepted.
func Recognize(ctx context.Context, table *lr.Table, input []grammar.SymbolID) (Verdict, *Tree, error) {
	invalid := slices.Index(input, grammar.NoSymbol)
	if invalid >= 0 {
		input = input[:invalid]
	}
	trace, err := drive(ctx, table, input, maxLongSteps, max(table.Method.K, 1))
	if err != nil {
		return Verdict{}, nil, err
	}
	if trace.Loops || trace.Accepted && invalid < 0 {
		return trace.Verdict, trace.Tree, nil
	}
	var verdict Verdict
	verdict.Position, verdict.Expected = locateError(ctx, table, append(slices.Clone(input), grammar.End), trace.Steps)
	if trace.Accepted {
		verdict.Expected = slices.Insert(verdict.Expected, 0, grammar.End)
	}
	return verdict, nil, ctx.Err()
}
