package compare

import (
	"slices"

	"lrls/analysis/lr"
	"lrls/grammar"
)

// vertex is a state in a graph of stacks, as in Tomita's GLR parser.
type vertex struct {
	state lr.StateID
	below []*vertex
}

// Holds reports whether an input is in the language: whether some way through
// the conflicts accepts it.
func (p *Parser) Holds(input []grammar.SymbolID) bool {
	return p.Parses(input) || p.anyWay(p.actions, []lr.StateID{0}, closed(input))
}

// anyWay reports whether some choice of actions takes a stack through the rest of an input.
func (p *Parser) anyWay(actions view, stack []lr.StateID, rest []grammar.SymbolID) bool {
	top := &vertex{state: stack[0]}
	for _, s := range stack[1:] {
		top = &vertex{s, []*vertex{top}}
	}
	tops := []*vertex{top}
	// Like a scanner, the input yields $end again, for the reduction that accepts.
	for position := 0; position <= len(rest) && len(tops) > 0; position++ {
		ahead := rest[min(position, len(rest)-1):]
		var accepted bool
		tops, accepted = p.reduceAll(actions, tops, ahead)
		if accepted {
			return true
		}
		*p.work += len(tops)
		var shifted []*vertex
		for _, v := range tops {
			if choices := actions(v.state, ahead); len(choices) > 0 && choices[0].Kind == lr.Shift {
				shifted, _ = push(shifted, choices[0].Target, v)
			}
		}
		tops = shifted
	}
	return false
}

// reduceAll adds the tops that reductions lead to. A new edge under an old top
// opens new paths for all of them, so it goes round until there is none.
func (p *Parser) reduceAll(actions view, tops []*vertex, ahead []grammar.SymbolID) (all []*vertex, accepted bool) {
	for again := true; again; {
		again = false
		for i := 0; i < len(tops); i++ {
			choices := actions(tops[i].state, ahead)
			if isError(choices) {
				continue
			}
			for _, action := range choices {
				if action.Kind != lr.Reduce {
					continue
				}
				if p.accepts(action.Rule) {
					accepted = accepted || ahead[0] == grammar.End
					continue
				}
				rule := &p.g.Rules[action.Rule]
				for _, base := range pop(tops[i], len(rule.RHS)) {
					var joined bool
					tops, joined = push(tops, p.auto.Goto(base.state, rule.LHS), base)
					again = again || joined
				}
			}
		}
	}
	return tops, accepted
}

// push puts a state on a vertex, and reports whether that gave an old top a new edge.
func push(tops []*vertex, s lr.StateID, base *vertex) (all []*vertex, joined bool) {
	i := slices.IndexFunc(tops, func(v *vertex) bool { return v.state == s })
	switch {
	case i < 0:
		return append(tops, &vertex{s, []*vertex{base}}), false
	case slices.Contains(tops[i].below, base):
		return tops, false
	}
	tops[i].below = append(tops[i].below, base)
	return tops, true
}

// pop returns the vertices n edges below one.
func pop(top *vertex, n int) []*vertex {
	level := []*vertex{top}
	for range n {
		var next []*vertex
		for _, v := range level {
			for _, below := range v.below {
				if !slices.Contains(next, below) {
					next = append(next, below)
				}
			}
		}
		level = next
	}
	return level
}

// lastRescue returns the last fork of a rejected run at which another action
// leads on to acceptance, and that action.
func (p *Parser) lastRescue(wider view, rejected run, input []grammar.SymbolID) (fork, lr.Action, bool) {
	if len(rejected.forks) == 0 || !p.anyWay(wider, []lr.StateID{0}, input) {
		return fork{}, lr.Action{}, false
	}
	for _, f := range slices.Backward(rejected.forks) {
		for _, other := range wider(f.stack[len(f.stack)-1], input[f.position:]) {
			if other != f.taken && p.rescues(wider, f, other, input) {
				return f, other, true
			}
		}
	}
	return fork{}, lr.Action{}, false
}

func (p *Parser) rescues(wider view, f fork, action lr.Action, input []grammar.SymbolID) bool {
	if action.Kind == lr.Shift {
		return p.anyWay(wider, append(slices.Clip(f.stack), action.Target), input[min(f.position+1, len(input)-1):])
	}
	if p.accepts(action.Rule) {
		return input[f.position] == grammar.End
	}
	rule := &p.g.Rules[action.Rule]
	kept := slices.Clip(f.stack[:len(f.stack)-len(rule.RHS)])
	return p.anyWay(wider, append(kept, p.auto.Goto(kept[len(kept)-1], rule.LHS)), input[f.position:])
}
