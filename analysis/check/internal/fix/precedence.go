package fix

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"lrls/analysis/check/internal/wording"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// clash is a proved ambiguity between reducing a rule and shifting a token.
type clash struct {
	rule  grammar.RuleID
	token grammar.SymbolID
}

// clashAt returns the clash of a conflict, if it is one that precedence can settle.
func (f *finder) clashAt(i int) (clash, bool) {
	cell, proof := f.Set.Table.Conflicts[i], f.Proofs[i]
	if proof == nil || proof.Actions[0].Kind != lr.Shift {
		return clash{}, false
	}
	example := proof.Examples[0]
	if example.Dot == len(example.Tokens) || len(cell.Lookahead) == 0 {
		return clash{}, false
	}
	return clash{proof.Actions[1].Rule, cell.Lookahead[0]}, true
}

// declarePrecedence offers the declarations that settle a proved ambiguity.
func (f *finder) declarePrecedence(members []int) {
	c, ok := f.clashAt(f.lead.Conflict)
	if !ok || f.File.Traits.Writing.Prec.Open == "" {
		return
	}
	ranks, shape := conventions(f.g), f.lead.Shape()
	switch shape {
	case wording.Operators:
		// Where convention settles two different operators, no other order is wanted.
		usual := f.usualPlan(ranks, c)
		if f.tryPlan(usual, f.usualTitle(usual)) && f.operatorOf(c.rule) != c.token && !f.isPrefix(c.rule) {
			return
		}
		for _, plan := range f.operatorPlans(ranks, c) {
			if plan != nil && !slices.Equal(plan.edits(), usual.edits()) {
				f.tryPlan(plan, f.pairTitle(plan))
			}
		}
	case wording.DanglingElse:
		tail, owner := f.lead.Dangling()
		f.tryPlan(f.shiftPlan(ranks, c, members, "NO_"), func(int) string { return fmt.Sprintf("Bind %s to the nearest %s", tail, owner) })
	default:
		// Only the shift is offered, which loses no input where it is the default.
		if !f.File.GLR {
			f.tryPlan(f.shiftPlan(ranks, c, members, "BELOW_"), func(int) string { return "Prefer the shift by precedence" })
		}
	}
}

// A title says what a plan does, given the side of the proof that it chooses.
type title func(side int) string

// tryPlan reports whether it offered the plan.
func (f *finder) tryPlan(plan *ladder, what title) bool {
	if plan == nil {
		return false
	}
	t := f.try(plan.edits(), f.Set.Table.Method)
	if !t.cures(f.lead.Conflict) {
		return false
	}
	side, safe := f.settles(t)
	if safe {
		f.offer(what(side)+", to group as "+strings.Replace(f.lead.Groupings()[side], "• ", "", 1), t)
	}
	return safe
}

func (f *finder) usualTitle(plan *ladder) title {
	const mostNamed = 6
	return func(int) string {
		switch declarations, tokens := plan.changes(); {
		case len(tokens) > mostNamed:
			return fmt.Sprintf("Declare the usual precedence of %d operators", len(tokens))
		case len(declarations) > 1:
			return "Declare the usual precedence (" + strings.Join(declarations, "; ") + ")"
		default:
			return "Declare " + strings.Join(declarations, "")
		}
	}
}

func (f *finder) pairTitle(plan *ladder) title {
	return func(side int) string {
		loose, tight := f.lead.Operators()
		if side == 1 {
			loose, tight = tight, loose
		}
		switch declarations, _ := plan.changes(); {
		case len(plan.precs) > 0:
			return fmt.Sprintf("Add %%prec %s so that %s binds tighter than %s", plan.precs[0].token, tight, loose)
		case loose == tight:
			return "Declare " + strings.Join(declarations, "; ")
		default:
			return fmt.Sprintf("Declare that %s binds tighter than %s", tight, loose)
		}
	}
}

// operatorOf returns the token whose level a rule takes or would take, or NoSymbol.
func (f *finder) operatorOf(r grammar.RuleID) grammar.SymbolID {
	rule := f.g.Rules[r]
	if rule.Prec != grammar.NoSymbol {
		return rule.Prec
	}
	for _, s := range slices.Backward(rule.RHS) {
		if f.g.IsTerminal(s) {
			return s
		}
	}
	return grammar.NoSymbol
}

// isPrefix reports whether a rule is a token and its operand.
func (f *finder) isPrefix(r grammar.RuleID) bool {
	rhs := f.g.Rules[r].RHS
	return len(rhs) == 2 && rhs[0] == f.operatorOf(r)
}

// isInfix reports whether a token follows an operand in some rule.
func (f *finder) isInfix(token grammar.SymbolID) bool {
	return slices.ContainsFunc(f.g.Rules, func(r grammar.Rule) bool { return len(r.RHS) > 1 && r.RHS[1] == token && !f.g.IsTerminal(r.RHS[0]) })
}

func (f *finder) name(s grammar.SymbolID) string { return f.g.Symbols[s].Name }

// usualPlan settles at once all the operators of one nonterminal, as most
// languages do. It leaves out those that it does not know.
func (f *finder) usualPlan(ranks []rank, lead clash) *ladder {
	l := newLadder(f.File, ranks)
	placeKnown := func(token grammar.SymbolID) {
		if r := ranks[token]; r != 0 {
			l.place(f.name(token), r.assoc(), r)
		}
	}
	var rules []grammar.RuleID
	for i := range f.Set.Table.Conflicts {
		c, ok := f.clashAt(i)
		if ok && f.g.Rules[c.rule].LHS == f.g.Rules[lead.rule].LHS && wording.IsOperatorClash(f.g, c.rule, f.Set.Shifts(i)[0]) {
			placeKnown(c.token)
			if !slices.Contains(rules, c.rule) {
				rules = append(rules, c.rule)
			}
		}
	}
	for _, r := range rules {
		switch operator := f.operatorOf(r); {
		case operator == grammar.NoSymbol || f.g.Symbols[operator].Level > 0:
		case f.isPrefix(r) && f.isInfix(operator):
			if name := l.unusedName("UNARY"); l.addPrec(r, name) {
				l.place(name, l.orderOnly(), rankPrefix)
			}
		case f.isPrefix(r) && ranks[operator] == rankPrefix:
			l.place(f.name(operator), l.orderOnly(), rankPrefix)
		default:
			placeKnown(operator)
		}
	}
	return l
}

// operatorPlans settle one pair of operators, each way.
func (f *finder) operatorPlans(ranks []rank, c clash) []*ladder {
	operator, r := f.operatorOf(c.rule), ranks[c.token]
	if operator != c.token || f.isPrefix(c.rule) {
		reduceFirst := operator == grammar.NoSymbol || f.isPrefix(c.rule) || ranks[operator] >= r
		return []*ladder{f.orderPlan(ranks, c, reduceFirst), f.orderPlan(ranks, c, !reduceFirst)}
	}
	var plans []*ladder
	for _, assoc := range []grammar.Assoc{r.assoc(), grammar.AssocLeft + grammar.AssocRight - r.assoc()} {
		l := newLadder(f.File, ranks)
		if at := l.find(f.name(operator)); at >= 0 {
			l.rungs[at].Assoc, l.rungs[at].Reassociated = assoc, true
		}
		l.place(f.name(operator), assoc, r)
		plans = append(plans, l)
	}
	return plans
}

// orderPlan puts a rule just above or just below a token.
func (f *finder) orderPlan(ranks []rank, c clash, reduceWins bool) *ladder {
	l, token, operator := newLadder(f.File, ranks), f.name(c.token), f.operatorOf(c.rule)
	above := 0
	if reduceWins {
		above = 1
	}
	var own string
	assoc := l.orderOnly()
	switch {
	case operator != grammar.NoSymbol && f.g.Symbols[operator].Level > 0 && l.find(token) < 0:
		l.insert(l.find(f.name(operator))+1-above, token, ranks[c.token].assoc(), 0)
		return l
	case f.isPrefix(c.rule) && f.isInfix(operator):
		own = l.unusedName("UNARY")
	case operator == grammar.NoSymbol || f.g.Symbols[operator].Level > 0:
		own = l.unusedName(identifier(f.name(f.g.Rules[c.rule].LHS)) + "_PREC")
	case !f.isPrefix(c.rule):
		assoc = ranks[operator].assoc()
	}
	if own == "" {
		own = f.name(operator)
	} else if !l.addPrec(c.rule, own) {
		return nil
	}
	l.place(token, ranks[c.token].assoc(), ranks[c.token])
	l.insert(l.find(token)+above, own, assoc, 0)
	return l
}

// shiftPlan lets the tokens of some conflicts win over their rule, and touches
// no other rule. If that takes a new token, its name starts with stem.
func (f *finder) shiftPlan(ranks []rank, lead clash, members []int, stem string) *ladder {
	l, operator := newLadder(f.File, ranks), f.operatorOf(lead.rule)
	var at int // of the rule's level
	if operator != grammar.NoSymbol && f.g.Symbols[operator].Level > 0 {
		at = l.find(f.name(operator))
	} else {
		own := l.unusedName(stem + cmp.Or(identifier(f.name(lead.token)), "TOKEN"))
		if !l.addPrec(lead.rule, own) {
			return nil
		}
		l.insert(0, own, l.orderOnly(), 0)
	}
	var tokens []string
	for _, i := range members {
		if c, ok := f.clashAt(i); ok && c.rule == lead.rule && l.find(f.name(c.token)) < 0 && !slices.Contains(tokens, f.name(c.token)) {
			tokens = append(tokens, f.name(c.token))
		}
	}
	if tokens != nil {
		l.rungs = slices.Insert(l.rungs, at+1, newRung(l.orderOnly(), 0, tokens...))
	}
	return l
}

var notInIdentifier = regexp.MustCompile(`^[^A-Z]+|[^A-Z0-9_]+`)

func identifier(name string) string {
	return notInIdentifier.ReplaceAllString(strings.ToUpper(name), "")
}
