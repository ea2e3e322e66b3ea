package wording

import (
	"slices"
	"strings"

	"lrls/grammar"
)

// Suspect is a rule that an example of a conflict uses.
type Suspect struct {
	Rule  grammar.RuleID
	Place Place
	// Input is the example, spelled as in the first line of a message.
	Input string
}

// Place is where a rule stands in an example.
type Place uint8

// The places.
const (
	AtChoice Place = iota // in the smallest phrase around the dot: above the dot, or empty at it
	Above                 // that phrase
	Aside
)

// Suspects lists the rules of the examples by their place, and within it the
// nearest to the smallest phrase first. A rule may come more than once.
func (c *Case) Suspects() []Suspect {
	var near, above, rest []Suspect
	for i, e := range c.Evidence {
		if e.Example == nil || c.Proof != nil && !slices.Contains(c.Proof[:], i) {
			continue
		}
		d, input := c.derive(i), c.headExample(e.Example).spell(c.grammar())
		top, _ := d.focus()
		open := d.holdsChoice()
		isNear := func(n *node) bool { return open[n] || n.start == d.dot && n.end == d.dot }
		visit(top, func(n *node) bool {
			if n.rule() != grammar.NoRule && isNear(n) {
				near = append(near, Suspect{n.rule(), AtChoice, input})
			}
			return isNear(n)
		})
		for n := range top.parent.upward() {
			above = append(above, Suspect{n.rule(), Above, input})
		}
		for _, r := range e.Example.Tree.LeftParse() {
			rest = append(rest, Suspect{r, Aside, input})
		}
	}
	return slices.Concat(near, above, rest)
}

// Owner names the left side of a rule or, for a mid-rule action, that of its host.
func Owner(g *grammar.Grammar, r grammar.RuleID) string {
	if host, _, ok := hostOf(g, r); ok {
		r = host
	}
	return name(g, g.Rules[r].LHS)
}

// Rule writes a rule without a dot.
func Rule(g *grammar.Grammar, r grammar.RuleID) string {
	return strings.TrimSuffix(Item(g, r, len(g.Rules[r].RHS)), " •")
}
