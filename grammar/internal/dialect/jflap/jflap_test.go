package jflap_test

import (
	"strings"
	"testing"

	"lrls/grammar"
	"lrls/grammar/internal/readtest"
)

// saved writes productions such as "S>aSb" as JFLAP does.
func saved(kind string, productions ...string) string {
	text := `<?xml version="1.0" encoding="UTF-8" standalone="no"?><!--Saved.--><structure>&#13;` + "\n\t<type>" + kind + "</type>&#13;\n"
	for _, p := range productions {
		left, right, _ := strings.Cut(p, ">")
		text += "\t<production>&#13;\n\t\t<left>" + left + "</left>&#13;\n\t\t<right>" + right + "</right>&#13;\n\t</production>&#13;\n"
	}
	return strings.ReplaceAll(text, "<right></right>", "<right/>") + "</structure>"
}

var cases = []readtest.Case{
	{"a symbol a character", saved("grammar", "S>aSb", "S>T", "T>id", "T>"), "S: a S b | T; T: i d | ε", ""},
	{"entities", saved("grammar", "S>&lt;S&gt;", "S>&#955;&amp;", "S><![CDATA[<&]]>"), "S: < S > | λ & | < &", ""},
	{"byte-order mark and a code page", "\uFEFF" + strings.Replace(saved("grammar", "S>é"), "UTF-8", "ISO-8859-1", 1), "S: é", ""},
	{"variable without productions", saved("grammar", "S>a", "S>B"), "S: a | B", "W undefined-symbol B"},
	{"spaces", saved("grammar", "S>a S", "S>b"), "S: a ' ' S | b", "W doubtful-terminal  "},
	{"lambda", saved("grammar", "S>aS", "S>λ"), "S: a S | λ", "W doubtful-terminal λ"},
	{"bar", saved("grammar", "S>a|b"), "S: a | b", "H doubtful-terminal |"},
	{"terminal on the left", saved("grammar", "S>a", "a>b"), "S: a", "E syntax a"},
	{"cut short", strings.TrimSuffix(saved("grammar", "S>a"), "</structure>"), "S: a", "E syntax ;"},
	{"no productions", saved("grammar"), "", `E syntax <?xml version="1.0" encoding="UTF-8" standalone="no"?><!--Saved.--><structure>&#13;`},
}

func TestRead(t *testing.T) {
	readtest.Run(t, "g.jff", "jflap", cases)
	readtest.Run(t, "-", "jflap", cases)
}

func TestOtherFilesGetOneNote(t *testing.T) {
	for text, want := range map[string]string{
		saved("fa"):                              "finite automaton",
		saved("turing"):                          "Turing machine",
		saved("grammar", "S>aB", "aB>Ba", "B>b"): "not context-free",
		`<structure type="Grammar"></structure>`: "JFLAP 8",
		"S -> a":                                 "not a JFLAP file",
		"<html></html>":                          "not a JFLAP file",
	} {
		f := grammar.Parse("g.jff", text)
		if len(f.Problems) != 1 || f.Problems[0].Code != "unsupported-dialect" || !strings.Contains(f.Problems[0].Message, want) || f.Grammar != nil {
			t.Errorf("%q: got %+v, want %s", text, f.Problems, want)
		}
	}
}

func TestAVariableWithoutProductionsDerivesNothing(t *testing.T) {
	g := grammar.Parse("g.jff", saved("grammar", "S>a", "S>aB")).Grammar
	if g.Rules[1].Useless || !g.Rules[2].Useless {
		t.Errorf("got %+v", g.Rules)
	}
}

func TestAnExampleEndsWithItsComment(t *testing.T) {
	f := grammar.Parse("g.jff", strings.Replace(saved("grammar", "S>a"), "Saved.", " lrls: accept a ", 1))
	if len(f.Pragmas) != 1 || len(f.Pragmas[0].Args) != 1 {
		t.Errorf("got %+v", f.Pragmas)
	}
}

func TestFormatDeclines(t *testing.T) {
	if edits, err := grammar.Parse("g.jff", cases[0].Text).Format(grammar.Span{End: 100}); err == nil {
		t.Errorf("got %v", edits)
	}
}

func TestReparseEqualsParse(t *testing.T) { readtest.CheckRandomEdits(t, "g.jff", cases) }

func FuzzJFLAP(f *testing.F) { readtest.Fuzz(f, "g.jff", cases) }
