package check

import (
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"lrls/grammar"
)

func fixesOf(t fataler, r *Report, f Finding) []grammar.Fix {
	t.Helper()
	fixes, err := r.Fixes(context.Background(), f)
	if err != nil {
		t.Fatal(err)
	}
	return fixes
}

// sum adds the numbers that a pattern captures.
func sum(pattern, text string) int {
	total := 0
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		n, _ := strconv.Atoi(match[1])
		total += n
	}
	return total
}

func promised(fix grammar.Fix) int { return sum(`\((?:removes|accepts) (\d+) conflict`, fix.Title) }

// reported returns how many conflicts a generator complains of.
func reported(t *testing.T, tool, text string) int {
	t.Helper()
	out, accepted := generate(t, tool, text)
	n := sum(`(\d+) (?:shift/reduce|reduce/reduce|parsing conflict)`, out)
	if !accepted && (tool != "lemon" || n == 0) {
		t.Fatalf("%s refuses: %s\n%s", tool, out, text)
	}
	return n
}

func TestFixes(t *testing.T) {
	const lemonIf = "unit ::= s.\ns ::= IF s. { f(); }\ns ::= IF s ELSE s.\ns ::= X.\n"
	for _, test := range []struct {
		tool, text string
		finding    int
		title      string
		want       string // in the text after the fix
	}{
		{"bison", operatorsY, 0, "Declare %left '+' '-'; %left '*'; %nonassoc UNARY and 1 %prec, to group as [ e '+' e ] '+' e (removes 12 conflicts)",
			"%token ID\n%left '+' '-'\n%left '*'\n%nonassoc UNARY\n%%\ne: e '+' e | e '-' e | e '*' e | '-' e %prec UNARY | ID;\n"},
		{"bison", operatorsY, 0, "Declare %right '+', to group as e '+' [ e '+' e ]; this is not the usual way (removes 1 conflict)", "%right '+'\n%%"},
		{"bison", operatorsY, 3, "Declare %left '+' '-'; %left '*'; %nonassoc UNARY and 1 %prec, to group as [ '-' e ] '+' e", "'-' e %prec UNARY"},
		{"bison", "%left '+' /* sums */\n%right '^'\n%%\ne: e '+' e | e '*' e | e '^' e | 'n';", 1, "Declare %left '*'", "%left '+' /* sums */\n%left '*'\n%right '^'"},
		{"bison", "%left '+'\r\n%%\r\ne: e '+' e | e '-' e | e '<' e | 'n';", 0, "Declare %left '<'; %left '-'", "%left '<'\r\n%left '+' '-'\r\n"},
		{"bison", "%precedence '+'\n%%\ne: e '+' e | 'n';", 0, "Declare %left '+'", "%left '+'\n%%"},
		{"bison", "%token CAT ALT\n%left CAT\n%%\ne: e CAT e | e ALT e | 'n';", 0, "Declare %left ALT, to group as [ e CAT e ] ALT e; this is a guess", "%left ALT\n%left CAT"},
		{"bison", "%%\ne: e e | 'n';", 0, "Declare %left 'n' JUXTAPOSE", "e e %prec JUXTAPOSE"},
		{"bison", danglingY, 0, "Bind ELSE to the nearest IF, to group as IF [ IF s ELSE s ] (removes 1 conflict)", "IF s %prec NO_ELSE |"},
		{"bison", "%define api.pure\n%token IF ELSE X\n%%\ns: IF s tail | X;\ntail: { f(); } | ELSE s;", 0, "Bind ELSE", "%precedence NO_ELSE\n%precedence ELSE"},
		{"bison", "%token A B C\n%%\ns: opt A B | A C;\nopt: %empty | C;\n", 0, "Inline opt, so that the parser can choose later (removes 1 conflict)", "C A B"},
		{"bison", "%token A B C\n%%\ns: p A B | q A C;\np: C;\nq: C;\n", 0, "Merge q into its twin p", "s: p A B | p A C;\np: C;\n"},
		{"bison", "%token A B C\n%%\ns: p q A B | A C;\np: %empty | B;\nq: %empty | C;\n", 0, "Inline p, then inline q in s", "s: A B | C A B | B q A B | A C;"},
		{"bison", mergedY, 0, "Switch to IELR(1) (removes 2 conflicts)", "%define lr.type ielr\n"},
		{"bison", danglingY, 0, "Declare %expect 1 (accepts 1 conflict unchanged)", "%expect 1\n"},
		{"bison", "%glr-parser\n" + twinsY, 0, "Declare %expect-rr 1", "%expect-rr 1\n"},
		{"byacc", "/* lrls: dialect=byacc */\n" + danglingY, 0, "Bind ELSE", "%nonassoc NO_ELSE\n%nonassoc ELSE"},
		{"goyacc", "%{\npackage p\n%}\n%union { n int }\n" + operatorsY, 0, "Declare %left '+' '-'", "'-' e %prec UNARY"},
		{"lemon", lemonIf, 0, "Bind ELSE", "s ::= IF s. [NO_ELSE] { f(); }"},
		{"lemon", "%left PLUS.\nunit ::= e.\ne ::= e PLUS e.\ne ::= e MINUS e.\ne ::= N.\n", 0, "Declare %left MINUS", "%left PLUS MINUS.\n"},
	} {
		t.Run(test.tool+" "+test.title, func(t *testing.T) {
			r := run(t, parseText(test.text), short, nil)
			fixes := fixesOf(t, r, conflictsOf(r)[test.finding])
			at := slices.IndexFunc(fixes, func(f grammar.Fix) bool { return strings.HasPrefix(f.Title, test.title) })
			if at < 0 {
				t.Fatalf("not among %v", fixes)
			}
			after := grammar.Apply(test.text, fixes[at].Edits)
			if !strings.Contains(after, test.want) {
				t.Errorf("the fix gives:\n%s", after)
			}
			if got := reported(t, test.tool, test.text) - reported(t, test.tool, after); got != promised(fixes[at]) {
				t.Errorf("%s loses %d conflicts by %q:\n%s", test.tool, got, fixes[at].Title, after)
			}
		})
	}
}

func TestFixesThatAreNotOffered(t *testing.T) {
	const early = "%token A B C\n%%\ns: A { f(); } t C | A t B;\nt: B { g(); } | B t { g(); };\n"
	for _, test := range []struct {
		why, text string
		want      []string
	}{
		{"no fix is safe, and Bison has no k > 1", early, []string{
			"Run the mid-rule action after t, so that the parser can choose later; an action runs after those of t, not before", "Declare %expect 2",
		}},
		{"goyacc has no %expect", "// lrls: dialect=goyacc\n%token X Y\n%%\ns: 'p' {} 'z' X | 'p' 'z' Y;", []string{
			"Run the mid-rule action after 'z', so that the parser can choose later",
		}},
		{"%expect allows Bison no reduce/reduce conflict", "%%\ns: a 'x' | b 'y';\na: 'p' a 'q' | 'm';\nb: 'p' b 'q' 'q' | 'm';", nil},
		{"the conflict is expected already", "%expect 1\n" + danglingY, []string{"Bind ELSE to the nearest IF, to group as IF [ IF s ELSE s ]"}},
		{"the conflict is there under every method", "S -> A | B\nA -> x\nB -> x\n", []string{"Drop “B → x” where another rule always wins"}},
	} {
		r := checked(t, test.text)
		var titles []string
		for _, fix := range fixesOf(t, r, conflictsOf(r)[0]) {
			title, _, _ := strings.Cut(fix.Title, " (")
			titles = append(titles, title)
		}
		if diff := cmp.Diff(test.want, titles); diff != "" {
			t.Errorf("%s:\n%s", test.why, diff)
		}
	}
}

func TestSwitchIsToTheWeakestMethodThatHelps(t *testing.T) {
	for text, want := range map[string]string{
		"# lrls: method=lr0\nS -> a | a b\n":                   "SLR(1)",
		"# lrls: method=lr0\n" + pointerBNF:                    "LALR(1)",
		pointerBNF:                                             "LALR(1)",
		"S -> p A x | q B x | p B y | q A y\nA -> z\nB -> z\n": "LR(1)",
		"S -> P x y | Q x z\nP -> w\nQ -> w\n":                 "SLR(2)",
		// SLR(2) would bring a conflict on "= name".
		"# lrls: method=lalr1\nS -> P x y | Q x z | stmt\nP -> w\nQ -> w\n" + pointerBNF: "LALR(2)",
	} {
		r := checked(t, text)
		fix := fixesOf(t, r, conflictsOf(r)[0])[0]
		after := checked(t, grammar.Apply(text, fix.Edits))
		if !strings.HasPrefix(fix.Title, "Switch to "+want) || after.Method.String() != want || after.Failed() {
			t.Errorf("%q gives %v:\n%s", fix.Title, after.Method, after.File.Text)
		}
	}
}

func TestFixKeepsExpectTrue(t *testing.T) {
	for _, text := range []string{"%expect 1\n" + danglingY, "%token IF ELSE X\n%%\ns: IF s %expect 1 | IF s ELSE s | X;"} {
		r := checked(t, text)
		after := grammar.Apply(text, fixesOf(t, r, r.Findings[0])[0].Edits)
		if !strings.Contains(after, "%expect 0") || reported(t, "bison", after) != 0 {
			t.Error(after)
		}
	}
}

// Whichever finding and whichever fix the user picks, the conflicts run out.
func TestFollowingFixesEndsWithoutConflicts(t *testing.T) {
	for pick := range 12 {
		r := checked(t, operatorsY)
		for found := conflictsOf(r); len(found) > 0; found = conflictsOf(r) {
			fixes := fixesOf(t, r, found[pick%len(found)])
			fixes = slices.DeleteFunc(slices.Clone(fixes), func(f grammar.Fix) bool { return strings.Contains(f.Title, "%expect") })
			if len(fixes) == 0 {
				t.Fatalf("no fix for %s\nin:\n%s", found[pick%len(found)].Message, r.File.Text)
			}
			r = checked(t, grammar.Apply(r.File.Text, fixes[pick/4%len(fixes)].Edits))
		}
		if n := reported(t, "bison", r.File.Text); n != 0 {
			t.Errorf("Bison finds %d conflicts in:\n%s", n, r.File.Text)
		}
	}
}

// The test holds the search's turn, as a search with a long budget would.
func TestSwitchDoesNotWaitForTheSearch(t *testing.T) {
	for _, text := range []string{pointerBNF, pointerBNF + "stmt -> place ! | value !\n"} {
		r := run(t, parseText(text), Options{Budget: time.Hour}, nil)
		if err := r.analysis.searching.Acquire(t.Context(), 1); err != nil {
			t.Fatal(err)
		}
		if fixes := fixesOf(t, r, conflictsOf(r)[0]); len(fixes) == 0 || !strings.HasPrefix(fixes[0].Title, "Switch to LALR(1)") {
			t.Errorf("the fixes are %v in:\n%s", fixes, text)
		}
	}
}
