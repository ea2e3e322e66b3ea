package wording

import (
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/lr"
	"lrls/analysis/render"
	"lrls/grammar"
)

const (
	drawingColumns = 84
	drawingGap     = 5
	// longestChain is the most nodes of one child each that are drawn in full.
	longestChain = 3
	// drawnSiblings is how many folded children are drawn on either side of the open ones.
	drawnSiblings = 6
)

// Draw returns the derivations of the examples, side by side where they fit.
// Subtrees that play no part in the choice are folded into their symbols.
func (c *Case) Draw() string {
	var pictures [][]string
	add := func(i int, lines ...string) {
		pictures = append(pictures, append([]string{c.caption(c.cell().Actions()[i])}, lines...))
	}
	if c.Proof != nil {
		p := c.part()
		for side, i := range c.Proof {
			add(i, p.derivations[side].draw(p.tops[side], p.folded)...)
		}
		return arrange(pictures)
	}
	shown := c.Evidence[:min(len(c.Evidence), ShownActions)]
	if !slices.ContainsFunc(shown, func(e Evidence) bool { return e.Example != nil }) {
		return ""
	}
	for i, e := range shown {
		switch ahead := c.cell().Lookahead; {
		case e.Example != nil:
			d := c.derive(i)
			add(i, d.draw(d.focus())...)
		case e.Spurious && len(ahead) > 0:
			add(i, "a dead end, since "+Quoted(c.grammar(), ahead...), "cannot come next")
		case e.Spurious:
			add(i, "a dead end")
		default:
			add(i, "no example")
		}
	}
	return arrange(pictures)
}

// draw adds rule 0 above the sentence when that is where the parser chooses.
func (d *derivation) draw(top *node, folded map[*node]bool) []string {
	drawn := d.sketch(top, folded)
	if d.actor == nil && top == d.root {
		drawn = &render.Node{Label: name(d.g, d.g.Accept()), Children: []*render.Node{drawn, {Label: "•"}}}
		if d.shifts {
			drawn.Children = append(drawn.Children, &render.Node{Label: name(d.g, grammar.End)})
		}
	}
	return drawn.Draw(drawingColumns)
}

func (c *Case) caption(a lr.Action) string {
	switch g := c.grammar(); c.verb(a) {
	case "shift":
		return "If it shifts:"
	case "accept":
		return "If it accepts:"
	case "run":
		return "If it runs the action:"
	default:
		return "If it reduces to " + name(g, g.Rules[a.Rule].LHS) + ":"
	}
}

// focus returns the smallest phrase that holds the choice with what was read
// before it and the token after it, and folds the rest.
func (d *derivation) focus() (top *node, folded map[*node]bool) {
	top = d.root
	if d.actor != nil && d.next != nil {
		for top = d.actor; top.parent != nil && (top.end <= d.dot || top.start == d.dot); {
			top = top.parent
		}
	}
	open := d.holdsChoice()
	folded = map[*node]bool{}
	visit(top, func(n *node) bool {
		folded[n] = !open[n]
		return open[n]
	})
	return top, folded
}

// sketch turns a derivation into a tree of labels, with • where the parser chooses.
func (d *derivation) sketch(n *node, folded map[*node]bool) *render.Node {
	drawn := &render.Node{Label: name(d.g, n.tree.Symbol)}
	if folded[n] || n.tree.Rule == grammar.NoRule {
		return drawn
	}
	for _, child := range n.children {
		drawn.Children = append(drawn.Children, d.sketch(child, folded))
	}
	if len(n.children) == 0 {
		drawn.Children = []*render.Node{{Label: "ε"}}
	}
	if n == d.actor {
		drawn.Children = slices.Insert(drawn.Children, max(d.actorDot, 1-len(n.children)), &render.Node{Label: "•"})
	}
	dropFarLeaves(drawn)
	shortenChain(drawn)
	return drawn
}

// dropFarLeaves cuts the ends off a long rule.
func dropFarLeaves(n *render.Node) {
	matters := func(child *render.Node) bool { return child.Children != nil || child.Label == "•" }
	for range 2 {
		if far := slices.IndexFunc(n.Children, matters) - drawnSiblings; far > 1 {
			n.Children = slices.Replace(n.Children, 0, far, &render.Node{Label: "…"})
		}
		slices.Reverse(n.Children)
	}
}

// shortenChain leaves out the middle of a run of unit rules, such as those
// between an expression and a primary.
func shortenChain(n *render.Node) {
	length, last := 1, n
	for len(last.Children) == 1 && last.Children[0].Children != nil {
		length, last = length+1, last.Children[0]
	}
	if length > longestChain {
		n.Children = []*render.Node{{Label: "⋮", Children: []*render.Node{last}}}
	}
}

func arrange(pictures [][]string) string {
	widths, total, height := make([]int, len(pictures)), -drawingGap, 0
	for i, picture := range pictures {
		for _, line := range picture {
			widths[i] = max(widths[i], render.Width(line))
		}
		total, height = total+drawingGap+widths[i], max(height, len(picture))
	}
	var lines []string
	if total > drawingColumns {
		for _, picture := range pictures {
			lines = append(lines, strings.Join(picture, "\n"))
		}
		return strings.Join(lines, "\n\n")
	}
	for row := range height {
		var b strings.Builder
		for i, picture := range pictures {
			line := ""
			if row < len(picture) {
				line = picture[row]
			}
			fmt.Fprintf(&b, "%s%*s", line, widths[i]-render.Width(line)+drawingGap, "")
		}
		lines = append(lines, strings.TrimRight(b.String(), " "))
	}
	return strings.Join(lines, "\n")
}
