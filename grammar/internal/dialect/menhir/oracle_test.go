package menhir_test

import (
	"os"
	"strings"
	"testing"

	"lrls/analysis/check"
	"lrls/grammar"
	"lrls/grammar/internal/oracletest"
)

func printer(dialect, templates string) func(oracletest.Grammar) string {
	return func(g oracletest.Grammar) string {
		// A bar before the first alternative is no alternative, so an empty one needs its action.
		return "/* lrls: dialect=" + dialect + " */\n%token " + strings.Join(oracletest.Tokens, " ") + "\n" + g.LevelLines("%") +
			"%start top\n%type <unit> top\n%%\n" + g.RuleLines("%prec ", " { () }", "") + templates
	}
}

const templates = `twice(X): X X { () } | B twice(X) { () }
%inline op: A { () } | B { () } | C D { () }
let apply(F, X) := F(X) | ~ = X; D; <>
`

var forms = []string{
	"%s?", "%s*", "%s+", "ioption(%s)", "separated_list(%s, %s)", "delimited(%s, %s, %s)", "loption(pair(%s, %s))",
	"twice(%s)", "op", "apply(option, %s)", "list(%s %s { () } | %s { () })", "endrule(%s { () } | { () })",
}

func menhir(option string) func(*testing.T, []string) []oracletest.Counts {
	return oracletest.Each(func(t *testing.T, path string) oracletest.Counts {
		out, accepted := oracletest.Try(t, "menhir", "--table", option, path)
		if !accepted && strings.Contains(out, "do not know how to resolve") {
			return oracletest.Counts{States: -1, ShiftReduce: -1, ReduceReduce: -1}
		} else if !accepted {
			t.Fatal(out)
		}
		return oracletest.Counts{
			States:       -1,
			ShiftReduce:  oracletest.Number(out, `(\w+) shift/reduce conflicts? w\w+ arbitrarily`),
			ReduceReduce: oracletest.Number(out, `(\w+) reduce/reduce conflicts? w\w+ arbitrarily`),
		}
	})
}

// accepted leaves out the grammars that we say Menhir refuses. It must accept the others.
func accepted(r *check.Report, _ *oracletest.Counts) bool {
	for _, finding := range r.Findings {
		if finding.Severity == grammar.Error {
			return false
		}
	}
	return true
}

func TestMenhirAgreesOnRandomGrammars(t *testing.T) {
	for method, option := range map[string]string{"lalr1": "--lalr", "lr1": "--canonical"} {
		t.Run(method, func(t *testing.T) {
			oracletest.Compare(t, 60, oracletest.Oracle{
				File: "g.mly", Forms: forms, Print: printer("menhir", templates), Method: method, Run: menhir(option), Adjust: accepted,
			})
		})
	}
}

// Pager's method and IELR split different states, so only whether there are
// conflicts is the same.
func TestMenhirsDefaultHasConflictsWhereOursDoes(t *testing.T) {
	blur := func(c *oracletest.Counts) {
		*c = oracletest.Counts{States: -1, ShiftReduce: min(max(c.ShiftReduce, -c.ShiftReduce, c.ReduceReduce), 1)}
	}
	oracletest.Compare(t, 60, oracletest.Oracle{
		File: "g.mly", Forms: forms, Print: printer("menhir", templates),
		Adjust: func(r *check.Report, c *oracletest.Counts) bool {
			blur(c)
			return accepted(r, c)
		},
		Run: func(t *testing.T, paths []string) []oracletest.Counts {
			all := menhir("--unused-tokens")(t, paths)
			for i := range all {
				blur(&all[i])
			}
			return all
		},
	})
}

func TestOcamlyaccAgreesOnRandomGrammars(t *testing.T) {
	oracletest.Compare(t, 100, oracletest.Oracle{
		File: "g.mly", Print: printer("ocamlyacc", ""),
		Adjust: func(r *check.Report, c *oracletest.Counts) bool {
			if len(r.Table.Decisions) > 0 {
				c.States = -1 // ocamlyacc keeps those that precedence cuts off
			}
			return true
		},
		Run: oracletest.Each(func(t *testing.T, path string) oracletest.Counts {
			out := oracletest.Output(t, "ocamlyacc", "-v", path)
			report, err := os.ReadFile(strings.TrimSuffix(path, ".mly") + ".output")
			if err != nil {
				t.Fatal(err)
			}
			return oracletest.Counts{
				States:       oracletest.Number(string(report), `(\d+) states`) - 1, // the one that picks the start symbol
				ShiftReduce:  oracletest.Number(out, `(\d+) shift/reduce`),
				ReduceReduce: oracletest.Number(out, `(\d+) reduce/reduce`),
			}
		}),
	})
}
