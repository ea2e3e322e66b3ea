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
func (cf *confirmer) confirm(c lr.Conflict, tokens []grammar.SymbolID, dot int) *Proof {
	input := append(slices.Clip(tokens), grammar.End)
	stacks := []*stack{{}}
	for _, token := range input[:dot] {
		stacks = cf.shiftAll(cf.reduceAll(stacks, token), token)
	}
	for _, s := range cf.reduceAll(stacks, input[dot]) {
		if s.state != c.State {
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
			if found++; found == 2 {
				return &proof
			}
		}
	}
	return nil
}

// acceptAfter takes an action and parses the rest, and returns a tree of rule 0 or nil.
func (cf *confirmer) acceptAfter(s *stack, action lr.Action, rest []grammar.SymbolID) *parse.Tree {
	stacks := []*stack{s}
	if action.Kind == lr.Reduce {
		stacks = cf.reduceAll([]*stack{cf.reduceStack(s, action.Rule)}, rest[0])
	}
	if !cf.g.ShiftsEnd() {
		rest = rest[:len(rest)-1]
	}
	for i, token := range rest {
		next := grammar.End
		if i+1 < len(rest) {
			next = rest[i+1]
		}
		if stacks = cf.reduceAll(cf.shiftAll(stacks, token), next); len(stacks) == 0 {
			return nil
		}
	}
	if i := slices.IndexFunc(stacks, func(s *stack) bool { return s.state == lr.NoState }); i >= 0 {
		return stacks[i].tree
	}
	return nil
}

// reduceAll adds each stack that reductions before a token lead to.
func (cf *confirmer) reduceAll(stacks []*stack, token grammar.SymbolID) []*stack {
	for i := 0; i < len(stacks) && len(stacks) < maxStacks && cf.steps > 0; i++ {
		s := stacks[i]
		if s.state == lr.NoState {
			continue
		}
		for j, r := range cf.auto.States[s.state].Reductions {
			if len(cf.table.Narrow(s.state, j, cf.first[token])) == 0 {
				continue
			}
			cf.steps--
			reduced := cf.reduceStack(s, r)
			if !slices.ContainsFunc(stacks, func(old *stack) bool { return old.hash == reduced.hash }) {
				stacks = append(stacks, reduced)
			}
		}
	}
	return stacks
}

// reduceStack leaves NoState on top when the rule is rule 0.
func (cf *confirmer) reduceStack(s *stack, r grammar.RuleID) *stack {
	rule := &cf.g.Rules[r]
	tree := &parse.Tree{Symbol: rule.LHS, Rule: r, Children: make([]*parse.Tree, len(rule.RHS))}
	for i := range slices.Backward(rule.RHS) {
		tree.Children[i], s = s.tree, s.below
	}
	return s.push(cf.auto.Goto(s.state, rule.LHS), tree)
}

func (cf *confirmer) shiftAll(stacks []*stack, token grammar.SymbolID) []*stack {
	var shifted []*stack
	leaf := parse.Leaf(token)
	for _, s := range stacks {
		if s.state == lr.NoState {
			continue
		}
		if target := cf.table.Goto(s.state, token); target != lr.NoState {
			shifted = append(shifted, s.push(target, leaf))
		}
	}
	return shifted
}
