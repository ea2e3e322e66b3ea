package check

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"lrls/analysis/check/internal/conflict"
	"lrls/analysis/lr"
	"lrls/grammar"
)

const (
	danglingY  = "%token IF ELSE X\n%%\ns: IF s | IF s ELSE s | X;\n"
	operatorsY = "%token ID\n%%\ne: e '+' e | e '-' e | e '*' e | '-' e | ID;\n"
	mergedY    = "%token P Q X Y Z\n%%\ns: P one X | Q two X | P two Y | Q one Y;\none: Z;\ntwo: Z;\n"
	twinsY     = "%token X\n%%\ns: a | b;\na: X;\nb: X;\n"
	pointerBNF = "stmt -> place = value | value\nplace -> @ value | name\nvalue -> place\n"
)

// short keeps the searches that cannot succeed from slowing the tests.
var short = Options{Budget: 300 * time.Millisecond}

func init() { clockSlack = 20 }

func parseText(text string) *grammar.File {
	if strings.Contains(text, "->") {
		return grammar.Parse("g.bnf", text)
	}
	return grammar.Parse("g.y", text)
}

type fataler interface {
	Helper()
	Fatal(...any)
}

func run(t fataler, file *grammar.File, options Options, previous *Report) *Report {
	t.Helper()
	r, err := Run(context.Background(), file, options, previous)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func deepen(t fataler, r *Report) *Report {
	t.Helper()
	deep, err := r.Deepen(context.Background())
	if err != nil {
		t.Fatal(err)
	}
	return deep
}

func checked(t fataler, text string) *Report { return deepen(t, run(t, parseText(text), short, nil)) }

func edited(t fataler, r *Report, options Options, old, text string) *Report {
	return run(t, r.File.Reparse(strings.Replace(r.File.Text, old, text, 1)), options, r)
}

func conflictsOf(r *Report) []Finding {
	return slices.DeleteFunc(slices.Clone(r.Findings), func(f Finding) bool { return f.Code != codeShiftReduce && f.Code != codeReduceReduce })
}

// outline lists the findings about conflicts and their counts by what they underline.
func outline(r *Report) []string {
	var lines []string
	for _, f := range r.Findings {
		if slices.Contains([]string{codeShiftReduce, codeReduceReduce, codeExpect, codeExpectIgnored}, f.Code) {
			severity := [...]string{"", "error", "warning", "note", "hint"}[f.Severity]
			if f.New {
				severity = "new " + severity
			}
			lines = append(lines, severity+" "+r.File.Text[f.Span.Start:f.Span.End])
		}
	}
	return lines
}

func wantOutline(t *testing.T, r *Report, want ...string) {
	t.Helper()
	if diff := cmp.Diff(want, outline(r)); diff != "" {
		t.Errorf("findings (-want +got):\n%s\nin:\n%s", diff, r.File.Text)
	}
}

func TestMethodOf(t *testing.T) {
	lr0, slr2 := &lr.Method{Kind: lr.LR0}, &lr.Method{Kind: lr.SLR, K: 2}
	const comment, define = "/* lrls: method=slr1 */\n", "%define lr.type ielr\n"
	for _, test := range []struct {
		text    string
		options Options
		want    string
	}{
		{comment + define + danglingY, Options{Method: lr0, DefaultMethod: slr2}, "LR(0)"},
		{comment + define + danglingY, Options{DefaultMethod: slr2}, "SLR(1)"},
		{define + danglingY, Options{DefaultMethod: slr2}, "IELR(1)"},
		{"%define lr.type canonical-lr\n" + danglingY, Options{}, "LR(1)"},
		{danglingY, Options{DefaultMethod: slr2}, "SLR(2)"},
		{danglingY, Options{}, "LALR(1)"},
		{pointerBNF, Options{}, "SLR(1)"},
		{"# lrls: method=LALR(2)\n" + pointerBNF, Options{}, "LALR(2)"},
		{"# lrls: method=best\n" + pointerBNF, Options{}, "SLR(1)"},
	} {
		if got := MethodOf(parseText(test.text), test.options).String(); got != test.want {
			t.Errorf("got %s, want %s for:\n%s", got, test.want, test.text)
		}
	}
	r := checked(t, "# lrls: method=best\nS -> a\n")
	if len(r.Findings) != 1 || r.Findings[0].Code != codePragma {
		t.Errorf("an unknown method gives %v", r.Findings)
	}
}

func TestSetMethod(t *testing.T) {
	for name, text := range map[string]string{
		"g.y": danglingY, "define.y": "%define lr.type ielr\n" + danglingY, "quoted.y": "%define lr.type \"ielr\"\n" + danglingY,
		"comment.y": "// lrls: method=lr0\n" + danglingY, "bare.y": "%%\ns: 'x';", "g.go.y": danglingY,
		"lemon.y": "s ::= X.\n", "g.bnf": "\uFEFFS -> a\r\n", "iso.ebnf": "s = {\"a\"};\n", "w3c.ebnf": "s ::= 'a'*\n",
	} {
		file := grammar.Parse(name, text)
		for _, method := range Methods(file) {
			after := file.Reparse(grammar.Apply(text, SetMethod(file, method)))
			if got := MethodOf(after, Options{}); got != method || after.Grammar != file.Grammar || after.Dialect != file.Dialect || after.Broken() {
				t.Errorf("%s, set to %v, is %v:\n%s", name, method, got, after.Text)
			}
		}
	}
}

func TestOneFindingForEachAlternative(t *testing.T) {
	r := run(t, parseText(operatorsY), Options{}, nil)
	wantOutline(t, r, "warning e '+' e", "warning e '-' e", "warning e '*' e", "warning '-' e")
	var related []string
	for _, item := range r.Findings[0].Related {
		related = append(related, item.Message+" at "+r.File.Text[item.Span.Start:item.Span.End])
	}
	want := []string{
		"shift e: e • '+' e at e '+' e", "reduce e: e '+' e • at e '+' e", "shift e: e • '-' e at e '-' e", "shift e: e • '*' e at e '*' e",
	}
	if diff := cmp.Diff(want, related); diff != "" {
		t.Error(diff)
	}
}

func TestOneFindingForAnEBNFAlternative(t *testing.T) {
	r := run(t, grammar.Parse("g.ebnf", `e = e, ("+" | "*"), e | "n";`), Options{}, nil)
	wantOutline(t, r, `warning e, ("+" | "*"), e`)
	if n := len(r.Findings[0].Conflicts); n != 4 {
		t.Errorf("it has %d conflicts", n)
	}
}

func TestCauses(t *testing.T) {
	for _, test := range []struct {
		text, cause string
		says        []string
	}{
		{pointerBNF, "method LALR(1)", []string{"on '=' after place: name • = name", "FOLLOW(value)", "spurious", "@ name • = name"}},
		{"# lrls: method=lr0\nS -> a | a b\n", "method SLR(1)", []string{"without looking ahead"}},
		{mergedY, "method IELR(1)", []string{"one state both after P Z and after Q Z"}},
		{"// lrls: dialect=goyacc\n" + mergedY, "method IELR(1)", []string{"which goyacc cannot build"}},
		{"S -> P x y | Q x z\nP -> w\nQ -> w\n", "lookahead SLR(2)", []string{"Needs 2 tokens", "reduce P on 'x y'", "reduce Q on 'x z'"}},
		{"S -> P x x y | Q x x z\nP -> w\nQ -> w\n", "lookahead SLR(3)", []string{"Needs 3 tokens"}},
		{"S -> P X y | Q X z\nP -> w\nQ -> w\nX -> x | X x\n", "unbounded", []string{"Two names for one phrase", "even LR(8)", "keeps every tree"}},
		{"S -> a S a | b S b | ε\n", "unknown", []string{"LR(8) has the conflict too"}},
		{"S -> P x x x x y | Q x x x x z\nP -> w\nQ -> w\n", "lookahead SLR(5)", []string{"Needs 5 tokens"}},
		{"%nonassoc '~'\n%%\ns: e '~' 'z'; e: e '~' e | e '~' 'r' | re | 'n'; re: 'r';", "precedence", []string{"after reduce re, the declarations make '~' an error"}},
		{danglingY, "ambiguous", []string{"a dangling else", "IF [ IF s • ELSE s ]", "IF [ IF s • ] ELSE s"}},
		{"S -> if S T | x\nT -> else S | ε\n", "ambiguous", []string{"a dangling else", "outer 'if'"}},
		{"S -> try S | try S catch S | x\n", "ambiguous", []string{"like a dangling else"}},
		{operatorsY, "ambiguous", []string{"missing operator precedence", "e '+' [ e • '+' e ]", "[ e '+' e • ] '+' e"}},
		{"E -> - E | E [ E ] | n\n", "ambiguous", []string{"prefix '-' or '['", "⟦ - E • ⟧ [ E ]"}},
		{twinsY, "ambiguous", []string{"on $end after X: X • $end", "a[ X • ]", "b[ X • ]"}},
		{"%token A B C\n%%\ns: A {} B C | A B B;\n", "lookahead SLR(2)", []string{"A mid-rule action", "the action in s: A {…} • B C"}},
		{"S -> O x y | x z\nO -> o | ε\n", "lookahead SLR(2)", []string{"An optional prefix", "O as empty"}},
		{"S -> ( L )\nL -> L I | ε\nI -> x | ε\n", "ambiguous", []string{"a list of things that may be empty", "empty I"}},
	} {
		r := checked(t, test.text)
		f := conflictsOf(r)[0]
		c, err := r.Conflict(t.Context(), f.Conflicts[0])
		if err != nil {
			t.Fatal(err)
		}
		cause := string(c.Cause)
		if c.ResolvedBy != nil {
			cause += " " + c.ResolvedBy.String()
		}
		if cause != test.cause {
			t.Errorf("the cause is %q, want %q for:\n%s", cause, test.cause, test.text)
		}
		for _, phrase := range test.says {
			if !strings.Contains(f.Message, phrase) {
				t.Errorf("no %q in:\n%s", phrase, f.Message)
			}
		}
	}
}

func TestLongExampleIsCutAroundTheDot(t *testing.T) {
	filler := strings.Repeat("word ", 50)
	f := conflictsOf(checked(t, "S -> "+filler+"E "+filler+"\nE -> E + E | n\n"))[0]
	headline, _, _ := strings.Cut(f.Message, "\n")
	if want := ": … word word word n + n • + n word word …"; !strings.HasSuffix(headline, want) {
		t.Errorf("the first line is %q", headline)
	}
}

func TestExponentialExampleStillReportsTheConflict(t *testing.T) {
	text := "S -> A0 E\nE -> E + E | n\nA60 -> a\n"
	for i := range 60 {
		text += fmt.Sprintf("A%d -> A%d A%[2]d\n", i, i+1)
	}
	r := checked(t, text)
	if f := conflictsOf(r)[0]; !strings.Contains(f.Message, "no example: reached the limit") || !strings.Contains(f.Message, "E → E + E •") {
		t.Error(f.Message)
	}
}

func TestCommentEditKeepsEverything(t *testing.T) {
	before := checked(t, danglingY)
	after := edited(t, before, short, "%%", "/* c */\n%%")
	if after.Table != before.Table || after.Findings[0].Message != before.Findings[0].Message || deepen(t, after) != after {
		t.Error("a comment edit repeated work")
	}
	wantOutline(t, after, "warning IF s")
}

func TestProofOutlivesEdits(t *testing.T) {
	r := checked(t, danglingY)
	for _, edit := range [][2]string{{"| X;", "| X | '(' s ')';"}, {"%token", "%tok"}, {"%tok", "%token"}} {
		r = edited(t, r, short, edit[0], edit[1])
		if found := conflictsOf(r); !r.File.Broken() && !strings.Contains(found[0].Message, "Ambiguous") {
			t.Errorf("after %v the quick message is:\n%s", edit, found[0].Message)
		}
	}
}

func TestMessagesAreCarriedWhileTheirExamplesHold(t *testing.T) {
	text := "%%\ns: 'a' e;\ne: 'n' | e '!'"
	for i := range leastCarried {
		text += fmt.Sprintf(" | \"op%d\" e", i)
	}
	saved := checked(t, text+";")
	for _, test := range []struct {
		old, text, example string
		carried            bool
	}{
		{"s: 'a' e", "s: 'b' {} 'c' | 'a' e", "'a' \"op1\" 'n' • '!'", true},
		{"'a'", "'b'", "'b' \"op1\" 'n' • '!'", false},
		{"'n'", "'m'", "'a' \"op1\" 'm' • '!'", false},
		{"%%", "%start t\n%%\nt: 'b' s;", "'b' 'a' \"op1\" 'n' • '!'", false},
	} {
		r := edited(t, saved, short, test.old, test.text)
		got, fresh := conflictsOf(r)[1].Message, conflictsOf(checked(t, r.File.Text))[1].Message
		// The verdict of the last line is not carried.
		got, _, _ = strings.Cut(got, "\nBy default")
		fresh, _, _ = strings.Cut(fresh, "\nBy default")
		kept, _ := r.analysis.carriedFor(r.entries()[1], spelling{})
		if !strings.Contains(got, test.example) || kept != nil != test.carried || test.carried && got != fresh {
			t.Errorf("after %q, carried %v:\n%s\nafresh:\n%s", test.text, kept != nil, got, fresh)
		}
	}
}

func TestACarriedMessageIsReplayedToItsEndAndInItsState(t *testing.T) {
	text := "%define lr.type canonical-lr\n%%\ns: 'a' 'a' e 'y' | 'b' 'b' 'b' e 'z';\ne: 'n' | e '!'"
	for i := range leastCarried {
		text += fmt.Sprintf(" | \"op%d\" e", i)
	}
	saved := checked(t, text+";")
	if got := edited(t, saved, short, "'y'", "'x'").Findings[1].Message; strings.Contains(got, "'y'") {
		t.Errorf("the example has a token that is gone:\n%s", got)
	}
	// Another state of the group now comes first, but the example does not reach it.
	f := edited(t, saved, short, "'b' 'b' 'b'", "'b'").Findings[1]
	if !strings.Contains(f.Message, "'a' 'a' \"op1\"") || f.Conflicts[0] == slices.Min(f.Conflicts) {
		t.Errorf("about the conflicts %v:\n%s", f.Conflicts, f.Message)
	}
}

func TestABrokenFileShowsNoConflictThatItsFaultMayCause(t *testing.T) {
	for _, text := range []string{
		"%%\ns: a | b;\na: unfinished;\nb: unfinished;\n",
		"%%\ne: e '+' e | 'n';\n%lef '+';\n",
		"%%\ne: e '+' e | 'n';\nt: 'x' {\n%left '+';\n",
	} {
		for _, f := range checked(t, text).Findings {
			if strings.HasSuffix(f.Code, "-reduce") {
				t.Errorf("%q: %s", text, f.Message)
			}
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r := run(t, parseText(danglingY), short, nil)
	_, runErr := Run(ctx, r.File, short, nil)
	_, deepenErr := r.Deepen(ctx)
	_, fixErr := r.Fixes(ctx, r.Findings[0])
	for _, err := range []error{runErr, deepenErr, fixErr} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
	if fixes, _ := r.Fixes(t.Context(), r.Findings[0]); len(fixes) != 2 {
		t.Errorf("after a cancelled call the fixes are %v", fixes)
	}
}

func TestCodeOff(t *testing.T) {
	r := checked(t, "/* lrls: off=shift-reduce,unused-token */\n%token SPARE\n"+danglingY)
	if len(r.Findings) > 0 || r.Failed() {
		t.Errorf("got %v", r.Findings)
	}
}

func TestFindingsAreBoundedNewestFirst(t *testing.T) {
	text := "%%\ne: 'x'"
	for i := range maxConflictFindings + 5 {
		text += fmt.Sprintf(" | \"op%d\" e", i)
	}
	old := run(t, parseText(text+" | e '!';"), Options{}, nil)
	r := edited(t, old, Options{Baseline: old.Baseline()}, ";", " | \"late\" e;")
	if found := conflictsOf(r); len(found) != maxConflictFindings || !found[0].New || found[1].New || !strings.Contains(found[0].Message, `"late"`) {
		t.Errorf("%d findings, and the first is %v", len(found), found[0])
	}
	if rest := r.Findings[maxConflictFindings]; rest.Code != codeLimit || !strings.HasPrefix(rest.Message, "6 more conflicts") {
		t.Errorf("the rest is %v", rest)
	}
}

func TestEveryGroupGetsAShareOfTheSearch(t *testing.T) {
	large := conflict.Group{Members: make([]int, 2*maxSearched)}
	for i := range large.Members {
		large.Members[i] = i
	}
	last := len(large.Members)
	if got := conflictsToSearch([]conflict.Group{large, {Members: []int{last}}}); len(got) != maxSearched || got[len(got)-1] != last {
		t.Errorf("%d are searched, up to %d", len(got), got[len(got)-1])
	}
}

func TestNewConflicts(t *testing.T) {
	const text = "%expect 2\n%token IF ELSE X A B\n%%\ns: IF s | IF s ELSE s | X | t;\nt: A {} B A | A B B;\n"
	saved := run(t, parseText(text), Options{}, nil)
	wantOutline(t, saved, "hint IF s", "hint {}")
	options := Options{Baseline: saved.Baseline()}

	// Other numbers of states, rules, tokens and mid-rule actions make nothing new.
	wantOutline(t, edited(t, saved, options, "s: IF s", "s: '(' {} s ')' | IF s"), "hint IF s", "hint {}")

	r := edited(t, saved, options, "A B B;", "A B B | '[' u ']';\nu: u u | X;")
	wantOutline(t, r, "new warning u u", "hint IF s", "hint {}", "error %expect 2")
	options.Baseline = r.Baseline()
	wantOutline(t, run(t, r.File, options, r), "warning u u", "hint IF s", "hint {}", "error %expect 2")

	options.Baseline = saved.Baseline()
	wantOutline(t, edited(t, r, options, "%expect 2", "%expect 3"), "new hint u u", "hint IF s", "hint {}")
	wantOutline(t, edited(t, saved, options, "%expect 2", ""), "warning IF s", "warning {}")
	wantOutline(t, edited(t, saved, options, "%expect 2", "%expect 1"), "warning IF s", "warning {}", "error %expect 1")
	wantOutline(t, edited(t, saved, options, "A {} B A | ", ""), "hint IF s", "error %expect 2")
}

func TestNewLookaheadLeadsItsFinding(t *testing.T) {
	saved := run(t, parseText("E -> E + E | n\n"), Options{}, nil)
	r := edited(t, saved, Options{Baseline: saved.Baseline()}, "| n", "| n | E !")
	if want := "new shift/reduce conflict on '!' after E + E"; len(conflictsOf(r)) != 1 || !strings.HasPrefix(conflictsOf(r)[0].Message, want) {
		t.Errorf("got %v", r.Findings)
	}
}

func TestTypingShowsNoPhantomAndKeepsOldConflicts(t *testing.T) {
	const text = "%token IF ELSE ID PRINT\n%left '+'\n%%\nunit: s END;\ns: IF e s | IF e s ELSE s | PRINT e ';' HERE\n;\ne: e '+' e | ID;\nEND: '.';\n"
	for _, typed := range []string{
		"| '{' s '}'", "| PRINT '=' ID ';' { f(\"}\"); }", "| ID '=' e ';' %prec '+'", "| PRINT \"text\" /* why */", "| ID[x] ':' s",
	} {
		for n := range len(typed) + 1 {
			r := run(t, parseText(strings.Replace(text, "HERE", typed[:n], 1)), Options{}, nil)
			if !r.File.Broken() {
				continue
			}
			if got := outline(r); len(got) > 1 || len(got) == 1 && got[0] != "warning IF e s" || r.Table != nil {
				t.Errorf("after %q: %v", typed[:n], got)
			} else if len(got) == 0 && !strings.ContainsAny(typed[:n], "{/") {
				t.Errorf("after %q the old conflict is gone: %v", typed[:n], r.Findings)
			}
		}
	}
	wantOutline(t, run(t, parseText("%token ID\n%lef '+'\n%%\ne: e '+' e | ID;"), Options{}, nil))
	wantOutline(t, run(t, parseText("%token ID\n%left PLUS\n%%\ne: e PLUS e | e PLU e | ID;"), Options{}, nil))
	wantOutline(t, run(t, parseText("%token ID\n%left PLUS\n%%\ne: e PLUS e %prec PLUS | ID;\n%left ;"), Options{}, nil))
	wantOutline(t, run(t, parseText("%%\ns: a 'x' | 'x';\na: 'y' | '"), Options{}, nil))
	wantOutline(t, run(t, parseText("%%\ns: a b | 'x'\na: 'y'\nb\n'z' | 'x'"), Options{}, nil))
	wantOutline(t, run(t, parseText("%%\ns: 'x' | s ;'\n"), Options{}, nil))
	wantOutline(t, run(t, parseText("E -> E + E | n\n%lef +\n"), Options{}, nil))
	wantOutline(t, run(t, parseText("%expect 1\n"+danglingY+"t: u;"), Options{}, nil), "hint IF s")
}

func TestLimitSuggestsACheaperMethod(t *testing.T) {
	text := "# lrls: method=slr9\nE -> n"
	for i := range 30 {
		text += fmt.Sprintf(" | E op%d E", i)
	}
	r := checked(t, text)
	if f := r.Findings[0]; r.Table != nil || !r.Failed() || f.Code != codeLimit || !strings.Contains(f.Message, "Try SLR(4)") || text[f.Span.Start:f.Span.End] != "slr9" {
		t.Errorf("got %v", f)
	}
}
