package check

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"lrls/analysis/internal/grammartest"
	"lrls/grammar"
)

var updateCures = flag.Bool("update", false, "write the results in testdata/cures.txtar anew")

// cured gives the search a fixed amount of work and no deadline, so a slow machine finds the same.
func cured(t *testing.T, file *grammar.File) Cured {
	t.Helper()
	result, err := run(t, file, Options{NoExamples: true}, nil).cure(t.Context(), t.Context(), []int{150_000})
	if err != nil {
		t.Fatal(err)
	}
	if grammar.Apply(file.Text, result.Edits) != result.Report.File.Text {
		t.Error("the edits do not give the cured text")
	}
	return result
}

func TestCures(t *testing.T) {
	t.Parallel()
	const path, suffix = "testdata/cures.txtar", ".cured"
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	want := string(txtar.Format(archive))
	inputs := slices.DeleteFunc(archive.Files, func(f txtar.File) bool { return strings.HasSuffix(f.Name, suffix) })
	archive.Files = nil
	for _, input := range inputs {
		result := cured(t, grammar.Parse(input.Name, string(input.Data)))
		text := ""
		for _, title := range result.Titles {
			text += "> " + title + "\n"
		}
		if left := len(result.Report.Table.Conflicts); left > 0 {
			text += fmt.Sprintf("> %d left\n", left)
		}
		if len(result.Edits) > 0 {
			text += result.Report.File.Text
		}
		archive.Files = append(archive.Files, input, txtar.File{Name: input.Name + suffix, Data: []byte(text)})
	}
	if *updateCures {
		if err := os.WriteFile(path, txtar.Format(archive), 0o600); err != nil {
			t.Fatal(err)
		}
	} else if diff := cmp.Diff(want, string(txtar.Format(archive))); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

// tracing is a program around some rules. Its input has one character for each
// token and one sentence on each line, and f prints each call with its values.
const tracing = `%%{
#include <stdio.h>
static int f(int rule, int a, int b) { printf("%%d(%%d,%%d) ", rule, a, b); return (rule * 31 + a * 7 + b) %% 1000; }
int yylex(void);
static void yyerror(const char *message) { (void)message; }
%%}
%%%%
%s
%%%%
static const char *next;
int yylex(void) { return yylval = *next == '\n' ? 0 : *next++; }
int main(void) {
  for (char line[99]; (next = fgets(line, sizeof line, stdin));) puts(yyparse() ? "rejected" : "accepted");
}
`

func traces(t *testing.T, text string, inputs []string) []string {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "g.y"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command("sh", "-c", "bison -Wnone -o g.c g.y && cc -Wall -Werror g.c && ./a.out")
	cmd.Dir, cmd.Stdin = dir, strings.NewReader(strings.Join(inputs, "\n")+"\n")
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s\n%s", err, out, text)
	}
	return strings.Split(string(out), "\n")
}

func TestACuredParserRunsTheSameActionsOnTheSameValues(t *testing.T) {
	grammartest.NeedTool(t, "bison")
	grammartest.NeedTool(t, "cc")
	t.Parallel()
	for _, rules := range []string{
		"s: g l '.' { $$ = f(1, $1, $2); };\ng: 'i' 'm' { $$ = f(2, $1, $2); } | { $$ = f(3, 0, 0); };\nl: 'w' { $$ = f(4, $1, 0); } | 'i' { $$ = f(5, $1, 0); };",
		"s: l { f(1, $1, 0); } | l ',' { f(2, $1, 0); };\nl: 'i' { $$ = f(3, $1, 0); } | 'i' ',' l { $$ = f(4, $1, $3); };",
		"s: 'a' { $$ = f(1, $1, 0); } 'b' 'c' { f(2, $2, $4); } | 'a' 'b' 'a' { f(3, $3, 0); };",
		"s: 'a' { f(1, $1, 0); } t 'c' { f(2, $3, 0); } | 'a' { f(1, $1, 0); } t 'a';\nt: 'b' { $$ = f(3, 0, 0); } | t 'b' { $$ = f(4, $1, 0); };",
		"s: z | v { f(1, $1, 0); } | '(' v { f(5, $2, 0); };\nz: 'n' { f(2, $1, 0); };\nv: 'n' { $$ = f(3, 0, 0); } | '-' v { $$ = f(4, $2, 0); };",
		"s: t 'w' { f(1, $1, 0); } | p '[' 'w' { f(2, $1, 0); };\nt: p { $$ = f(3, $1, 0); } | t '[' ']' { $$ = f(4, $1, 0); };\np: 'w' { $$ = f(5, $1, 0); };",
	} {
		file := grammar.Parse("g.y", fmt.Sprintf(tracing, rules))
		result := cured(t, file)
		if len(result.Report.Table.Conflicts) > 0 {
			t.Errorf("not cured:\n%s", rules)
			continue
		}
		var inputs []string
		for _, words := range allInputs(file.Grammar, 3000) {
			inputs = append(inputs, strings.ReplaceAll(strings.Join(words, ""), "'", ""))
		}
		before, after := traces(t, file.Text, inputs), traces(t, result.Report.File.Text, inputs)
		compared := 0
		for i, input := range inputs {
			if !strings.HasSuffix(before[i], "accepted") {
				continue
			}
			compared++
			if before[i] != after[i] {
				t.Errorf("on %q, %q became %q by %q", input, before[i], after[i], result.Titles)
			}
		}
		if compared == 0 {
			t.Errorf("nothing was accepted:\n%s", rules)
		}
	}
}

// offered returns the titles of the fixes of the first conflict, with a mark before the safe ones.
func offered(t *testing.T, text string) (titles, texts []string) {
	t.Helper()
	r := checked(t, text)
	found, err := r.conflictFixes(t.Context(), conflictsOf(r)[0])
	if err != nil {
		t.Fatal(err)
	}
	for _, fix := range found {
		title, _, _ := strings.Cut(fix.Title, " (removes")
		if fix.Safe {
			title = "safe: " + title
		}
		titles, texts = append(titles, title), append(texts, grammar.Apply(text, fix.Edits))
	}
	return titles, texts
}

func TestAFixThatIsNotSafeSaysWhatItChanges(t *testing.T) {
	for text, want := range map[string]string{
		"%token IF ELSE TRY X\n%%\ns: IF s | IF s ELSE s | TRY s ELSE X | X;":                "; this rejects `TRY IF X ELSE X` for good",
		"%token A B C D\n%%\ns: A { in_list = 1; } B C | A B D;":                             "; an action whose timing may matter runs later",
		"%token W\n%%\nl: W | l sep W | l ',' { stray(); };\nsep: ',' | %empty { lost(); };": "; this gives `W ',' W` another tree than today",
		"%glr-parser\n" + danglingY: "; the GLR parser then tries one reading only",
	} {
		titles, _ := offered(t, text)
		if !slices.ContainsFunc(titles, func(title string) bool { return strings.HasSuffix(title, want) && !strings.HasPrefix(title, "safe") }) {
			t.Errorf("no title of %q ends in %q", titles, want)
		}
	}
}

func TestASwitchOfMethodSaysWhatItNewlyAccepts(t *testing.T) {
	titles, _ := offered(t, "%token W\n%left 'a' W\n%%\ns: 'p' t 'a' | 'q' t | 'p' u 'x' | 'q' u 'y' | 'q' v 'x' | 'p' v 'y';\nt: W | W 'a';\nu: 'm';\nv: 'm';")
	if want := "Switch to IELR(1); this newly accepts `'q' W 'a'`"; !slices.Contains(titles, want) {
		t.Errorf("%q is not among %q", want, titles)
	}
}

func TestATextbookGrammarIsRewrittenAsInACourse(t *testing.T) {
	for text, want := range map[string]string{
		"E -> E + E | E * E | ( E ) | id\n":        "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n",
		"E -> E + E | E * E | T\nT -> a\n":         "E -> E + F | F\nF -> F * P | P\nP -> T\nT -> a\n",
		"E -> E - E | - E | E ^ E | n\n":           "E -> E - T | T\nT -> - T | F\nF -> P ^ T | P\nP -> n\n",
		"<e> ::= <e> + <e> | <e> * <e> | n\n":      "<e> ::= <e> + <e-product> | <e-product>\n<e-product> ::= <e-product> * <e-primary> | <e-primary>\n<e-primary> ::= n\n",
		"S -> if c S | if c S else S | do S | x\n": "S -> M | U\nM -> if c M else M | do M | x\nU -> if c S | if c M else U | do U\n",
	} {
		if titles, texts := offered(t, text); !slices.Contains(texts, want) {
			t.Errorf("%q give\n%s\nand not\n%s", titles, strings.Join(texts, "\n"), want)
		}
	}
}

func TestAdviceIsGivenWhereNoFixIsSafe(t *testing.T) {
	for text, want := range map[string][]string{
		danglingY: nil,
		"class C\nrule\n e: e op e | N\n op: '+' | '*'\nend\n":                {"write one alternative of e for each operator of op, and then"},
		"%token IF ELSE TRY X\n%%\ns: IF s | IF s ELSE s | TRY s ELSE X | X;": {"end “s: IF s” with", "have the lexer return two tokens for ELSE:"},
		"%token W\n%%\ns: a 'x' | b 'y';\nb: W { g(); } | '(' b ')';\na: W { f(); } | '(' a ')';": {
			"have the lexer return two tokens for W,", "declare %glr-parser",
		},
	} {
		r := checked(t, text)
		got, err := r.Advice(t.Context(), conflictsOf(r)[0])
		if err != nil || !slices.EqualFunc(got, want, strings.HasPrefix) {
			t.Errorf("%q, %v for:\n%s", got, err, text)
		}
	}
}

func TestVerdicts(t *testing.T) {
	for text, want := range map[string]string{
		"%token I\n%%\nv: '[' l t ']';\nl: I | I ',' l;\nt: %empty | ',';":    ": the parser rejects '[' I • ',' ']'\n",
		"%token IF ELSE TRY X\n%%\ns: IF s | IF s ELSE s | TRY s ELSE X | X;": ": the parser rejects TRY IF X • ELSE X\n",
		danglingY:                   "which only chooses between readings as far as a bounded search shows.",
		twinsY:                      "which only chooses between readings (every way on from here was tried).",
		"%glr-parser\n" + danglingY: "The GLR parser tries each. ",
	} {
		if got := conflictsOf(checked(t, text))[0].Message; !strings.Contains(got, want) {
			t.Errorf("%q is not in:\n%s", want, got)
		}
	}
}

func TestWhatPrecedenceHides(t *testing.T) {
	const sums = "%%\ne: e '+' e | e '-' e | e '*' e | 'n';"
	for text, want := range map[string][]string{
		"%nonassoc WEAK\n%nonassoc ','\n%%\nv: l t;\nl: 'i' %prec WEAK | 'i' ',' l;\nt: %empty | ',';": {
			"lost-input ',': precedence hides a conflict on ',', and the parser rejects 'i' • ','",
		},
		"%nonassoc '<'\n%left '+'\n%%\ne: e '<' e | e '+' e | 'n';": nil,
		"%left '+' '-'\n%left '*'\n" + sums:                         nil,
		"%right '+' '-'\n%right '*'\n" + sums: {
			"unusual-grouping '-': precedence groups a - b + c as a - (b + c), and not as the usual (a - b) + c",
		},
		"%left '*'\n%left '+' '-'\n" + sums: {
			"unusual-grouping '*': precedence groups a * b + c as a * (b + c), and not as the usual (a * b) + c",
		},
	} {
		var got []string
		for _, f := range checked(t, text).Findings {
			if first, _, _ := strings.Cut(f.Message, "\n"); f.Code == codeLostInput || f.Code == codeUnusualGrouping {
				got = append(got, f.Code+" "+text[f.Span.Start:f.Span.End]+": "+first)
			}
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s\n%s", text, diff)
		}
	}
}

func TestCureStopsWhenItsTimeOrItsCallerDoes(t *testing.T) {
	r := run(t, parseText(operatorsY), Options{Budget: time.Nanosecond}, nil)
	if result, err := r.Cure(t.Context()); err != nil || !result.OutOfTime || result.Edits != nil {
		t.Errorf("with no time: %+v, %v", result, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := r.Cure(ctx); err == nil {
		t.Error("a cancelled cure gave no error")
	}
}
