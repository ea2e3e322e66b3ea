package grammartest

import (
	"flag"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"

	"lrls/grammar"
)

var scale = flag.Int("scale", 1, "multiplies the number of random grammars")

// Sample is a random grammar that derives a sentence, and can be written in
// several dialects. Nonterminals are n0, n1, … and tokens are T0, T1, …
type Sample struct {
	tokens int
	levels []level
	rules  []rule
}

var directives = []string{"left", "right", "nonassoc", "precedence"}

type level struct {
	directive string
	tokens    []string
}

type rule struct {
	lhs  string
	rhs  []string
	prec string
}

// Samples yields the same count grammars on each run, or more under -scale.
func Samples(count int) iter.Seq[Sample] {
	return samples(count, func(g *grammar.Grammar) bool { return !g.Symbols[g.Start].Unproductive })
}

// UsefulSamples is like Samples, but its grammars have no useless rule.
func UsefulSamples(count int) iter.Seq[Sample] {
	return samples(count, func(g *grammar.Grammar) bool {
		return !slices.ContainsFunc(g.Rules, func(r grammar.Rule) bool { return r.Useless })
	})
}

func samples(count int, wanted func(*grammar.Grammar) bool) iter.Seq[Sample] {
	return func(yield func(Sample) bool) {
		random := rand.New(rand.NewPCG(1965, 2010))
		for left := count * *scale; left > 0; {
			s := newSample(random)
			if !wanted(grammar.Parse("sample.bnf", s.BNF()).Grammar) {
				continue
			}
			left--
			if !yield(s) {
				return
			}
		}
	}
}

func newSample(random *rand.Rand) Sample {
	s := Sample{tokens: 2 + random.IntN(4)}
	nonterminals := 2 + random.IntN(4)
	token := func() string { return fmt.Sprint("T", random.IntN(s.tokens)) }
	nonterminal := func() string { return fmt.Sprint("n", 1+random.IntN(nonterminals-1)) }
	symbol := func() string {
		if random.IntN(5) < 3 {
			return token()
		}
		return fmt.Sprint("n", random.IntN(nonterminals))
	}
	// Contexts around nonterminals that start alike are what make LALR merge too
	// much, and chance alone seldom brings them.
	contexts := random.IntN(2) == 0
	for n := range nonterminals {
		for range 1 + random.IntN(3) + 2*(1-min(n, 1)) {
			r := rule{lhs: fmt.Sprint("n", n)}
			switch {
			case contexts && n == 0:
				r.rhs = []string{token(), nonterminal(), token(), symbol()}[random.IntN(4)/3 : 2+random.IntN(3)]
			case contexts && random.IntN(3) > 0:
				r.rhs = []string{"T0", symbol()}[:1+random.IntN(4)/2]
			default:
				for range random.IntN(4) + random.IntN(2) {
					r.rhs = append(r.rhs, symbol())
				}
			}
			if random.IntN(4) == 0 {
				r.prec = token()
			}
			if !slices.ContainsFunc(s.rules, func(old rule) bool { return old.lhs == r.lhs && slices.Equal(old.rhs, r.rhs) }) {
				s.rules = append(s.rules, r)
			}
		}
	}
	s.addLevels(random)
	return s
}

func (s *Sample) addLevels(random *rand.Rand) {
	for _, t := range random.Perm(s.tokens)[random.IntN(2):] {
		if len(s.levels) == 0 || random.IntN(3) > 0 {
			s.levels = append(s.levels, level{directive: directives[random.IntN(len(directives))]})
		}
		last := &s.levels[len(s.levels)-1]
		last.tokens = append(last.tokens, fmt.Sprint("T", t))
	}
}

// Cells yields grammars that hold every cell of three reductions on T0: with and
// without a shift, with an empty rule among them or not, and with each rule's
// precedence missing, lower, equal or higher.
func Cells() iter.Seq[Sample] {
	return func(yield func(Sample) bool) {
		for variant := range 16 {
			directive, shift, empty := directives[variant%4], variant&4 != 0, variant&8 != 0
			s := Sample{tokens: 4, levels: []level{{"left", []string{"T1"}}, {directive, []string{"T0"}}, {"left", []string{"T2"}}}}
			for cell := range 64 {
				s.addCell(cell, shift, empty)
			}
			if !yield(s) {
				return
			}
		}
	}
}

func (s *Sample) addCell(cell int, shift, empty bool) {
	opener := fmt.Sprint("T", s.tokens)
	s.tokens++
	if shift {
		s.rules = append(s.rules, rule{lhs: "n0", rhs: []string{opener, "T0", "T3"}})
	}
	for i := range 3 {
		r := rule{fmt.Sprint("n", 1+3*cell+i), []string{opener}, []string{"", "T1", "T0", "T2"}[cell>>(2*i)&3]}
		use := rule{lhs: "n0", rhs: []string{r.lhs, "T0"}}
		if empty && i == 0 {
			r.rhs, use.rhs = nil, []string{opener, r.lhs, "T0", "T1"}
		}
		s.rules = append(s.rules, use, r)
	}
}

// BNF writes the sample without its precedence.
func (s Sample) BNF() string {
	var text strings.Builder
	for _, r := range s.rules {
		fmt.Fprintf(&text, "%s -> %s\n", r.lhs, strings.Join(r.rhs, " "))
	}
	return text.String()
}

// Write writes the sample with its precedence for a parser generator.
func (s Sample) Write(dialect grammar.Dialect) string {
	var text strings.Builder
	fmt.Fprintf(&text, "/* lrls: dialect=%s */\n%%token", dialect)
	end, ruleForm, precForm := "\n", "%s: %s%s;\n", " %%prec %s"
	if dialect == grammar.Lemon {
		// Lemon's start symbol may stand on no right side.
		end, ruleForm, precForm = ".\n", "%s ::= %s.%s\n", " [%s]"
		s.rules = append([]rule{{lhs: "start", rhs: []string{"n0"}}}, s.rules...)
	}
	for t := range s.tokens {
		fmt.Fprint(&text, " T", t)
	}
	text.WriteString(end)
	for _, l := range s.levels {
		if l.directive == "precedence" && dialect != grammar.Bison {
			l.directive = "nonassoc"
		}
		fmt.Fprintf(&text, "%%%s %s%s", l.directive, strings.Join(l.tokens, " "), end)
	}
	if dialect != grammar.Lemon {
		text.WriteString("%%\n")
	}
	for _, r := range s.rules {
		if r.prec != "" {
			r.prec = fmt.Sprintf(precForm, r.prec)
		}
		fmt.Fprintf(&text, ruleForm, r.lhs, strings.Join(r.rhs, " "), r.prec)
	}
	return text.String()
}
