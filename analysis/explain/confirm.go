package explain

import (
	"slices"

	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/grammar"
)

// maxStacks bounds the stacks that confirm follows at one token.
const maxStacks = 256

// stack is a parser's stack as a list from the top, so that forks share their past.
type stack struct {
	state lr.StateID
	tree  *parse.Tree
	below *stack
	hash  uint64 // of the states
}

func (s *stack) push(state lr.StateID, tree *parse.Tree) *stack {
	return &stack{state, tree, s, (s.hash ^ s.hash>>29 + uint64(state) + 1) * 0x9e3779b97f4a7c15}
}

// confirm parses a sentence, following every action of the table. It returns a
// Proof if two actions of the conflict, met after dot tokens, both lead to acceptance.
func (ix *index) confirm(c lr.Conflict, tokens []grammar.SymbolID, dot int) *Proof {
	input := append(slices.Clip(tokens), grammar.End)
	stacks := []*stack{{}}
	for _, token := range input[:dot] {
		stacks = ix.shiftAll(ix.reduceAll(stacks, token), token)
	}
	for _, s := range ix.reduceAll(stacks, input[dot]) {
		if s.state != c.State {
			continue
		}
		var proof Proof
		found := 0
		for _, action := range c.Actions() {
			root := ix.acceptAfter(s, action, input[dot:])
			if root == nil {
				continue
			}
			if taken, overruled := ix.replay(root, dot, choice{[]lr.StateID{c.State}, c.Lookahead, action}); !taken || overruled {
				continue
			}
			proof.Actions[found], proof.Examples[found] = action, ix.newExample(root, dot, false)
			if found++; found == 2 {
				return &proof
			}
		}
	}
	return nil
}

// acceptAfter takes an action and parses the rest, and returns a tree of rule 0 or nil.
func (ix *index) acceptAfter(s *stack, action lr.Action, rest []grammar.SymbolID) *parse.Tree {
	stacks := []*stack{s}
	if action.Kind == lr.Reduce {
		stacks = ix.reduceAll([]*stack{ix.reduceStack(s, action.Rule)}, rest[0])
	}
	if !ix.g.ShiftsEnd() {
		rest = rest[:len(rest)-1]
	}
	for i, token := range rest {
		next := grammar.End
		if i+1 < len(rest) {
			next = rest[i+1]
		}
		if stacks = ix.reduceAll(ix.shiftAll(stacks, token), next); len(stacks) == 0 {
			return nil
		}
	}
	if i := slices.IndexFunc(stacks, func(s *stack) bool { return s.state == lr.NoState }); i >= 0 {
		return stacks[i].tree
	}
	return nil
}

// reduceAll adds each stack that reductions before a token lead to.
func (ix *index) reduceAll(stacks []*stack, token grammar.SymbolID) []*stack {
	for i := 0; i < len(stacks) && len(stacks) < maxStacks; i++ {
		s := stacks[i]
		if s.state == lr.NoState {
			continue
		}
		for j, r := range ix.auto.States[s.state].Reductions {
			if len(ix.table.Narrow(s.state, j, ix.first[token])) == 0 {
				continue
			}
			reduced := ix.reduceStack(s, r)
			if !slices.ContainsFunc(stacks, func(old *stack) bool { return old.hash == reduced.hash }) {
				stacks = append(stacks, reduced)
			}
		}
	}
	return stacks
}

// reduceStack leaves NoState on top when the rule is rule 0.
func (ix *index) reduceStack(s *stack, r grammar.RuleID) *stack {
	rule := &ix.g.Rules[r]
	tree := &parse.Tree{Symbol: rule.LHS, Rule: r, Children: make([]*parse.Tree, len(rule.RHS))}
	for i := range slices.Backward(rule.RHS) {
		tree.Children[i], s = s.tree, s.below
	}
	return s.push(ix.auto.Goto(s.state, rule.LHS), tree)
}

func (ix *index) shiftAll(stacks []*stack, token grammar.SymbolID) []*stack {
	var shifted []*stack
	leaf := parse.Leaf(token)
	for _, s := range stacks {
		if s.state == lr.NoState {
			continue
		}
		if target := ix.table.Goto(s.state, token); target != lr.NoState {
			shifted = append(shifted, s.push(target, leaf))
		}
	}
	return shifted
}
