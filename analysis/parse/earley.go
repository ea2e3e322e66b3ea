package parse

import (
	"context"
	"slices"

	"lrls/analysis/limit"
	"lrls/grammar"
)

// maxForestSize bounds the nodes and packings of a forest together.
const maxForestSize = 12_000_000

// nodeID indexes Forest.nodes, and packingID Forest.packings.
type (
	nodeID    int32
	packingID int32
)

const (
	noNode    nodeID    = -1
	noPacking packingID = -1
)

// node is the derivations of a stretch of the input, either from a symbol or
// from the first dot symbols of a rule.
type node struct {
	symbol grammar.SymbolID // NoSymbol for a part of a rule
	rule   grammar.RuleID
	dot    int32
	origin int32
	// The first packing holds only older nodes, so following first packings
	// always ends, even in a cyclic forest.
	first packingID
}

// packing is one way to derive a node. For a symbol, left is a whole rule. For
// a part of a rule, right is its last symbol and left all before that.
type packing struct {
	left, right nodeID
	next        packingID
}

// Forest holds every tree of an input, shared and packed.
type Forest struct {
	Verdict
	g        *grammar.Grammar
	nodes    []node
	packings []packing
	root     nodeID
}

// All finds every tree of an input in at most cubic time, by Earley's algorithm
// (1970) with the forest of Scott (2008). It takes any context-free grammar,
// and precedence plays no part. It fails only with a *limit.Error or ctx's error.
func All(ctx context.Context, g *grammar.Grammar, input []grammar.SymbolID) (*Forest, error) {
	c := chart{Forest: &Forest{g: g}, rules: make([][]grammar.RuleID, len(g.Symbols))}
	for r, rule := range g.Rules {
		if !rule.Useless {
			c.rules[rule.LHS] = append(c.rules[rule.LHS], grammar.RuleID(r))
		}
	}
	c.openColumn()
	c.predict(g.Accept())
	for {
		atEnd := c.Position == len(input)
		// A rule may name $end, which the end of the input yields any number of times.
		if atEnd {
			c.add(node{symbol: grammar.End, origin: int32(c.Position)}, noNode, noNode)
		}
		if err := c.closeColumn(ctx); err != nil {
			return nil, err
		}
		root, whole := c.column[node{symbol: g.Accept()}]
		if atEnd && whole {
			c.Accepted, c.root = true, root
			return c.Forest, nil
		}
		if atEnd || len(c.waiting[c.Position][input[c.Position]]) == 0 {
			c.listExpected(whole, atEnd)
			return c.Forest, nil
		}
		token := node{symbol: input[c.Position], origin: int32(c.Position)}
		c.Position++
		c.openColumn()
		c.add(token, noNode, noNode)
	}
}

// chart builds a forest one column at a time: the nodes that end at Position.
type chart struct {
	*Forest
	rules   [][]grammar.RuleID              // by left side
	waiting []map[grammar.SymbolID][]nodeID // by position and the symbol after the dot
	column  map[node]nodeID
	done    int // the nodes before this index have been worked on
}

func (c *chart) openColumn() {
	c.waiting = append(c.waiting, map[grammar.SymbolID][]nodeID{})
	c.column = map[node]nodeID{}
}

func (c *chart) closeColumn(ctx context.Context) error {
	for ; c.done < len(c.nodes); c.done++ {
		if len(c.nodes)+len(c.packings) > maxForestSize {
			return &limit.Error{What: "nodes in the forest of all trees", Max: maxForestSize}
		}
		if c.done%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		id, n := nodeID(c.done), c.nodes[c.done]
		if n.symbol != grammar.NoSymbol {
			for _, part := range c.waiting[n.origin][n.symbol] {
				c.advance(part, id)
			}
		} else if rule := c.g.Rules[n.rule]; int(n.dot) == len(rule.RHS) {
			c.add(node{symbol: rule.LHS, origin: n.origin}, id, noNode)
		} else {
			c.await(id, rule.RHS[n.dot])
		}
	}
	return nil
}

func (c *chart) await(part nodeID, symbol grammar.SymbolID) {
	waiting := c.waiting[c.Position]
	if len(waiting[symbol]) == 0 {
		c.predict(symbol)
	}
	waiting[symbol] = append(waiting[symbol], part)
	// An empty symbol that has had its turn will not come back for this part.
	if empty, found := c.column[node{symbol: symbol, origin: int32(c.Position)}]; found && empty < part {
		c.advance(part, empty)
	}
}

func (c *chart) predict(symbol grammar.SymbolID) {
	for _, r := range c.rules[symbol] {
		c.nodes = append(c.nodes, node{symbol: grammar.NoSymbol, rule: r, origin: int32(c.Position), first: noPacking})
	}
}

func (c *chart) advance(part, symbol nodeID) {
	n := c.nodes[part]
	c.add(node{symbol: grammar.NoSymbol, rule: n.rule, dot: n.dot + 1, origin: n.origin}, part, symbol)
}

// add gives a node of the column one more packing, or none if left is noNode.
func (c *chart) add(key node, left, right nodeID) {
	added := packingID(len(c.packings))
	if id, found := c.column[key]; found {
		first := c.nodes[id].first
		c.packings = append(c.packings, packing{left, right, c.packings[first].next})
		c.packings[first].next = added
		return
	}
	c.column[key] = nodeID(len(c.nodes))
	key.first = noPacking
	if left != noNode {
		key.first = added
		c.packings = append(c.packings, packing{left, right, noPacking})
	}
	c.nodes = append(c.nodes, key)
}

func (c *chart) listExpected(whole, atEnd bool) {
	if whole {
		c.Expected = append(c.Expected, grammar.End)
	}
	for symbol := range c.waiting[c.Position] {
		if c.g.IsTerminal(symbol) && symbol != c.g.Error && (symbol != grammar.End || !atEnd) {
			c.Expected = append(c.Expected, symbol)
		}
	}
	slices.Sort(c.Expected)
}
