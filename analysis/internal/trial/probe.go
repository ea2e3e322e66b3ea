package trial

import (
	"context"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/lrbase"
	"lrls/analysis/internal/tokenset"
	"lrls/grammar"
)

// In a large grammar the sets of all lookaheads of four tokens are beyond reach,
// but two actions may have very few beginnings in common. This file follows only
// those. After each action it runs the LR(0) automaton without lookahead, on any
// stack that leads to the state; the inputs that it can read are the lookaheads
// of LALR(k).

const (
	// maxProbeSteps bounds the probe of one conflict, and maxProbesSteps that of all.
	maxProbeSteps  = 1_500_000
	maxProbesSteps = 6_000_000
	// mostMisses is how often the same actions are probed in vain before the rest of their conflicts are passed over.
	mostMisses = 6
	// maxProbeHeight ends a probe whose stack empty rules would grow for ever.
	maxProbeHeight = 24
)

// stackID indexes prober.stacks. Equal stacks have one ID.
type stackID int32

// unknownBelow lies under the lowest state that is known.
const unknownBelow stackID = -1

type stack struct {
	top    automaton.StateID
	below  stackID
	height int32
}

type prober struct {
	auto    *automaton.Automaton
	back    *automaton.Predecessors
	stacks  []stack
	ids     map[stack]stackID
	reduced map[stackID][]stackID // by one reduction
	steps   int
	stop    int // the steps at which the current probe gives up
}

// probe finds the K with which LALR or LR tells apart the actions of the problems that
// a limit has left undecided.
func probe(ctx context.Context, auto *automaton.Automaton, problems []*problem, maxK int) {
	p := &prober{auto: auto, ids: map[stack]stackID{}, reduced: map[stackID][]stackID{}}
	misses := map[string]int{} // by actions
	for _, c := range problems {
		if c.Found || c.Enough.K > 0 || c.Limit == nil || len(c.Lookahead) == 0 || p.steps > maxProbesSteps || ctx.Err() != nil {
			continue
		}
		actions := fmt.Sprint(c.Shift, c.Reduces)
		if misses[actions] == mostMisses {
			continue
		}
		if p.back == nil {
			p.back = auto.Predecessors()
		}
		p.stop = p.steps + maxProbeSteps
		method, deciders := p.weakest(c.Conflict, maxK)
		if p.steps <= p.stop && deciders != nil && method.K > c.Tried.K {
			c.Enough, c.Deciders = method, deciders
		} else {
			misses[actions]++
		}
	}
}

// weakest tries LALR, and then each state before the conflict's by itself. What
// tells the actions apart in each of those contexts does so under canonical LR.
func (p *prober) weakest(c lrbase.Conflict, maxK int) (method lrbase.Method, deciders []Decider) {
	if deciders := p.decide(c, p.push(unknownBelow, c.State), maxK); deciders != nil {
		return lrbase.Method{Kind: lrbase.LALR, K: len(deciders[0].Lookaheads[0])}, deciders
	}
	method.Kind = lrbase.Canonical
	for from := range p.back.Of(c.State) {
		here := p.decide(c, p.push(p.push(unknownBelow, from), c.State), maxK)
		if here == nil {
			return method, nil
		}
		if k := len(here[0].Lookaheads[0]); k > method.K {
			method.K, deciders = k, here
		}
	}
	return method, deciders
}

// decide returns a lookahead for each of the two actions that go on alike for
// longest, which differ in their last token alone. It returns nil if maxK tokens
// are too few.
func (p *prober) decide(c lrbase.Conflict, start stackID, maxK int) []Decider {
	actions := c.Actions()
	after := make([][]stackID, len(actions))
	for i, action := range actions {
		stacks := []stackID{start}
		if action.Kind == lrbase.Reduce {
			stacks = p.close(p.reduce(start, action.Rule))
		}
		after[i] = p.shift(stacks, c.Lookahead[0])
	}
	longest := []Decider{{Action: actions[0], Lookaheads: [][]grammar.SymbolID{c.Lookahead[:1]}}}
	for j := range actions {
		for i := range j {
			if c.Lookahead[0] == grammar.End {
				return nil
			}
			if len(after[i]) == 0 || len(after[j]) == 0 {
				continue
			}
			ends, ok := p.part([2][]stackID{after[i], after[j]}, maxK-1, map[string]bool{})
			if !ok {
				return nil
			}
			if len(ends[0]) >= len(longest[0].Lookaheads[0]) {
				longest = []Decider{
					{Action: actions[i], Lookaheads: [][]grammar.SymbolID{slices.Concat(c.Lookahead[:1], ends[0])}},
					{Action: actions[j], Lookaheads: [][]grammar.SymbolID{slices.Concat(c.Lookahead[:1], ends[1])}},
				}
			}
		}
	}
	return longest
}

// part returns the longest input that both sides can read, followed for each by
// a token of its own. It fails if that takes more than room tokens. What has been
// seen with as much room left can give nothing longer, and is passed over.
func (p *prober) part(sides [2][]stackID, room int, seen map[string]bool) (ends [2][]grammar.SymbolID, ok bool) {
	var next [2]tokenset.Set
	for i := range sides {
		sides[i] = p.close(sides[i])
		next[i] = p.tokens(sides[i])
	}
	common := next[0].Intersect(next[1])
	if room == 0 || room == 1 && len(common) > 0 || common.Has(grammar.End) || p.steps > p.stop {
		return ends, false
	}
	for i := range ends {
		for token := range next[i].All() {
			ends[i] = []grammar.SymbolID{token}
			break
		}
	}
	for token := range common.All() {
		shifted := [2][]stackID{p.shift(sides[0], token), p.shift(sides[1], token)}
		key := p.keyOf(shifted, room)
		if seen[key] {
			continue
		}
		seen[key] = true
		rest, ok := p.part(shifted, room-1, seen)
		if !ok {
			return ends, false
		}
		if len(rest[0]) >= len(ends[0]) {
			ends = [2][]grammar.SymbolID{slices.Insert(rest[0], 0, token), slices.Insert(rest[1], 0, token)}
		}
	}
	return ends, true
}

// keyOf is equal for sides that read the same inputs. A state that can only
// reduce one token is left out, so that all keywords that are names count as one.
func (p *prober) keyOf(sides [2][]stackID, room int) string {
	key := []byte{byte(room)}
	for _, side := range sides {
		var ids []stackID
		for _, id := range side {
			if state := &p.auto.States[p.stacks[id].top]; len(state.Kernel) == 1 && len(state.Own) == 0 && len(p.reduceAny(id)) > 0 {
				ids = append(ids, p.reduceAny(id)...)
			} else {
				ids = append(ids, id)
			}
		}
		slices.Sort(ids)
		for _, id := range append(ids, unknownBelow) {
			key = binary.LittleEndian.AppendUint32(key, uint32(id))
		}
	}
	return string(key)
}

func (p *prober) push(below stackID, top automaton.StateID) stackID {
	p.steps++
	added := stack{top, below, 1}
	if below != unknownBelow {
		added.height += p.stacks[below].height
	}
	if added.height > maxProbeHeight {
		p.stop = -1
	}
	id, known := p.ids[added]
	if !known {
		id = stackID(len(p.stacks))
		p.ids[added], p.stacks = id, append(p.stacks, added)
		p.steps += 4
	}
	return id
}

// reduce returns the stacks after a reduction: several, if it reaches below what is known.
func (p *prober) reduce(id stackID, r grammar.RuleID) []stackID {
	rule := &p.auto.Grammar.Rules[r]
	if rule.LHS == p.auto.Grammar.Accept() {
		return nil
	}
	left := len(rule.RHS)
	for ; left > 0 && p.stacks[id].below != unknownBelow; left-- {
		id = p.stacks[id].below
	}
	if left == 0 {
		return []stackID{p.push(id, p.auto.Goto(p.stacks[id].top, rule.LHS))}
	}
	states := []automaton.StateID{p.stacks[id].top}
	for range left {
		before := map[automaton.StateID]bool{}
		for _, s := range states {
			for from := range p.back.Of(s) {
				before[from] = true
				p.steps++
			}
		}
		states = slices.Sorted(maps.Keys(before))
	}
	stacks := make([]stackID, len(states))
	for i, s := range states {
		stacks[i] = p.push(p.push(unknownBelow, s), p.auto.Goto(s, rule.LHS))
	}
	return stacks
}

func (p *prober) reduceAny(id stackID) []stackID {
	stacks, known := p.reduced[id]
	if !known {
		for _, r := range p.auto.States[p.stacks[id].top].Reductions {
			stacks = append(stacks, p.reduce(id, r)...)
		}
		p.reduced[id] = stacks
	}
	return stacks
}

// close adds the stacks that any number of reductions lead to.
func (p *prober) close(stacks []stackID) []stackID {
	var all []stackID
	seen := map[stackID]bool{}
	for todo := slices.Clone(stacks); len(todo) > 0 && p.steps <= p.stop; todo = todo[1:] {
		p.steps++
		if id := todo[0]; !seen[id] {
			seen[id], all = true, append(all, id)
			todo = append(todo, p.reduceAny(id)...)
		}
	}
	return all
}

func (p *prober) shift(stacks []stackID, token grammar.SymbolID) []stackID {
	var shifted []stackID
	p.steps += len(stacks) / 4
	for _, id := range stacks {
		if target := p.auto.Goto(p.stacks[id].top, token); target != automaton.NoState {
			shifted = append(shifted, p.push(id, target))
		}
	}
	return shifted
}

// tokens returns those that some stack can shift, with $end if one accepts.
func (p *prober) tokens(stacks []stackID) tokenset.Set {
	g := p.auto.Grammar
	tokens := tokenset.NewBuilder(g.Terminals)
	for _, id := range stacks {
		s := p.stacks[id].top
		tokens.AddSet(p.auto.ClosureOf(s).Tokens)
		for _, own := range p.auto.States[s].Own {
			if g.IsTerminal(own.Symbol) {
				tokens.Add(own.Symbol)
			}
		}
		if reductions := p.auto.States[s].Reductions; len(reductions) > 0 && g.Rules[reductions[0]].LHS == g.Accept() {
			tokens.Add(grammar.End)
		}
	}
	return tokens.Take(nil)
}
