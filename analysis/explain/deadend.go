package explain

import (
	"fmt"
	"slices"

	"lrls/analysis/lr"
	"lrls/grammar"
)

// maxDeadEndStacks bounds the stacks on which a reduction is followed.
const maxDeadEndStacks = 500

// DeadEnd reports whether it is certain that, after an action of a conflict, the
// parser meets an error before it has shifted the lookahead, whatever is on its
// stack. Where lookaheads are exact, only precedence can bring that about.
func (e *Explainer) DeadEnd(c lr.Conflict, action lr.Action) bool {
	if action.Kind != lr.Reduce || len(c.Lookahead) == 0 {
		return false
	}
	// reduction is a rule to reduce, and the known top of the stack.
	type reduction struct {
		rule  grammar.RuleID
		stack []lr.StateID
	}
	ix, token := e.index(), c.Lookahead[0]
	todo, seen := []reduction{{action.Rule, []lr.StateID{c.State}}}, map[string]bool{}
	for i := 0; i < len(todo); i++ {
		r, stack := todo[i].rule, todo[i].stack
		rule := &ix.g.Rules[r]
		if rule.LHS == ix.g.Accept() || len(todo) > maxDeadEndStacks {
			return false
		}
		base := len(stack) - len(rule.RHS)
		if base < 1 {
			for _, below := range ix.predecessors(stack[0]) {
				todo = append(todo, reduction{r, slices.Concat([]lr.StateID{below}, stack)})
			}
			continue
		}
		top := ix.auto.Goto(stack[base-1], rule.LHS)
		if ix.table.Goto(top, token) != lr.NoState {
			return false
		}
		stack = slices.Concat(stack[:base], []lr.StateID{top})
		if key := fmt.Sprint(stack); !seen[key] {
			seen[key] = true
			for j, next := range ix.auto.States[top].Reductions {
				if len(ix.table.Narrow(top, j, ix.first[token])) > 0 {
					todo = append(todo, reduction{next, stack})
				}
			}
		}
	}
	return true
}
