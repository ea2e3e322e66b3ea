package cure

import (
	"cmp"
	"maps"
	"slices"

	"lrls/analysis/internal/compare"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// This file fills a ladder. Tokens go first, each where convention has it. A
// rule that then lacks a level, or has the wrong one from its token, gets a %prec.

// planLadder returns a ladder that settles as many of some pairs as it can, and
// none against its wish.
func planLadder(f *grammar.File, all wishes, goals []compare.Pair) *ladder {
	barred := map[grammar.SymbolID]bool{}
	for {
		l := newLadder(f, all)
		wider := l.withRelated(goals)
		l.reassociate(wider)
		l.placeTokens(wider, barred)
		spoiler := l.placeRules(wider)
		if spoiler == grammar.NoSymbol || barred[spoiler] {
			l.dropIdle()
			return l
		}
		barred[spoiler] = true
	}
}

// withRelated adds the operators that the goals meet, since their levels make sense only together.
func (l *ladder) withRelated(goals []compare.Pair) []compare.Pair {
	seen := map[compare.Pair]bool{}
	var all []compare.Pair
	for todo := slices.Clone(goals); len(todo) > 0; todo = todo[1:] {
		pair := todo[0]
		if seen[pair] || l.wishes[pair].open {
			continue
		}
		seen[pair] = true
		all = append(all, pair)
		for _, other := range slices.Concat(l.byRule[pair.Rule], l.byToken[pair.Token]) {
			if !seen[other] && l.wishes[pair].isOperators && l.wishes[other].isOperators {
				todo = append(todo, other)
			}
		}
	}
	return all
}

// reassociate turns a %precedence line whose operators meet each other into %left or %right.
func (l *ladder) reassociate(goals []compare.Pair) {
	for _, pair := range goals {
		at := l.ofToken(pair.Token)
		if at == nil || at != l.ofRule(pair.Rule) || at.assoc != grammar.AssocNone {
			continue
		}
		at.assoc, at.reassociated = grammar.AssocRight, true
		if l.wishes[pair].outcome == lr.ReduceWins {
			at.assoc = grammar.AssocLeft
		}
		if slices.ContainsFunc(compare.SortedPairs(l.wishes), l.offends) {
			at.assoc, at.reassociated = grammar.AssocNone, false
		}
	}
}

func (l *ladder) placeTokens(goals []compare.Pair, barred map[grammar.SymbolID]bool) {
	roles := map[grammar.SymbolID]operator{}
	for _, pair := range goals {
		if known := roles[pair.Token]; known.rank == 0 && known.level == 0 {
			roles[pair.Token] = l.wishes[pair].token
		}
	}
	// An operator that is no lookahead, such as a prefix, still lends its rule a level.
	for _, pair := range goals {
		token, own := l.precToken(pair.Rule), l.wishes[pair].rule
		if _, known := roles[token]; !known && token != grammar.NoSymbol && (own.rank != 0 || !l.takesPrec(pair.Rule)) {
			roles[token] = own
		}
	}
	unranked := func(token grammar.SymbolID) rank { return cmp.Or(roles[token].rank, rankPostfix+1) }
	for _, token := range slices.SortedFunc(maps.Keys(roles), func(a, b grammar.SymbolID) int {
		return cmp.Or(cmp.Compare(unranked(a), unranked(b)), cmp.Compare(a, b))
	}) {
		if l.ofToken(token) == nil && !barred[token] {
			l.placeToken(token, roles[token])
		}
	}
}

// The penalties of a place on the ladder.
const (
	perLevelDown = 1
	newLine      = 1 << 8
	oddAssoc     = 1 << 9
	strangeLine  = 1 << 10
	perPrec      = 1 << 12
	perMisrank   = 1 << 22
)

func (l *ladder) placeToken(token grammar.SymbolID, role operator) {
	var touched []compare.Pair
	for r, pairs := range l.byRule {
		if l.g.Rules[r].Prec == token || l.file.Traits.Writing.FirstPrec && slices.Contains(l.g.Rules[r].RHS, token) {
			touched = append(touched, pairs...)
		}
	}
	touched = append(touched, l.byToken[token]...)
	best := l.bestPlace(role, "", func(at *level) (penalty int, ok bool) {
		l.tokens[token] = at
		defer delete(l.tokens, token)
		for _, pair := range touched {
			if !l.offends(pair) {
				continue
			}
			if !l.takesPrec(pair.Rule) || l.wishes[pair].open {
				return 0, false
			}
			penalty += perPrec
		}
		return penalty + perLevelDown*(len(l.levels)-slices.Index(l.levels, at)), true
	})
	if best != nil {
		l.tokens[token] = best
	}
}

// placeRules returns a token whose level spoils a rule that no %prec can mend, or NoSymbol.
func (l *ladder) placeRules(goals []compare.Pair) grammar.SymbolID {
	for _, r := range slices.Sorted(maps.Keys(l.byRule)) {
		pairs := l.byRule[r]
		spoilt := slices.ContainsFunc(pairs, l.offends)
		goal := slices.IndexFunc(pairs, func(pair compare.Pair) bool { return l.ofToken(pair.Token) != nil && slices.Contains(goals, pair) })
		if !spoilt && (goal < 0 || l.ofRule(r) != nil) {
			continue
		}
		if !l.takesPrec(r) || !l.placeRule(r, pairs[max(goal, 0)]) {
			if spoilt {
				return l.precToken(r)
			}
		}
	}
	return grammar.NoSymbol
}

func (l *ladder) placeRule(r grammar.RuleID, lead compare.Pair) bool {
	role := l.wishes[lead].rule
	stem := "BELOW_" + identifier(l.g.Symbols[lead.Token].Name)
	switch {
	case stem == "BELOW_ELSE":
		stem = "NO_ELSE"
	case role.rank == rankPrefix || role.rank == rankNot:
		stem = "UNARY"
	case role.rank == rankJuxtapose:
		stem = juxtaposeName
	case l.wishes[lead].isOperators:
		stem = identifier(l.g.Symbols[l.g.Rules[r].LHS].Name) + "_PREC"
	}
	best := l.bestPlace(role, stem, func(at *level) (penalty int, ok bool) {
		l.precs[r] = at
		defer delete(l.precs, r)
		return slices.Index(l.levels, at), !slices.ContainsFunc(l.byRule[r], l.offends)
	})
	if best != nil {
		l.precs[r] = best
	}
	return best != nil
}

// bestPlace tries each level, and a new one in each gap. It returns the one
// with the least penalty, on the ladder, or nil if try allows none.
func (l *ladder) bestPlace(role operator, stem string, try func(*level) (penalty int, ok bool)) *level {
	var best *level
	bestGap, least := -1, 0
	consider := func(at *level, gap, penalty int) {
		own, ok := try(at)
		penalty += own + perMisrank*l.misranked(role, at)
		if ok && (best == nil || penalty < least) {
			best, bestGap, least = at, gap, penalty
		}
	}
	for _, at := range l.levels {
		belongs := at == l.written[role.level] || at.rank == role.rank && (role.rank != 0 || at.written == nil && (at.stem == "") == (stem == ""))
		if belongs || stem != "" && at.stem == stem {
			consider(at, -1, 0)
		} else {
			consider(at, -1, strangeLine)
		}
	}
	assocs := []grammar.Assoc{l.orderOnly(), grammar.AssocLeft, grammar.AssocRight}
	if role.rank != 0 && role.rank != rankPrefix && role.rank != rankPostfix {
		assocs = []grammar.Assoc{role.rank.assoc()}
	}
	for gap := range len(l.levels) + 1 {
		for i, assoc := range assocs {
			at := &level{assoc: assoc, rank: role.rank, stem: stem}
			l.levels = slices.Insert(l.levels, gap, at)
			consider(at, gap, newLine+oddAssoc*min(i, 1))
			l.levels = slices.Delete(l.levels, gap, gap+1)
		}
	}
	if bestGap >= 0 {
		l.levels = slices.Insert(l.levels, bestGap, best)
	}
	return best
}

// misranked counts the levels that convention has on the other side of an
// operator, and a planned one that it would share with another rank.
func (l *ladder) misranked(role operator, at *level) int {
	if role.rank == 0 || role.level > 0 {
		return 0
	}
	n, side := 0, -1
	for _, other := range l.levels {
		if other == at {
			side = 1
		} else if other.rank != 0 && cmp.Compare(other.rank, role.rank) == -side {
			n++
		}
	}
	if at.written == nil && at.rank != 0 && at.rank != role.rank {
		n++
	}
	return n
}

// dropIdle takes back the levels of the tokens that came to decide nothing.
func (l *ladder) dropIdle() {
	busy := map[grammar.SymbolID]bool{}
	for pair := range l.decided() {
		busy[pair.Token] = true
		if l.precs[pair.Rule] == nil {
			busy[l.precToken(pair.Rule)] = true
		}
	}
	maps.DeleteFunc(l.tokens, func(token grammar.SymbolID, _ *level) bool { return !busy[token] })
	used := slices.Concat(slices.Collect(maps.Values(l.tokens)), slices.Collect(maps.Values(l.precs)))
	l.levels = slices.DeleteFunc(l.levels, func(at *level) bool { return at.written == nil && !slices.Contains(used, at) })
}
