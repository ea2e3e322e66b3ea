package explain

import (
	"math/bits"
	"slices"

	"lrls/analysis/internal/tokenset"
	"lrls/analysis/lr"
	"lrls/grammar"
)

const (
	// maxConfigurations bounds one walk, to about 60 MB.
	maxConfigurations = 400_000
	// maxHeight bounds the known part of a stack, which empty rules could grow forever.
	maxHeight = 48
	// growCost is how many configs take as long as one step of growing a sentence.
	growCost = 3
)

// walk runs two parsers from a conflict, one for each action, over the same
// symbols until their stacks are equal again: from there on any input is
// ambiguous. As in Isradisaikul and Myers 2015, the stack below the conflict is
// chosen only when a reduction reaches it, and whole nonterminals are shifted.
// Unlike there, the parsers are in states and not in items, so that they guess
// no rule before they must, and precedence is obeyed at every step.
//
// With one action, it runs one parser until the lookahead has been read.
type walk struct {
	*grower
	lookahead []grammar.SymbolID
	actions   []lr.Action
	// anyOf, if set, stands in for a lookahead of one token: any of these will do.
	anyOf tokenset.Set

	*walkMemory
	work     int // configs made, and steps taken to grow sentences
	tokens   *tokenset.Pool
	everyID  tokenset.ID
	narrowed map[narrowKey]tokenset.ID
	shifts   map[site][]jointShift
	scratch  [2][]lr.StateID
}

// config is the two parsers at one moment. Their stacks start in the same state.
type config struct {
	parent  int32
	stacks  int32 // where they begin in walk.states
	height  [2]uint8
	pending [2]grammar.RuleID // a reduction that is chosen but not yet made
	ready   [2]bool           // the parser has chosen to shift
	next    tokenset.ID       // the tokens that may come next
	read    int32             // tokens of the lookahead that are shifted
	cost    int32
	last    event
}

// event is how a config came from its parent.
type event struct {
	kind  eventKind
	side  uint8
	value int32 // the rule, the symbol, or the rank of the predecessor
}

type eventKind uint8

const (
	chose eventKind = iota
	reduced
	shifted
	extended // a state was put below both stacks
)

// The costs that order the search.
const (
	reduceCost    = 1
	symbolCost    = 4
	remainderCost = 4
)

func newWalk(gr *grower, lookahead []grammar.SymbolID, actions ...lr.Action) *walk {
	w := &walk{
		grower: gr, lookahead: lookahead, actions: actions,
		tokens:   tokenset.NewPool(nil),
		narrowed: map[narrowKey]tokenset.ID{}, shifts: map[site][]jointShift{},
	}
	w.tokens.Intern(nil) // so that ID 0 is the empty set
	w.everyID = w.tokens.Intern(gr.every)
	return w
}

// run searches from each of states until it has done most work. It leaves
// w.err nil if there is provably nothing more to try.
func (w *walk) run(states []lr.StateID, most int) meeting {
	w.walkMemory = takeMemory(most)
	defer func() {
		w.work = len(w.configs) + growCost*w.steps
		spareMemory.Put(w.walkMemory)
	}()
	for _, s := range states {
		w.begin(s)
	}
	for taken := 1; w.waiting.Len() > 0 && w.err == nil; taken++ {
		if len(w.configs)+growCost*w.steps > most {
			w.err = errTooManyConfigurations
			break
		}
		if taken%256 == 0 {
			w.pause()
		}
		id, _ := w.waiting.Pop()
		c := w.configs[id]
		if c.last.kind == extended {
			w.extendDown(c.parent, c.last.value+1)
		}
		if w.met(&c, w.stacksOf(&c)) {
			if found := w.realize(id); found.roots[0] != nil {
				return found
			}
			if c.read > 0 {
				continue // what follows would share the fault
			}
		}
		w.expand(id, c)
	}
	return meeting{}
}

func (w *walk) begin(s lr.StateID) {
	c := config{parent: -1, pending: [2]grammar.RuleID{grammar.NoRule, grammar.NoRule}, ready: [2]bool{true, true}, next: w.expected(0)}
	for side, action := range w.actions {
		if action.Kind == lr.Reduce && w.g.Rules[action.Rule].LHS != w.g.Accept() {
			c.pending[side], c.ready[side] = action.Rule, false
			c.next = w.tokens.Intern(w.reducing(s, action.Rule, w.tokens.Set(c.next)))
		}
	}
	stacks := [2][]lr.StateID{{s}, {s}}
	if len(w.actions) == 1 {
		stacks[1] = nil
	}
	w.push(c, stacks)
}

// expected returns what may come next once some tokens of the lookahead are read.
func (w *walk) expected(read int32) tokenset.ID {
	if read == 0 && w.anyOf != nil {
		return w.tokens.Intern(w.anyOf)
	}
	if int(read) < len(w.lookahead) {
		return w.tokens.Intern(w.first[w.lookahead[read]])
	}
	return w.everyID
}

func (w *walk) stacksOf(c *config) [2][]lr.StateID {
	middle := int(c.stacks) + int(c.height[0])
	return [2][]lr.StateID{w.states[c.stacks:middle], w.states[middle : middle+int(c.height[1])]}
}

// met reports whether only the surroundings remain to be found.
func (w *walk) met(c *config, stacks [2][]lr.StateID) bool {
	if int(c.read) < len(w.lookahead)-1 || c.pending != [2]grammar.RuleID{grammar.NoRule, grammar.NoRule} {
		return false
	}
	return len(w.actions) == 1 || slices.Equal(stacks[0], stacks[1])
}

func (w *walk) push(c config, stacks [2][]lr.StateID) bool {
	if c.next == 0 || len(stacks[0]) > maxHeight || len(stacks[1]) > maxHeight {
		return false
	}
	hash := uint64(c.next)<<32 ^ uint64(c.read)<<8 ^ uint64(len(stacks[0]))
	mix := func(value uint64) { hash = (bits.RotateLeft64(hash, 27) ^ value) * 0x9e3779b97f4a7c15 }
	for side, stack := range stacks {
		mix(uint64(uint32(c.pending[side])))
		if c.ready[side] {
			mix(1 << 40)
		}
		for _, s := range stack {
			mix(uint64(s))
		}
	}
	// Only some of the ways to a meeting may make a sentence, so each gets its turn.
	if !w.seen.add(hash) && (c.read == 0 || len(w.actions) == 1 || !w.met(&c, stacks)) {
		return false
	}
	c.stacks, c.height = int32(len(w.states)), [2]uint8{uint8(len(stacks[0])), uint8(len(stacks[1]))}
	w.states = append(append(w.states, stacks[0]...), stacks[1]...)
	w.configs = append(w.configs, c)
	w.waiting.Push(int64(c.cost+remainderCost*w.shiftsToMeet(&c, stacks)), int32(len(w.configs)-1))
	return true
}

// expand lets one parser act: first one that has a reduction pending, else the
// one with the higher stack, so that they meet as low in the tree as they can.
func (w *walk) expand(id int32, c config) {
	c.parent = id
	side := uint8(0)
	switch {
	case c.ready[0] && c.ready[1]:
		w.shiftBoth(c)
		return
	case c.pending[0] != grammar.NoRule:
	case c.pending[1] != grammar.NoRule, c.ready[0], !c.ready[1] && c.height[1] > c.height[0]:
		side = 1
	}
	if r := c.pending[side]; r != grammar.NoRule {
		if len(w.g.Rules[r].RHS) < int(c.height[side]) {
			w.reduce(c, side, r)
		} else {
			w.extendDown(id, 0)
		}
		return
	}
	stacks := w.stacksOf(&c)
	top := stacks[side][len(stacks[side])-1]
	for i, r := range w.auto.States[top].Reductions {
		reducing := c
		reducing.next = w.narrow(narrowKey{c.next, top, int32(i)})
		if reducing.next != 0 && w.g.Rules[r].LHS != w.g.Accept() {
			w.reduce(reducing, side, r)
		}
	}
	c.ready[side], c.next, c.last = true, w.narrow(narrowKey{c.next, top, byShifting}), event{kind: chose}
	w.push(c, stacks)
}

// reduce makes a reduction, or notes it as pending if the known stack is too low.
func (w *walk) reduce(c config, side uint8, r grammar.RuleID) {
	stacks, rule := w.stacksOf(&c), &w.g.Rules[r]
	base := len(stacks[side]) - len(rule.RHS)
	if base < 1 {
		c.pending[side], c.last = r, event{kind: chose}
		w.push(c, stacks)
		return
	}
	w.scratch[side] = append(append(w.scratch[side][:0], stacks[side][:base]...), w.auto.Goto(stacks[side][base-1], rule.LHS))
	stacks[side] = w.scratch[side]
	c.pending[side], c.last = grammar.NoRule, event{reduced, side, int32(r)}
	c.cost += reduceCost
	w.push(c, stacks)
}

// extendDown puts the predecessor of a given rank, or the next that is possible,
// below the stacks of a config. Its successor in rank follows when it is taken
// from the queue. Late ranks cost more: most contexts are as good as the first.
func (w *walk) extendDown(id, rank int32) {
	c := w.configs[id]
	bottom := w.states[c.stacks]
	sources, symbol, cost := w.predecessors(bottom), w.auto.Entering(bottom), c.cost
	for ; int(rank) < len(sources); rank++ {
		if w.after(sources[rank], symbol) == lr.NoState {
			continue
		}
		stacks := w.stacksOf(&c)
		for side := range w.actions {
			w.scratch[side] = append(append(w.scratch[side][:0], sources[rank]), stacks[side]...)
			stacks[side] = w.scratch[side]
		}
		c.parent, c.last = id, event{kind: extended, value: rank}
		c.cost = cost + w.symbolCost(symbol)/2 + int32(2*bits.Len32(uint32(rank)))
		if w.push(c, stacks) {
			return
		}
	}
}

func (w *walk) shiftBoth(c config) {
	stacks, next := w.stacksOf(&c), w.tokens.Set(c.next)
	tops := at(stacks[0][len(stacks[0])-1])
	if len(w.actions) == 2 {
		tops[1] = stacks[1][len(stacks[1])-1]
	}
	var shifts []jointShift
	// The parser that chose to shift must not begin a nonterminal with an empty rule instead.
	tokensOnly := len(w.actions) == 1 || int(c.read) < len(w.lookahead)-1 ||
		c.read == 0 && w.actions[0].Kind == lr.Shift && w.reducesEmpty(tops[0])
	if tokensOnly {
		for token := range next.All() {
			shifts = append(shifts, jointShift{token, site{w.after(tops[0], token), w.after(tops[1], token)}, symbolCost})
		}
	} else {
		shifts = w.jointShifts(tops)
	}
	longer := c
	longer.read = min(c.read+1, int32(max(len(w.lookahead), 1)))
	longer.next, longer.ready = w.expected(longer.read), [2]bool{false, len(w.actions) == 1}
	for _, shift := range shifts {
		if !w.first[shift.symbol].Meets(next) || shift.targets[0] == lr.NoState || shift.targets[1] == lr.NoState {
			continue
		}
		var pushed [2][]lr.StateID
		for side := range w.actions {
			w.scratch[side] = append(append(w.scratch[side][:0], stacks[side]...), shift.targets[side])
			pushed[side] = w.scratch[side]
		}
		longer.cost, longer.last = c.cost+shift.cost, event{kind: shifted, value: int32(shift.symbol)}
		w.push(longer, pushed)
	}
}

func (ix *index) reducesEmpty(s lr.StateID) bool {
	return slices.ContainsFunc(ix.auto.States[s].Reductions, func(r grammar.RuleID) bool { return len(ix.g.Rules[r].RHS) == 0 })
}
