package workbench

import (
	"encoding/json"
	"fmt"
	"strings"

	"lrls/analysis/parse"
	"lrls/analysis/render"
	"lrls/grammar"
)

// mostDerivedSymbols bounds a derivation that is written out: its steps times
// the length of the input.
const mostDerivedSymbols = 100_000

// drawTree gives an empty rule the leaf ε.
func drawTree(g *grammar.Grammar, tree *parse.Tree) []string {
	type pair struct {
		tree *parse.Tree
		node *render.Node
	}
	root := &render.Node{}
	for todo := []pair{{tree, root}}; len(todo) > 0; todo = todo[1:] {
		at := todo[0]
		at.node.Label = g.Symbols[at.tree.Symbol].Name
		for _, child := range at.tree.Children {
			node := &render.Node{}
			at.node.Children, todo = append(at.node.Children, node), append(todo, pair{child, node})
		}
		if at.tree.Rule != grammar.NoRule && len(at.tree.Children) == 0 {
			at.node.Children = []*render.Node{{Label: "ε"}}
		}
	}
	return root.Draw(render.LineWidth)
}

// TreeJSON returns a tree as nested objects with "symbol", "rule" and "children".
func TreeJSON(g *grammar.Grammar, tree *parse.Tree) json.RawMessage {
	return json.RawMessage(treeJSON(g, tree))
}

// treeJSON keeps its own stack, since a tree may be deeper than encoding/json allows.
func treeJSON(g *grammar.Grammar, tree *parse.Tree) raw {
	if tree == nil {
		return "null"
	}
	var out strings.Builder
	for open, first := [][]*parse.Tree{{tree}}, true; ; {
		last := len(open) - 1
		if len(open[last]) == 0 {
			if last == 0 {
				return raw(out.String())
			}
			out.WriteString("]}")
			open, first = open[:last], false
			continue
		}
		node := open[last][0]
		open[last] = open[last][1:]
		if !first {
			out.WriteString(",")
		}
		fmt.Fprintf(&out, `{"symbol":%s`, compact(g.Symbols[node.Symbol].Name))
		first = node.Rule != grammar.NoRule
		if first {
			fmt.Fprintf(&out, `,"rule":%d,"children":[`, node.Rule)
			open = append(open, node.Children)
		} else {
			out.WriteString("}")
		}
	}
}

// derivation returns the sentential forms after the start symbol and the rule
// that led to each, or nothing if they would be too long.
func derivation(tree *parse.Tree, leftmost bool, g *grammar.Grammar) (rules []grammar.RuleID, forms [][]string) {
	symbols := 0
	for r, form := range tree.Derivation(leftmost) {
		symbols += len(form) + 1
		if symbols > mostDerivedSymbols {
			return nil, nil
		}
		rules, forms = append(rules, r), append(forms, names(g, form))
	}
	return rules, forms
}

func printDerivations(p *render.Printer, g *grammar.Grammar, tree *parse.Tree) {
	for _, side := range []string{"Leftmost", "Rightmost"} {
		rules, forms := derivation(tree, side == "Leftmost", g)
		if rules == nil {
			p.Note(fmt.Sprintf("%s derivation: left out, past the limit of %d symbols.", side, mostDerivedSymbols))
			continue
		}
		rows := [][]string{{"", "  " + g.Symbols[tree.Symbol].Name}}
		for i, form := range forms {
			if len(form) == 0 {
				form = []string{"ε"}
			}
			rows = append(rows, []string{fmt.Sprint(rules[i]), "⇒ " + strings.Join(form, " ")})
		}
		p.Table([]render.Column{{Title: "Rule", Right: true}, {Title: side + " derivation", Wrap: true}}, rows)
	}
}

type forestView struct {
	g       *grammar.Grammar
	input   []grammar.SymbolID
	verdict parse.Verdict
	count   parse.Count
	trees   []*parse.Tree
}

// Forest shows how many trees an input has, and some of them.
func Forest(g *grammar.Grammar, input []grammar.SymbolID, verdict parse.Verdict, count parse.Count, trees []*parse.Tree) View {
	return forestView{g, input, verdict, count, trees}
}

func (v forestView) Print(p *render.Printer) {
	if !v.verdict.Accepted {
		printRejection(p, v.g, v.input, v.verdict)
		return
	}
	summary := fmt.Sprintf("Accepted, with %v trees", v.count)
	if v.count.String() == "1" {
		summary = "Accepted, with 1 tree"
	}
	if v.count.Infinite {
		summary += ", since a nonterminal derives itself"
	}
	if v.count.String() != fmt.Sprint(len(v.trees)) {
		summary += fmt.Sprintf("; %d shown", len(v.trees))
	}
	p.Note(summary + ". Precedence plays no part.")
	for i, tree := range v.trees {
		p.Note(fmt.Sprintf("Tree %d, right parse %s", i+1, joinNumbers(tree.RightParse(), " ")))
		p.Drawing(drawTree(v.g, tree))
	}
}

func (v forestView) fields() object {
	return append(verdictJSON(v.g, v.input, v.verdict),
		field{"count", v.count.Exact}, field{"infinite", v.count.Infinite},
		field{"trees", streamOf(v.trees, func(tree *parse.Tree) any { return treeJSON(v.g, tree) })})
}
