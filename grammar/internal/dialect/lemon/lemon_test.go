package lemon_test

import (
	"fmt"
	"slices"
	"testing"

	"lrls/grammar"
	"lrls/grammar/internal/readtest"
)

var lemonCases = []readtest.Case{
	{"rules", "s ::= l.\nl(A) ::= l(A) X(B). [X] { A += B; }\nl ::= .", "s: l; l: l X | ε", ""},
	{"free form", "// c\ns\n::= A /* d */ ( X )\n.\n%type s {int}\n{ f(X); } % name \"p q\"", "s: A", ""},
	{"braces in code", "s ::= A. { '}'; \"\\\"}\"; /* } */ // }\n {} }\ns ::= B.", "s: A | B", ""},
	{"either token", "s ::= A|B(X) C/D A |B. {@X}", "s: A|B C|D A|B; A|B: A | B; C|D: C | D", ""},
	{"token class", "%token_class id A|B C.\n%token_class idle D.\ns ::= id A|B|C.", "s: id id; id: A | B | C", ""},
	{"error", "s ::= error A.", "s: error A", ""},
	{"declarations", "%include <v.h>\n%include {#include <a.h>}\n%stack_size 9\n%realloc f\n%token A B.\n%fallback A B.\n" +
		"%wildcard W.\n%destructor gone {}\n%start_symbol t\ns ::= A.\nt ::= s.", "s: A; t: s", ""},
	{"conditionals", "s ::= A.\n%ifdef X\ns ::= B. {\n%ifndef Y\ns ::= C.\n%else\n%endif\n%else\ns ::= D.\n%endif X\n" +
		"%ifndef X\ns ::= E\n%if X\nF\n%endif\n.\n%else\ns ::= G.\n%endif", "s: A | D | E", ""},
	{"conditions", "s ::= A.\n%if !X && !(Y || Z)\ns ::= B.\n%endif\n%if X || Y\ns ::= C.\n%endif\n%if X && Y || !Z\ns ::= D.\n%endif", "s: A | B", ""},
	{"conditional in code", "s ::= A. {\n%ifdef X\n{\n%endif\n}\ns ::= B.", "s: A | B", ""},

	{"missing period", "s ::= t\nt(A) ::= B(A).", "s: t; t: B", "E syntax t"},
	{"missing period before code", "s ::= A { f(); }\ns ::= B.", "s: A | B", "E syntax A"},
	{"missing period in a list", "%left A\ns ::= A.", "s: A", "E syntax A"},
	{"half-typed rule", "s ::= A.\nfoo\ns ::= B.", "s: A | B", "E syntax foo"},
	{"open code", "s ::= A. { if (x) {\n}\ns ::= B.", "s: A | B", "E syntax {"},
	{"alternatives", "s ::= A | B.", "", "E syntax |"},
	{"either nonterminal", "s ::= t|B.\nt ::= A.", "", "E syntax |"},
	{"token with rules", "s ::= A.\nA ::= B.", "", "E syntax A"},
	{"two actions", "s ::= A. {} {}", "", "E syntax {"},
	{"undefined", "s ::= t.", "", "E undefined-symbol t"},
	{"unknown directive", "%lift A.\ns ::= A.", "s: A", "E syntax %lift"},
	{"open conditional", "s ::= A.\n%ifdef X\ns ::= B.", "s: A", "E syntax %ifdef X"},
	{"unused labels", "s(R) ::= A(X) B(Y). { XY = Y; }", "", "E invalid-declaration R; E invalid-declaration X"},
	{"recursive start", "s ::= s A.\ns ::= .", "", "E invalid-declaration s"},
	{"two precedences", "%left A.\n%right A.\ns ::= A.", "", "E invalid-declaration A"},
	{"late class", "s ::= c.\n%token_class c A|B.", "", "E syntax c"},
}

func TestReadLemon(t *testing.T) { readtest.Run(t, "g.lemon", grammar.Lemon, lemonCases) }

func TestLemonRulePrecedence(t *testing.T) {
	f := grammar.Parse("g.y", "s ::= A C B.\ns ::= A C. [B]\ns ::= A|B|C.\ns ::= A.\n%left B.\n%right C.")
	g := f.Grammar
	var got []string
	for _, r := range g.Rules[1:5] {
		if r.Prec != grammar.NoSymbol {
			got = append(got, g.Symbols[r.Prec].Name)
		}
	}
	if want := []string{"C", "B", "B"}; !slices.Equal(got, want) || g.Resolution != grammar.ResolveAsLemon {
		t.Errorf("precedence of %v, want %v; resolution %d", got, want, g.Resolution)
	}
}

func TestLemonSources(t *testing.T) {
	f := grammar.Parse("g.y", "%token_type {Tok}\n%type e { int }\ns ::= e.\ne(R) ::= A|B(X) C(Y). [C] { R = @X + Y.XY; }\n%ifdef Z\ne ::= A(C).\n%endif\n")
	text := func(s grammar.Span) string { return f.Text[s.Start:s.End] }
	r := f.Rules[2]
	got := []string{text(r.Span), text(r.RHS[0].Span), text(r.RHS[0].Label), text(r.Prec), text(f.Groups[1].Label)}
	for _, ref := range r.Refs {
		got = append(got, fmt.Sprint(text(ref.Span), max(ref.Index, 0)))
	}
	for _, m := range f.Mentions[len(f.Mentions)-2:] {
		got = append(got, text(m.Span)+" "+f.Symbols[m.Symbol].Type)
	}
	if want := []string{"A|B(X) C(Y)", "A|B", "X", "[C]", "R", "R0", "@X1", "Y2", "e int", "A Tok"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLemonAgreesOnErrors(t *testing.T) {
	for _, c := range lemonCases {
		if c.Name == "declarations" {
			continue // some are newer than the lemon of most systems
		}
		_, output, accepted := readtest.RunGenerator(t, c.Text+"\n", "lemon", "-q")
		if accepted != (c.Problems == "") {
			t.Errorf("%s: lrls reports %q, and lemon %q", c.Name, c.Problems, output)
		}
	}
}

func TestReparseOfLemonEqualsParse(t *testing.T) { readtest.CheckRandomEdits(t, "g.lemon", lemonCases) }

func TestEveryLemonCaseFormats(t *testing.T) { readtest.CheckCasesFormat(t, "g.lemon", lemonCases) }

func FuzzLemon(f *testing.F) { readtest.Fuzz(f, "g.lemon", lemonCases) }
