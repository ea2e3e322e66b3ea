package happy

import (
	"slices"

	"lrls/grammar/internal/model"
)

// shift stands for the shift among the rules of a cell.
const shift = model.NoRule

// settle lets the strongest action so far meet each of the others, in the order
// of their rules. Those that precedence cannot place stay, as a conflict, until
// a later meeting is decided: Happy then forgets them.
func settle(g *model.Grammar, c *model.Cell) {
	actions := actionsOf(c)
	leader, rivals := actions[0], []model.RuleID(nil)
	for _, action := range actions[1:] {
		if action == leader {
			continue
		}
		strong, weak := min(leader, action), max(leader, action) // the shift, or the earlier rule
		switch outcome := meet(g, c.Token, strong, weak); outcome {
		case model.NeitherWins:
			c.Decide(weak, outcome)
			c.Shift, c.Error, c.Reduces = false, true, nil
			return
		case model.Undecided:
			if strong != shift && prefersLater(g, strong, weak) {
				strong, weak = weak, strong
			}
			leader, rivals = strong, append(rivals, weak)
		case model.ReduceWins:
			if strong == shift {
				c.Decide(weak, outcome)
			} else {
				c.Decide(strong, model.OtherRuleWins)
			}
			leader, rivals = weak, nil
		default:
			c.Decide(weak, outcome)
			leader, rivals = strong, nil
		}
	}
	c.Shift, c.Reduces = leader == shift, rivals
	if !c.Shift {
		c.Reduces = append(c.Reduces, leader)
	}
	slices.Sort(c.Reduces)
}

// prefersLater is unlike yacc, unless both rules have a precedence.
func prefersLater(g *model.Grammar, earlier, later model.RuleID) bool {
	return g.Level(earlier) == 0 || g.Level(later) == 0
}

// actionsOf lists the reductions, with the shift once for each item that shifts.
func actionsOf(c *model.Cell) []model.RuleID {
	var actions []model.RuleID
	shifters := slices.Sorted(slices.Values(c.Shifters))
	if c.Shift && len(shifters) == 0 {
		actions = append(actions, shift)
	}
	for _, r := range c.Reduces {
		for ; len(shifters) > 0 && shifters[0] <= r; shifters = shifters[1:] {
			actions = append(actions, shift)
		}
		actions = append(actions, r)
	}
	if len(shifters) > 0 {
		actions = append(actions, shift)
	}
	return actions
}

// meet sets a reduction against the shift, or against an earlier reduction.
func meet(g *model.Grammar, token model.SymbolID, other, r model.RuleID) model.Outcome {
	yields := g.Rules[r].Yields
	switch {
	case other == shift && yields:
		return model.ShiftWins
	case other == shift:
		return g.Compare(r, token)
	case yields && !g.Rules[other].Yields:
		return model.OtherRuleWins
	case !yields && (g.Rules[other].Yields || 0 < g.Level(other) && g.Level(other) < g.Level(r)):
		return model.ReduceWins
	}
	return model.Undecided
}

// count takes a cell for one conflict, of the kind of the action that wins.
func count(_ *model.Grammar, c model.Cell) (shiftReduce, reduceReduce int) {
	if c.Shift {
		return 1, 0
	}
	return 0, 1
}
