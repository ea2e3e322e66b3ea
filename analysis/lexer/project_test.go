package lexer_test

import (
	"cmp"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lrls/analysis/check"
	"lrls/analysis/internal/grammartest"
	"lrls/analysis/lexer"
	"lrls/analysis/refactor"
	"lrls/analysis/samples"
	"lrls/grammar"
	"lrls/grammar/lex"
)

// These tests hold a small project against the program that flex, Bison and cc make of it.

type project struct {
	grammar, lexer string
}

func tiny(t testing.TB) project {
	read := func(name string) string {
		data, err := os.ReadFile(filepath.Join("../../testdata/pair", name))
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	return project{read("tiny.y"), read("tiny.l")}
}

func (p project) pair() *lexer.Pair {
	return lexer.NewPair(lexer.New(lex.Parse("scan.l", p.lexer)), grammar.Parse("tiny.y", p.grammar))
}

func (p project) check(t testing.TB) *check.Report {
	t.Helper()
	pair := p.pair()
	r, err := check.Run(t.Context(), pair.Grammar, check.Options{Lexer: pair.Lexer}, nil)
	if err == nil {
		r, err = r.Deepen(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// build returns what runs the program on some inputs, and gives its line for each.
func (p project) build(t *testing.T) func(inputs ...string) []string {
	t.Helper()
	for _, tool := range []string{"flex", "bison", "cc"} {
		grammartest.NeedTool(t, tool)
	}
	dir := t.TempDir()
	if said, accepted := runFlex(t, dir, p.lexer); !accepted {
		t.Fatalf("%s\n%s", said, p.lexer)
	}
	if err := os.WriteFile(filepath.Join(dir, "tiny.y"), []byte(p.grammar), 0o600); err != nil {
		t.Fatal(err)
	}
	run(t, dir, "", "bison", "-d", "tiny.y")
	run(t, dir, "", "cc", "-o", "tiny", "tiny.tab.c", "scan.c")
	return func(inputs ...string) []string {
		return strings.Split(run(t, dir, strings.Join(inputs, "\x00")+"\x00", "./tiny"), "\n")[:len(inputs)]
	}
}

// printed writes tokens as the program does.
func printed(g *grammar.Grammar, tokens []grammar.SymbolID) string {
	var line strings.Builder
	for _, s := range tokens {
		line.WriteString(cmp.Or(g.Symbols[s].Alias, g.Symbols[s].Name) + " ")
	}
	return line.String()
}

func sampleTexts(t *testing.T, r *check.Report) (texts []string, tokens [][]grammar.SymbolID) {
	set, err := samples.Find(t.Context(), r.Table, r.Pair())
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range set.Samples {
		if s.Text == nil {
			t.Fatalf("no text for %s", r.Table.Grammar.Spell(s.Tokens))
		}
		texts, tokens = append(texts, s.Text.Text), append(tokens, s.Tokens)
	}
	return texts, tokens
}

func TestTextScansToItsTokens(t *testing.T) {
	t.Parallel()
	p := tiny(t)
	program, r := p.build(t), p.check(t)
	g := r.Table.Grammar
	scans := func(tokens []grammar.SymbolID, verdict string) {
		t.Helper()
		text := r.Pair().Spell(t.Context(), tokens)
		if text == nil {
			t.Fatalf("no text for %s", g.Spell(tokens))
		}
		if got := program(text.Text)[0]; !strings.HasPrefix(got, printed(g, tokens)+verdict) || strings.Count(got, " ") != len(tokens) {
			t.Errorf("%q gives %s, want %s%s", text.Text, got, printed(g, tokens), verdict)
		}
	}
	examples, rejected := 0, 0
	for i := range r.Table.Conflicts {
		c, err := r.Conflict(t.Context(), i)
		if err != nil {
			t.Fatal(err)
		}
		for _, action := range c.Actions {
			examples++
			scans(action.Example.Tokens, "")
		}
		if c.Rejects != nil {
			rejected++
			scans(c.Rejects, "rejected")
		}
	}
	if examples != 4 || rejected != 1 {
		t.Errorf("%d examples and %d rejected inputs, want 4 and 1", examples, rejected)
	}
	_, inputs := sampleTexts(t, r)
	for _, tokens := range inputs {
		scans(tokens, "accepted")
	}
	// Any two tokens can stand side by side.
	var returned, all []grammar.SymbolID
	for s := range grammar.SymbolID(g.Terminals) {
		if s != grammar.End && r.Pair().MayReturn(s) {
			returned = append(returned, s)
		}
	}
	for _, first := range returned {
		for _, second := range returned {
			all = append(all, first, second)
		}
	}
	scans(all, "")
}

func TestSourceAgreesWithTheProgram(t *testing.T) {
	t.Parallel()
	p := tiny(t)
	program, r := p.build(t), p.check(t)
	seeds, _ := sampleTexts(t, r)
	seeds = append(seeds, "# note\nwhile (i < 10) { /* a /* b */ c */ i = i + 1; }", `if (x == "a\"b" && y) print [1.5, z]; else ;`, "print \"s\" * 2;\n#\n")
	pieces := []string{"", "", " ", "\n", "if", "else", "/*", "*/", `"`, `\`, "#", "=", "&", "1", ".", "a", ";", ",", "(", ")", "{", "}", "<", "+ 1", "é"}
	random := rand.New(rand.NewPCG(3, 3))
	inputs := make([]string, 2000)
	for i := range inputs {
		text := seeds[random.IntN(len(seeds))] + " " + seeds[random.IntN(len(seeds))]
		for range 1 + random.IntN(2) {
			at := random.IntN(len(text) + 1)
			text = text[:at] + pieces[random.IntN(len(pieces))] + text[min(at+random.IntN(2), len(text)):]
		}
		inputs[i] = text
	}
	accepted := 0
	for i, line := range program(inputs...) {
		parsed, err := r.Pair().Parse(t.Context(), r.Table, inputs[i])
		if err != nil {
			t.Fatalf("%q: %v", inputs[i], err)
		}
		if (parsed.Rejection == nil) != strings.HasSuffix(line, "accepted") || !strings.HasPrefix(line, printed(r.Table.Grammar, parsed.Symbols())) {
			t.Errorf("%q: the program says %s, and we %s%v", inputs[i], line, printed(r.Table.Grammar, parsed.Symbols()), parsed.Rejection)
		}
		if parsed.Rejection == nil {
			accepted++
		}
	}
	t.Logf("%d of %d inputs are accepted", accepted, len(inputs))
	if accepted < 100 || accepted > len(inputs)-100 {
		t.Errorf("%d of %d inputs are accepted, which tests one verdict too little", accepted, len(inputs))
	}
}

const everyToken = `if (a == 1 && b) print "s"; else while (c) d = 1.5;`

func TestBuildsAfterRenames(t *testing.T) {
	t.Parallel()
	p := tiny(t)
	for _, name := range []string{"IF", "PRINT", "NAME", "AND", "INVALID", "SPARE", "items"} {
		pair := p.pair()
		s := grammartest.Symbol(t, pair.Grammar.Grammar, name)
		inGrammar, _, err := refactor.Rename(pair.Grammar, pair.Grammar.Symbols[s].Definition.Start, name+"_2")
		if err != nil {
			t.Fatal(err)
		}
		inLexer, err := pair.Rename(s, name+"_2")
		if err != nil {
			t.Fatal(err)
		}
		p = project{grammar.Apply(p.grammar, inGrammar), grammar.Apply(p.lexer, inLexer)}
	}
	if got := p.build(t)(everyToken)[0]; !strings.Contains(got, "NAME_2") || !strings.HasSuffix(got, "accepted") {
		t.Errorf("the program says %s", got)
	}
	if !strings.Contains(p.lexer, "{NAME}") {
		t.Error("the definition NAME was renamed with the token")
	}
}

func TestBuildsAfterEveryFix(t *testing.T) {
	t.Parallel()
	p := tiny(t)
	p.lexer = strings.Replace(p.lexer, `"=="`, "\"until\" KEYWORD(WHILE);\n\"==\"", 1)
	r := p.check(t)
	var titles []string
	try := func(title string, fixed project) {
		titles = append(titles, title)
		t.Run(title, func(t *testing.T) {
			t.Parallel()
			if got := fixed.build(t)(everyToken)[0]; !strings.HasSuffix(got, "accepted") {
				t.Errorf("the program says %s", got)
			}
		})
	}
	for _, f := range r.Findings {
		fixes, err := r.Fixes(t.Context(), f)
		if err != nil {
			t.Fatal(err)
		}
		for _, fix := range fixes {
			try(fix.Title, project{grammar.Apply(p.grammar, fix.Edits), p.lexer})
		}
	}
	for _, f := range findings(t, p.lexer, r.File) {
		for _, fix := range f.Fixes {
			try(fix.Title, project{p.grammar, grammar.Apply(p.lexer, fix.Edits)})
		}
	}
	t.Logf("%d fixes", len(titles))
	for _, wanted := range []string{"Remove the declaration of SPARE", "Move the rule above {NAME} on line 26"} {
		if !slices.Contains(titles, wanted) {
			t.Errorf("%q is not among %q", wanted, titles)
		}
	}
}
