package abnf_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"lrls/grammar"
	"lrls/grammar/internal/readtest"
)

var cases = []readtest.Case{
	{"operators", "list = item *(\",\" item) [\";\"]\nitem = 1*DIGIT / \"x\"",
		`list: item *("," item) ";" | item *("," item) | item ";" | item; item: 1*DIGIT | "x"; ` +
			`*("," item): "," item | *("," item) "," item; 1*DIGIT: DIGIT | 1*DIGIT DIGIT`, ""},
	{"counts", "s = 2BIT 1*2SP / 0<any>", "s: BIT BIT SP SP | BIT BIT SP | ε", ""},
	{"at least two", "s = 2*BIT", "s: BIT BIT BIT… | BIT BIT; BIT…: BIT | BIT… BIT", ""},
	{"more alternatives", "s = t\nt = \"a\"\nS =/ T \"b\"", `s: t; t: "a"; s: t "b"`, ""},
	{"indented, with comments", "   s = t ; one\n     ; two\n       / \";\"\n   t\n     = \"\"", `s: t | ";"; t: ε`, ""},
	{"one terminal, several spellings", `s = %x20 " " SP %d32 %b100000 sp`, "s: SP SP SP SP SP SP", ""},
	{"ranges that overlap", `s = "0" / %x31-39 DIGIT`, `s: "0" | %x31-39 DIGIT; DIGIT: "0" | %x31-39`, ""},
	{"strings that stay whole", `s = "if" / "in" / CRLF`, `s: "if" | "in" | CRLF`, ""},
	{"a string that starts another", `s = "<" / "<="`, `s: "<" | "<" "="`, ""},
	{"a string among letters", `s = "if" / ALPHA`, `s: "i" "f" | ALPHA; ALPHA: <other-ALPHA> | "f" | "i"`, ""},
	{"case", `s = %s"a" / %i"a" / 'A'`, `s: %s"a" | %i"a" | 'A'; %i"a": 'A' | %s"a"`, ""},
	{"own core rule", "s = DIGIT\ndigit = \"1\"", `s: digit; digit: "1"`, ""},
	{"own name for a core rule", "digit = DIGIT", "digit: DIGIT", ""},
	{"added to a core rule", "s = BIT\nBIT =/ \"x\"", `s: BIT; BIT: <BIT> | "x"`, ""},
	{"linear white space", "s = LWSP", "s: LWSP | ε; LWSP: WSP | CRLF WSP | LWSP WSP | LWSP CRLF WSP", ""},
	{"prose", "s = <t> <any  text>\n<t> = SP", "s: t <any text>; t: SP", ""},
	{"list of HTTP", "s = 1#BIT", `s: BIT *("," BIT) | BIT; *("," BIT): "," BIT | *("," BIT) "," BIT`, ""},
	{"start symbol last", "d = BIT\nn = d\ns = n", "", "H start-symbol s"},
	{"start symbol named", "; lrls: start=N\nd = BIT\nn = d\ns = n", "", ""},
	{"start symbol unknown", "; lrls: start=x\ns = BIT", "", "W invalid-pragma x"},
	{"undefined, once", "s = FWS SP FWS", "s: FWS SP FWS", "W undefined-symbol FWS"},
	{"defined twice", "s = SP\nS = CR", "s: SP | CR", "W invalid-declaration S"},
	{"bars", "s = %x20 t\nt = CR | LF | SP", "s: SP t; t: CR | LF | SP", "W syntax |"},
	{"addition without a name", "s = SP\n  =/ CR", "s: SP | CR", "W syntax =/"},
	{"large bound", "s = 1*5000BIT", "", "H limit 1*5000"},
	{"large count", "s = 5000BIT", "", "E limit 5000"},
	{"counts reversed", "s = 3*2BIT", "", "E syntax 3*2"},
	{"postfix", "s = SP* CR", "", "E syntax *"},
	{"empty alternative", "s = SP /", "", "E syntax /"},
	{"open bracket", "s = ( SP [ CR\nt = LF", "s: SP CR | SP; t: LF", "E syntax ["},
	{"open string", "s = \"a ; b\nt = LF", "", "E syntax \"a ; b"},
	{"bad number", "s = %x3G\nt = %x39-30\nu = %x30-x39", "", "E syntax %x3G; E syntax %x39-30; E syntax %x30-x39"},
	{"half-typed rule", "s = SP\nt\nu = CR", "s: SP; u: CR", "E syntax t"},
	{"deep nesting", "s = " + strings.Repeat("(", 5000) + "SP" + strings.Repeat(")", 5000), "", "E limit ("},
	{"lists in lists", "s = " + strings.Repeat("#(", 90) + "SP" + strings.Repeat(")", 90), "", "E limit #"},
}

func TestRead(t *testing.T) { readtest.Run(t, "g.abnf", "abnf", cases) }

func TestDetection(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       grammar.Dialect
	}{
		{"-", "s = 1*DIGIT", "abnf"},
		{"g.bnf", "s = t %x20\nt = *item", "abnf"},
		{"g.txt", `s = "a" / "b"`, "abnf"},
		{"g.bnf", "E = E * F / F\nF = a *b", grammar.BNF},
		{"g.bnf", "E = E *atom | atom", grammar.BNF},
		{"g.ebnf", `s = 3*"a";`, grammar.EBNF},
		{"g.ebnf", "s = 3*DIGIT ; a remark", "abnf"},
		{"g.abnf", "a ::= b | c\nb ::= d | e\nc ::= f | g", grammar.BNF},
		{"g.bnf", "; lrls: dialect=abnf\ns = t", "abnf"},
	} {
		if got := grammar.Parse(c.name, c.text).Dialect; got != c.want {
			t.Errorf("%s %q: got %s, want %s", c.name, c.text, got, c.want)
		}
	}
}

// randomRule returns the same language in ABNF and as a regular expression.
func randomRule(r *rand.Rand, depth int) (abnf, pattern string) {
	if depth == 0 {
		leaves := [][2]string{
			{`"a"`, "[aA]"}, {`%s"a"`, "a"}, {`"a0"`, "[aA]0"}, {`"1a"`, "1[aA]"}, {"%x30.31", "01"}, {`""`, ""},
			{"BIT", "[01]"}, {"ALPHA", "[a-zA-Z]"}, {"HEXDIG", "[0-9a-fA-F]"}, {"%x31-41", "[1-A]"},
		}
		leaf := leaves[r.IntN(len(leaves))]
		return leaf[0], "(?:" + leaf[1] + ")"
	}
	x, p := randomRule(r, depth-1)
	y, q := randomRule(r, r.IntN(depth))
	forms := [][2]string{
		{"%s %s", "%s%s"}, {"%s / %s", "%s|%s"}, {"[%s] %s", "%s?%s"}, {"*%s %s", "%s*%s"}, {"1*%s / %s", "%s+|%s"},
		{"2%s / %s", "%s{2}|%s"}, {"2*%s / %s", "%s{2,}|%s"}, {"*2%s %s", "%s{0,2}%s"}, {"1*18%s / %s", "%s{1,18}|%s"},
	}
	form := forms[r.IntN(len(forms))]
	return "(" + fmt.Sprintf(form[0], x, y) + ")", "(?:" + fmt.Sprintf(form[1], p, q) + ")"
}

func TestTheLanguageIsThatOfTheCharacters(t *testing.T) {
	const longest = 3
	r := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		rule, pattern := randomRule(r, 2)
		matcher := regexp.MustCompile("^" + pattern + "$")
		f := grammar.Parse("g.abnf", "s = "+rule)
		sentences := readtest.ShortSentences(f.Grammar, longest)
		for texts := []string{""}; len(texts[0]) <= longest; texts = texts[1:] {
			text := texts[0]
			for _, c := range "01aAz" {
				texts = append(texts, text+string(c))
			}
			if got := sentences[terminalsOf(f.Grammar, text)]; got != matcher.MatchString(text) {
				t.Fatalf("%s derives %q: %v\n%s", rule, text, got, readtest.Productions(f))
			}
		}
	}
}

func terminalsOf(g *grammar.Grammar, text string) string {
	terminals := ""
	for text != "" {
		id, n := g.TerminalAt(text)
		if n == 0 {
			return "no sentence"
		}
		terminals, text = terminals+string(rune(id)), text[n:]
	}
	return terminals
}

func TestFixesLeaveNoProblem(t *testing.T) {
	for text, want := range map[string]string{
		"s = %x20 t\nt ::= CR | LF": "s = %x20 t\nt = CR / LF",
		"s = SP\ns = CR":            "s = SP\ns =/ CR",
		"s = %x30-x39":              "s = %x30-39",
		"d = BIT\nn = d\ns = n":     "; lrls: start=s\nd = BIT\nn = d\ns = n",
	} {
		f := grammar.Parse("g.abnf", text)
		fixed := f.Reparse(grammar.Apply(text, f.Problems[0].Fixes[0].Edits))
		if fixed.Text != want || len(fixed.Problems) > 0 {
			t.Errorf("got %q with %+v, want %q", fixed.Text, fixed.Problems, want)
		}
	}
}

func TestFormat(t *testing.T) {
	const text = "s=t   *( \",\"  t )/SP ; a list\nt =  1*2DIGIT\n          / \"x\"\n"
	edits, err := grammar.Parse("g.abnf", text).Format(grammar.Span{End: len(text)})
	if got, want := grammar.Apply(text, edits), "s = t *( \",\" t ) / SP ; a list\nt = 1*2DIGIT\n  / \"x\"\n"; got != want {
		t.Errorf("got %q, %v, want %q", got, err, want)
	}
}

func TestReparseEqualsParse(t *testing.T) { readtest.CheckRandomEdits(t, "g.abnf", cases) }

func TestEveryCaseFormats(t *testing.T) { readtest.CheckCasesFormat(t, "g.abnf", cases) }

func FuzzABNF(f *testing.F) { readtest.Fuzz(f, "g.abnf", cases) }

func TestTooManyRanges(t *testing.T) {
	for count, width := range map[int]int{4001: 0, 500: 500} {
		text := "s = SP"
		for i := range count {
			text += fmt.Sprintf(" / %%x%X-%X", i, i+width)
		}
		if f := grammar.Parse("g.abnf", text); len(f.Problems) != 1 || f.Problems[0].Code != "limit" {
			t.Errorf("%d ranges of %d: got %s", count, width, readtest.Problems(f))
		}
	}
}

func TestTerminalsMatchByNameOnlyIfCutAlike(t *testing.T) {
	old := grammar.Parse("g.abnf", "s = DIGIT").Grammar
	for text, want := range map[string]bool{`s = 1*DIGIT "x"`: true, `s = "0" / %x31-39`: false} {
		if got := old.NamesTerminalsLike(grammar.Parse("g.abnf", text).Grammar); got != want {
			t.Errorf("%s: got %v", text, got)
		}
	}
}
