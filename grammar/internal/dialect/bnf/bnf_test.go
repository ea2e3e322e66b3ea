package bnf_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"lrls/grammar"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/readtest"
)

var bnfCases = []readtest.Case{
	{"arrows", "S -> A\nA → B\nB ::= C\nC −> D\nD –> F\nF ⟶ G\nG --> x", "S: A; A: B; B: C; C: D; D: F; F: G; G: x", ""},
	{"equals as arrow", "S = A = b\nA = a", "S: A = b; A: a", ""},
	{"colon as arrow", "s : s a\n  | b\n  ;\nt : c ;", "s: s a | b; t: c", ""},
	{"pasted symbol font", "S à a A\nA à b", "S: a A; A: b", ""},
	{"bars start lines", "S -> a\n| b\n   | c |\nd", "S: a | b | c | d", ""},
	{"arrows start lines", "S -> a\n  -> b", "S: a | b", ""},
	{"continued line", "S -> a\n     id = b\nT -> c", "S: a id = b; T: c", ""},
	{"name above arrow", "S\n  -> a T\nT\n  -> b", "S: a T; T: b", ""},
	{"empty", "S -> ε | eps | epsilon | λ | | %empty | \"\" | ϵ |", "S: ε | ε | ε | ε | ε | ε | ε | ε | ε", ""},
	{"nothing", "S -> a A\nA ->\nB -> b", "S: a A; A: ε; B: b", ""},
	{"lambda calculus", "T -> λ x . T | x", "T: λ x . T | x", ""},
	{"defined eps", "S -> eps\neps -> e", "S: eps; eps: e", ""},
	{"leading empty", "S ->\n | a S", "S: ε | a S", ""},
	{"leading bars", "S ->\n | a T\n | b\nT ->\n | c", "S: a T | b; T: c", "H skipped-text |"},
	{"primes", "E -> T E'\nE' -> + T E' | ε\nT -> T′ 'x'\nT′ -> a", "E: T E'; E': + T E' | ε; T: T′ 'x'; T′: a", ""},
	{"no spaces", "E->E+T|E-T|T\nT->T*F|F\nF->(E)|-F|id", "E: E + T | E - T | T; T: T * F | F; F: ( E ) | - F | id", ""},
	{"hyphens in names", "stmt-list -> stmt-list if-stmt | stmt\nstmt -> END-EXEC", "stmt-list: stmt-list if-stmt | stmt; stmt: END-EXEC", ""},
	{"long operators", "E -> E <= E | E<=E | E || E | E <=> E | E*-E | id := E | n", "E: E <= E | E <= E | E || E | E <=> E | E * - E | id := E | n", ""},
	{"comparisons", "E -> E < E | E > E | E<E|E>E | n", "E: E < E | E > E | E < E | E > E | n", ""},
	{"angle names", "<a b> ::= <c/d: e><a  b> | x\n<c/d: e> ::= < | <empty>", "<a b>: <c/d: e> <a b> | x; <c/d: e>: < | ε", ""},
	{"quotes", `S -> "if" '|' "->" ‘a’ “b” '\'' "\"" '\' '''`, `S: "if" '|' "->" ‘a’ “b” '\'' "\"" '\' '''`, ""},
	{"one terminal, three spellings", `E -> E '+' E | E + E | "+"`, `E: E '+' E | E '+' E | '+'`, ""},
	{"quotes as terminals", `S -> " chars " | '`, `S: " chars " | '`, ""},
	{"a bar alone", "S -> B\nB -> |", "S: B; B: |", ""},
	{"non-ASCII", "Выражение\u00a0→\u00a0Выражение × число | 数", "Выражение: Выражение × число | 数", ""},
	{"byte-order mark", "\uFEFFS -> a\nT -> b", "S: a; T: b", ""},
	{"numbered", "1. S -> A\n(2) A -> B\n3) B -> C\n[4] C -> D\n5 D -> F\nr6: F -> x", "S: A; A: B; B: C; C: D; D: F; F: x", ""},
	{"numbered alternatives", "1 S -> a\n2   | b\n3   -> c", "S: a | b | c", ""},
	{"numbers behind", "S -> a S    (1)\n   | ( 1 )\t(2)", "S: a S | ( 1 )", ""},
	{"digits", "1. D -> 0 | 1 |\n     2 | 3", "D: 0 | 1 | 2 | 3", ""},
	{"comments", "# a\n// b\n-- c\n% d\n; e\nS -> a /* f\n */ b # gee\n (* h *) | c  # i\n | d // jay", "S: a b | c | d", ""},
	{"comment marks as terminals", "S -> # E # | # | E // E | (* E E)\nE -> a #", "S: # E # | # | E // E | ( * E E ); E: a #", ""},
	{"dollar in a name", "s -> $hold_check $set_up\n$hold_check -> $hold", "s: $hold_check $set_up; $hold_check: $hold", ""},
	{"end marks", "S -> E $\nE -> a $end", "S: E $; E: a $end", ""},
	{"semicolon as terminal", "S -> id = E ;\nE -> id", "S: id = E ;; E: id", "H doubtful-terminal ;"},
	{"semicolon as terminator", "S -> a E ;\nE -> b | c;", "S: a E; E: b | c", ""},
	{"two rules on a line", "S -> a A; A -> b", "S: a A; A: b", ""},
	{"textbook brackets", "E -> ( E ) | [ E ] | { S } | E * E | E + E | E ? E : E | (E)*E\nS -> ( | )", "E: ( E ) | [ E ] | { S } | E * E | E + E | E ? E : E | ( E ) * E; S: ( | )", "H guessed-reading ["},
	{"regular expressions", "R -> R '|' R | R* | (R)* | [ R ] | F\nF -> atom? | atom\natom -> a", "R: R '|' R | R * | ( R ) * | [ R ] | F; F: atom ? | atom; atom: a", "H guessed-reading *"},
	{"forced plain", "# lrls: dialect=bnf\nS -> ( a | b )", "S: ( a | b )", ""},
	{"prose", "A grammar for sums\n======\n\nA -> A + n | n\n\nThat is all.", "A: A + n | n", "H skipped-text A grammar for sums\n======; H skipped-text That is all."},
	{"prose that goes on", "Each sum has one\n<n>, or more.\n\n<n> ::= x", "<n>: x", "H skipped-text Each sum has one\n<n>, or more."},
	{"title", "Exercise 3:\nS -> a", "S: a", "H skipped-text Exercise 3:"},

	{"run together", "S -> aBb | ab\nB -> c", "S: a B b | a b; B: c", "W run-together aBb"},
	{"run together among spaces", "S -> a B | aBb | id\nB -> c", "S: a B | a B b | id; B: c", "W run-together aBb"},
	{"run together with primes", "E -> TE'\nE' -> +TE' | eps\nT -> id", "E: T E'; E': + T E' | ε; T: id", "W run-together TE'; W run-together TE'"},
	{"run together capitals", "S -> AS | b\nA -> SA | a", "S: A S | b; A: S A | a", "W run-together AS; W run-together SA"},
	{"run together else", "S -> iEtS | iEtSeS | a\nE -> b", "S: i E t S | i E t S e S | a; E: b", "W run-together iEtS; W run-together iEtSeS"},
	{"run together digits", "S -> 0S1 | 01", "S: 0 S 1 | 0 1", "W run-together 0S1"},
	{"run together, half defined", "S -> AB | aAC\nA -> a", "S: A B | a A C; A: a", "W run-together AB; W undefined-symbol B; W run-together aAC; W undefined-symbol C"},
	{"postfix arithmetic", "S -> SS+ | a", "S: S S + | a", "W run-together SS"},
	{"ordinary words alone", "E -> ID | NUM | ELSE | EOF | Eq | tID | I\nI -> else", "E: ID | NUM | ELSE | EOF | Eq | tID | I; I: else", ""},
	{"ordinary words", "S -> IF E ELSE L | else id IDENT Else LET intLit Eq If SET tID END\nE -> L I\nL -> T\nT -> x\nI -> y", "", ""},
	{"declared word", "%token aS\nS -> aS | b", "S: aS | b", ""},

	{"subscripts", "S -> S_1S_2\nS_1 -> aS_1 | a\nS_2 -> S_END", "S: S_1 S_2; S_1: a S_1 | a; S_2: S_END", "W run-together S_1S_2; W run-together aS_1"},

	{"slashes for bars", "E->E+T/T\nT->(E)/-T/id", "E: E + T | T; T: ( E ) | - T | id", "W syntax /"},
	{"slash before empty", "S -> a S / ε\nS -> b", "S: a S | ε | b", "W syntax /"},
	{"division without bars", "E -> E / T\nE -> T\nT -> id", "E: E / T | T; T: id", ""},
	{"more ways to write empty", "S -> empty | \\epsilon | <ε> | Є | empty x", "S: ε | ε | ε | ε | empty x", ""},
	{"commas between rules", "S -> A B,\nA -> a , a,\nB -> b", "S: A B; A: a , a; B: b", ""},
	{"headings", "Terminals: a, b\nNonterminals: S\nStart: S\nS -> a S | b", "S: a S | b", "H skipped-text Terminals: a, b\nNonterminals: S\nStart: S"},
	{"patterns of tokens", "num -> [0-9]+ | [a-z] num", "num: [0-9]+ | [a-z] num", ""},
	{"perhaps empty", "A -> a A | #\nB -> b B | #", "A: a A | #; B: b B | #", "H doubtful-terminal #"},
	{"null as a value", "value -> null | [ list ]\nlist -> value list | ε", "", "H guessed-reading ["},
	{"perhaps a range", "D -> 0 | ... | 9", "D: 0 | ... | 9", "H doubtful-terminal ..."},
	{"perhaps a full stop", "S -> a S | b.", "S: a S | b .", "H doubtful-terminal ."},
	{"perhaps a comment", "S -> a S -- nested\n | S % S | b", "", "H doubtful-terminal --"},
	{"perhaps an action", "S -> a { $$ = 1 }", "", "H guessed-reading {; H doubtful-terminal $$"},
	{"perhaps several symbols", "Expr -> TermRest\nTerm -> id\nRest -> + Expr", "", "H doubtful-terminal TermRest"},
	{"perhaps small letters", "s -> asb | yes", "s: asb | yes", "H doubtful-terminal asb"},

	{"flush continuation", "<s> ::= 'a'\n<t>\n<t> ::= 'b'", "<s>: 'a' <t>; <t>: 'b'", "H guessed-reading <t>"},
	{"flush continuation with words", "<s> ::= if <t>\nthen <s> | x\n<t> ::= y", "<s>: if <t> then <s> | x; <t>: y", "H guessed-reading then <s> | x"},
	{"prose after a rule", "<s> ::= x\nwhere the <s> stands alone", "<s>: x", "H skipped-text where the <s> stands alone"},
	{"arrow of another kind", "<s> ::=\n    <a> -> f\n  | <a>\n    <b> -> g\n<a> ::= x\n<b> ::= y", "<s>: <a> -> f | <a> <b> -> g; <a>: x; <b>: y", ""},
	{"string with spaces", "<s> ::= <a>' and '<a> | <a> ' or ' <a>\n<a> ::= 'x'", "<s>: <a> ' and ' <a> | <a> ' or ' <a>; <a>: 'x'", ""},
	{"quotes around a nonterminal", "s -> \" t \"\nt -> 'x'", `s: " t "; t: 'x'`, ""},
	{"curly quotes", "S ::= “a” S | “” | ‘(‘ S ‘)’ | „b“", "S: “a” S | ε | ‘(‘ S ‘)’ | „b“", ""},
	{"lexical rule first", "<d> ::= 0 | 1\n<n> ::= <d> | <n> <d>\n<sum> ::= <n> | <sum> + <n>", "", "H start-symbol <sum>"},
	{"useless on purpose", "S -> a\nA -> B S\nB -> C\nC -> c", "", ""},
	{"last rule lacks its semicolon", "S ::= A B ;\nA ::= a ;\nB ::= b | C ;\nC ::= c", "S: A B; A: a; B: b | C; C: c", "H guessed-reading C"},
	{"header of code", "{\n#include \"a.h\"\nint x = 1;\n}\nS ::= a", "S: a", "H skipped-text {\n#include \"a.h\"\nint x = 1;\n}"},
	{"prologue", "%{\nint x = 1;\n%}\nS ::= a", "S: a", ""},
	{"letters as one terminal", "S -> a S b | ab | id", "S: a S b | ab | id", "H guessed-reading ab"},
	{"decrement", "e -> -- id | e -- | e -- e | 'x'", "e: -- id | e -- | e -- e | 'x'", ""},

	{"slip for an arrow", "<s> ::= <b> <b>\n\n<b> :== x\n  | y\n  | z", "", "E syntax <b> :== x"},
	{"brackets only in uses", "s ::= <t> <u>\nt ::= x", "s: t <u>; t: x", "W undefined-symbol <u>"},
	{"quoted lambda", `s ::= "a" s | "λ"`, "", `H guessed-reading "λ"`},
	{"lines without bars", "<s> ::= A\n  B x\n  C\n  D\n  E", "", "H guessed-reading <s>"},
	{"start symbol in a cycle", "<d> ::= 0\n<e> ::= <t> + <t>\n<t> ::= ( <e> ) | <d>", "", "H start-symbol <e>"},

	{"undefined angle name", "<s> ::= <trem>\n<term> ::= x", "<s>: <trem>; <term>: x", "W undefined-symbol <trem>"},
	{"declared angle name", "%token <id>\n<s> ::= <id>", "<s>: <id>", ""},
	{"undefined capital", "S -> A b", "S: A b", "W undefined-symbol A"},
	{"capital terminals", "S -> IF S | X", "S: IF S | X", ""},
	{"half-typed rule", "S -> a T\nT\nU -> b", "S: a T; U: b", "W undefined-symbol T; E syntax T"},
	{"wrong arrow", "S -> a\nterm = one two three\nU -> b", "S: a; U: b", "E syntax term = one two three"},
	{"missing arrow", "S -> expr\nexpr one two", "S: expr", "E syntax expr one two"},
	{"two symbols on the left", "S -> a\na b -> c", "", "E syntax a b"},
	{"open quote", "S -> 'a b", "", "E syntax '"},
	{"open angle name", "<s> ::= <a b", "", "E syntax <a"},
	{"open comment", "S -> a /* b\nT -> c", "S: a", "E syntax /*"},
	{"arrow as terminal", "T -> T -> T | int", "T: T -> T | int", "W syntax ->"},
	{"unknown directive", "%lefty +\nS -> a", "S: a", "E syntax %lefty"},
	{"precedence of a nonterminal", "%left S\nS -> a", "S: a", "E token-with-rules S"},
}

func TestReadBNF(t *testing.T) { readtest.Run(t, "g.bnf", grammar.BNF, bnfCases) }

func TestBNFNumbering(t *testing.T) {
	for _, text := range []string{"%left b\nS -> a S b | T\nT -> c", "%left b\nS' -> S\nS -> a S b | T\nT -> c"} {
		g := grammar.Parse("g.bnf", text).Grammar
		var names []string
		for _, s := range g.Symbols {
			names = append(names, s.Name)
		}
		if want := []string{"$end", "b", "a", "c", "S'", "S", "T"}; !slices.Equal(names, want) || g.Terminals != 4 {
			t.Errorf("symbols %v with %d terminals, want %v with 4", names, g.Terminals, want)
		}
		if got := g.RuleText(0, -1) + ", " + g.RuleText(1, -1); got != "S' → S, S → a S b" {
			t.Errorf("the first rules are %s", got)
		}
	}
}

func TestBNFPrecedence(t *testing.T) {
	f := grammar.Parse("g.bnf", "%left +, -\n%right and\n%nonassoc NEG\n%start E\nX -> x\nE -> E '+' E | E \"and\" E | - E %prec NEG | X")
	g := f.Grammar
	var got []string
	for _, r := range g.Rules[2:5] {
		s := g.Symbols[r.Prec]
		got = append(got, fmt.Sprintf("%s %d %d", s.Name, s.Level, s.Assoc))
	}
	if want := []string{"'+' 1 1", `"and" 2 2`, "NEG 3 3"}; !slices.Equal(got, want) || g.Symbols[g.Start].Name != "E" || len(f.Problems) > 0 {
		t.Errorf("precedence %v, want %v; start %s; problems %v", got, want, g.Symbols[g.Start].Name, f.Problems)
	}
}

func TestBNFSpans(t *testing.T) {
	f := grammar.Parse("g.bnf", "# A list.\nL -> L , x %prec x\n   |\n   | ε")
	text := func(s grammar.Span) string { return f.Text[s.Start:s.End] }
	got := []string{
		text(f.Rules[1].Span), text(f.Rules[1].Extent), text(f.Rules[1].Prec), text(f.Rules[1].RHS[1].Span),
		text(f.Rules[2].Span), text(f.Rules[3].Span), text(f.Groups[0].Arrow), text(f.Symbols[f.Grammar.Start].Doc),
	}
	if want := []string{"L , x", "L , x %prec x", "%prec x", ",", "|", "ε", "->", "# A list."}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRunTogetherFixSpacesOutTheFile(t *testing.T) {
	f := grammar.Parse("g.bnf", "S -> aSb|(A)|ab\nA -> id # a name\n")
	fixed := grammar.Parse("g.bnf", grammar.Apply(f.Text, f.Problems[0].Fixes[0].Edits))
	if want := "S -> a S b | ( A ) | a b\nA -> id # a name\n"; fixed.Text != want || len(fixed.Problems) > 0 {
		t.Errorf("got %q with %v, want %q", fixed.Text, fixed.Problems, want)
	}
	if !strings.Contains(f.Problems[0].Message, "contains the nonterminal S") || !model.Equal(fixed.Grammar, f.Grammar) {
		t.Errorf("message %q; rules %s became %s", f.Problems[0].Message, readtest.Productions(f), readtest.Productions(fixed))
	}
}

func TestNoSpacingFixWhereItChangesTheReading(t *testing.T) {
	f := grammar.Parse("g.bnf", "S -> i E t# id\n S | i Et S e S | a\nE -> b\n")
	if len(f.Problems) != 1 || f.Problems[0].Code != "run-together" || len(f.Problems[0].Fixes) > 0 {
		t.Errorf("got %+v", f.Problems)
	}
}

func TestSlashesBecomeBars(t *testing.T) {
	f := grammar.Parse("g.bnf", "S -> a S / A\nA -> b / '/'")
	if got, want := grammar.Apply(f.Text, f.Problems[0].Fixes[0].Edits), "S -> a S | A\nA -> b | '/'"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestReparseOfBNFEqualsParse(t *testing.T) { readtest.CheckRandomEdits(t, "g.bnf", bnfCases) }

func TestEveryBNFCaseFormats(t *testing.T) { readtest.CheckCasesFormat(t, "g.bnf", bnfCases) }

func FuzzBNF(f *testing.F) { readtest.Fuzz(f, "g.bnf", bnfCases) }

func TestEachFixOfAGuessEndsIt(t *testing.T) {
	for text, want := range map[string][]string{
		"S -> a [ b ]":                         {"S: a [ b ]", "S: a b | a"},
		"S -> a S b | ab":                      {"S: a S b | a b", `S: a S b | "ab"`},
		"S -> a E;\nE -> b":                    {"S: a E; E: b", `S: a E ";"; E: b`},
		`s ::= "a" s | "λ"`:                    {`s: "a" s | ε`, `s: "a" s | "λ"`},
		"s = c, 'a';\nc = (* any *) ;":         {"s: c 'a'; c: ? c ?", "s: c 'a'; c: ε"},
		"<s> ::= <b>\n\n<b> :== x\n | y":       {"<s>: <b>; <b>: x | y"},
		"s ::=\n | 'a'?\n | 'b'":               {"s: 'a' | ε | 'b'"},
		"S -> a S | #":                         {"S: a S | ε", `S: a S | "#"`},
		"<s> ::= x\n<t>\n<t> ::= y":            {"<s>: x <t>; <t>: y"},
		"S -> A ;\nA -> B ;\nB -> C ;\nC -> c": {"S: A; A: B; B: C; C: c", `S: A ";"; A: B ";"; B: C ";"; C: c`},
		"<d> ::= 0\n<n> ::= <d>\n<s> ::= <n>":  {"<d>: 0; <n>: <d>; <s>: <n>"},
	} {
		f := grammar.Parse("g.bnf", text)
		if len(f.Problems) != 1 {
			t.Fatalf("%q: got %+v", text, f.Problems)
		}
		var got []string
		for _, fix := range f.Problems[0].Fixes {
			fixed := f.Reparse(grammar.Apply(text, fix.Edits))
			got = append(got, readtest.Productions(fixed)+readtest.Problems(fixed))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}
