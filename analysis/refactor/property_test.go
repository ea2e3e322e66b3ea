package refactor

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"lrls/analysis/internal/derive"
	"lrls/analysis/internal/edit"
	"lrls/grammar"
)

var seeds = flag.Int("seeds", 40, "how many random grammars each notation gets")

const longestSentence = 5

// sentences returns those of a grammar up to longestSentence tokens, by a naive fixed point.
func sentences(g *grammar.Grammar) map[string]bool {
	derived := make([]map[string]bool, len(g.Symbols))
	for s, symbol := range g.Symbols {
		derived[s] = map[string]bool{}
		if s < g.Terminals {
			derived[s][strings.Trim(symbol.Name, `'"`)] = true
		}
	}
	derived[grammar.End] = map[string]bool{"": true}
	for changed := true; changed; {
		changed = false
		for _, rule := range g.Rules {
			heads := map[string]bool{"": true}
			for _, s := range rule.RHS {
				longer := map[string]bool{}
				for head := range heads {
					for tail := range derived[s] {
						if len(head)+len(tail) <= longestSentence {
							longer[head+tail] = true
						}
					}
				}
				heads = longer
			}
			before := len(derived[rule.LHS])
			maps.Copy(derived[rule.LHS], heads)
			changed = changed || len(derived[rule.LHS]) > before
		}
	}
	return derived[g.Accept()]
}

// notation is one way to write a random grammar. Each token is one letter.
type notation struct {
	file, header, head, bar, end, space, empty string
	nonterminals, tokens                       []string
	extras                                     []string // may follow an alternative; # is a fresh number
	constructs                                 []string
}

var notations = []notation{
	{file: "plain.bnf", head: " -> ", bar: " | ", end: "\n", space: " ", empty: "ε",
		nonterminals: []string{"S", "A", "B", "C"}, tokens: []string{"a", "b"}, extras: []string{" /* note# */"}},
	{file: "tall.bnf", head: " ::= ", bar: "\r\n    | ", end: "\r\n\r\n", space: " ", empty: `""`,
		nonterminals: []string{"<s>", "<one thing>", "<b>", "<c>"}, tokens: []string{`"a"`, `"b"`}, extras: []string{"  # note#"}},
	{file: "lines.bnf", head: " → ", end: "\n", space: " ",
		nonterminals: []string{"S", "A", "A'", "C"}, tokens: []string{"a", "+"}, extras: []string{"  // note#"}},
	{file: "together.bnf", head: "->", bar: "|", end: "\n", empty: "ε",
		nonterminals: []string{"S", "A", "B", "C"}, tokens: []string{"a", "b"}},
	{file: "iso.ebnf", head: " = ", bar: " | ", end: ";\n", space: ", ",
		nonterminals: []string{"start", "one thing", "two", "three"}, tokens: []string{`"a"`, `"b"`},
		extras: []string{" (* note# *)"}, constructs: []string{"[ @ ]", "{ @ }", `( @ | "b", "b" )`, "2 * @"}},
	{file: "w3c.ebnf", head: " ::= ", bar: " | ", end: "\n", space: " ", empty: "ε",
		nonterminals: []string{"Start", "One", "Two", "Three"}, tokens: []string{`'a'`, `'b'`},
		extras: []string{" /* note# */"}, constructs: []string{"@?", "@+", "( 'a' @ )*", "( @ | 'b' )"}},
	{file: "bison.y", header: "%%\n", head: ": ", bar: "\n | ", end: "\n ;\n\n", space: " ", empty: "%empty",
		nonterminals: []string{"s", "a", "b", "c"}, tokens: []string{"'x'", "'y'"}, extras: []string{" // note#", " { note#(); }"}},
	{file: "terse.y", header: "%left 'x'\n%%\n", head: ":", bar: "|", end: ";", space: " ",
		nonterminals: []string{"s", "a", "b", "c"}, tokens: []string{"'x'", "'y'"}, extras: []string{"/*note#*/", "{$$=note#();}"}},
	{file: "lemon.y", header: "top ::= s.\n", head: " ::= ", end: "\n", space: " ",
		nonterminals: []string{"s", "a", "b", "c"}, tokens: []string{"X", "Y", "X|Y"}, extras: []string{" // note#", " { note#(); }"}},
}

func (n notation) random(seed int) string {
	rnd, notes := rand.New(rand.NewPCG(uint64(seed), 7)), 0
	pick := func(from []string) string { return from[rnd.IntN(len(from))] }
	names, text := n.nonterminals[:1+rnd.IntN(len(n.nonterminals))], n.header
	for _, name := range names {
		var alternatives []string
		for range 1 + rnd.IntN(3) {
			var symbols []string
			for range rnd.IntN(4) {
				symbol := pick([][]string{names, n.tokens}[rnd.IntN(2)])
				if n.constructs != nil && rnd.IntN(5) == 0 {
					symbol = strings.Replace(pick(n.constructs), "@", symbol, 1)
				}
				symbols = append(symbols, symbol)
			}
			alternative := strings.Join(symbols, n.space)
			if alternative == "" {
				alternative = n.empty
			}
			if n.file == "lemon.y" {
				alternative += "."
			}
			if n.extras != nil && rnd.IntN(4) == 0 {
				notes++
				alternative += strings.Replace(pick(n.extras), "note#", fmt.Sprintf("note%dx", notes), 1)
			}
			alternatives = append(alternatives, alternative)
		}
		bar := n.bar
		if bar == "" {
			bar = n.end + name + n.head
		}
		text += name + n.head + strings.Join(alternatives, bar) + n.end
	}
	return text
}

// everyOffer returns the refactorings at each mention, and of each run of up to three.
func everyOffer(f *grammar.File) []Refactoring {
	var all []Refactoring
	seen := map[string]bool{}
	for i, m := range f.Mentions {
		selections := []grammar.Span{edit.Between(m.Span.Start, m.Span.Start)}
		for _, last := range f.Mentions[i:min(i+3, len(f.Mentions))] {
			selections = append(selections, edit.Between(m.Span.Start, last.Span.End))
		}
		for _, selection := range selections {
			for _, r := range At(f, selection) {
				key := r.Title
				switch r.ID {
				case "extract":
					key += fmt.Sprint(selection)
				case "inline-here", "left-factor":
					key += fmt.Sprint(i)
				}
				if !seen[key] {
					seen[key], all = true, append(all, r)
				}
			}
		}
	}
	return all
}

func TestRefactoringsKeepTheSentences(t *testing.T) {
	for _, n := range notations {
		t.Run(n.file, func(t *testing.T) {
			done, misread := map[string]int{}, 0
			for seed := range *seeds {
				f := grammar.Parse(n.file, n.random(seed))
				if f.Broken() {
					continue
				}
				want := sentences(f.Grammar)
				for _, r := range everyOffer(f) {
					edits, err := r.Edits(t.Context())
					if errors.Is(err, edit.ErrMisread) {
						misread++
					}
					if err != nil {
						continue
					}
					done[r.ID]++
					next := grammar.Parse(f.Name, grammar.Apply(f.Text, edits))
					if fault := faultOf(r, f, next, want); fault != "" {
						t.Fatalf("seed %d, %s at %v: %s\n%s\nbecomes\n%s", seed, r.Title, r.selection, fault, f.Text, next.Text)
					}
				}
			}
			t.Log(done, "misread:", misread)
			if len(done) < 8 || misread > 0 && strings.HasSuffix(n.file, ".y") || misread*20 > done["extract"] {
				t.Errorf("carried out %v, and refused %d as misread", done, misread)
			}
		})
	}
}

// faultOf says what is wrong with the result of a refactoring, or returns "".
func faultOf(r Refactoring, f, next *grammar.File, want map[string]bool) string {
	if r.Disabled != "" || next.Broken() {
		return "it is disabled or breaks the file"
	}
	if !maps.Equal(sentences(next.Grammar), want) {
		return "the sentences differ"
	}
	for n := 1; strings.Contains(f.Text, fmt.Sprintf("note%dx", n)); n++ {
		if !strings.Contains(next.Text, fmt.Sprintf("note%dx", n)) {
			return "a comment or an action is lost"
		}
	}
	after := edit.NewSource(next)
	nullable, _ := derive.Nullable(next.Grammar)
	for _, g := range next.Groups {
		switch name := after.Name(g.LHS); {
		case r.ID == "left-recursion" && strings.HasSuffix(r.Title, " of "+name) && len(leftRecursive(after, g.LHS)) > 0:
			return "it is still left recursive"
		case r.ID == "empty-rules" && nullable[g.LHS] && len(after.UsesOf(g.LHS)) > 0:
			return name + " may still be empty"
		case r.ID == "useless" && f.Dialect != grammar.EBNF && slices.ContainsFunc(g.Rules, func(r grammar.RuleID) bool { return next.Grammar.Rules[r].Useless }):
			return "a useless rule is left"
		}
	}
	return ""
}
