package cure

import (
	"cmp"
	"maps"
	"slices"

	"lrls/analysis/internal/compare"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// ladder is a file's levels of precedence, loosest first, with planned ones
// among them. It gives a level only to tokens and rules that have none, so all
// that precedence decides today stays as it is.
type ladder struct {
	file    *grammar.File
	g       *grammar.Grammar
	wishes  wishes
	byRule  map[grammar.RuleID][]compare.Pair
	byToken map[grammar.SymbolID][]compare.Pair

	levels  []*level
	written map[int]*level
	tokens  map[grammar.SymbolID]*level // those that get one
	precs   map[grammar.RuleID]*level   // those that get a %prec
}

// level is one line of precedence.
type level struct {
	written      *grammar.Directive // nil for a planned one
	assoc        grammar.Assoc
	reassociated bool
	rank         rank
	// stem is the first token of a written level. For a planned level of rules
	// alone, it begins the name of the token that this needs.
	stem string
}

func newLadder(f *grammar.File, all wishes) *ladder {
	l := &ladder{
		file: f, g: f.Grammar, wishes: all, written: map[int]*level{},
		byRule: map[grammar.RuleID][]compare.Pair{}, byToken: map[grammar.SymbolID][]compare.Pair{},
		tokens: map[grammar.SymbolID]*level{}, precs: map[grammar.RuleID]*level{},
	}
	for _, pair := range compare.SortedPairs(all) {
		l.byRule[pair.Rule] = append(l.byRule[pair.Rule], pair)
		l.byToken[pair.Token] = append(l.byToken[pair.Token], pair)
	}
	for i, d := range f.Directives {
		if d.Level > 0 {
			l.written[d.Level] = &level{written: &f.Directives[i]}
		}
	}
	for _, n := range slices.Sorted(maps.Keys(l.written)) {
		l.levels = append(l.levels, l.written[n])
	}
	for token, r := range conventions(l.g) {
		if at := l.written[l.g.Symbols[token].Level]; at != nil {
			at.assoc, at.rank = l.g.Symbols[token].Assoc, cmp.Or(at.rank, r)
			at.stem = cmp.Or(at.stem, l.g.Symbols[token].Name)
		}
	}
	return l
}

func (l *ladder) ofToken(token grammar.SymbolID) *level {
	if token == grammar.NoSymbol {
		return nil
	}
	return cmp.Or(l.tokens[token], l.written[l.g.Symbols[token].Level])
}

// precToken returns the token that a rule takes its level from, unless it gets a %prec.
func (l *ladder) precToken(r grammar.RuleID) grammar.SymbolID {
	rule := &l.g.Rules[r]
	if !l.file.Traits.Writing.FirstPrec || !l.file.Rules[r].Prec.Empty() {
		return rule.Prec
	}
	first := grammar.NoSymbol
	for _, s := range rule.RHS {
		switch {
		case !l.g.IsTerminal(s):
		case l.ofToken(s) != nil:
			return s
		case first == grammar.NoSymbol:
			first = s
		}
	}
	return first
}

func (l *ladder) ofRule(r grammar.RuleID) *level {
	return cmp.Or(l.precs[r], l.ofToken(l.precToken(r)))
}

// takesPrec reports whether a rule may get a %prec.
func (l *ladder) takesPrec(r grammar.RuleID) bool {
	source, prec := &l.file.Rules[r], l.g.Rules[r].Prec
	return source.Group >= 0 && source.Host == grammar.NoRule && source.Prec.Empty() && (prec == grammar.NoSymbol || l.g.Symbols[prec].Level == 0)
}

// outcome returns what the levels make of a pair.
func (l *ladder) outcome(pair compare.Pair) (outcome lr.Outcome, decided bool) {
	rule, token := l.ofRule(pair.Rule), l.ofToken(pair.Token)
	if rule == nil || token == nil || rule == token && token.assoc == grammar.AssocNone {
		return lr.ShiftWins, false
	}
	left := operator{level: slices.Index(l.levels, rule) + 1, assoc: rule.assoc}
	return between(left, operator{level: slices.Index(l.levels, token) + 1})
}

// offends reports whether the levels decide a pair against its wish, or tie where they should decide.
func (l *ladder) offends(pair compare.Pair) bool {
	w := l.wishes[pair]
	outcome, decided := l.outcome(pair)
	if !decided {
		planned := l.tokens[pair.Token] != nil || l.precs[pair.Rule] != nil || l.tokens[l.precToken(pair.Rule)] != nil
		return !w.open && planned && l.ofRule(pair.Rule) != nil && l.ofToken(pair.Token) != nil
	}
	return w.open || outcome != w.outcome
}

// decided returns all that the plan settles.
func (l *ladder) decided() map[compare.Pair]lr.Outcome {
	outcomes := map[compare.Pair]lr.Outcome{}
	for pair := range l.wishes {
		if outcome, decided := l.outcome(pair); decided {
			outcomes[pair] = outcome
		}
	}
	return outcomes
}

// orderOnly returns the associativity for a token that never meets itself.
func (l *ladder) orderOnly() grammar.Assoc {
	if l.file.Traits.Writing.OrderOnly && !l.file.Plain {
		return grammar.AssocNone
	}
	return grammar.AssocNonassoc
}
