package explain

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"lrls/analysis/internal/tokenset"
	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/analysis/sets"
	"lrls/grammar"
)

// grower turns symbols into trees of tokens that the parser really builds in a
// given state. It tries the cheapest rule first, and others only when precedence
// or the token required in front stands in the way. It serves one search.
type grower struct {
	*index
	ctx    context.Context
	effort effort
	known  map[growKey]*growth // nil while in progress, and for a failure
	depth  int
	steps  int

	blocked bool  // precedence has stood in the way
	err     error // why the search must stop
}

func newGrower(ctx context.Context, ix *index, level effort) *grower {
	return &grower{index: ix, ctx: ctx, effort: level, known: map[growKey]*growth{}}
}

// site is the state in which a tree is parsed, or the two states in which one
// tree must be parsed for a proof.
type site [2]lr.StateID

func at(s lr.StateID) site { return site{s, s} }

// want constrains the front of what is grown.
type want struct {
	first    tokenset.Set // holds the first token of the tree, or the one after it if it is empty
	nonEmpty bool         // it must not be empty
}

// growth is a tree, or the trees of several symbols.
type growth struct {
	trees   []*parse.Tree
	opening grammar.SymbolID // the first token, or NoSymbol if there is none
	next    tokenset.Set     // the tokens before which the parser builds it; never empty
	cost    sets.Cost
	nodes   int
}

// hole is a symbol still to be grown.
type hole struct {
	symbol   grammar.SymbolID
	site     site
	follow   tokenset.Set // what may come after it
	nonEmpty bool         // it must not be empty
}

type growKey struct {
	site          site
	symbol        grammar.SymbolID
	nonEmpty      bool
	first, follow uint64
}

// step counts a unit of work, and reports whether the search may go on.
func (gr *grower) step() bool {
	gr.steps++
	switch {
	case gr.err != nil:
	case gr.steps > maxSteps:
		gr.err = errTooMuchWork
	case gr.steps%256 == 0:
		gr.pause()
	}
	return gr.err == nil
}

// pause lets waiting goroutines run, since a search may hold every core while
// an edit is waiting to cancel it.
func (gr *grower) pause() {
	runtime.Gosched()
	gr.err = gr.ctx.Err()
}

// after returns the state after a symbol, or NoState if precedence forbids it.
func (gr *grower) after(s lr.StateID, symbol grammar.SymbolID) lr.StateID {
	if gr.effort != ignoring && gr.table.ShiftRemoved(s, symbol) {
		gr.blocked = true
		return lr.NoState
	}
	return gr.auto.Goto(s, symbol)
}

// reducing returns those of next on which precedence lets a state reduce a rule.
func (gr *grower) reducing(s lr.StateID, r grammar.RuleID, next tokenset.Set) tokenset.Set {
	if removed := gr.table.ReduceRemoved(s, r); gr.effort != ignoring && next.Meets(removed) {
		gr.blocked = true
		return next.Minus(removed)
	}
	return next
}

// grow returns a tree for a hole, or nil.
func (gr *grower) grow(h hole, w want) *growth {
	if gr.g.IsTerminal(h.symbol) {
		if !w.first.Has(h.symbol) {
			return nil
		}
		return &growth{[]*parse.Tree{parse.Leaf(h.symbol)}, h.symbol, h.follow, gr.shortest.Cost(h.symbol), 1}
	}
	mayBeEmpty := !w.nonEmpty && gr.sets.Nullable(h.symbol) && w.first.Meets(h.follow)
	if !mayBeEmpty && !gr.first[h.symbol].Meets(w.first) {
		return nil
	}
	key := growKey{h.site, h.symbol, w.nonEmpty, w.first.Hash(), h.follow.Hash()}
	if grown, seen := gr.known[key]; seen {
		return grown
	}
	gr.known[key] = nil
	likely := gr.shortest.Rule(h.symbol)
	if !mayBeEmpty {
		likely = gr.opening(h.symbol, w.first).Rule
	}
	grown := gr.growRule(h, likely, w)
	if grown == nil {
		for _, r := range gr.rankRules(h.symbol, w) {
			if r == likely {
				continue
			}
			grown = gr.growRule(h, r, w)
			if grown != nil {
				break
			}
		}
	}
	gr.known[key] = grown
	return grown
}

// rankRules returns the rules of a nonterminal that may fit, cheapest first.
func (gr *grower) rankRules(symbol grammar.SymbolID, w want) []grammar.RuleID {
	var rules []grammar.RuleID
	costs := map[grammar.RuleID]sets.Cost{}
	for _, r := range gr.auto.RulesOf(symbol) {
		cost := gr.nonEmptyCost(gr.g.Rules[r].RHS, w.first)
		if !w.nonEmpty {
			cost = min(cost, gr.emptyCost(gr.g.Rules[r].RHS))
		}
		if cost != sets.NoCost {
			rules, costs[r] = append(rules, r), cost
		}
	}
	slices.SortStableFunc(rules, func(a, b grammar.RuleID) int { return cmp.Compare(costs[a], costs[b]) })
	return rules
}

func (gr *grower) growRule(h hole, r grammar.RuleID, w want) *growth {
	grown := gr.finishRule(h.site, r, gr.g.Rules[r].RHS, w, h.follow)
	if grown != nil {
		grown.trees = []*parse.Tree{{Symbol: h.symbol, Rule: r, Children: grown.trees}}
		grown.cost, grown.nodes = sets.Sum(grown.cost, sets.NodeCost), grown.nodes+1
	}
	return grown
}

// finishRule grows the last symbols of a rule, such that the rule is then
// reduced before one of follow.
func (gr *grower) finishRule(from site, r grammar.RuleID, rest []grammar.SymbolID, w want, follow tokenset.Set) *growth {
	holes := make([]hole, len(rest))
	for i, symbol := range rest {
		holes[i] = hole{symbol: symbol, site: from, follow: gr.every}
		from = (site{gr.after(from[0], symbol), gr.after(from[1], symbol)})
		if from[0] == lr.NoState || from[1] == lr.NoState {
			return nil
		}
	}
	follow = gr.reducing(from[1], r, gr.reducing(from[0], r, follow))
	if len(holes) == 0 {
		w.first = w.first.Intersect(follow)
	} else {
		holes[len(holes)-1].follow = follow
	}
	return gr.fill(holes, w)
}

// fill grows holes from left to right, each one such that the next can follow it.
func (gr *grower) fill(holes []hole, w want) *growth {
	for i := len(holes) - 1; i > 0; i-- {
		front := gr.first[holes[i].symbol]
		if gr.sets.Nullable(holes[i].symbol) && !holes[i].nonEmpty {
			front = front.Union(holes[i].follow)
		}
		holes[i-1].follow = front.Intersect(holes[i-1].follow)
	}
	whole := &growth{trees: make([]*parse.Tree, len(holes)), opening: grammar.NoSymbol}
	if len(w.first) == 0 || !gr.fillFrom(holes, 0, w, whole) {
		return nil
	}
	if whole.nodes > maxNodes {
		gr.err = cmp.Or[error](gr.err, errTooLong)
		return nil
	}
	return whole
}

func (gr *grower) fillFrom(holes []hole, i int, w want, whole *growth) bool {
	if i == len(holes) {
		whole.next = w.first
		return !w.nonEmpty
	}
	gr.depth++
	defer func() { gr.depth-- }()
	if gr.depth > maxNodes {
		gr.err = cmp.Or[error](gr.err, errTooLong)
	}
	for _, nonEmpty := range [...]bool{false, true} {
		if nonEmpty && (holes[i].nonEmpty || !gr.sets.Nullable(holes[i].symbol)) {
			break
		}
		// A tree that leaves the rest no way on is ruled out by asking for other followers.
		for h := holes[i]; len(h.follow) > 0 && gr.step(); {
			grown := gr.grow(h, want{w.first, nonEmpty || h.nonEmpty})
			if grown == nil {
				break
			}
			empty := grown.opening == grammar.NoSymbol
			if gr.fillFrom(holes, i+1, want{grown.next, w.nonEmpty && empty}, whole) {
				whole.trees[i] = grown.trees[0]
				whole.cost, whole.nodes = sets.Sum(whole.cost, grown.cost), whole.nodes+grown.nodes
				if !empty {
					whole.opening = grown.opening
				}
				return true
			}
			h.follow = h.follow.Minus(grown.next)
		}
	}
	return false
}
