package render

import (
	"fmt"
	"slices"
	"strings"
)

// Node is a tree of labels.
type Node struct {
	Label    string
	Children []*Node
}

const (
	// tallestDrawing is the most levels that are drawn from the top down.
	tallestDrawing = 24
	// deepestIndent is the level from which an outline numbers its lines instead
	// of indenting them further.
	deepestIndent = 40
	siblingGap    = 2
)

// Draw returns the lines of a tree: with the root on top if that fits in
// columns, and else as an [Node.Outline].
func (n *Node) Draw(columns int) []string {
	if b, fits := n.box(tallestDrawing, columns); fits {
		for i, line := range b.lines {
			b.lines[i] = strings.TrimRight(line, " ")
		}
		return b.lines
	}
	return n.Outline()
}

// box is a drawn subtree. Every line is width columns wide.
type box struct {
	lines       []string
	width, stem int // stem is the column under which the root hangs
}

func (n *Node) box(levels, columns int) (box, bool) {
	label := Printable(n.Label)
	own := box{[]string{label}, Width(label), max(Width(label)-1, 0) / 2}
	if len(n.Children) == 0 || levels == 0 {
		return own, len(n.Children) == 0 && own.width <= columns
	}
	var below box
	var stems []int
	for i, child := range n.Children {
		gap := min(i, 1) * siblingGap
		b, fits := child.box(levels-1, columns-below.width-gap)
		if !fits {
			return box{}, false
		}
		stems = append(stems, below.width+gap+b.stem)
		below = below.beside(b, gap)
	}
	stem := (stems[0] + stems[len(stems)-1]) / 2
	if middle := stems[len(stems)/2]; len(stems)%2 == 1 || middle-stem <= 1 && len(stems) > 2 {
		stem = middle
	}
	shift := max(own.stem-stem, 0)
	whole := box{width: shift + max(below.width, stem-own.stem+own.width), stem: stem + shift}
	whole.lines = []string{spaces(whole.stem-own.stem) + label, spaces(shift) + branches(stems, stem)}
	for _, line := range below.lines {
		whole.lines = append(whole.lines, spaces(shift)+line)
	}
	for i, line := range whole.lines {
		whole.lines[i] += spaces(whole.width - Width(line))
	}
	return whole, whole.width <= columns
}

func (b box) beside(right box, gap int) box {
	joined := box{width: b.width + gap + right.width}
	for i := range max(len(b.lines), len(right.lines)) {
		joined.lines = append(joined.lines, b.line(i)+spaces(gap)+right.line(i))
	}
	return joined
}

func (b box) line(i int) string {
	if i < len(b.lines) {
		return b.lines[i]
	}
	return spaces(b.width)
}

// branches joins the parent's column to those of its children.
func branches(children []int, parent int) string {
	first, last := children[0], children[len(children)-1]
	if first == last {
		return spaces(first) + "│"
	}
	line := []rune(spaces(first) + strings.Repeat("─", last-first+1))
	line[parent] = '┴'
	for _, column := range children {
		line[column] = '┬'
		if column == parent {
			line[column] = '┼'
		}
	}
	line[first], line[last] = '┌', '┐'
	return string(line)
}

// Outline returns the lines of a tree drawn like a folder listing. A chain of
// only children stands on one line.
func (n *Node) Outline() []string {
	type entry struct {
		node         *Node
		depth        int
		lead, indent string // before the node's own line, and before those below
	}
	var lines []string
	for todo := []entry{{node: n}}; len(todo) > 0; {
		at := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		chain := []string{at.node.Label}
		for len(at.node.Children) == 1 {
			at.node = at.node.Children[0]
			chain = append(chain, at.node.Label)
		}
		lines = append(lines, at.lead+Printable(strings.Join(chain, " ─ ")))
		for i, child := range slices.Backward(at.node.Children) {
			lead, indent := "├─ ", "│  "
			switch {
			case at.depth >= deepestIndent:
				lead, indent = fmt.Sprintf("[level %d] ", at.depth+1), ""
			case i == len(at.node.Children)-1:
				lead, indent = "└─ ", "   "
			}
			todo = append(todo, entry{child, at.depth + 1, at.indent + lead, at.indent + indent})
		}
	}
	return lines
}
