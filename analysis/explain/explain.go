// Package explain finds inputs that show a conflict: a short example for each
// of its actions and, where the grammar is ambiguous, one sentence with two
// trees.
//
// Take "s: IF s | IF s ELSE s | X". After IF s, with ELSE next, the parser may
// shift or reduce.
//
// An example is built from the inside out. The item s: IF s • is to be reduced
// before ELSE, so a surrounder (surround.go) moves its dot back over s and IF,
// and climbs to an item that has ELSE after that s: s: IF • s ELSE s. From there
// it goes on until it reaches rule 0. On the way a grower (grow.go) turns each
// symbol into tokens, which gives IF IF X • ELSE X.
//
// For a proof, a walk (walk.go) runs two parsers, one for each action, over the
// same symbols until their stacks are equal. It knows only the top of the stack,
// and chooses what lies below when a reduction reaches it:
//
//	              the one that shifts   the one that reduces
//	at first      IF s                  IF s
//	reduce        IF s                  s
//	choose IF     IF IF s               IF s
//	shift ELSE s  IF IF s ELSE s        IF s ELSE s
//	reduce        IF s                  IF s ELSE s
//	reduce        s                     s
//
// Those symbols are then grown and surrounded (realize.go), and the sentence has
// two trees. Prove (prove.go) divides the budget among many conflicts, and
// those that are alike share their work (share.go).
//
// Precedence removes actions from the table, so a derivation that the grammar
// allows may be one that the parser never makes. Every search here therefore
// runs on the automaton, carrying the set of tokens that may come next, and
// every result is replayed on the table before it is returned.
package explain

import (
	"context"
	"errors"
	"slices"
	"sync"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/tokenset"
	"lrls/analysis/limit"
	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/grammar"
)

// Example is a whole sentence whose parse takes one action of a conflict.
type Example struct {
	Tokens []grammar.SymbolID // without $end
	Dot    int                // tokens read when the parser must choose
	Tree   *parse.Tree        // rooted at the start symbol
	// Overruled is set when the parse takes a step that precedence removed,
	// because no other was found.
	Overruled bool
}

// Explainer explains the conflicts of one table. It is safe for concurrent use.
type Explainer struct {
	table  *lr.Table
	index  func() *index
	proofs proofStore
}

// New returns an Explainer. It does no work until it is asked.
func New(table *lr.Table) *Explainer {
	return &Explainer{table: table, index: sync.OnceValue(func() *index { return newIndex(table) })}
}

// Example returns a short sentence that takes an action of a conflict, or nil if
// no sentence does. It fails with a *limit.Error or ctx's error.
func (e *Explainer) Example(ctx context.Context, c lr.Conflict, action lr.Action) (*Example, error) {
	return e.example(ctx, choice{[]lr.StateID{c.State}, c.Lookahead, action})
}

// FollowExample returns a sentence in which a rule is reduced before lookahead,
// in any state: the context that put lookahead into FOLLOW of its left side.
func (e *Explainer) FollowExample(ctx context.Context, rule grammar.RuleID, lookahead []grammar.SymbolID) (*Example, error) {
	anywhere := choice{lookahead: lookahead, action: lr.Action{Kind: lr.Reduce, Target: lr.NoState, Rule: rule}}
	for s, state := range e.table.Automaton().States {
		for _, r := range state.Reductions {
			if r == rule {
				anywhere.states = append(anywhere.states, lr.StateID(s))
			}
		}
	}
	return e.example(ctx, anywhere)
}

// choice is an action to be taken on a lookahead, in any of some states.
type choice struct {
	states    []lr.StateID
	lookahead []grammar.SymbolID
	action    lr.Action
}

// effort says how a search for an example treats precedence.
type effort uint8

const (
	quick    effort = iota // respects it
	thorough               // respects it, and tells contexts apart by their first token
	ignoring
)

func (e *Explainer) example(ctx context.Context, c choice) (*Example, error) {
	var gaveUp error
	for _, level := range []effort{quick, thorough, ignoring} {
		gr := newGrower(ctx, e.index(), level)
		root, dot := gr.derive(c)
		if root != nil {
			if taken, overruled := gr.replay(root, dot, c); taken {
				return gr.newExample(root, dot, overruled), nil
			}
		}
		gaveUp = gr.err
		if errors.Is(gaveUp, errTooLong) || ctx.Err() != nil || !gr.blocked {
			break
		}
	}
	return nil, gaveUp
}

// derive returns a tree of rule 0 that makes a choice after dot tokens, or nil.
func (gr *grower) derive(c choice) (root *parse.Tree, dot int) {
	if len(c.lookahead) > 1 {
		found := newWalk(gr, c.lookahead, c.action).run(c.states, maxConfigurations)
		return found.roots[0], found.dot
	}
	next := gr.every
	if len(c.lookahead) == 1 {
		next = tokenset.Of(c.lookahead[0])
	}
	search := newSurrounder(gr, nil)
	for _, s := range c.states {
		for _, item := range gr.itemsOf(s, c.action, next) {
			search.start(s, item, next, grammar.NoSymbol)
		}
	}
	around := search.run()
	if around == nil {
		return nil, 0
	}
	return around.enclose(gr.g, nil), around.leftTokens()
}

// itemsOf returns the items of a state that call for an action on one of next.
func (ix *index) itemsOf(s lr.StateID, action lr.Action, next tokenset.Set) []automaton.Item {
	if action.Kind == lr.Reduce {
		return []automaton.Item{ix.auto.Complete(action.Rule)}
	}
	var items []automaton.Item
	for token := range next.All() {
		items = slices.AppendSeq(items, ix.auto.ItemsBefore(s, token))
	}
	return items
}

// newExample takes off the rule 0 that the user did not write.
func (ix *index) newExample(root *parse.Tree, dot int, overruled bool) *Example {
	children := root.Children
	if ix.g.ShiftsEnd() {
		children = children[:len(children)-1]
	}
	switch {
	case root.Symbol == ix.g.Start:
	case len(children) == 1:
		root = children[0]
	default: // one of several start symbols, after the token that selects it
		root = &parse.Tree{Symbol: root.Symbol, Rule: root.Rule, Children: children}
	}
	return &Example{Tokens: root.Tokens(), Dot: dot, Tree: root, Overruled: overruled}
}

const (
	// maxNodes bounds an example's tree: a shortest sentence can be exponentially long.
	maxNodes = 4000
	// maxSteps bounds the work on one example.
	maxSteps = 1_000_000
)

var (
	errTooLong               = &limit.Error{What: "nodes in an example's tree", Max: maxNodes}
	errTooManyConfigurations = &limit.Error{What: "configurations in the search for an example", Max: maxConfigurations}
	errTooMuchWork           = &limit.Error{What: "steps in the search for an example", Max: maxSteps}
)
