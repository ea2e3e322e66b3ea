package explain

import (
	"context"
	"slices"

	"lrls/analysis/internal/tokenset"
	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/grammar"
)

// One mistake in a grammar can make hundreds of conflicts: the same actions on
// each keyword, or the same token in many states. This file lets them share
// their work. The lookaheads of a bundle are searched in one walk, and a
// sentence that proves one conflict is tried on the others.

const (
	// adaptSteps is what one conflict may spend on one sentence that proved another.
	adaptSteps = 1500
	// mostEndings is how many proofs of one lookahead are tried in other states.
	mostEndings = 3
)

// bundle is the conflicts that have one state and the same actions, and differ
// in their one token of lookahead. With any other length, a conflict is alone.
type bundle []*proofCase

// open returns the cases that a search with an allowance may yet prove.
func (b bundle) open(allowance int) bundle {
	return slices.DeleteFunc(slices.Clone(b), func(pc *proofCase) bool { return !pc.wants(allowance) })
}

func (b bundle) tokens() tokenset.Set {
	var tokens tokenset.Set
	for _, pc := range b {
		tokens = tokens.Union(tokenset.Of(pc.conflict.Lookahead[0]))
	}
	return tokens
}

// caseOf returns the case that a proof is for.
func (b bundle) caseOf(proof *Proof) *proofCase {
	if len(b) == 1 {
		return b[0]
	}
	next := tokenAfter(proof.Examples[0].Tokens, proof.Examples[0].Dot)
	return b[slices.IndexFunc(b, func(pc *proofCase) bool { return pc.conflict.Lookahead[0] == next })]
}

func tokenAfter(tokens []grammar.SymbolID, dot int) grammar.SymbolID {
	if dot < len(tokens) {
		return tokens[dot]
	}
	return grammar.End
}

// adapt tries a proof's sentence on the open cases of a bundle, each with its
// own token after the dot. It returns the work done.
func (e *Explainer) adapt(ctx context.Context, b bundle, proof *Proof) (work int) {
	example := proof.Examples[0]
	if example.Dot == len(example.Tokens) || len(b) == 1 {
		return 0
	}
	stacks, work := e.read(example.Tokens[:example.Dot])
	tokens := slices.Clone(example.Tokens)
	for _, pc := range b {
		if pc.proof == nil && !pc.exhausted && ctx.Err() == nil {
			tokens[example.Dot] = pc.conflict.Lookahead[0]
			work += e.trySentence(pc, stacks, tokens, example.Dot)
		}
	}
	return work
}

func (e *Explainer) read(tokens []grammar.SymbolID) (stacks []*parse.Stack, work int) {
	cf := confirmer{e.index(), adaptSteps}
	stacks = cf.read(tokens)
	return stacks, adaptSteps - cf.steps
}

func (e *Explainer) trySentence(pc *proofCase, stacks []*parse.Stack, tokens []grammar.SymbolID, dot int) (work int) {
	cf := confirmer{e.index(), adaptSteps}
	if proof := cf.confirmFrom(stacks, pc.conflict, tokens, dot); proof != nil {
		e.keep(pc, proof)
	}
	return 1 + adaptSteps - cf.steps
}

// endings are the first few proofs of each lookahead, with NoRule, and of each
// lookahead and reduction. What follows their dots may suit other states too.
type endings map[endingKey][]*Example

type endingKey struct {
	token grammar.SymbolID
	rule  grammar.RuleID
}

func endingKeys(c lr.Conflict) []endingKey {
	if len(c.Lookahead) != 1 {
		return nil
	}
	return []endingKey{{c.Lookahead[0], c.Reduces[0]}, {c.Lookahead[0], grammar.NoRule}}
}

func endingsOf(bundles []bundle) endings {
	known := endings{}
	for _, pc := range slices.Concat(bundles...) {
		if pc.proof == nil {
			continue
		}
		e := pc.proof.Examples[0]
		for _, key := range endingKeys(pc.conflict) {
			same := func(old *Example) bool { return slices.Equal(old.Tokens[old.Dot:], e.Tokens[e.Dot:]) }
			if len(known[key]) < mostEndings && !slices.ContainsFunc(known[key], same) {
				known[key] = append(known[key], e)
			}
		}
	}
	return known
}

// untried returns the proofs whose endings a case has yet to try, and notes that it has.
func (known endings) untried(pc *proofCase) []*Example {
	from := len(pc.endings)
	for _, key := range endingKeys(pc.conflict) {
		for _, e := range known[key] {
			if !slices.Contains(pc.endings, e) {
				pc.endings = append(pc.endings, e)
			}
		}
	}
	return pc.endings[from:]
}

// tryEndings tries what proved the same lookaheads in other states, after one way
// into the state of a bundle. It stops after most work, and returns the work done.
func (e *Explainer) tryEndings(ctx context.Context, b bundle, known endings, most int) (work int) {
	var prefix []grammar.SymbolID
	var stacks []*parse.Stack
	for _, pc := range b {
		if work > most || ctx.Err() != nil {
			break
		}
		c, untried := pc.conflict, known.untried(pc)
		if stacks == nil && len(untried) > 0 {
			gr := newGrower(ctx, e.index(), quick)
			root, dot := gr.derive(choice{[]lr.StateID{c.State}, c.Lookahead, c.Actions()[1]})
			if root == nil {
				return growCost * gr.steps
			}
			prefix = root.Tokens()[:dot]
			stacks, work = e.read(prefix)
			work += growCost * gr.steps
		}
		for _, other := range untried {
			if pc.proof == nil {
				work += e.trySentence(pc, stacks, slices.Concat(prefix, other.Tokens[other.Dot:]), len(prefix))
			}
		}
	}
	return work
}
