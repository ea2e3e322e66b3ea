package parse_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"lrls/analysis/limit"
	"lrls/analysis/ll"
	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/grammar"
)

const arithmetic = "Sum -> Sum - Term | Term\nTerm -> Term / Atom | Atom\nAtom -> n | [ Sum ]\n"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func read(text string) *grammar.Grammar {
	if strings.Contains(text, "%%") {
		return grammar.Parse("g.y", text).Grammar
	}
	return grammar.Parse("g.bnf", text).Grammar
}

func tokens(g *grammar.Grammar, text string) []grammar.SymbolID {
	return must(parse.NewLexicon(g).Read(text))
}

func run(t *testing.T, g *grammar.Grammar, method, input string) *parse.Trace {
	return must(parse.Run(t.Context(), must(lr.Build(t.Context(), g, must(lr.ParseMethod(method)))), tokens(g, input)))
}

func verdict(g *grammar.Grammar, v parse.Verdict) string {
	switch {
	case v.Accepted:
		return "accepted"
	case v.Loops:
		return "loops"
	}
	names := strings.Fields(g.Spell(v.Expected))
	slices.Sort(names)
	return fmt.Sprint(v.Position, names)
}

func TestDerivations(t *testing.T) {
	g := read(arithmetic)
	tree := run(t, g, "slr1", "n - n").Tree
	if got := fmt.Sprint(tree.RightParse(), tree.LeftParse()); got != "[5 4 2 5 4 1] [1 2 4 5 4 5]" {
		t.Errorf("right and left parse: %s", got)
	}
	for leftmost, want := range map[bool]string{
		true:  "Sum - Term,Term - Term,Atom - Term,n - Term,n - Atom,n - n",
		false: "Sum - Term,Sum - Atom,Sum - n,Term - n,Atom - n,n - n",
	} {
		var forms []string
		for _, form := range tree.Derivation(leftmost) {
			forms = append(forms, g.Spell(form))
		}
		if got := strings.Join(forms, ","); got != want {
			t.Errorf("leftmost=%v: %s", leftmost, got)
		}
	}
}

func TestRunVerdicts(t *testing.T) {
	for _, c := range []struct{ name, grammar, method, input, want string }{
		{"reductions on a wrong token hide nothing", arithmetic, "slr1", "[ n", "2 [- / ]]"},
		{"the same under LR(0)", "S -> a S b | c", "lr0", "a c c", "2 [b]"},
		{"the end is expected", arithmetic, "lalr1", "n n", "1 [$end - /]"},
		{"nonassoc", "%nonassoc '<'\n%%\ne: e '<' e | 'n';", "lalr1", "n<n<n", "3 [$end]"},
		{"a cycle", "%start s\n%%\na: a | 'x'; s: a;", "lalr1", "x", "loops"},
		{"a stack that grows", "%start s\n%%\ne: ; s: e s 'x' | ;", "lr0", "x", "loops"},
		{"$end in a rule", "%token END 0\n%%\ns: 'x' END;", "lalr1", "x", "accepted"},
		{"$end for ever", "%token END 0\n%%\ns: END s | 'x';", "lalr1", "", "loops"},
		{"the default start symbol", "%start a b\n%%\na: 'x'; b: 'y';", "lalr1", "x", "accepted"},
		{"another start symbol", "%start a b\n%%\na: 'x'; b: 'y';", "lalr1", "YY_PARSE_b y", "accepted"},
	} {
		g := read(c.grammar)
		if got := verdict(g, run(t, g, c.method, c.input).Verdict); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func doubling(levels int, last string) *grammar.Grammar {
	var text strings.Builder
	for i := range levels {
		fmt.Fprintf(&text, "A%d -> A%d A%[2]d\n", i, i+1)
	}
	return read(fmt.Sprintf("%sA%d -> %s\n", &text, levels, last))
}

func TestCounts(t *testing.T) {
	for _, c := range []struct {
		g           *grammar.Grammar
		input, want string
	}{
		{read("X -> X ^ X | n"), "n^n^n^n^n", "14"},
		{read("X -> X X | n"), strings.Repeat("n ", 41), "2622127042276492108820"},
		{read("%left '^'\n%%\nx: x '^' x | 'n';"), "n^n^n", "2"},
		{read("S -> A A A\nA -> a | ε"), "a", "3"},
		{read("S -> S | a"), "a", "infinitely many"},
		{read("S -> S S | a | ε"), "", "infinitely many"},
		{read("S -> a | B b\nB -> B | a"), "a", "1"},
		{read("%token END 0\n%%\ns: 'x' END | 'x';"), "x", "2"},
		{read(arithmetic), "n -", "0"},
		{doubling(40, "ε | B\nB -> ε"), "", "at least 10^1000"},
	} {
		forest := must(parse.All(t.Context(), c.g, tokens(c.g, c.input)))
		if got := must(forest.Count(t.Context())).String(); got != c.want {
			t.Errorf("%s on %q: %s trees, want %s", c.g.RuleText(1, -1), c.input, got, c.want)
		}
	}
}

func TestLimitsAndCancellation(t *testing.T) {
	g := doubling(40, "ε")
	table := must(lr.Build(t.Context(), g, lr.Method{Kind: lr.SLR, K: 1}))
	var reached *limit.Error
	if _, err := parse.Run(t.Context(), table, nil); !errors.As(err, &reached) {
		t.Errorf("an exponential parse: %v", err)
	}
	if _, err := must(parse.All(t.Context(), g, nil)).Trees(1); !errors.As(err, &reached) {
		t.Errorf("an exponential tree: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := parse.Run(ctx, table, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("Run: %v", err)
	}
	if _, err := parse.All(ctx, g, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("All: %v", err)
	}
}

func TestLexicon(t *testing.T) {
	g := read(`%token NUMBER LE "<=" EOL "end of line"` + "\n%%\n" + `line: NUMBER LE '<' '\'' '\n' 'a' 'b' EOL;`)
	for text, want := range map[string]string{
		`LE "<=" <= '<='`:      "LE LE LE LE",
		`< '<' "<" ' \n`:       `'<' '<' '<' '\'' '\n'`,
		`"end of line" a $end`: "EOL 'a'",
		"NUMBER<=NUMBER< abba": "NUMBER LE NUMBER '<' 'a' 'b' 'b' 'a'",
		"NUMBRE":               "NUMBRE is not a token of the grammar; did you mean NUMBER?",
		"NUMBERa":              "NUMBERa is not a token of the grammar; did you mean NUMBER?",
		"line":                 `line is not a token of the grammar but a nonterminal; the tokens are NUMBER LE EOL '<' '\'' '\n' 'a' 'b'`,
		"$end a":               "$end is not a token of the grammar that an input can hold: it stands for the end",
	} {
		input, err := parse.NewLexicon(g).Read(text)
		got := g.Spell(input)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func randomGrammar(random *rand.Rand) string {
	var text strings.Builder
	for _, lhs := range "SAB" {
		for range 1 + random.IntN(3) {
			rhs := ""
			for range random.IntN(4) {
				rhs += " " + string("SABaabb"[random.IntN(7)])
			}
			fmt.Fprintf(&text, "%c ->%s\n", lhs, rhs)
		}
	}
	return text.String()
}

func allInputs(g *grammar.Grammar, longest int) [][]grammar.SymbolID {
	inputs := [][]grammar.SymbolID{nil}
	for i := 0; i < len(inputs) && len(inputs[i]) < longest; i++ {
		for token := 1; token < g.Terminals; token++ {
			inputs = append(inputs, append(slices.Clone(inputs[i]), grammar.SymbolID(token)))
		}
	}
	return inputs
}

// naiveCount counts the trees in which no symbol derives its own stretch again.
func naiveCount(g *grammar.Grammar, symbols, input []grammar.SymbolID, above map[string]bool) int {
	if len(symbols) == 0 {
		return 1 - min(len(input), 1)
	}
	if g.IsTerminal(symbols[0]) {
		if len(input) == 0 || input[0] != symbols[0] {
			return 0
		}
		return naiveCount(g, symbols[1:], input[1:], above)
	}
	total := 0
	for cut := range len(input) + 1 {
		key := fmt.Sprint(symbols[0], cut)
		if above[key] {
			continue
		}
		rest := naiveCount(g, symbols[1:], input[cut:], above)
		above[key] = true
		for _, rule := range g.Rules {
			if rest > 0 && rule.LHS == symbols[0] {
				total += rest * naiveCount(g, rule.RHS, input[:cut], above)
			}
		}
		delete(above, key)
	}
	return total
}

func checkForest(t *testing.T, g *grammar.Grammar, input []grammar.SymbolID, forest *parse.Forest) {
	const most = 30
	count, want := must(forest.Count(t.Context())), most
	if !count.Infinite {
		naive := naiveCount(g, []grammar.SymbolID{g.Start}, input, map[string]bool{})
		want = min(naive, most)
		if count.String() != fmt.Sprint(naive) {
			t.Errorf("%v trees, want %d", count, naive)
		}
	}
	different := map[string]bool{}
	for _, tree := range must(forest.Trees(most)) {
		different[fmt.Sprint(tree.LeftParse())] = true
		if tree.Symbol != g.Start || !slices.Equal(tree.Tokens(), input) {
			t.Errorf("a tree of %s", g.Spell(tree.Tokens()))
		}
	}
	if len(different) != want {
		t.Errorf("%d different trees, want %d", len(different), want)
	}
}

func checkDescent(t *testing.T, table *ll.Table, input []grammar.SymbolID, forest *parse.Forest) {
	descent := must(parse.Predict(t.Context(), table, input))
	got, want := verdict(table.Grammar, descent.Verdict), verdict(table.Grammar, forest.Verdict)
	if got != want && (len(table.Conflicts) == 0 || descent.Accepted) {
		t.Errorf("LL(1): %s, but without a table %s", got, want)
	}
	if descent.Accepted && !slices.Equal(descent.Tree.Tokens(), input) {
		t.Errorf("LL(1): a tree of %s", table.Grammar.Spell(descent.Tree.Tokens()))
	}
}

var methods = []string{"lr0", "slr1", "lalr1", "ielr1", "lr1", "slr2", "lalr2", "lr3"}

func TestParsersAgreeOnRandomGrammars(t *testing.T) {
	random, deterministic := rand.New(rand.NewPCG(4, 4)), 0
	for range 200 {
		text := randomGrammar(random)
		g := read(text)
		if g.Symbols[g.Start].Unproductive {
			continue
		}
		var tables []*lr.Table
		for _, method := range methods {
			tables = append(tables, must(lr.Build(t.Context(), g, must(lr.ParseMethod(method)))))
		}
		for _, input := range allInputs(g, 3) {
			forest := must(parse.All(t.Context(), g, input))
			checkForest(t, g, input, forest)
			for _, table := range tables {
				trace := must(parse.Run(t.Context(), table, input))
				got, want := verdict(g, trace.Verdict), verdict(g, forest.Verdict)
				if len(table.Conflicts) == 0 {
					deterministic++
				}
				if got != want && (len(table.Conflicts) == 0 || trace.Accepted) {
					t.Errorf("%v: %s, but without a table %s", table.Method, got, want)
				}
			}
			checkDescent(t, must(ll.Build(g)), input, forest)
			if t.Failed() {
				t.Fatalf("on %q with\n%s", g.Spell(input), text)
			}
		}
	}
	if deterministic < 1000 {
		t.Errorf("only %d parses by a table without conflicts", deterministic)
	}
}
