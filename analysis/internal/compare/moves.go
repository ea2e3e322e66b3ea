package compare

import (
	"lrls/analysis/lr"
	"lrls/grammar"
)

// movesOf returns what the leader may do next.
func (w *walk) movesOf(c *config) []move {
	tops := [2]lr.StateID{c.leader[len(c.leader)-1], c.follower[len(c.follower)-1]}
	if c.ahead != grammar.NoSymbol {
		return w.movesBefore(Cell{tops[0], c.ahead})
	}
	moves, known := w.moves[tops]
	if !known {
		moves = w.freeMoves(tops[0], tops[1])
		w.moves[tops] = moves
	}
	return moves
}

// movesBefore returns the leader's moves when the next token is known.
func (w *walk) movesBefore(at Cell) []move {
	actions := w.automatonActions(at)
	if w.auto.Inadequate(at.State) {
		actions = w.table.Actions(at.State, []grammar.SymbolID{at.Token})
	}
	if isError(actions) {
		return nil
	}
	moves := make([]move, len(actions))
	for i, action := range actions {
		moves[i] = move{action.Rule, at.Token}
	}
	return moves
}

// freeMoves goes down from the leader's kernel. A nonterminal that the follower
// expects too is read whole: what happens inside it is the matter of other
// cells. Any other is opened, down to its tokens if need be.
func (w *walk) freeMoves(leader, follower lr.StateID) []move {
	var moves []move
	var symbols []grammar.SymbolID
	seen := map[grammar.SymbolID]bool{}
	expect := func(r grammar.RuleID, rest []grammar.SymbolID) {
		switch {
		case len(rest) == 0:
			moves = append(moves, move{r, grammar.NoSymbol})
		case !seen[rest[0]] && rest[0] != w.g.Error:
			seen[rest[0]] = true
			symbols = append(symbols, rest[0])
		}
	}
	for _, item := range w.auto.States[leader].Kernel {
		expect(w.auto.Rule[item], w.auto.Rest(item))
	}
	for i := 0; i < len(symbols); i++ {
		switch symbol := symbols[i]; {
		case w.g.IsTerminal(symbol):
			if !w.table.ShiftRemoved(leader, symbol) {
				moves = append(moves, move{grammar.NoRule, symbol})
			}
		case w.expects(follower, symbol):
			moves = append(moves, move{grammar.NoRule, symbol})
		default:
			for _, r := range w.auto.RulesOf(symbol) {
				expect(r, w.g.Rules[r].RHS)
			}
		}
	}
	return moves
}

// expects reports whether a state begins a nonterminal at once, whichever token that starts with.
func (w *walk) expects(s lr.StateID, symbol grammar.SymbolID) bool {
	if w.table.Sets.Nullable(symbol) || w.auto.Goto(s, symbol) == lr.NoState {
		return false
	}
	if len(w.auto.States[s].Reductions) == 0 {
		return true
	}
	for token := range w.table.Sets.First()[symbol].All() {
		if actions := w.actions(s, []grammar.SymbolID{token}); isError(actions) || actions[0].Kind != lr.Shift {
			return false
		}
	}
	return true
}
