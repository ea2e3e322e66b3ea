package oracletest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Grammar is a random grammar, in words that any notation can print.
type Grammar struct {
	// Levels are the lines of precedence, loosest first: "left", "right" or
	// "nonassoc", and then tokens.
	Levels [][]string
	// Rules starts with top, whose one alternative ends in the token EOF.
	Rules []Rule
}

// Tokens are those of every Grammar.
var Tokens = []string{"A", "B", "C", "D", "EOF"}

// Rule is the alternatives of a nonterminal.
type Rule struct {
	Name         string
	Alternatives []Alternative
}

// Alternative is some terms, and the token that lends them its precedence, or "".
type Alternative struct {
	Terms []string
	Prec  string
}

var nonterminals = []string{"e", "f", "g"}

// random returns a grammar in which some symbols stand in one of the forms,
// such as "list(%s)".
func random(r *rand.Rand, forms []string) Grammar {
	var g Grammar
	var ranked []string
	for _, i := range r.Perm(4)[:r.IntN(5)] {
		if len(g.Levels) == 0 || r.IntN(3) > 0 {
			g.Levels = append(g.Levels, []string{[]string{"left", "left", "right", "nonassoc"}[r.IntN(4)]})
		}
		last := len(g.Levels) - 1
		g.Levels[last], ranked = append(g.Levels[last], Tokens[i]), append(ranked, Tokens[i])
	}
	symbols := slices.Concat(Tokens[:4], nonterminals, nonterminals[:1])
	symbol := func() string { return symbols[r.IntN(len(symbols))] }
	g.Rules = []Rule{{"top", []Alternative{{Terms: []string{"e", "EOF"}}}}}
	for _, name := range nonterminals {
		rule := Rule{Name: name}
		for range 1 + r.IntN(4) {
			var a Alternative
			for range r.IntN(4) {
				term := symbol()
				if len(forms) > 0 && r.IntN(6) == 0 {
					term = forms[r.IntN(len(forms))]
					for strings.Contains(term, "%s") {
						term = strings.Replace(term, "%s", symbol(), 1)
					}
				}
				a.Terms = append(a.Terms, term)
			}
			if len(ranked) > 0 && r.IntN(6) == 0 {
				a.Prec = ranked[r.IntN(len(ranked))]
			}
			rule.Alternatives = append(rule.Alternatives, a)
		}
		g.Rules = append(g.Rules, rule)
	}
	return g
}

// LevelLines writes the lines of precedence, each after a prefix such as "%".
func (g Grammar) LevelLines(prefix string) string {
	var b strings.Builder
	for _, level := range g.Levels {
		fmt.Fprintln(&b, prefix+strings.Join(level, " "))
	}
	return b.String()
}

// RuleLines writes the rules, with what stands before the token of a
// precedence, after each alternative, and after each rule.
func (g Grammar) RuleLines(prec, action, end string) string {
	var b strings.Builder
	for _, rule := range g.Rules {
		var alternatives []string
		for _, a := range rule.Alternatives {
			text := strings.Join(a.Terms, " ")
			if a.Prec != "" {
				text += " " + prec + a.Prec
			}
			alternatives = append(alternatives, text+action)
		}
		fmt.Fprintf(&b, "%s : %s%s\n", rule.Name, strings.Join(alternatives, " | "), end)
	}
	return b.String()
}
