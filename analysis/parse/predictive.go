package parse

import (
	"context"
	"slices"

	"lrls/analysis/internal/tokenset"
	"lrls/analysis/ll"
	"lrls/grammar"
)

// Goals is the top of a predictive parser's stack: the symbols still to be found.
type Goals struct {
	Symbol grammar.SymbolID
	Below  *Goals // nil under the $end at the bottom

	tree  *Tree
	depth int
}

// Prediction is one configuration of a predictive parser.
type Prediction struct {
	Goals    *Goals
	Position int
	// Rules are those of the table's cell for a nonterminal on top, and the
	// parser takes the first. Several are a conflict.
	Rules []grammar.RuleID
}

// Descent is a run of a predictive parser.
type Descent struct {
	Verdict
	Steps []Prediction
	Tree  *Tree // of the start symbol; nil unless accepted
}

// Predict parses an input by an LL(1) table. It fails only with a *limit.Error
// or ctx's error.
func Predict(ctx context.Context, table *ll.Table, input []grammar.SymbolID) (*Descent, error) {
	g, closed := table.Grammar, append(slices.Clone(input), grammar.End)
	root, bottom := &Tree{Symbol: g.Start}, &Goals{Symbol: grammar.End}
	if g.IsTerminal(g.Rules[0].RHS[0]) { // several start symbols
		root.Symbol = g.Accept()
	}
	d, goals := &Descent{}, &Goals{root.Symbol, bottom, root, 1}
	matched := goals // as they were after the last token
	var guard recursionGuard
	for {
		if err := checkProgress(ctx, len(d.Steps)); err != nil {
			return nil, err
		}
		step, token := Prediction{Goals: goals, Position: d.Position}, closed[d.Position]
		if !g.IsTerminal(goals.Symbol) {
			step.Rules = table.Rules(goals.Symbol, token)
		}
		d.Steps = append(d.Steps, step)
		switch {
		case goals == bottom && token == grammar.End:
			d.Accepted, d.Tree = true, root
			if root.Symbol == g.Accept() {
				d.Tree = belowAccept(g, root)
			}
			return d, nil
		case goals.Symbol == token:
			goals = goals.Below
			if token != grammar.End {
				d.Position, matched, guard = d.Position+1, goals, recursionGuard{}
			}
		case len(step.Rules) == 0:
			d.Expected = firstOfGoals(table, matched, token)
			return d, nil
		case guard.expand(goals):
			d.Loops = true
			return d, nil
		default:
			goals = goals.expand(step.Rules[0], g.Rules[step.Rules[0]].RHS)
		}
	}
}

func (top *Goals) expand(r grammar.RuleID, rhs []grammar.SymbolID) *Goals {
	tree, goals := top.tree, top.Below
	tree.Rule, tree.Children = r, make([]*Tree, len(rhs))
	for i, symbol := range slices.Backward(rhs) {
		tree.Children[i] = Leaf(symbol)
		goals = &Goals{symbol, goals, tree.Children[i], goals.depth + 1}
	}
	return goals
}

func firstOfGoals(table *ll.Table, goals *Goals, refused grammar.SymbolID) []grammar.SymbolID {
	first := tokenset.NewBuilder(table.Grammar.Terminals)
	for more := true; more; goals = goals.Below {
		first.AddSet(table.Sets.First()[goals.Symbol])
		more = table.Sets.Nullable(goals.Symbol)
	}
	return slices.DeleteFunc(slices.Collect(first.Take(nil).All()), func(token grammar.SymbolID) bool {
		return token == refused || token == table.Grammar.Error
	})
}

// recursionGuard watches the expansions between two tokens. They never end if a
// nonterminal comes up inside itself.
type recursionGuard struct {
	open   []*Goals
	isOpen map[grammar.SymbolID]bool
}

func (r *recursionGuard) expand(top *Goals) (loops bool) {
	if r.isOpen == nil {
		r.isOpen = map[grammar.SymbolID]bool{}
	}
	for last := len(r.open) - 1; last >= 0 && !top.isInside(r.open[last]); last-- {
		delete(r.isOpen, r.open[last].Symbol)
		r.open = r.open[:last]
	}
	loops = r.isOpen[top.Symbol]
	r.open, r.isOpen[top.Symbol] = append(r.open, top), true
	return loops
}

// isInside reports whether the stack has not yet sunk below an expanded goal.
func (top *Goals) isInside(expanded *Goals) bool { return top.depth >= expanded.depth }
