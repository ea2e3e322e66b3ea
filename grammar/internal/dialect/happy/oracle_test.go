package happy_test

import (
	"os"
	"strings"
	"testing"

	"lrls/grammar/internal/oracletest"
)

func TestHappyAgreesOnRandomGrammars(t *testing.T) {
	oracletest.Compare(t, 100, oracletest.Oracle{
		File:  "g.y",
		Forms: []string{"opt(%s)", "many(%s)", "both(%s, opt(%s))"},
		Print: func(g oracletest.Grammar) string {
			rules := strings.ReplaceAll(g.RuleLines("%prec ", " { () }", ""), "%prec D", "%shift")
			return "%name parse top\n%tokentype { T }\n%token " + strings.Join(oracletest.Tokens, " { T } ") + " { T }\n" + g.LevelLines("%") + "%%\n" + rules +
				"opt(x) : { () } | x { () }\nmany(x) : x { () } | many(x) x { () }\nboth(x, y) : x y { () }\n"
		},
		Run: oracletest.Each(func(t *testing.T, path string) oracletest.Counts {
			out := oracletest.Output(t, "happy", "--array", "--info="+path+".info", path)
			info, err := os.ReadFile(path + ".info")
			if err != nil {
				t.Fatal(err)
			}
			return oracletest.Counts{
				States:       oracletest.Number(string(info), `Number of states: (\d+)`),
				ShiftReduce:  oracletest.Number(out, `shift/reduce conflicts: +(\d+)`),
				ReduceReduce: oracletest.Number(out, `reduce/reduce conflicts: +(\d+)`),
			}
		}),
	})
}
