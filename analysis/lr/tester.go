package lr

import (
	"context"
	"slices"

	"lrls/grammar"
)

// Witness is one conflict, told without the number of a state.
type Witness struct {
	Prefix    []grammar.SymbolID // the symbols that lead to it
	Lookahead []grammar.SymbolID
	Items     [2]Item // of two competing actions; a shift comes first
}

// Tester decides which methods leave a grammar without conflicts when its
// precedence is set aside.
type Tester struct{ g *grammar.Grammar }

// NewTester returns a Tester for g.
func NewTester(g *grammar.Grammar) *Tester {
	bare := *g
	bare.Rules = slices.Clone(g.Rules)
	for r := range bare.Rules {
		bare.Rules[r].Prec = grammar.NoSymbol
	}
	return &Tester{&bare}
}

// FindConflict returns a conflict of a method, or nil if it has none. It fails as Build does.
func (ts *Tester) FindConflict(ctx context.Context, method Method) (*Witness, error) {
	t, err := Build(ctx, ts.g, method)
	if err != nil || len(t.Conflicts) == 0 {
		return nil, err
	}
	c := t.Conflicts[0]
	w := &Witness{Lookahead: c.Lookahead}
	kernel, closure := t.Items(c.State)
	w.Prefix = ts.g.Rules[kernel[0].Rule].RHS[:kernel[0].Dot]
	var items []Item
	for _, item := range append(kernel, closure...) {
		rest := ts.g.Rules[item.Rule].RHS[item.Dot:]
		if len(items) == 0 && len(rest) > 0 && ts.g.IsTerminal(rest[0]) && (len(c.Lookahead) == 0 || rest[0] == c.Lookahead[0]) {
			items = append(items, item)
		}
	}
	for _, r := range c.Reduces {
		items = append(items, Item{r, len(ts.g.Rules[r].RHS)})
	}
	w.Items = [2]Item(items)
	return w, nil
}
