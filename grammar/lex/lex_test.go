package lex

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"lrls/grammar"
)

// What flex accepts and refuses is tested in analysis/lexer, with the findings
// of the automaton.

const sample = `%top{
#include <stdio.h>
}
%option caseless prefix="p"
%x STR
%s ON
DIGIT  [0-9]
NUMBER {DIGIT}+
  int n;
%%
  int local;
{NUMBER}/"."  { BEGIN(STR); }
<STR>{
  ^a\n        |
  <ON>b$      %{ x(); %}
  <<EOF>>
}
  /* a comment */
%%
int f(void) { return ON; }
`

func TestStructure(t *testing.T) {
	f := Parse("scan.l", sample)
	var got []string
	for _, r := range f.Rules {
		got = append(got, fmt.Sprintf("rule %s %q %v scope %d", f.TextOf(r.Pattern), f.TextOf(r.Action), r.Active, r.Scope))
	}
	for _, c := range f.Code {
		got = append(got, fmt.Sprintf("code %d %s", c.Kind, f.TextOf(c.Span)))
	}
	for _, m := range f.Mentions {
		got = append(got, fmt.Sprintf("%s=%d %v", f.TextOf(m.Span), m.Index, m.Declares))
	}
	want := []string{
		`rule {NUMBER}/"." "{ BEGIN(STR); }" [0 2] scope -1`, `rule ^a\n "" [1] scope 0`, `rule b$ "x();" [1 2] scope 0`, `rule <<EOF>> "" [1] scope 0`,
		"code 0 #include <stdio.h>", "code 1 int n;", "code 2 int local;", "code 3 { BEGIN(STR); }", "code 3 x();", "code 5 int f(void) { return ON; }",
		"STR=1 true", "ON=2 true", "DIGIT=0 true", "NUMBER=1 true", "DIGIT=0 false", "NUMBER=1 false", "STR=1 false", "STR=1 false", "ON=2 false", "ON=2 false",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
	if prefix, _ := f.Option("prefix"); prefix.Value != "p" || f.ActionOf(1) != 2 || f.Broken() {
		t.Errorf("prefix %q, action of rule 1: %d, problems %v", prefix.Value, f.ActionOf(1), f.Problems)
	}
}

// One slip costs one error, and leaves the other rules whole.
func TestRecovery(t *testing.T) {
	for _, slip := range []string{`"if  return IF;`, "[a-z  return ID;", "(a  ;", "a  { if (x) {\n  y(); }", "{missing}  ;", "a{x();}", "/* note */", "<=  ;", "a)  ;"} {
		f := Parse("scan.l", "%%\nfirst  ;\n"+slip+"\nlast  { return 1; }\n%%\nint main(void) { }\n")
		last := f.Rules[len(f.Rules)-1]
		if len(f.Problems) != 1 || f.Rules[0].Head == nil || last.Head == nil || f.TextOf(last.Pattern) != "last" || f.Sections[2].Empty() {
			t.Errorf("%s: the last rule is %q, and the problems are %v", slip, f.TextOf(last.Span), f.Problems)
		}
	}
}

func TestForeign(t *testing.T) {
	for text, want := range map[string]string{
		"; ModuleID = 'a.c'\ndefine i32 @main() {\n  ret i32 0\n}\n":    "LLVM IR",
		"define void @f(i32 %x) {\n}\n":                                 "LLVM IR",
		";;; a library\n(defun f (x) x)\n":                              "Lisp",
		"# a library\n(de f (X) X)\n":                                   "Lisp",
		"%%\n%class Lexer\n%unicode\n%%\n\"a\" { return 1; }\n":         "JFlex",
		"package a.b;\nimport java.io.*;\n%%\n%{\nint a;\n%}\n%%\na {}": "JFlex",
		"%{\npackage main\n%}\n%yyc c\n%%\na\n":                         "golex",
		".TH LS 1\n":                                                    "troff",
		"%%\n(a|b) ;\n; ;\n":                                            "",
		"%{\n(void) 0;\n":                                               "",
		"%option noyywrap\n%%\n%type return TYPE;\n":                    "",
		"D [0-9]\n%%\n%line return LINE;\n":                             "",
		"":                                                              "",
	} {
		if f := Parse("a.l", text); f.Foreign != want || want != "" && (len(f.Problems) != 1 || f.Problems[0].Severity != grammar.Information) {
			t.Errorf("%q is %q, want %q; problems %v", text, f.Foreign, want, f.Problems)
		}
	}
}

func TestLimits(t *testing.T) {
	var doubling strings.Builder
	for i := range 60 {
		fmt.Fprintf(&doubling, "D%d {D%d}{D%[2]d}\n", i, i+1)
	}
	for name, text := range map[string]string{
		"definitions": doubling.String() + "D60 a\n%%\n{D0} ;\n",
		"parentheses": "%%\n" + strings.Repeat("(", 100_000) + "a" + strings.Repeat(")", 100_000) + " ;\n",
		"operators":   "%%\na" + strings.Repeat("*", 100_000) + " ;\n",
		"counts":      "%%\n((a{1000}){1000}){1000} ;\n",
		"scopes":      "%%\n" + strings.Repeat("<*>{\n", 10_000),
		"rules":       "%%\n" + strings.Repeat("a ;\n", 10_000),
		"unclosed":    "%%\n" + strings.Repeat("a {\n", 50_000),
		"problems":    strings.Repeat("?\n", 10_000),
	} {
		f := Parse("scan.l", text)
		if !slices.ContainsFunc(f.Problems, func(p grammar.Problem) bool { return p.Code == codeLimit }) || len(f.Problems) > maxProblems+1 {
			t.Errorf("%s: %d problems, and want a limit among them", name, len(f.Problems))
		}
	}
}

// checkFile checks that the tokens and the white space between them are the
// text, and that every span lies in it.
func checkFile(t *testing.T, text string) {
	t.Helper()
	f := Parse("scan.l", text)
	inText := func(spans ...grammar.Span) {
		for _, s := range spans {
			if s.Start < 0 || s.Start > s.End || s.End > len(text) {
				t.Fatalf("the span %v is not in %q", s, text)
			}
		}
	}
	done := 0
	for _, token := range append(f.Tokens, Token{Span: span(len(text), len(text))}) {
		inText(token.Span, span(done, token.Span.Start))
		if gap := text[done:token.Span.Start]; strings.Trim(gap, " \t\r\n") != "" && f.Foreign == "" {
			t.Fatalf("%q is in no token of %q", gap, text)
		}
		done = token.Span.End
	}
	inText(f.Sections[:]...)
	for _, r := range f.Rules {
		inText(r.Span, r.List, r.Pattern, r.Action)
	}
	for _, s := range f.Scopes {
		inText(s.Span, s.List)
	}
	for _, p := range f.Problems {
		inText(p.Span)
		for _, fix := range p.Fixes {
			grammar.Apply(text, fix.Edits)
		}
	}
}

func seeds(tb testing.TB) []string {
	tiny, err := os.ReadFile("../../testdata/pair/tiny.l")
	if err != nil {
		tb.Fatal(err)
	}
	return []string{sample, strings.ReplaceAll(sample, "\n", "\r\n"), string(tiny), "D (?x: a\\x41 [^[:alpha:]a-]{-}[b]{2,3})\n%%\n(?#c)(?i:{D})|.\n{\n}\n"}
}

func TestAnyEditLeavesALosslessTree(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	marks := strings.Fields(`% %% %{ %} { } ( ) [ ] < > " ' \ / /* */ // | ^ $ , - (? (?x: <<EOF>> {DIGIT} {1 é`)
	marks = append(marks, " ", "\n", "\r", "\n%%\n", "\x00", "")
	for _, seed := range seeds(t) {
		for end := range len(seed) + 1 { // as it is typed
			checkFile(t, seed[:end])
		}
		for range 2000 {
			text := seed
			for range 1 + random.IntN(4) {
				at := random.IntN(len(text) + 1)
				text = text[:at] + marks[random.IntN(len(marks))] + text[min(at+random.IntN(4), len(text)):]
			}
			checkFile(t, text)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range seeds(f) {
		f.Add(seed)
	}
	f.Fuzz(checkFile)
}
