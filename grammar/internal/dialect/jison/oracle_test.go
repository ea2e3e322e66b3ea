package jison_test

import (
	"path/filepath"
	"slices"
	"testing"

	"lrls/analysis/check"
	"lrls/analysis/lr"
	"lrls/grammar"
	"lrls/grammar/internal/oracletest"
	"lrls/grammar/internal/readtest"
)

// countWithJison runs Jison as a library, since Node.js is slow to start. Jison
// has no state after $end, and one count for both kinds of conflict.
const countWithJison = `
const [, library, type, ...paths] = process.argv;
const Jison = require(library);
Jison.print = () => {};
for (const path of paths) {
  const generator = new Jison.Generator(require("fs").readFileSync(path, "utf8"), { type });
  console.log(generator.states.size() + 1 + " " + generator.conflicts + " 0");
}`

func compare(t *testing.T, method, option string, adjust func(*oracletest.Counts)) {
	command, err := filepath.EvalSymlinks(readtest.Tool(t, "jison"))
	if err != nil {
		t.Fatal(err)
	}
	oracletest.Compare(t, 150, oracletest.Oracle{
		File: "g.jison", Method: method,
		Forms: []string{"%s?", "%s*", "%s+", "(%s %s)", "(%s | %s)", "(%s %s)*"},
		Print: func(g oracletest.Grammar) string {
			return "%ebnf\n" + g.LevelLines("%") + "%%\n" + g.RuleLines("%prec ", "", " ;")
		},
		Adjust: func(r *check.Report, c *oracletest.Counts) bool {
			c.ShiftReduce, c.ReduceReduce = c.ShiftReduce+c.ReduceReduce, 0
			adjust(c)
			return !dependsOnOrder(r.Table)
		},
		Run: func(t *testing.T, paths []string) []oracletest.Counts {
			arguments := append([]string{"-e", countWithJison, filepath.Join(filepath.Dir(command), "jison.js"), option}, paths...)
			all := oracletest.Lines(oracletest.Output(t, "node", arguments...))
			for i := range all {
				adjust(&all[i])
			}
			return all
		},
	})
}

// dependsOnOrder reports whether precedence took a shift from a cell with
// several reductions. Jison's count then depends on the order in which it
// happened to find the items of the state.
func dependsOnOrder(table *lr.Table) bool {
	return slices.ContainsFunc(table.Decisions, func(d lr.Decision) bool {
		rival := func(e lr.Decision) bool { return e.State == d.State && e.Token == d.Token && e.Rule != d.Rule }
		left := len(table.Actions(d.State, []grammar.SymbolID{d.Token}))
		return d.Outcome != lr.ShiftWins && (left > 1 || left == 1 && d.Outcome == lr.NeitherWins || slices.ContainsFunc(table.Decisions, rival))
	})
}

func TestJisonAgreesOnRandomGrammars(t *testing.T) {
	compare(t, "lalr1", "lalr", func(*oracletest.Counts) {})
}

// Under SLR(1), Jison reports some conflicts more than once.
func TestJisonsSLRHasConflictsWhereOursDoes(t *testing.T) {
	compare(t, "slr1", "slr", func(c *oracletest.Counts) { c.ShiftReduce = min(c.ShiftReduce, 1) })
}
