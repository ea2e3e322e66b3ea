package compare

import (
	"context"
	"math/bits"
	"slices"

	"lrls/analysis/internal/queue"
	"lrls/analysis/internal/tokenset"
	"lrls/analysis/lr"
	"lrls/analysis/sets"
	"lrls/grammar"
)

// This file walks two parsers on from a cell. The leader takes the action that
// is in question, and then any that the table has. The follower is the real
// parser, and reads the same input. If their stacks become equal, nothing is
// lost that way. If the follower meets an error, the leader's input is a candidate.
//
// The stack under the cell is not known at first. When a reduction reaches
// below what is known, the walk tries each state that can stand there.

const (
	// maxHeight bounds the known part of a stack.
	maxHeight = 24
	// maxTokens bounds an input.
	maxTokens = 80
	// maxCandidates is how many false candidates end a walk.
	maxCandidates = 12
	// readCost is the cost of a token. The ith of several choices costs log i more.
	readCost = 2
	// workPerCandidate is the work of making a whole input, in steps.
	workPerCandidate = 30
)

// config is where the two parsers stand. Their stacks start with the same state.
type config struct {
	leader, follower []lr.StateID
	// unread is the token that the leader has shifted and the follower has not, or NoSymbol.
	unread grammar.SymbolID
	// ahead is the token that the leader must shift next, or NoSymbol.
	ahead grammar.SymbolID
	// barred are the tokens before which precedence removed the leader's last reductions.
	barred tokenset.Set
	// reducing is the rule that the leader has chosen and not yet reduced, or NoRule.
	reducing grammar.RuleID

	base []lr.StateID       // the known stack at the cell
	read []grammar.SymbolID // since the cell
}

// move is a reduction or a transition of the leader.
type move struct {
	rule   grammar.RuleID
	symbol grammar.SymbolID
}

// choice is the ith way on from a config. Its later siblings wait until it is taken.
type choice struct {
	from    *config
	cost    int64
	i       int
	moves   []move
	sources []lr.StateID
}

type walk struct {
	*Parser // the follower
	// meetings is for how many more of the ways on which the parsers meet an
	// input is proposed. Such an input has two trees.
	meetings int
	// judge reports whether a candidate ends the walk.
	judge func(input []grammar.SymbolID) bool

	ready      queue.Queue[choice]
	seen       map[uint64]bool
	moves      map[[2]lr.StateID][]move
	candidates int
	found, cut bool
}

func newWalk(follower *Parser, judge func([]grammar.SymbolID) bool) *walk {
	return &walk{Parser: follower, judge: judge, seen: map[uint64]bool{}, moves: map[[2]lr.StateID][]move{}}
}

// search reports whether it tried every way on from an action, and found no candidate.
func (w *walk) search(ctx context.Context, at Cell, action lr.Action, steps int) (exhausted bool) {
	if !w.routes.reach(at.State) {
		return true
	}
	w.ready.Clear()
	clear(w.seen)
	w.candidates, w.found, w.cut = 0, false, false
	stack := []lr.StateID{at.State}
	start := config{leader: stack, follower: stack, base: stack, unread: grammar.NoSymbol, ahead: at.Token, reducing: grammar.NoRule}
	if action.Kind == lr.Shift {
		w.take(start, move{grammar.NoRule, at.Token}, 0)
	} else {
		w.take(start, move{action.Rule, grammar.NoSymbol}, 0)
	}
	for step := 0; w.ready.Len() > 0; step++ {
		if w.found || step == steps || w.candidates == maxCandidates || step%256 == 0 && ctx.Err() != nil {
			return false
		}
		*w.work++
		next, cost := w.ready.Pop()
		if sibling := next; next.i+1 < len(next.moves)+len(next.sources) {
			sibling.i++
			w.offer(sibling)
		}
		if next.moves != nil {
			w.take(*next.from, next.moves[next.i], cost)
		} else {
			w.extend(*next.from, next.sources[next.i], cost)
		}
	}
	return !w.cut && w.candidates == 0
}

func (w *walk) offer(c choice) {
	if c.i < len(c.moves)+len(c.sources) {
		w.ready.Push(c.cost+int64(bits.Len(uint(c.i))), c)
	}
}

// take makes a move of the leader.
func (w *walk) take(c config, m move, cost int64) {
	top := c.leader[len(c.leader)-1]
	if m.rule != grammar.NoRule {
		if c.ahead == grammar.NoSymbol {
			c.barred = c.barred.Union(w.table.ReduceRemoved(top, m.rule))
		}
		c.reducing = m.rule
		w.advance(c, cost)
		return
	}
	if c.barred.Has(m.symbol) {
		return
	}
	c.leader = pushed(c.leader, w.auto.Goto(top, m.symbol))
	c.read = append(slices.Clip(c.read), m.symbol)
	c.ahead, c.barred = grammar.NoSymbol, nil
	if w.g.IsTerminal(m.symbol) {
		c.unread = m.symbol
	} else {
		c.follower = pushed(c.follower, w.auto.Goto(c.follower[len(c.follower)-1], m.symbol))
	}
	w.advance(c, cost+readCost*w.length(m.symbol))
}

// extend puts a state under both stacks.
func (w *walk) extend(c config, source lr.StateID, cost int64) {
	cost += w.length(w.table.Entering(c.base[0]))
	under := []lr.StateID{source}
	c.leader, c.follower, c.base = slices.Concat(under, c.leader), slices.Concat(under, c.follower), slices.Concat(under, c.base)
	w.advance(c, cost)
}

// length grows slowly with the tokens that a symbol takes.
func (w *walk) length(symbol grammar.SymbolID) int64 {
	return int64(bits.Len64(uint64(w.table.Sets.Shortest().Cost(symbol) / sets.TokenCost)))
}

func pushed(stack []lr.StateID, s lr.StateID) []lr.StateID { return append(slices.Clip(stack), s) }

// advance makes the steps that leave no choice, and then offers the choices.
func (w *walk) advance(c config, cost int64) {
	if len(c.leader) > maxHeight || len(c.follower) > maxHeight {
		w.cut = true
		return
	}
	if c.reducing != grammar.NoRule && w.accepts(c.reducing) {
		// In BNF the end of the input is no token, and the leader accepts without a shift.
		if c.barred.Has(grammar.End) || c.ahead != grammar.NoSymbol && c.ahead != grammar.End {
			return
		}
		c.reducing, c.unread = grammar.NoRule, grammar.End
	}
	if c.reducing != grammar.NoRule {
		reduced, known := w.reduce(c.leader, c.reducing)
		if !known {
			w.offerSources(c, cost)
			return
		}
		c.leader, c.reducing = reduced, grammar.NoRule
	}
	if !w.follow(&c, cost) {
		return
	}
	if slices.Equal(c.leader, c.follower) {
		w.meet(&c)
		return
	}
	if key := c.hash(); !w.seen[key] {
		w.seen[key] = true
		w.offer(choice{from: &c, cost: cost, moves: w.movesOf(&c)})
	}
}

// follow lets the follower read the unread token, and then make the reductions
// that need no lookahead. It reports whether the walk goes on from there.
func (w *walk) follow(c *config, cost int64) bool {
	for range stepsPerToken {
		top := c.follower[len(c.follower)-1]
		rule := w.onlyReduction(top)
		if c.unread != grammar.NoSymbol {
			actions := w.actions(top, []grammar.SymbolID{c.unread})
			switch {
			case isError(actions):
				w.propose(c)
				return false
			case actions[0].Kind == lr.Shift:
				c.follower, c.unread = pushed(c.follower, actions[0].Target), grammar.NoSymbol
				continue
			case w.accepts(actions[0].Rule):
				if c.unread != grammar.End {
					w.propose(c)
				}
				return false
			}
			rule = actions[0].Rule
		}
		if rule == grammar.NoRule || slices.Equal(c.leader, c.follower) && c.unread == grammar.NoSymbol {
			return true
		}
		reduced, known := w.reduce(c.follower, rule)
		if !known && c.unread == grammar.NoSymbol {
			return true
		}
		if !known {
			w.offerSources(*c, cost)
			return false
		}
		c.follower = reduced
	}
	w.propose(c) // it loops
	return false
}

// onlyReduction returns the rule that a state reduces whatever comes next, or NoRule.
func (w *walk) onlyReduction(s lr.StateID) grammar.RuleID {
	if rules := w.auto.States[s].Reductions; len(rules) == 1 && !w.auto.Inadequate(s) && !w.accepts(rules[0]) {
		return rules[0]
	}
	return grammar.NoRule
}

// reduce reports false if the rule reaches below the known stack.
func (w *walk) reduce(stack []lr.StateID, r grammar.RuleID) ([]lr.StateID, bool) {
	rule := &w.g.Rules[r]
	kept := len(stack) - len(rule.RHS)
	if kept < 1 {
		return nil, false
	}
	return pushed(stack[:kept], w.auto.Goto(stack[kept-1], rule.LHS)), true
}

func (w *walk) offerSources(c config, cost int64) {
	w.offer(choice{from: &c, cost: cost, sources: w.routes.before(c.base[0])})
}

func (w *walk) meet(c *config) {
	if w.meetings > 0 {
		w.meetings--
		w.judgeWay(c)
	}
}

func (w *walk) propose(c *config) {
	w.candidates++
	w.judgeWay(c)
}

// judgeWay makes a whole input of the leader's way, and has it judged.
func (w *walk) judgeWay(c *config) {
	*w.work += workPerCandidate
	below := w.routes.below(c.base[0])
	var symbols []grammar.SymbolID
	for _, s := range slices.Concat(below, c.base)[1:] {
		symbols = append(symbols, w.table.Entering(s))
	}
	symbols = slices.Concat(symbols, c.read, w.routes.finish(slices.Concat(below, c.leader)))
	input, whole := w.table.Sets.Shortest().Sentence(symbols, maxTokens)
	if end := slices.Index(input, grammar.End); end >= 0 {
		input = input[:end]
	}
	w.found = whole && w.judge(input)
}

// hash is FNV-1a. Two configs that collide cost the search a branch, at odds of one in 2⁶⁴.
func (c *config) hash() uint64 {
	const prime = 1099511628211
	hash := (c.barred.Hash() ^ uint64(c.ahead) ^ uint64(len(c.leader))<<32) * prime
	for _, stack := range [][]lr.StateID{c.leader, c.follower} {
		for _, s := range stack {
			hash = (hash ^ uint64(s+1)) * prime
		}
	}
	return hash
}
