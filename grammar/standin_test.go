package grammar_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"lrls/grammar"
)

const withCode = `%{
#define LIMIT(n) ((n) < 9)
static int depth(void);
%}
%union { int number; /* int hidden; */ struct { int inner; } pair; int (*call)(int); }
%token <number> N
%type <number> sum
%%
sum: N { $$ = depth(); }
   | sum '+' N { if (LIMIT($1)) { $$ = $1 + $<pair>3.inner; old(1); } }
   ;
%%
static int
depth(void) /* depth() { */
{
  if (depth()) { return 1; }
  return 0;
}
old(n) int n; { return n; }
`

func standInOf(name, text string) *grammar.StandIn {
	return grammar.StandInOf(grammar.Parse(name, text), grammar.StandInOptions{})
}

func TestAStandInMapsBothWays(t *testing.T) {
	main := standInOf("sum.y", withCode).Main
	generated := main.String()
	for piece, want := range map[string]string{"LIMIT($1)": "LIMIT(yylrls_1.number)", "$<pair>3.inner": "yylrls_3.pair.inner"} {
		source := grammar.Span{Start: strings.Index(withCode, piece)}
		source.End = source.Start + len(piece)
		at := grammar.Span{Start: strings.Index(generated, want)}
		at.End = at.Start + len(want)
		if got, ok := main.Back(at); !ok || got != source {
			t.Errorf("%s comes from %v, want %v", want, got, source)
		}
		if got := main.Forward(source.End); !slices.Equal(got, []int{at.End}) {
			t.Errorf("the end of %s is at %v, want %d", piece, got, at.End)
		}
		if got := main.Restore("bad "+want, at); got != "bad "+piece {
			t.Errorf("restored %q", got)
		}
	}
	own := strings.Index(generated, "YYABORT")
	if got, ok := main.Back(grammar.Span{Start: own, End: own + 2}); ok {
		t.Errorf("generated code comes from %v", got)
	}
}

func TestAStandInFindsDefinitions(t *testing.T) {
	standIn := standInOf("sum.y", withCode)
	for use, definition := range map[string]string{"depth();": "depth(void) /*", "LIMIT($1)": "LIMIT(n)", "old(1)": "old(n)", "if (LIMIT": ""} {
		var want []grammar.Span
		if at := strings.Index(withCode, definition); definition != "" {
			want = []grammar.Span{{Start: at, End: at + strings.Index(definition, "(")}}
		}
		if got := standIn.Definitions(strings.Index(withCode, use)); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", use, got, want)
		}
	}
	for name, want := range map[string]bool{"number": true, "pair": true, "call": true, "hidden": false, "inner": false, "int": false} {
		if _, got := standIn.Members[name]; got != want {
			t.Errorf("whether %s is a member: %v", name, got)
		}
	}
}

func TestOnlyCAndGoHaveAStandIn(t *testing.T) {
	for name, text := range map[string]string{"a.y": "%language \"Java\"\n%%\ns: 'a' { f(); } ;", "a.bnf": "S -> a"} {
		if standInOf(name, text) != nil {
			t.Errorf("%q has one", text)
		}
	}
}

func TestIsCPlusPlus(t *testing.T) {
	for code, want := range map[string]bool{
		"std::string s;": true, "#include <vector>": true, "x = new Node();": true, "class A : B {};": true, "using namespace std;": true,
		"#include <stdio.h>": false, "/* a::b */": false, "int new = old; f(new, class);": false, "struct class c = {0};": false,
		"#ifdef __cplusplus\nextern \"C\" {\n#endif": false,
	} {
		if got := grammar.IsCPlusPlus(code); got != want {
			t.Errorf("%q: got %v", code, got)
		}
	}
}

// Whatever is typed, a stand-in can be made, and each place in it leads back.
func TestAStandInSurvivesEdits(t *testing.T) {
	texts := []string{withCode}
	archives, _ := filepath.Glob("../lsp/testdata/code/*.txtar")
	for _, path := range archives {
		archive, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		_, first, _ := strings.Cut(string(archive), " --\n")
		first, _, _ = strings.Cut(first, "\n-- ")
		texts = append(texts, first)
	}
	slips := []string{"", "{", "}", "%{", "%}", "%%", "$", "$<", "$9", "$-1", "@", "\"", "/*", "\n", "%define ", "%union ", "%?", "[", "<>", ":", "é"}
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.SampledFrom(texts).Draw(t, "text")
		for range rapid.IntRange(1, 3).Draw(t, "slips") {
			start := rapid.IntRange(0, len(text)).Draw(t, "start")
			end := min(start+rapid.SampledFrom([]int{0, 1, 5, 10_000}).Draw(t, "length"), len(text))
			text = text[:start] + rapid.SampledFrom(slips).Draw(t, "slip") + text[end:]
		}
		standIn := standInOf("a.y", text)
		if standIn == nil {
			return
		}
		for offset := 0; offset < len(text); offset += 7 {
			standIn.Member(offset)
			for _, at := range standIn.Main.Forward(offset) {
				if back, ok := standIn.Main.Back(grammar.Span{Start: at, End: at}); !ok || offset < back.Start || back.End < offset {
					t.Fatalf("%d leads to %d, and back to %v", offset, at, back)
				}
			}
		}
	})
}
