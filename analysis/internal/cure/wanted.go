package cure

import (
	"lrls/analysis/internal/compare"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// wish is how precedence should settle the conflicts of a rule and a token.
type wish struct {
	outcome lr.Outcome
	// open says that it must not: no one outcome is right for them all, or that one costs an input.
	open bool
	// asked says that the declarations or convention choose the outcome, and not just today's parser.
	asked bool
	// mixed says that the rule stands for several operators, which differ on this token.
	mixed       bool
	rule, token operator
	isOperators bool
}

// wishes is what is wanted of each shift/reduce conflict of a table.
type wishes map[compare.Pair]wish

// binding is what to make of an operator of which nothing is known.
type binding uint8

// An operator that binds tightest or loosest groups to the left.
const (
	bindsAsToday binding = iota
	bindsTightest
	bindsLoosest
)

// between returns how two operators group that neither the file nor convention orders.
func (b binding) between(left, right operator) lr.Outcome {
	isUnknown := func(op, other operator) bool { return op.level == 0 && (op.rank == 0 || other.level > 0) }
	if b == bindsTightest && isUnknown(left, right) || b == bindsLoosest && isUnknown(right, left) {
		return lr.ReduceWins
	}
	return lr.ShiftWins
}

func wishesOf(t *lr.Table, unknown binding) wishes {
	all, o := wishes{}, newOperators(t)
	ofRule, mixed := map[grammar.RuleID][]operator{}, map[grammar.RuleID]bool{}
	for _, c := range t.Conflicts {
		if !c.Shift || len(c.Lookahead) == 0 {
			continue
		}
		right, continues := o.ofToken(c.State, c.Lookahead[0])
		for _, r := range c.Reduces {
			left, known := ofRule[r]
			if !known {
				left = o.ofRule(r)
				ofRule[r] = left
			}
			w := wish{outcome: lr.ShiftWins}
			if continues && left != nil {
				w = wishBetween(left, right, unknown)
			}
			w.open = w.open || t.Grammar.Symbols[t.Grammar.Rules[r].LHS].Origin == grammar.MidRule || c.Lookahead[0] == grammar.End
			all.add(compare.Pair{Rule: r, Token: c.Lookahead[0]}, w)
			mixed[r] = mixed[r] || w.mixed
		}
	}
	// One level for "e op e" would declare that '+' and '*' bind alike, even if it settled only the tokens on which they agree.
	for pair := range all {
		if mixed[pair.Rule] {
			all.forbid(pair)
		}
	}
	return all
}

func wishBetween(left []operator, right operator, unknown binding) wish {
	w := wish{rule: left[0], token: right, isOperators: true}
	for i, op := range left {
		outcome, known := between(op, right)
		if !known {
			outcome = unknown.between(op, right)
		}
		w.mixed = w.mixed || i > 0 && outcome != w.outcome
		w.open = w.open || outcome == lr.NeitherWins
		w.outcome, w.asked = outcome, w.asked || known
	}
	return w
}

// add joins the wish of one more state.
func (all wishes) add(pair compare.Pair, w wish) {
	if known, ok := all[pair]; ok {
		w.open = w.open || known.open || known.outcome != w.outcome
		if known.asked {
			known.open = w.open
			w = known
		}
	}
	all[pair] = w
}

// forbid keeps the conflicts of a pair open.
func (all wishes) forbid(pair compare.Pair) {
	w := all[pair]
	w.open = true
	all[pair] = w
}

// outcomes returns what is wanted of those of some conflicts that precedence may settle.
func (all wishes) outcomes(conflicts []lr.Conflict) map[compare.Pair]lr.Outcome {
	outcomes := map[compare.Pair]lr.Outcome{}
	for _, c := range conflicts {
		for _, pair := range pairsOf(c) {
			if w := all[pair]; !w.open {
				outcomes[pair] = w.outcome
			}
		}
	}
	return outcomes
}

func pairsOf(c lr.Conflict) []compare.Pair {
	if !c.Shift || len(c.Lookahead) == 0 {
		return nil
	}
	pairs := make([]compare.Pair, len(c.Reduces))
	for i, r := range c.Reduces {
		pairs[i] = compare.Pair{Rule: r, Token: c.Lookahead[0]}
	}
	return pairs
}

// weightAfter returns what a conflict adds to a table's counts once some outcomes are declared.
func weightAfter(c lr.Conflict, outcomes map[compare.Pair]lr.Outcome) int {
	actions, shifts := len(c.Actions()), c.Shift
	for _, pair := range pairsOf(c) {
		if outcome, ok := outcomes[pair]; ok && shifts {
			actions--
			shifts = outcome == lr.ShiftWins
		}
	}
	return actions - 1
}
