package explain

import (
	"slices"

	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/grammar"
)

// maxStacks bounds the stacks that confirm follows at one token.
const maxStacks = 256

// confirmer tries a sentence that may prove a conflict ambiguous. On a very
// ambiguous sentence it gives up, since a search would then be quicker.
type confirmer struct {
	*index
	steps int // the reductions that it may still make
}

// sameStates reports whether two stacks hold the same states, whatever their trees.
func sameStates(a, b *parse.Stack) bool {
	for a != b && a != nil && b != nil && a.State == b.State {
		a, b = a.Below, b.Below
	}
	return a == b
}

// confirm parses a sentence, following every action of the table. It returns a
// Proof if two actions of the conflict, met after dot tokens, both lead to acceptance.
func (cf *confirmer) confirm(c lr.Conflict, tokens []grammar.SymbolID, dot int) *Proof {
	return cf.confirmFrom(cf.read(tokens[:dot]), c, tokens, dot)
}

// read returns the stacks after the first tokens of a sentence.
func (cf *confirmer) read(tokens []grammar.SymbolID) []*parse.Stack {
	stacks := []*parse.Stack{{}}
	for _, token := range tokens {
		stacks = cf.shiftAll(cf.reduceAll(stacks, token), token)
	}
	return stacks
}

// confirmFrom is confirm, given the stacks at the dot.
func (cf *confirmer) confirmFrom(stacks []*parse.Stack, c lr.Conflict, tokens []grammar.SymbolID, dot int) *Proof {
	input := append(slices.Clip(tokens), grammar.End)
	for _, s := range cf.reduceAll(slices.Clip(stacks), input[dot]) {
		if s.State != c.State {
			continue
		}
		var proof Proof
		found := 0
		for _, action := range c.Actions() {
			root := cf.acceptAfter(s, action, input[dot:])
			if root == nil {
				continue
			}
			if taken, overruled := cf.replay(root, dot, choice{[]lr.StateID{c.State}, c.Lookahead, action}); !taken || overruled {
				continue
			}
			proof.Actions[found], proof.Examples[found] = action, cf.newExample(root, dot, false)
			found++
			if found == 2 {
				return &proof
			}
		}
	}
	return nil
}

// acceptAfter takes an action and parses the rest, and returns a tree of rule 0 or nil.
func (cf *confirmer) acceptAfter(s *parse.Stack, action lr.Action, rest []grammar.SymbolID) *parse.Tree {
	stacks := []*parse.Stack{s}
	if action.Kind == lr.Reduce {
		stacks = cf.reduceAll([]*parse.Stack{s.Reduce(cf.table, action.Rule)}, rest[0])
	}
	if !cf.g.ShiftsEnd() {
		rest = rest[:len(rest)-1]
	}
	for i, token := range rest {
		next := grammar.End
		if i+1 < len(rest) {
			next = rest[i+1]
		}
		stacks = cf.reduceAll(cf.shiftAll(stacks, token), next)
		if len(stacks) == 0 {
			return nil
		}
	}
	if i := slices.IndexFunc(stacks, func(s *parse.Stack) bool { return s.State == lr.NoState }); i >= 0 {
		return stacks[i].Tree
	}
	return nil
}

// reduceAll adds each stack that reductions before a token lead to.
func (cf *confirmer) reduceAll(stacks []*parse.Stack, token grammar.SymbolID) []*parse.Stack {
	for i := 0; i < len(stacks) && len(stacks) < maxStacks && cf.steps > 0; i++ {
		s := stacks[i]
		if s.State == lr.NoState {
			continue
		}
		for j, r := range cf.auto.States[s.State].Reductions {
			if len(cf.table.Narrow(s.State, j, cf.first[token])) == 0 {
				continue
			}
			cf.steps--
			reduced := s.Reduce(cf.table, r)
			if !slices.ContainsFunc(stacks, func(old *parse.Stack) bool { return sameStates(old, reduced) }) {
				stacks = append(stacks, reduced)
			}
		}
	}
	return stacks
}

func (cf *confirmer) shiftAll(stacks []*parse.Stack, token grammar.SymbolID) []*parse.Stack {
	var shifted []*parse.Stack
	leaf := parse.Leaf(token)
	for _, s := range stacks {
		if s.State == lr.NoState {
			continue
		}
		if target := cf.table.Goto(s.State, token); target != lr.NoState {
			shifted = append(shifted, s.Shift(target, leaf))
		}
	}
	return shifted
}
