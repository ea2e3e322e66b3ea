package explorer

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"lrls/analysis/check"
	gt "lrls/analysis/internal/grammartest"
	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/grammar"
)

// runInPage applies a JavaScript function to each case, with the page's code in scope.
func runInPage(t *testing.T, function string, cases, results any) {
	t.Helper()
	gt.NeedTool(t, "node")
	code := ""
	for _, name := range []string{"model", "driver", "scanner", "derivation", "tree"} {
		code += moduleSyntax().ReplaceAllString(join("page/"+name+".js"), "")
	}
	code += "console.log(JSON.stringify(JSON.parse(require('fs').readFileSync(0, 'utf8')).map(" + function + ")));"
	path := filepath.Join(t.TempDir(), "page.cjs")
	data, err := json.Marshal(cases)
	if err != nil || os.WriteFile(path, []byte(code), 0o600) != nil {
		t.Fatal("the cases cannot be written:", err)
	}
	cmd := exec.CommandContext(t.Context(), "node", path)
	cmd.Stdin = bytes.NewReader(data)
	if out, err := cmd.CombinedOutput(); err != nil || json.Unmarshal(out, results) != nil {
		t.Fatalf("%v: %.2000s", err, out)
	}
}

type outcome struct {
	Unread, Accepted, Loops bool
	Tokens, Expected        []grammar.SymbolID
	Position                int
	RightParse              []grammar.RuleID
}

const pageOutcomes = `({ Model: data, Inputs }) => {
  const model = new Model(data);
  return Inputs.map((text) => {
    const tokens = readTokens(model, text);
    if (typeof tokens === 'string') return { unread: true };
    const steps = drive(model, tokens);
    const actions = steps.map((step) => step.actions[0]);
    if (steps.length === maxDrivenSteps) return { tokens, loops: true };
    if (actions.at(-1)?.kind !== 'accept') return { tokens, ...locateError(model, tokens, steps) };
    return { tokens, accepted: true, rightParse: actions.filter(({ kind }) => kind === 'reduce').map(({ to }) => to) };
  });
}`

func outcomeOf(t *testing.T, table *lr.Table, text string) outcome {
	tokens, err := parse.NewLexicon(table.Grammar).Read(text)
	if err != nil {
		return outcome{Unread: true}
	}
	trace, err := parse.Run(t.Context(), table, tokens)
	switch {
	case err != nil:
		t.Fatal(err)
	case trace.Loops:
		return outcome{Tokens: tokens, Loops: true}
	case trace.Accepted:
		return outcome{Tokens: tokens, Accepted: true, RightParse: trace.Tree.RightParse()}
	}
	return outcome{Tokens: tokens, Position: trace.Position, Expected: trace.Expected}
}

func TestPageParsesAsTheCommandDoes(t *testing.T) {
	type testCase struct {
		Model  *model
		Inputs []string
		text   string
		table  *lr.Table
	}
	texts := map[string][]string{
		"S -> a S b | c":                                                          {"acb", "aacbb", "a cb $end", "$end c", "'a' \"c\" b", "ax", ""},
		"S -> X m m l | Y m r\nX -> x\nY -> x":                                    {"x m l", "x m m r", "x l", "xmr"},
		"E -> E + id | id | i | d | é | 'a b' | ab":                               {"id+id", "idd", "id d", "éé", "'a b' + ab", "a b", "abid"},
		"%token ID \"name\"\n%nonassoc '<'\n%%\ne: e '<' e | ID | error | '\\'';": {"name<ID", "ID<ID<ID", "\"name\" '<' '", "<"},
		"%start a b\n%%\na: 'x'; b: 'y';":                                         {"x", "y", "YY_PARSE_b y"},
	}
	for sample := range gt.Samples(25) {
		texts[sample.Write(grammar.Bison)] = nil
	}
	var cases []testCase
	for text, inputs := range texts {
		for _, method := range []lr.Method{{Kind: lr.LR0}, {Kind: lr.SLR, K: 1}, {Kind: lr.LALR, K: 2}, {Kind: lr.Canonical, K: 3}} {
			m, table := modelOf(t, text, method)
			c, random := testCase{m, inputs, text, table}, rand.New(rand.NewPCG(1, 2))
			for length := range 20 {
				var words []string
				for range length / 4 {
					words = append(words, m.Symbols[1+random.IntN(m.Terminals-1)].Name)
				}
				c.Inputs = append(c.Inputs, strings.Join(words, " "))
			}
			cases = append(cases, c)
		}
	}
	var got [][]outcome
	runInPage(t, pageOutcomes, cases, &got)
	for i, c := range cases {
		for j, input := range c.Inputs {
			if diff := cmp.Diff(outcomeOf(t, c.table, input), got[i][j], cmpopts.EquateEmpty()); diff != "" {
				t.Fatalf("%v on %q (-command +page):\n%s\nin\n%s", c.table.Method, input, diff, c.text)
			}
		}
	}
}

const pageFocus = `(data) => {
  const model = new Model(data);
  const [conflict] = data.conflicts;
  const sides = conflict.sides.map((side) => derive(model, conflict, side));
  return sides.map((own, i) => model.name(focusOf(own, conflict.cause === 'ambiguous' ? sides[1 - i] : undefined).symbol));
}`

func TestPageFoldsTreesAsTheCommandDoes(t *testing.T) {
	var models []*model
	var want, got [][]string
	for _, text := range []string{
		"P -> ( S )\nS -> if S | if S else S | x",
		"P -> ( E )\nE -> T\nT -> T + T | n",
		"P -> ( S )\nS -> a T\nT -> O b c | b d\nO -> ε",
		"P -> ( S )\nS -> A m l | B m r\nA -> x\nB -> x",
		"P -> ( S )\nS -> A | B\nA -> x\nB -> x",
	} {
		report, err := check.Run(t.Context(), grammar.Parse("g.bnf", text), check.Options{}, nil)
		if err == nil {
			report, err = report.Deepen(t.Context())
		}
		if err != nil {
			t.Fatal(err)
		}
		m, err := newModel(t.Context(), report)
		if err != nil {
			t.Fatal(err)
		}
		drawing := report.Derivations(t.Context(), check.Finding{Conflicts: []int{m.Conflicts[0].ID}})
		models, want = append(models, m), append(want, strings.Fields(strings.Split(drawing, "\n")[1]))
	}
	runInPage(t, pageFocus, models, &got)
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("the roots of the pictures (-command +page):\n%s", diff)
	}
}
