package grammar

import (
	"math/rand/v2"
	"testing"
)

var casesByFile = []struct {
	name  string
	cases []readingCase
}{{"g.bnf", bnfCases}, {"g.ebnf", ebnfCases}, {"g.lemon", lemonCases}}

func TestReparseOfBNFAndLemonEqualsParse(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, file := range casesByFile {
		snippet := func() string {
			text := file.cases[random.IntN(len(file.cases))].text
			return text[:min(len(text), 300)] + "\n"
		}
		for range 60 {
			f := Parse(file.name, snippet()+snippet()+snippet()+snippet())
			for range 25 {
				start, source := random.IntN(len(f.Text)+1), snippet()
				from := random.IntN(len(source))
				edit := Edit{Span{start, min(start+random.IntN(6), len(f.Text))}, source[from:min(from+random.IntN(12), len(source))]}
				f = checkReparse(t, f, Apply(f.Text, []Edit{edit}))
			}
		}
	}
}

func TestReparseOfBNFAndLemonReusesTheRest(t *testing.T) {
	const pause = "// a comment that is longer than any parser looks ahead\n"
	for name, text := range map[string]string{
		"g.bnf":   "S -> A\n" + pause + pause + "A -> a\n",
		"g.lemon": "s ::= a.\n" + pause + "a ::= B.\n" + pause + "a ::= A.\n",
	} {
		f := Parse(name, text)
		next := f.Reparse(text + "// more\n")
		if next.tree.Nodes[0] != f.tree.Nodes[0] || next.Grammar != f.Grammar {
			t.Errorf("%s: a comment at the end replaced the first node or the grammar", name)
		}
	}
}

// fuzzReader parses a text, and reparses it after one edit.
func fuzzReader(f *testing.F, name string, cases []readingCase) {
	for i, c := range cases {
		f.Add(c.text[:min(len(c.text), 1000)], uint16(i), uint8(i%3), "|\n")
	}
	f.Fuzz(func(t *testing.T, text string, at uint16, removed uint8, inserted string) {
		file := Parse(name, text)
		checkFile(t, file)
		start := int(at) % (len(text) + 1)
		checkReparse(t, file, Apply(text, []Edit{{Span{start, min(start+int(removed), len(text))}, inserted}}))
	})
}

func FuzzBNF(f *testing.F)   { fuzzReader(f, "g.bnf", bnfCases) }
func FuzzEBNF(f *testing.F)  { fuzzReader(f, "g.ebnf", ebnfCases) }
func FuzzLemon(f *testing.F) { fuzzReader(f, "g.lemon", lemonCases) }
