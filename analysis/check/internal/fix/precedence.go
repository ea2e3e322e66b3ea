package fix

import (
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
func (f *finder) declarePrecedence() {
	c, ok := f.clashAt(f.lead.Conflict)
	if !ok {
		return
	}
	ranks, shape := conventions(f.g), f.lead.Shape()
	var plans []*ladder
	if shape == wording.Operators {
		plans = append([]*ladder{f.usualPlan(ranks, c)}, f.operatorPlans(ranks, c)...)
	} else {
		// The shift is what the parser does already, so no input is lost.
		plans = []*ladder{f.shiftPlan(ranks, c, shape == wording.DanglingElse)}
	}
	var tried [][]grammar.Edit
	for _, plan := range plans {
		if plan == nil {
			continue
		}
		edits := plan.edits()
		if slices.ContainsFunc(tried, func(other []grammar.Edit) bool { return slices.Equal(edits, other) }) {
			continue
		}
		tried = append(tried, edits)
		if t := f.try(edits, f.Set.Table.Method); t.cures(f.lead.Conflict) {
			if side, safe := f.settles(t); safe {
				f.offer(f.precedenceTitle(plan, shape, side), t)
			}
		}
	}
}

func (f *finder) precedenceTitle(plan *ladder, shape wording.Shape, side int) string {
	grouping := strings.Replace(f.lead.Groupings()[side], "• ", "", 1)
	declarations, tokens := plan.changes()
	var how string
	switch {
	case shape == wording.DanglingElse:
		tail, owner := f.lead.Dangling()
		how = fmt.Sprintf("Bind %s to the nearest %s", tail, owner)
	case len(tokens) > 2:
		how = "Declare the usual precedence of " + wording.List(tokens, 6)
	case len(plan.precs) > 0:
		how = "Add %prec " + plan.precs[0].token
		if len(tokens) > 1 {
			how += " and declare " + strings.Join(declarations, " below ")
		}
	default:
		how = "Declare " + strings.Join(declarations, " below ")
	}
	return how + ", to group as " + grouping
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
			if placeKnown(c.token); !slices.Contains(rules, c.rule) {
				rules = append(rules, c.rule)
			}
		}
	}
	for _, r := range rules {
		switch operator := f.operatorOf(r); {
		case operator == grammar.NoSymbol || f.g.Symbols[operator].Level > 0:
		case f.isPrefix(r) && f.isInfix(operator):
			if name := l.unusedName("UNARY"); l.lend(r, name) {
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
			l.rungs[at].assoc, l.rungs[at].changed = assoc, true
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
	} else if !l.lend(c.rule, own) {
		return nil
	}
	l.place(token, ranks[c.token].assoc(), ranks[c.token])
	l.insert(l.find(token)+above, own, assoc, 0)
	return l
}

// shiftPlan lets a token win over one rule, and touches no other rule.
func (f *finder) shiftPlan(ranks []rank, c clash, loosest bool) *ladder {
	l, token := newLadder(f.File, ranks), f.name(c.token)
	operator := f.operatorOf(c.rule)
	if operator != grammar.NoSymbol && f.g.Symbols[operator].Level > 0 && l.find(token) < 0 {
		l.insert(l.find(f.name(operator))+1, token, l.orderOnly(), 0)
		return l
	}
	stem := "BELOW_" + identifier(token)
	if loosest {
		stem = "NO_" + identifier(token)
	}
	own := l.unusedName(strings.TrimSuffix(stem, "_"))
	if !l.lend(c.rule, own) {
		return nil
	}
	if l.find(token) < 0 {
		l.insert(0, token, l.orderOnly(), 0)
	}
	l.insert(l.find(token), own, l.orderOnly(), 0)
	return l
}

var notInIdentifier = regexp.MustCompile(`^[^A-Z]+|[^A-Z0-9_]+`)

func identifier(name string) string {
	return notInIdentifier.ReplaceAllString(strings.ToUpper(name), "")
}
