package grammar

import (
	"math/rand/v2"
	"reflect"
	"testing"
)

var casesByFile = []struct {
	name  string
	cases []readingCase
}{{"g.bnf", bnfCases}, {"g.ebnf", ebnfCases}, {"g.lemon", lemonCases}}

// checkVersion compares a reparsed file with a fresh one, and checks that the
// tree is lossless and that every span lies in the text.
func checkVersion(t *testing.T, f *File) {
	t.Helper()
	fresh := Parse(f.Name, f.Text)
	a, b := *f, *fresh
	a.reader, b.reader, a.pragmaMarks, b.pragmaMarks = nil, nil, nil, nil
	if !reflect.DeepEqual(a, b) {
		t.Fatalf("the reparsed file differs from a fresh one: %q", f.Text)
	}
	if f.tree == nil {
		return
	}
	end := 0
	for start, n := range f.tree.All() {
		for _, token := range n.Tokens {
			if start+int(token.Start) < end || token.End <= token.Start || token.End > n.Len {
				t.Fatalf("token %v of the node at %d is out of order in %q", token, start, f.Text)
			}
			end = start + int(token.End)
		}
		end = start + int(n.Len)
	}
	if end != len(f.Text) {
		t.Fatalf("the tree holds %d bytes of %q", end, f.Text)
	}
	var spans []Span
	for _, p := range f.Problems {
		spans = append(spans, p.Span)
	}
	for _, r := range f.Rules {
		if spans = append(spans, r.Span, r.Extent, r.Prec, r.Action); r.Group >= 0 && r.Span.Empty() {
			t.Fatalf("a rule has nothing to underline in %q", f.Text)
		}
	}
	for _, s := range spans {
		if s.Start < 0 || s.End < s.Start || s.End > len(f.Text) {
			t.Fatalf("span %v is outside %q", s, f.Text)
		}
	}
}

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
				f = f.Reparse(Apply(f.Text, []Edit{edit}))
				checkVersion(t, f)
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
		checkVersion(t, file)
		start := int(at) % (len(text) + 1)
		checkVersion(t, file.Reparse(Apply(text, []Edit{{Span{start, min(start+int(removed), len(text))}, inserted}})))
	})
}

func FuzzBNF(f *testing.F)   { fuzzReader(f, "g.bnf", bnfCases) }
func FuzzEBNF(f *testing.F)  { fuzzReader(f, "g.ebnf", ebnfCases) }
func FuzzLemon(f *testing.F) { fuzzReader(f, "g.lemon", lemonCases) }
