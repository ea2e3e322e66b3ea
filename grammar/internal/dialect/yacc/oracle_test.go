package yacc_test

import (
	"encoding/xml"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lrls/grammar"
	"lrls/grammar/internal/readtest"

	"github.com/google/go-cmp/cmp"
)

type bisonSymbol struct {
	Name   string `xml:"name,attr"`
	Number int    `xml:"symbol-number,attr"`
	Level  int    `xml:"prec,attr"`
	Assoc  string `xml:"assoc,attr"`
}

type bisonReport struct {
	Terminals    []bisonSymbol `xml:"grammar>terminals>terminal"`
	Nonterminals []bisonSymbol `xml:"grammar>nonterminals>nonterminal"`
	Rules        []struct {
		Usefulness string   `xml:"usefulness,attr"`
		LHS        string   `xml:"lhs"`
		RHS        []string `xml:"rhs>symbol"`
	} `xml:"grammar>rules>rule"`
}

// lines lists the symbols in order, and then the rules.
func (r *bisonReport) lines() []string {
	var lines []string
	symbols := slices.Concat(r.Terminals, r.Nonterminals)
	slices.SortFunc(symbols, func(a, b bisonSymbol) int { return a.Number - b.Number })
	for _, s := range symbols {
		lines = append(lines, fmt.Sprint(s.Name, " ", s.Level, " ", strings.TrimPrefix(s.Assoc, "precedence")))
	}
	for _, rule := range r.Rules {
		lines = append(lines, fmt.Sprint(rule.LHS, rule.RHS, rule.Usefulness == "useless-in-grammar"))
	}
	return lines
}

// linesAsBison is bisonReport.lines for a Grammar.
func linesAsBison(g *grammar.Grammar, undefined map[string]bool) []string {
	name := func(id grammar.SymbolID) string {
		if s := g.Symbols[id]; s.Alias != "" {
			return s.Alias
		}
		return strings.Replace(g.Symbols[id].Name, "YYUNDEF", "$undefined", 1)
	}
	var lines []string
	for id, s := range g.Symbols {
		if s.Origin == grammar.Undefined && s.Unreachable {
			undefined[s.Name] = true
		} else if s.Name != "YYUNDEF" {
			lines = append(lines, fmt.Sprint(name(grammar.SymbolID(id)), " ", s.Level, " ", []string{"", "left", "right", "nonassoc"}[s.Assoc]))
		}
	}
	for _, r := range g.Rules {
		var rhs []string
		for _, s := range r.RHS {
			rhs = append(rhs, name(s))
		}
		lines = append(lines, fmt.Sprint(name(r.LHS), rhs, r.Useless))
	}
	return lines
}

// compareWithBison reports whether Bison accepts a text. If so, the text must
// be read without errors, into the same symbols and rules.
func compareWithBison(t *testing.T, text string) bool {
	t.Helper()
	dir, _, accepted := readtest.RunGenerator(t, text, "bison", "-Wnone", "--xml=g.xml")
	if !accepted {
		return false
	}
	var report bisonReport
	data, err := os.ReadFile(filepath.Join(dir, "g.xml"))
	if err == nil {
		err = xml.Unmarshal(data, &report)
	}
	if err != nil {
		t.Fatal(err)
	}
	f := grammar.Parse("g.y", text)
	if f.Grammar == nil || slices.ContainsFunc(f.Problems, func(p grammar.Problem) bool { return p.Severity == grammar.Error }) {
		t.Fatalf("false error: %+v\n%.2000s", f.Problems, text)
	}
	undefined := map[string]bool{} // terminals here, nonterminals to Bison, and in no useful rule
	got := linesAsBison(f.Grammar, undefined)
	want := slices.DeleteFunc(report.lines(), func(line string) bool { return undefined[strings.TrimSuffix(line, " 0 ")] })
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("-Bison +lrls\n%s\n%.2000s", diff, text)
	}
	return true
}

// randomBisonGrammar shuffles every kind of declaration among random rules, so
// that symbols are first seen in every kind of place.
func randomBisonGrammar(r *rand.Rand) string {
	pick := func(from ...string) string { return from[r.IntN(len(from))] }
	token := func() string {
		return pick("A", "B", "C", "D", "E", `"b"`, `"d"`, `"z"`, "'+'", `'\053'`, "'-'", "error")
	}
	nonterminal := func() string { return pick("s", "t", "u", "v") }
	declarations := []string{
		"%token A", `%token B "b"`, "%token C 300 " + pick("", `'-'`), `%token D 301 _("d")`, pick("%token E", `%token E 0 "eof"`, "%left E"),
		pick("%left", "%right") + pick(" A '+'", ` "b"`, " B"), pick("%nonassoc", "%precedence") + pick(` "d" '-'`, " D C", ` "z"`),
		"%nterm " + nonterminal(), "%destructor {} " + token(), "%printer {} " + nonterminal(), "%type " + token() + " " + nonterminal(),
		pick("", "", "%start "+nonterminal(), "%start "+nonterminal()+" "+nonterminal()),
	}
	r.Shuffle(len(declarations), func(i, j int) { declarations[i], declarations[j] = declarations[j], declarations[i] })
	early := r.IntN(len(declarations) + 1)
	var late []string
	for _, d := range declarations[early:] {
		if d != "" {
			late = append(late, d+";")
		}
	}
	for _, lhs := range []string{"s", "t", "u", "v", nonterminal()} {
		var alternatives []string
		for range 1 + r.IntN(3) {
			var words []string
			for range r.IntN(5) {
				words = append(words, pick(token(), token(), token(), nonterminal(), nonterminal(),
					pick("{}", "{ $$; }", "{ @$; }", fmt.Sprintf("{ $%d; }", r.IntN(len(words)+1)))))
			}
			alternatives = append(alternatives, strings.Join(words, " ")+pick("", "", "", " %prec "+token()))
		}
		late = append(late, lhs+": "+strings.Join(alternatives, " | ")+pick(";", ""))
	}
	r.Shuffle(len(late), func(i, j int) { late[i], late[j] = late[j], late[i] })
	return strings.Join(declarations[:early], "\n") + "\n%%\n" + strings.Join(late, "\n") + "\n"
}

func TestRandomGrammarsAreNumberedAsInBison(t *testing.T) {
	t.Parallel()
	const seeds = 40
	accepted := 0
	for seed := range uint64(seeds) {
		text := randomBisonGrammar(rand.New(rand.NewPCG(seed, 1)))
		if compareWithBison(t, text) {
			accepted++
		} else if len(grammar.Parse("g.y", text).Problems) == 0 {
			t.Errorf("Bison refuses this, and lrls has nothing to say:\n%s", text)
		}
	}
	if accepted < seeds/2 {
		t.Errorf("Bison accepted only %d of %d grammars", accepted, seeds)
	}
}

// TestFilesAreNumberedAsInBison reads the files that the pattern in
// $LRLS_ORACLE_FILES matches.
func TestFilesAreNumberedAsInBison(t *testing.T) {
	paths, err := filepath.Glob(os.Getenv("LRLS_ORACLE_FILES"))
	if err != nil || len(paths) == 0 {
		t.Skip("LRLS_ORACLE_FILES matches no file")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			if !compareWithBison(t, string(text)) {
				t.Skip("Bison refuses it")
			}
		})
	}
}
