package explain

import (
	"cmp"
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/queue"
	"lrls/analysis/internal/tokenset"
	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/analysis/sets"
	"lrls/grammar"
)

// surrounder finds a short way to make a whole sentence around the top of a
// parser's stack. It works outwards, from an item up to rule 0, growing what
// stands left and right of it on the way. This is the reachability problem of
// Pottier 2016, solved from the goal backwards and only as far as one example needs.
type surrounder struct {
	*grower
	stack   []lr.StateID // the known states at the top of the stack, if more than one is
	waiting queue.Queue[move]
	// reached holds the followers with which each place has been left already.
	reached map[placeKey]tokenset.Set
}

// place is an item of a state, with all that is right of its dot grown.
type place struct {
	inner   *place
	state   lr.StateID
	level   int32 // of state in the known stack; 0 at its bottom and below
	item    automaton.Item
	opening grammar.SymbolID // the first token grown so far, or NoSymbol
	next    tokenset.Set     // what may follow the item's rule
	cost    sets.Cost
	nodes   int

	left     *parse.Tree   // grown on the way here, or nil
	right    []*parse.Tree // likewise
	finished bool          // right ends the item's rule
}

type placeKey struct {
	state   lr.StateID
	level   int32
	item    automaton.Item
	opening grammar.SymbolID
}

// move is a way on from a place. Nothing is grown for it until it is the cheapest.
type move struct {
	from     *place
	state    lr.StateID
	item     automaton.Item
	kind     moveKind
	nonEmpty bool
	rank     int32 // of state among the predecessors, for a move back
}

type moveKind uint8

const (
	begin moveKind = iota // finish the item
	climb                 // finish the item, whose next symbol was just made
	back                  // move the dot back over one symbol
)

func newSurrounder(gr *grower, stack []lr.StateID) *surrounder {
	return &surrounder{grower: gr, stack: stack, reached: map[placeKey]tokenset.Set{}}
}

// start offers an item of the top state, to be continued with one of next.
// opening is the first token on the known stack.
func (su *surrounder) start(s lr.StateID, item automaton.Item, next tokenset.Set, opening grammar.SymbolID) {
	from := &place{state: s, level: int32(max(len(su.stack)-1, 0)), opening: opening, next: next}
	su.offerFinish(move{from: from, state: s, item: item, kind: begin}, su.auto.Rest(item))
}

// distanceWeight weights the way still to go. The distance leaves out what enclosing rules
// add on the right, and without the weight the search tries every context that
// only looks shorter.
const distanceWeight = 3

func (su *surrounder) offer(m move, extra sets.Cost) {
	if extra != sets.NoCost {
		su.waiting.Push(sets.Sum(sets.Sum(m.from.cost, extra), distanceWeight*su.distance[m.state]), m)
	}
}

func (su *surrounder) offerFinish(m move, rest []grammar.SymbolID) {
	su.offer(m, su.emptyCost(rest))
	m.nonEmpty = true
	su.offer(m, su.nonEmptyCost(rest, m.from.next))
}

func (su *surrounder) offerBack(p *place, rank int32) {
	cost := su.shortest.Cost(su.auto.Next[p.item-1])
	if p.level > 0 {
		su.offer(move{from: p, state: su.stack[p.level-1], item: p.item - 1, kind: back}, cost)
	} else if sources := su.predecessors(p.state); int(rank) < len(sources) {
		su.offer(move{from: p, state: sources[rank], item: p.item - 1, kind: back, rank: rank}, cost)
	}
}

// run returns nil if there is no sentence, or if su.err stopped the search.
func (su *surrounder) run() *surroundings {
	for su.waiting.Len() > 0 && su.step() {
		m, _ := su.waiting.Pop()
		if m.kind == back && m.from.level == 0 {
			su.offerBack(m.from, m.rank+1)
		}
		p := su.take(m)
		if p == nil || !su.isNew(p) {
			continue
		}
		lhs := su.auto.LHS(p.item)
		switch {
		case p.nodes > maxNodes:
			su.err = cmp.Or[error](su.err, errTooLong)
		case su.auto.Dot(p.item) > 0:
			su.offerBack(p, 0)
		case lhs != su.g.Accept():
			for item := range su.auto.ItemsBefore(p.state, lhs) {
				su.offerFinish(move{from: p, state: p.state, item: item, kind: climb}, su.auto.Rest(item+1))
			}
		case p.next.Has(grammar.End):
			return su.collect(p)
		}
	}
	return nil
}

// take grows what a move needs, and returns where it leads, or nil.
func (su *surrounder) take(m move) *place {
	from := m.from
	p := place{inner: from, state: m.state, level: from.level, item: m.item, opening: from.opening, next: from.next, cost: from.cost, nodes: from.nodes}
	var grown *growth
	switch {
	case m.kind == back && from.level > 0:
		p.level--
		p.cost = sets.Sum(p.cost, su.shortest.Cost(su.auto.Next[m.item]))
		return &p
	case m.kind == back:
		grown = su.growLeft(&p)
	default:
		grown = su.growRight(&p, m)
	}
	if grown == nil {
		return nil
	}
	p.cost, p.nodes = sets.Sum(p.cost, grown.cost), p.nodes+grown.nodes+1
	return &p
}

func (su *surrounder) growLeft(p *place) *growth {
	h := hole{symbol: su.auto.Next[p.item], site: at(p.state), follow: p.next}
	if p.opening != grammar.NoSymbol {
		h.follow = su.first[p.opening]
	}
	if su.after(p.state, h.symbol) == lr.NoState {
		return nil
	}
	grown := su.grow(h, want{first: su.every})
	if grown == nil {
		return nil
	}
	if p.opening == grammar.NoSymbol {
		p.next = grown.next
	}
	if grown.opening != grammar.NoSymbol {
		p.opening = grown.opening
	}
	p.left = grown.trees[0]
	return grown
}

func (su *surrounder) growRight(p *place, m move) *growth {
	from, item := m.state, m.item
	if m.kind == climb {
		from, item = su.auto.Goto(from, su.auto.Next[item]), item+1
	}
	follow := su.every
	if !m.nonEmpty {
		follow = p.next
	}
	grown := su.finishRule(at(from), su.auto.Rule[item], su.auto.Rest(item), want{p.next, m.nonEmpty}, follow)
	if grown == nil {
		return nil
	}
	if p.opening == grammar.NoSymbol {
		p.opening = grown.opening
	}
	p.next, p.right, p.finished = grown.next, grown.trees, true
	return grown
}

// isNew reports whether a place allows a follower that no cheaper way to it did.
func (su *surrounder) isNew(p *place) bool {
	key := placeKey{p.state, p.level, p.item, grammar.NoSymbol}
	if su.auto.Dot(p.item) == 0 {
		key.item = ^automaton.Item(su.auto.LHS(p.item))
	}
	if su.effort == thorough {
		key.opening = p.opening
	}
	before, seen := su.reached[key]
	switch {
	case !seen:
		su.reached[key] = p.next
	case len(p.next.Minus(before)) == 0:
		return false
	default:
		su.reached[key] = before.Union(p.next)
	}
	return true
}

// surroundings are the rest of a parse: what lies on the stack below the known
// part, and the rules that are finished afterwards, innermost first.
type surroundings struct {
	left     []*parse.Tree
	finishes []finish
}

type finish struct {
	right []*parse.Tree
	rule  grammar.RuleID
}

func (su *surrounder) collect(outermost *place) *surroundings {
	var around surroundings
	for p := outermost; p != nil; p = p.inner {
		if p.left != nil {
			around.left = append(around.left, p.left)
		}
		if p.finished {
			around.finishes = append(around.finishes, finish{p.right, su.auto.Rule[p.item]})
		}
	}
	slices.Reverse(around.finishes)
	return &around
}

// enclose returns the tree of rule 0 around the trees of the known stack.
func (s *surroundings) enclose(g *grammar.Grammar, known []*parse.Tree) *parse.Tree {
	stack := slices.Concat(s.left, known)
	for _, f := range s.finishes {
		stack = reduceTrees(g, append(stack, f.right...), f.rule)
	}
	return stack[0]
}

func (s *surroundings) leftTokens() int { return countTokens(s.left) }

// reduceTrees replaces the right side of a rule, on top of a stack, by its left side.
func reduceTrees(g *grammar.Grammar, stack []*parse.Tree, r grammar.RuleID) []*parse.Tree {
	base := len(stack) - len(g.Rules[r].RHS)
	return append(stack[:base], &parse.Tree{Symbol: g.Rules[r].LHS, Rule: r, Children: slices.Clone(stack[base:])})
}

func countTokens(trees []*parse.Tree) int {
	count := 0
	for _, tree := range trees {
		if tree.Rule == grammar.NoRule {
			count++
		}
		count += countTokens(tree.Children)
	}
	return count
}
