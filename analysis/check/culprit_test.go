package check

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	gt "lrls/analysis/internal/grammartest"
	"lrls/grammar"
)

const statements = `%token ID
%left '+'
%%
stmt: 'a' name alias ';' | 'b' e ';' | 'c' flag name ';' | 'd' mode name ';' | 'e' kind name ';' | 'p' e '!' /*stmt*/;
name: ID /*name*/;
alias: %empty | ID;
flag: %empty | '.' 'f';
mode: %empty | '.' 'm';
kind: %empty | '.' 'k';
e: e '+' e | ID | ID ID '?' | '(' e ')' /*e*/;
/*end*/
`

// culpritsOf returns the text and the first words of each culprit, before Deepen and after.
func culpritsOf(t *testing.T, before, after string) (quick, deep []string, last *Report) {
	t.Helper()
	var options Options
	if before != "" {
		old, _ := Run(t.Context(), grammar.Parse("g.y", before), Options{}, nil)
		options.Baseline = old.Baseline()
	}
	list := func(r *Report) (all []string) {
		for _, f := range r.Findings {
			if words, _, _ := strings.Cut(f.Message, ","); f.Code == codeCulprit {
				all = append(all, after[f.Span.Start:f.Span.End]+": "+strings.NewReplacer("this alternative causes ", "", "this alternative is behind ", "").Replace(words))
			}
		}
		return all
	}
	first, _ := Run(t.Context(), grammar.Parse("g.y", after), options, nil)
	last, err := first.Deepen(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return list(first), list(last), last
}

func TestCulprit(t *testing.T) {
	edit := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(statements) }
	const frob, rule = "| 'f' alias e ';'", "'f' alias e ';': 1 new conflict"
	unused := edit("/*end*/", "frob: 'f' alias e ';';")
	for name, c := range map[string]struct {
		before, after string
		quick, deep   []string
	}{
		"a new alternative":      {statements, edit("/*stmt*/", frob), []string{rule}, []string{rule}},
		"and a harmless one":     {statements, edit("/*stmt*/", frob, "/*e*/", "| '[' e ']'"), []string{rule}, []string{rule}},
		"after a new action":     {statements, edit("/*stmt*/", frob, "'a' name", "'a' {f();} name"), []string{rule}, []string{rule}},
		"an old rule put to use": {unused, strings.Replace(unused, "/*stmt*/", "| frob", 1), []string{"frob: 1 new conflict"}, []string{"frob: 1 new conflict"}},
		"two at once": {
			statements, edit("/*stmt*/", frob+" | 'g' flag '.' 'f'  flag ';'"),
			[]string{rule, "'g' flag '.' 'f'  flag ';': 1 new conflict"}, []string{rule, "'g' flag '.' 'f'  flag ';': 1 new conflict"},
		},
		"shown on itself":      {statements, edit("/*e*/", "| '-' e"), nil, nil},
		"a lost precedence":    {statements, edit("%left '+'", "", "'b' e ';'", "'b' e"), nil, nil},
		"turned off":           {statements, edit("/*stmt*/", frob, "/*end*/", "/* lrls: off=culprit */"), nil, nil},
		"no baseline":          {"", edit("/*name*/", "| '.' ID"), nil, []string{"'.' ID: 3 conflicts"}},
		"saved with it":        {edit("/*name*/", "| '.' ID"), edit("/*name*/", "| '.' ID"), nil, []string{"'.' ID: 3 conflicts"}},
		"expected":             {"", edit("/*name*/", "| '.' ID", "%token", "%expect 3\n%token"), nil, nil},
		"too small a share":    {"", edit("/*name*/", "| '.' ID", "/*e*/", "| e '1' e | e '2' e | e '3' e | e '4' e | e '5' e | e '6' e | e '7' e"), nil, nil},
		"their only use":       {"", "%%\ns: 'x' | w 'k'; w: 'a' | 'a' 'k' | 'b' | 'b' 'k' | 'c' | 'c' 'k';", nil, nil},
		"too few":              {"", edit("/*stmt*/", frob), nil, nil},
		"only the way to them": {"", "%%\ns: 'x' | 'y' e; e: e '+' e | e '*' e | e '-' e | 'n';", nil, nil},
	} {
		quick, deep, _ := culpritsOf(t, c.before, c.after)
		if diff := cmp.Diff([][]string{c.quick, c.deep}, [][]string{quick, deep}); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestCulpritLeadsAndIsLinked(t *testing.T) {
	_, _, r := culpritsOf(t, statements, strings.Replace(statements, "/*name*/", "| '.' ID", 1))
	lead := r.Findings[0]
	if lead.Code != codeCulprit || !lead.New || len(lead.Related) != 3 || !strings.Contains(lead.Message, "'c' • '.' ID") {
		t.Fatalf("the first finding is %+v", lead)
	}
	for i, f := range r.Findings[1:4] {
		message, related := f.Brief()
		if f.Span != lead.Related[i].Span || related[len(related)-1].Span != lead.Span || !strings.HasSuffix(f.Message, "Comes from an alternative of name.") {
			t.Errorf("not linked: %q, %+v", message, related)
		}
	}
}

// Take out any one alternative and put it back: what is blamed is that one, for
// no more conflicts than are new.
func TestCulpritIsTheChangedAlternative(t *testing.T) {
	blamed := 0
	for sample := range gt.UsefulSamples(40) {
		lines := strings.Split(strings.TrimSpace(sample.BNF()), "\n")
		for i, line := range lines[1:] {
			before := strings.Join(slices.Concat(lines[:i+1], lines[i+2:]), "\n")
			old, _ := Run(t.Context(), grammar.Parse("g.bnf", before), Options{NoExamples: true}, nil)
			lhs := strings.Fields(line)[0]
			if old.Table == nil || !strings.Contains("\n"+before, "\n"+lhs+" ") {
				continue
			}
			file := grammar.Parse("g.bnf", strings.Join(lines, "\n"))
			r, _ := Run(t.Context(), file, Options{Baseline: old.Baseline(), OnlyNew: true, Budget: 1}, nil)
			r, _ = r.Deepen(t.Context())
			fresh, _ := r.Tally()
			for _, f := range r.Findings {
				if f.Code != codeCulprit {
					continue
				}
				blamed++
				var count int
				_, err := fmt.Sscanf(f.Message, "this alternative causes %d", &count)
				if err != nil || count > fresh || strings.Count(file.Text[:f.Span.Start], "\n") != i+1 {
					t.Fatalf("adding %q gives %d new conflicts, and %+v, in\n%s", line, fresh, f, file.Text)
				}
			}
		}
	}
	if blamed < 30 {
		t.Errorf("only %d edits had a culprit", blamed)
	}
}
