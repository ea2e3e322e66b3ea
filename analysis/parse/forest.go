package parse

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"lrls/analysis/limit"
	"lrls/grammar"
)

const (
	// maxCountDigits bounds the number of trees, which a few empty rules can
	// make too long to write down.
	maxCountDigits = 1000
	// maxTreeNodes bounds the nodes of all the trees taken from a forest.
	maxTreeNodes = 1_000_000
)

// Count is a number of trees.
type Count struct {
	Exact    *big.Int // nil when it is infinite or has more than maxCountDigits digits
	Infinite bool
}

func (c Count) String() string {
	switch {
	case c.Infinite:
		return "infinitely many"
	case c.Exact == nil:
		return fmt.Sprintf("at least 10^%d", maxCountDigits)
	}
	return c.Exact.String()
}

// Count returns the number of trees. It fails only with ctx's error.
func (f *Forest) Count(ctx context.Context) (Count, error) {
	if !f.Accepted {
		return Count{Exact: new(big.Int)}, nil
	}
	order, cyclic := f.bottomUp()
	if cyclic {
		return Count{Infinite: true}, nil
	}
	one, tooMany := big.NewInt(1), new(big.Int).Exp(big.NewInt(10), big.NewInt(maxCountDigits), nil)
	counts := make([]*big.Int, len(f.nodes))
	var product big.Int
	for _, id := range order {
		if err := ctx.Err(); err != nil {
			return Count{}, err
		}
		sum := one
		if f.nodes[id].first != noPacking {
			sum = new(big.Int)
		}
		for p := f.nodes[id].first; p != noPacking; p = f.packings[p].next {
			if way := f.packings[p]; way.right == noNode {
				sum.Add(sum, counts[way.left])
			} else {
				sum.Add(sum, product.Mul(counts[way.left], counts[way.right]))
			}
		}
		if sum.Cmp(tooMany) >= 0 {
			return Count{}, nil
		}
		counts[id] = sum
	}
	return Count{Exact: counts[f.root]}, nil
}

// bottomUp lists the nodes below the root, each after its parts, unless one is
// a part of itself.
func (f *Forest) bottomUp() (order []nodeID, cyclic bool) {
	const unseen, open, closed = 0, 1, 2
	type visit struct {
		id   nodeID
		next packingID
	}
	marks := make([]uint8, len(f.nodes))
	marks[f.root] = open
	for path := []visit{{f.root, f.nodes[f.root].first}}; len(path) > 0; {
		at := &path[len(path)-1]
		if at.next == noPacking {
			marks[at.id] = closed
			order, path = append(order, at.id), path[:len(path)-1]
			continue
		}
		way := f.packings[at.next]
		part := way.left
		if marks[part] == closed && way.right != noNode {
			part = way.right
		}
		switch marks[part] {
		case open:
			return nil, true
		case closed:
			at.next = way.next
		case unseen:
			marks[part] = open
			path = append(path, visit{part, f.nodes[part].first})
		}
	}
	return order, false
}

// detour is a packing other than the first, taken at the nth node visited.
type detour struct {
	nth     int
	packing packingID
}

// Trees returns up to most different trees, in a repeatable order. With a
// *limit.Error it still returns those that it had built.
//
// A tree is known by its detours. Those of each new tree are an earlier one's
// and one more after them, so every tree comes up once and each is finite.
func (f *Forest) Trees(most int) ([]*Tree, error) {
	if !f.Accepted || most <= 0 {
		return nil, nil
	}
	var trees []*Tree
	budget := maxTreeNodes
	for plans := [][]detour{nil}; len(trees) < len(plans); {
		plan := plans[len(trees)]
		tree := f.build(plan, &budget, func(further detour) bool {
			if len(plans) < min(most, maxTreeNodes) {
				plans = append(plans, append(slices.Clip(plan), further))
			}
			return len(plans) < most
		})
		if tree == nil {
			return trees, &limit.Error{What: "nodes in the trees shown", Max: maxTreeNodes}
		}
		trees = append(trees, belowAccept(f.g, tree))
	}
	return trees, nil
}

// build returns the tree of a plan, or nil if that would overdraw the budget.
// It offers each detour that could follow the plan's until offer declines.
func (f *Forest) build(plan []detour, budget *int, offer func(detour) bool) *Tree {
	type task struct {
		id   nodeID
		tree *Tree // of the symbol, or of the rule that the node is a part of
	}
	root, wanted := &Tree{}, true
	for nth, todo := 0, []task{{f.root, root}}; len(todo) > 0; nth++ {
		at, n := todo[len(todo)-1], f.nodes[todo[len(todo)-1].id]
		todo = todo[:len(todo)-1]
		if n.symbol != grammar.NoSymbol {
			at.tree.Symbol, at.tree.Rule = n.symbol, grammar.NoRule
			*budget--
			if *budget < 0 {
				return nil
			}
		}
		if n.first == noPacking {
			continue
		}
		way := f.packings[n.first]
		if len(plan) == 0 {
			for p := way.next; p != noPacking && wanted; p = f.packings[p].next {
				wanted = offer(detour{nth, p})
			}
		} else if plan[0].nth == nth {
			way, plan = f.packings[plan[0].packing], plan[1:]
		}
		todo = append(todo, task{way.left, at.tree})
		if n.symbol != grammar.NoSymbol {
			rule := f.nodes[way.left]
			at.tree.Rule, at.tree.Children = rule.rule, make([]*Tree, rule.dot)
		} else {
			at.tree.Children[n.dot-1] = &Tree{}
			todo = append(todo, task{way.right, at.tree.Children[n.dot-1]})
		}
	}
	return root
}
