package compare

import (
	"context"
	"iter"
	"math/rand/v2"
	"slices"

	"lrls/analysis/sets"
	"lrls/grammar"
)

const (
	// maxSampleDepth is how many levels of a phrase are random, and how many rules
	// around it. The rest is the shortest that there is.
	maxSampleDepth = 4
	// maxSampleTokens is the length past which a sentence gets no more random parts.
	maxSampleTokens = 16
)

// place is one symbol of a right side.
type place struct {
	rule  grammar.RuleID
	index int
}

// sampler derives random sentences. Its seed is fixed, so results are repeatable.
type sampler struct {
	*Parser
	shortest *sets.Shortest
	random   *rand.Rand
	uses     [][]place // by symbol
	nearest  []place   // by nonterminal: the use that is fewest rules from the start
	near     []bool    // by rule
	input    []grammar.SymbolID
}

// samples yields up to n distinct sentences of the rules. Most use one of some
// rules, or several of them together.
func (p *Parser) samples(ctx context.Context, n int, near []grammar.RuleID) iter.Seq[[]grammar.SymbolID] {
	return func(yield func([]grammar.SymbolID) bool) {
		if n == 0 {
			return
		}
		s := newSampler(p, near)
		seen := map[string]bool{}
		for turn := range n {
			rule := grammar.RuleID(s.random.IntN(len(p.g.Rules)))
			if len(near) > 0 && turn%4 != 0 {
				rule = near[s.random.IntN(len(near))]
			}
			if p.g.Rules[rule].Useless {
				continue
			}
			// Short sentences come first, since they make the best evidence.
			input := s.sentence(rule, min(turn*4*maxSampleDepth/n+1, maxSampleDepth))
			key := keyOf(input)
			if len(input) > maxTokens || seen[key] {
				continue
			}
			seen[key] = true
			if ctx.Err() != nil || !yield(input) {
				return
			}
		}
	}
}

func keyOf(input []grammar.SymbolID) string {
	key := make([]byte, 0, 3*len(input))
	for _, token := range input {
		key = append(key, byte(token), byte(token>>8), byte(token>>16))
	}
	return string(key)
}

func newSampler(p *Parser, near []grammar.RuleID) *sampler {
	s := &sampler{
		Parser: p, shortest: p.table.Sets.Shortest(), random: rand.New(rand.NewPCG(1, 1)),
		uses: make([][]place, len(p.g.Symbols)), nearest: make([]place, len(p.g.Symbols)), near: make([]bool, len(p.g.Rules)),
	}
	for _, r := range near {
		s.near[r] = true
	}
	reached := []grammar.SymbolID{p.g.Accept()}
	for i := 0; i < len(reached); i++ {
		for _, r := range p.auto.RulesOf(reached[i]) {
			for index, symbol := range p.g.Rules[r].RHS {
				if p.g.IsTerminal(symbol) {
					continue
				}
				if len(s.uses[symbol]) == 0 {
					s.nearest[symbol] = place{r, index}
					reached = append(reached, symbol)
				}
				s.uses[symbol] = append(s.uses[symbol], place{r, index})
			}
		}
	}
	return s
}

// sentence derives a phrase by a rule, and then the rules around it.
func (s *sampler) sentence(r grammar.RuleID, depth int) []grammar.SymbolID {
	s.input = nil
	s.derive(s.g.Rules[r].RHS, s.random.IntN(depth+1))
	randomRules := s.random.IntN(depth + 1)
	for symbol := s.g.Rules[r].LHS; symbol != s.g.Accept() && len(s.input) <= maxTokens; {
		at, around := s.nearest[symbol], 0
		if uses := s.uses[symbol]; randomRules > 0 {
			at = uses[s.pick(len(uses), func(i int) grammar.RuleID { return uses[i].rule })]
			around = s.random.IntN(depth)
			// A chain of single symbols adds nothing to the sentence, so it mostly goes uncounted.
			if len(s.g.Rules[at.rule].RHS) > 1 || s.random.IntN(4) == 0 {
				randomRules--
			}
		}
		rule, inner := &s.g.Rules[at.rule], s.input
		s.input = nil
		s.derive(rule.RHS[:at.index], around)
		s.input = append(s.input, inner...)
		s.derive(rule.RHS[at.index+1:], around)
		symbol = rule.LHS
	}
	if end := slices.Index(s.input, grammar.End); end >= 0 {
		return s.input[:end]
	}
	return s.input
}

func (s *sampler) derive(symbols []grammar.SymbolID, depth int) {
	for i, symbol := range symbols {
		if len(s.input) > maxTokens {
			return
		}
		if depth == 0 || len(s.input) > maxSampleTokens || s.g.IsTerminal(symbol) {
			tokens, _ := s.shortest.Sentence(symbols[i:i+1], maxTokens+1)
			s.input = append(s.input, tokens...)
			continue
		}
		rules := s.auto.RulesOf(symbol)
		rhs := s.g.Rules[rules[s.pick(len(rules), func(i int) grammar.RuleID { return rules[i] })]].RHS
		if len(rhs) == 1 && s.random.IntN(4) != 0 {
			s.derive(rhs, depth)
		} else {
			s.derive(rhs, depth-1)
		}
	}
}

// pick chooses among n rules. It draws again, up to twice, for one of the near
// rules, and for one without the error token.
func (s *sampler) pick(n int, rule func(int) grammar.RuleID) int {
	i := s.random.IntN(n)
	for range s.random.IntN(3) {
		if !s.near[rule(i)] {
			i = s.random.IntN(n)
		}
	}
	for range 2 {
		if slices.Contains(s.g.Rules[rule(i)].RHS, s.g.Error) {
			i = s.random.IntN(n)
		}
	}
	return i
}
