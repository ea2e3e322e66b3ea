package explorer

import (
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"lrls/analysis/check"
	"lrls/analysis/lexer"
	"lrls/grammar"
	"lrls/grammar/lex"
)

func TestPageScansAsTheCommandDoes(t *testing.T) {
	read := func(name string) string {
		data, err := os.ReadFile("../../testdata/pair/" + name)
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	// More forms of rule: trailing context, yyless, and a choice by the first character.
	more := "\n%%\n\"w\"/\"(\" return TOK_WHILE;\n\"p\"+$ return TOK_PRINT;\n\"1..\" { yyless(1); return TOK_INTEGER; }\n" +
		"[?!] { if (*yytext == '?') return TOK_IF; else return TOK_ELSE; }\n"
	l := lexer.New(lex.Parse("tiny.l", strings.Replace(read("tiny.l"), "\n%%\n", more, 1)))
	report, err := check.Run(t.Context(), grammar.Parse("tiny.y", read("tiny.y")), check.Options{Lexer: l}, nil)
	if err != nil {
		t.Fatal(err)
	}
	m, err := newModel(t.Context(), report)
	if err != nil {
		t.Fatal(err)
	}
	if got := m.Conflicts[0].Sides[0].Example.Text; len(got) != 2 || !strings.HasPrefix(got[0], "if (a) ") || got[1] != "! { }" {
		t.Errorf("the example's text is %q", got)
	}
	pieces := strings.Split(`if|else|a| | |1|.|..|"|"s"|\|#|w|p|(|)|=|&|&&|?|!|;|é`+"|\n|\n", "|")
	random, inputs := rand.New(rand.NewPCG(1, 1)), []string{"/* a */"}
	for range 1000 {
		text := ""
		for range random.IntN(8) {
			text += pieces[random.IntN(len(pieces))]
		}
		inputs = append(inputs, text)
	}
	var results [][]struct {
		Tokens    []grammar.SymbolID
		Complaint string
	}
	runInPage(t, `({ Model: data, Inputs }) => Inputs.map((text) => scanText(new Model(data), data.scanner, text))
		.map((read) => (typeof read === 'string' ? { complaint: read } : { tokens: read }))`,
		[]any{map[string]any{"Model": m, "Inputs": inputs}}, &results)
	if got := results[0][0].Complaint; !strings.Contains(got, `"*/" at line 1, column 6 cannot be followed`) {
		t.Errorf("for a comment with a counter the page says %q", got)
	}
	for i, got := range results[0][1:] {
		scanned, err := report.Pair().Scan(t.Context(), inputs[i+1])
		if err != nil {
			t.Fatal(err)
		}
		if (scanned.Fault != nil) != (got.Complaint != "") || scanned.Fault == nil && !slices.Equal(got.Tokens, scanned.Symbols()) {
			t.Errorf("%q: the page has %v, and the command %v %v", inputs[i+1], got, scanned.Symbols(), scanned.Fault)
		}
	}
}
