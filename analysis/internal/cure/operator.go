package cure

import (
	"slices"

	"lrls/analysis/lr"
	"lrls/grammar"
)

// maxOperators is the most tokens that a nonterminal such as "op: '+' | '-'" stands for.
const maxOperators = 32

// operator is how a rule binds its operands.
type operator struct {
	rank  rank // by convention, or 0
	level int  // by the file's declarations, or 0
	assoc grammar.Assoc
}

// operators reads the rules of a table as operators.
type operators struct {
	table *lr.Table
	g     *grammar.Grammar
	ranks []rank // by token
}

func newOperators(t *lr.Table) *operators { return &operators{t, t.Grammar, conventions(t.Grammar)} }

// operatorsOf returns a token, or the first tokens of a nonterminal that has
// nothing but tokens. For any other it returns nil.
func operatorsOf(t *lr.Table, s grammar.SymbolID) []grammar.SymbolID {
	var tokens []grammar.SymbolID
	for todo, visits := []grammar.SymbolID{s}, 0; len(todo) > 0; visits++ {
		s, todo = todo[0], todo[1:]
		if visits > 2*maxOperators {
			return nil
		}
		if t.Grammar.IsTerminal(s) {
			tokens = append(tokens, s)
			continue
		}
		for _, r := range t.Automaton().RulesOf(s) {
			rhs := withoutActions(t.Grammar, t.Grammar.Rules[r].RHS)
			isNonterminal := func(s grammar.SymbolID) bool { return !t.Grammar.IsTerminal(s) }
			if len(rhs) == 0 || len(rhs) > 1 && slices.ContainsFunc(rhs, isNonterminal) {
				return nil
			}
			todo = append(todo, rhs[0])
		}
	}
	return tokens
}

func withoutActions(g *grammar.Grammar, symbols []grammar.SymbolID) []grammar.SymbolID {
	return slices.DeleteFunc(slices.Clone(symbols), func(s grammar.SymbolID) bool { return g.Symbols[s].Origin == grammar.MidRule })
}

// isOperand reports whether what a rule makes can stand for a symbol, through rules of one symbol.
func (o *operators) isOperand(r grammar.RuleID, s grammar.SymbolID) bool {
	below := []grammar.SymbolID{s}
	for i := 0; i < len(below); i++ {
		if below[i] == o.g.Rules[r].LHS {
			return true
		}
		for _, unit := range o.table.Automaton().RulesOf(below[i]) {
			if rhs := o.g.Rules[unit].RHS; len(rhs) == 1 && !o.g.IsTerminal(rhs[0]) && !slices.Contains(below, rhs[0]) {
				below = append(below, rhs[0])
			}
		}
	}
	return false
}

func (o *operators) declared(token grammar.SymbolID, r rank) operator {
	if token == grammar.NoSymbol {
		return operator{rank: r}
	}
	return operator{r, o.g.Symbols[token].Level, o.g.Symbols[token].Assoc}
}

// ofRule returns what a rule that ends in an operand may be: one operator, or
// several behind a nonterminal. For any other rule it returns nil.
func (o *operators) ofRule(r grammar.RuleID) []operator {
	rule := &o.g.Rules[r]
	rhs := withoutActions(o.g, rule.RHS)
	last := len(rhs) - 1
	if last < 1 || o.g.IsTerminal(rhs[last]) || !o.isOperand(r, rhs[last]) {
		return nil
	}
	own := o.declared(rule.Prec, 0)
	spelled := func(s grammar.SymbolID, rankOf func(rank) rank) []operator {
		var all []operator
		for _, token := range operatorsOf(o.table, s) {
			op := o.declared(token, rankOf(o.ranks[token]))
			if own.level > 0 {
				op.level, op.assoc = own.level, own.assoc
			}
			all = append(all, op)
		}
		if all == nil {
			return []operator{own}
		}
		return all
	}
	switch {
	case last == 1 && rhs[0] == rhs[1]:
		own.rank = rankJuxtapose
	case last == 1:
		return spelled(rhs[0], prefixRank)
	case !o.g.IsTerminal(rhs[0]) || o.g.IsTerminal(rhs[1]) && o.ranks[rhs[1]] == rankAssign:
		return spelled(rhs[1], infixRank)
	case bare(o.g.Symbols[rhs[0]].Name) == "(" && bare(o.g.Symbols[rhs[last-1]].Name) == ")":
		own.rank = rankPrefix // a cast
	}
	return []operator{own}
}

// prefixRank returns the rank of a sign before its operand, given its rank elsewhere.
func prefixRank(r rank) rank {
	switch r {
	case rankAdd, rankMultiply, rankBitAnd, rankPrefix, rankPostfix:
		return rankPrefix
	case rankNot:
		return rankNot
	}
	return 0
}

// infixRank returns the rank of a sign between operands. A prefix there begins another operator, as in NOT IN.
func infixRank(r rank) rank {
	if r == rankNot || r == rankPrefix {
		return 0
	}
	return r
}

// ofToken returns the operator that a token begins in a state, if all that
// shifts it there takes the last symbol for its left operand.
func (o *operators) ofToken(s lr.StateID, token grammar.SymbolID) (found operator, ok bool) {
	auto := o.table.Automaton()
	for _, item := range auto.States[s].Kernel {
		if first, _ := o.table.Sets.FirstOf(auto.Rest(item)); !first.Has(token) {
			continue
		}
		if auto.Dot(item) != 1 {
			return operator{}, false
		}
		// A sign that is also a prefix counts as infix.
		if op := o.afterOperand(auto.Rule[item], token); !ok || found.rank == rankJuxtapose {
			found, ok = op, true
		}
	}
	return found, ok
}

func (o *operators) afterOperand(r grammar.RuleID, token grammar.SymbolID) operator {
	rhs := withoutActions(o.g, o.g.Rules[r].RHS)
	op := o.declared(token, infixRank(o.ranks[token]))
	switch {
	case len(rhs) == 2 && rhs[0] == rhs[1]:
		op.rank = rankJuxtapose
	case len(rhs) < 3 || o.g.IsTerminal(rhs[len(rhs)-1]):
		op.rank = rankPostfix
	}
	if own := o.declared(o.g.Rules[r].Prec, op.rank); op.level == 0 {
		return own
	}
	return op
}

// between returns how "a left b right c" groups, by the declarations or else by convention.
func between(left, right operator) (outcome lr.Outcome, known bool) {
	order, assoc := left.level-right.level, left.assoc
	if left.level == 0 || right.level == 0 || order == 0 && assoc == grammar.AssocNone {
		if left.rank == 0 || right.rank == 0 {
			return lr.ShiftWins, false
		}
		order, assoc = int(left.rank-right.rank), left.rank.assoc()
	}
	switch {
	case order > 0 || order == 0 && assoc == grammar.AssocLeft:
		return lr.ReduceWins, true
	case order == 0 && assoc == grammar.AssocNonassoc:
		return lr.NeitherWins, true
	}
	return lr.ShiftWins, true
}
