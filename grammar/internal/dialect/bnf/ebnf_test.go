package bnf_test

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"lrls/grammar"
	"lrls/grammar/internal/readtest"
)

var ebnfCases = []readtest.Case{
	{"option", "s ::= 'a'? 'b' | 'a' 'c'", "s: 'a' 'b' | 'b' | 'a' 'c'", ""},
	{"star", "s ::= 'a'* 'b'", "s: 'a'* 'b' | 'b'; 'a'*: 'a' | 'a'* 'a'", ""},
	{"star and plus share a list", "s ::= A* 'b' | A+ 'c'", "s: A+ 'b' | 'b' | A+ 'c'; A+: A | A+ A", ""},
	{"group", "s ::= A ( B | C D )", "s: A B | A C D", ""},
	{"nested", "s ::= ( A B? )+", "s: ( A B? )+; ( A B? )+: A B | A | ( A B? )+ A B | ( A B? )+ A", ""},
	{"repeated option", "s = { [ 'a' ] } ;", "s: { [ 'a' ] } | ε; { [ 'a' ] }: 'a' | { [ 'a' ] } 'a'", ""},
	{"ambiguous options keep their names", "s ::= A? A?", "s: A? A?; A?: A | ε", ""},
	{"ambiguous stars keep their names", "s ::= 'a'* 'a'*", "s: 'a'* 'a'*; 'a'+: 'a' | 'a'+ 'a'; 'a'*: 'a'+ | ε", ""},
	{"ISO", "(* a *)\nlong name\n= 'a', [ other name ], 'b' ;\nother name = 2 * 'c' | ;", "long name: 'a' other name 'b' | 'a' 'b'; other name: 'c' 'c' | ε", ""},
	{"ISO one or more", "s = { 'a' }-, 'b' ;", "s: { 'a' }- 'b'; { 'a' }-: 'a' | { 'a' }- 'a'", ""},
	{"ISO special and exception", `s = ? any one's letter ? - '\' - t, 'x'; t = 'y';`, "s: ? any one's letter ? 'x'; t: 'y'", `H skipped-text - '\'; H skipped-text - t`},
	{"ISO without quotes", "s = a, [ b ];\na = x, y;", "s: a b | a; a: x y", ""},
	{"Wirth", "e = t { \"+\" t } .\nt = \"0\" … \"9\" .", `e: t { "+" t } | t; t: "0" … "9"; { "+" t }: "+" t | { "+" t } "+" t`, ""},
	{"W3C classes", "[1] s ::= [a-z_] [^\"#] [eE]+ #x20 ['\"] [+-] [t] [ WFC: x ]", "s: [a-z_] [^\"#] [eE]+ #x20 ['\"] [+-] [t]; [eE]+: [eE] | [eE]+ [eE]", ""},
	{"option beside postfix", "s ::= [sign] 'a'+\nsign ::= '-'", "s: sign 'a'+ | 'a'+; sign: '-'; 'a'+: 'a' | 'a'+ 'a'", ""},
	{"terminals section", "s ::= Name?\n@terminals\nName ::= Letter+\nLetter ::= [a-z]", "s: Name | ε", ""},
	{"bare terminals", "<e> -> <t> {(* | /) <t>}\n<t> -> ( <e> ) | id + id", "<e>: <t> {(* | /) <t>} | <t>; <t>: ( <e> ) | id + id; {(* | /) <t>}: * <t> | / <t> | {(* | /) <t>} * <t> | {(* | /) <t>} / <t>", ""},
	{"bare repeated group", "E -> T (+ T)*\nT -> id", "E: T (+ T)* | T; T: id; (+ T)*: + T | (+ T)* + T", ""},
	{"bare repeated name", "list -> item*\nitem -> id", "list: item* | ε; item: id; item*: item | item* item", ""},
	{"bare repeated token", "s -> ID+ end", "s: ID+ end; ID+: ID | ID+ ID", ""},
	{"SQL standard", "<s> ::= { A | B } [ { <p> <n> }... ]\n<p> ::= (\n<n> ::= !! See the rules", "<s>: A { <p> <n> }... | A | B { <p> <n> }... | B; <p>: (; { <p> <n> }...: <p> <n> | { <p> <n> }... <p> <n>", ""},
	{"bare list", "l -> id { , id }", "l: id { , id } | id; { , id }: , id | { , id } , id", ""},
	{"bare operands", "e -> t { op t }\nt -> id", "e: t { op t } | t; t: id; { op t }: op t | { op t } op t", ""},
	{"bare else", "s -> if s [ else s ] | x", "s: if s else s | if s | x", ""},
	{"backslash as a string", `s ::= '\'('a'|"\"[^b])? | '\'[0-7]`, `s: '\' 'a' | '\' '\' [^b] | '\' | '\' [0-7]`, ""},
	{"optional repetition", "s ::= 'a'+? ( 'b' )?", "s: 'a'+ 'b' | 'a'+ | 'b' | ε; 'a'+: 'a' | 'a'+ 'a'", ""},
	{"any character", `s ::= '"'.*'"'`, `s: '"' .* '"' | '"' '"'; .*: . | .* .`, ""},
	{"described token", `s = "a" <any char except "\"">* ;`, "", `W undefined-symbol <any char except "\"">`},
	{"counts", `s ::= "x" [0-9]{2} "y"{1,2} "z"{2,}`, `s: "x" [0-9] [0-9] "y" "y" "z" "z" "z"… | "x" [0-9] [0-9] "y" "y" "z" "z" | "x" [0-9] [0-9] "y" "z" "z" "z"… | "x" [0-9] [0-9] "y" "z" "z"; "z"…: "z" | "z"… "z"`, ""},
	{"patterns", `s = r"[0-9]+\.", #'[a-z]', /[^\/]+/, /\d+/;`, `s: r"[0-9]+\." #'[a-z]' /[^\/]+/ /\d+/`, ""},
	{"classes beyond ASCII", "s ::= 'a'? [а-я] [、-〾]", "s: 'a' [а-я] [、-〾] | [а-я] [、-〾]", ""},
	{"nested comment", "(* a\n (* b *) c\n === *)\ns = 'a', 'b';", "s: 'a' 'b'", ""},
	{"comment that only seems nested", "(* a (* b *)\ns = 'a', 'b'; (* c *)", "s: 'a' 'b'", ""},
	{"remark after dashes", "s ::= 'a' t? -- is this right\nt ::= 'b' -- it's so", "s: 'a' t | 'a'; t: 'b'", ""},
	{"special sequence over lines", "s = t, 'a';\nt = ? any\n  letter\n  ? ;", "s: t 'a'; t: ? any letter ?", ""},
	{"# in a special sequence", "s = ? #{1,6} ?, t;\nt = 'a', 'b';", "s: ? #{1,6} ? t; t: 'a' 'b'", ""},
	{"optional token beside postfix", "s ::= 'c'+ COLOR [COLOR]", "s: 'c'+ COLOR COLOR | 'c'+ COLOR; 'c'+: 'c' | 'c'+ 'c'", ""},
	{"remark after a semicolon", "<s> ::= 'a' <t>? ; to be merged\n<t> ::= 'b'", "<s>: 'a' <t> | 'a'; <t>: 'b'", ""},
	{"two colons for an arrow", "s ::\n  'a' [ t ]\n\nt ::\n  'b' |\n  'c'", "s: 'a' t | 'a'; t: 'b' | 'c'", ""},
	{"quote in a name", `s ::= '"' <but('"')>? '"'`, `s: '"' <but('"')> '"' | '"' '"'`, `W undefined-symbol <but('"')>`},
	{"leading bars", "s ::=\n | 'a' t?\nt ::= (\n | 'b'\n | 'c' )\n | 'd'", "s: 'a' t | 'a'; t: 'b' | 'c' | 'd'", "H skipped-text |"},
	{"quoted ranges", `s ::= "a"-"z" ["a"-"z","_"] "x"?`, `s: "a"-"z" ["a"-"z","_"] "x" | "a"-"z" ["a"-"z","_"]`, ""},
	{"described in a comment", "s = c, e;\nc = (* any letter *) ;\ne = (* empty *) ;", "s: c e; e: ε", "H guessed-reading c"},
	{"bare mark", `s ::= A + ( "a" | "b" ) + B`, "", "H doubtful-terminal +"},
	{"braces with a mark", "<b> ::= { {<s>}+ } | <s> [ {<s>}? ]\n<s> ::= x", "<b>: { {<s>}+ } | <s> [ <s> ] | <s> [ ]; <s>: x; {<s>}+: <s> | {<s>}+ <s>", ""},
	{"commas alone", "s = A, B, [ E t ]\nt = C, D, F, G", "s: A B E t | A B; t: C D F G", ""},
	{"flags and remarks", "s ::= \"or\"i t?\nt ::=\n /[0-9]/i  ; base ten", `s: "or"i t | "or"i; t: /[0-9]/i`, ""},
	{"start symbol last", "d = '0';\nn = d, [ n ];\ns = n, '+', n;", "", "H start-symbol s"},
	{"undefined name", "s ::= 'a' trem? NUMBER\nterm ::= 'b'", "", "W undefined-symbol trem"},
	{"missing terminator", "s = t, 'a'\nt = 'b', 'c';", "s: t 'a'; t: 'b' 'c'", "W syntax s"},
	{"open bracket", "s ::= ( 'a' t?\nt ::= 'b'", "s: 'a' t | 'a'; t: 'b'", "E syntax ("},
	{"stray bracket", "s ::= 'a'? ]", "", "E syntax ]"},
	{"stray postfix", "s ::= 'a'? | * 'b'", "", "E syntax *"},
	{"dangling comma", "s = 'a', 'b', ;", "", "E syntax ,"},
	{"deep nesting", "s ::= " + strings.Repeat("(", 5000) + "'a'?" + strings.Repeat(")", 5000), "", "E limit ("},
	{"large count", "s = 'b', 99999 * 'a';", "", "E limit 99999"},
}

func TestReadEBNF(t *testing.T) {
	readtest.Run(t, "g.ebnf", grammar.EBNF, ebnfCases)
	readtest.Run(t, "g.bnf", grammar.EBNF, ebnfCases)
}

func TestManyOptionsBecomeHelpers(t *testing.T) {
	text := "s ::="
	for _, c := range "ABCDEFGHIJKLMNOPQRSTUVWXYZ" {
		text += " '" + string(c) + "'?"
	}
	f := grammar.Parse("g.ebnf", text)
	g := f.Grammar
	if got := len(f.Groups[0].Rules); got != 256 || len(f.Problems) > 0 {
		t.Fatalf("%d rules, want %d; problems %v", got, 256, f.Problems)
	}
	last := len(g.Rules) - 1
	helper, source := g.Symbols[g.Rules[last].LHS], f.Rules[last]
	if helper.Name != "'Z'?" || helper.Origin != grammar.Construct || source.Host != 1 || text[source.Span.Start:source.Span.End] != "'Z'?" {
		t.Errorf("the last helper is %+v at %+v", helper, source)
	}
}

// randomExpression returns W3C EBNF over 'a' and 'b' that, without its quotes
// and spaces, is also a regular expression.
func randomExpression(r *rand.Rand, depth int) string {
	if depth == 0 {
		return []string{"'a'", "'b'"}[r.IntN(2)]
	}
	x, y := randomExpression(r, depth-1), randomExpression(r, r.IntN(depth))
	return []string{
		x + " " + y, x + " " + y, "(" + x + " | " + y + ")", "(" + x + ")?", "(" + x + ")*", "(" + x + ")+",
		"(" + x + "){2}", "(" + x + "){0,2}", "(" + x + "){2,}", "(" + x + "){1,18}",
	}[r.IntN(10)]
}

// shortSentences returns those of the start symbol up to a length, in letters.
func shortSentences(g *grammar.Grammar, longest int) map[string]bool {
	spelled := map[string]bool{}
	for sentence := range readtest.ShortSentences(g, longest) {
		spelled[strings.Map(func(id rune) rune { return rune(g.Symbols[id].Name[1]) }, sentence)] = true
	}
	return spelled
}

func TestExpansionKeepsTheLanguage(t *testing.T) {
	const longest = 4
	r := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		expression := randomExpression(r, 3)
		pattern, err := regexp.Compile("^" + strings.NewReplacer("'", "", " ", "").Replace(expression) + "$")
		if err != nil {
			continue // its counts multiply past the limit of package regexp
		}
		f := grammar.Parse("g.ebnf", "s ::= "+expression)
		got := shortSentences(f.Grammar, longest)
		for words := []string{""}; len(words[0]) <= longest; words = append(words[1:], words[0]+"a", words[0]+"b") {
			if w := words[0]; got[w] != pattern.MatchString(w) {
				t.Fatalf("%s derives %q: %v\n%s", expression, w, got[w], readtest.Productions(f))
			}
		}
	}
}

func TestReparseOfEBNFEqualsParse(t *testing.T) { readtest.CheckRandomEdits(t, "g.ebnf", ebnfCases) }

func TestEveryEBNFCaseFormats(t *testing.T) { readtest.CheckCasesFormat(t, "g.ebnf", ebnfCases) }

func FuzzEBNF(f *testing.F) { readtest.Fuzz(f, "g.ebnf", ebnfCases) }
