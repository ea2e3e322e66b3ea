package yacc_test

import (
	"strings"
	"testing"

	"lrls/grammar"
)

func TestTokenIsDeclaredBesideItsKin(t *testing.T) {
	for _, test := range []struct{ why, declarations, rules, want, typ string }{
		{"it stands where NUM does", "%token <s> ID\n%token <n> NUM HEX\n%token IF\n", "s: IF ID e;\ne: NUM | REAL | '(' HEX;", "%token <n> NUM REAL HEX\n", "n"},
		{"it ends alike", "%token <n> INT_LIT // 1\n%token IF\n", "s: IF INT_LIT REAL_LIT;", "%token <n> INT_LIT // 1\n%token <n> REAL_LIT\n", "n"},
		{"the list is sorted", "%token <s> ID\n%token <k>\n\tKW_DO \"do\"\n\tKW_IF\n", "s: ID KW_DO KW_IF KW_FOR;", "\tKW_DO \"do\"\n\tKW_FOR\n\tKW_IF", "k"},
		{"nothing shows a type", "%token DO IF 300;\n%token <s> ID\n", "s: ID DO IF WHILE;", "%token DO IF 300 WHILE;\n", ""},
		{"every token has a type", "%token <s> ID\n", "s: ID WHILE;", "%token <s> ID\n%token WHILE\n%%", ""},
		{"it must get no precedence", "%left T_PLUS\n", "s: T_PLUS | T_MINUS;", "%left T_PLUS\n%token T_MINUS\n%%", ""},
	} {
		for _, lineBreak := range []string{"\n", "\r\n"} {
			text := strings.ReplaceAll(test.declarations+"%%\n"+test.rules, "\n", lineBreak)
			problem := grammar.Parse("g.y", text).Problems[0]
			fix := problem.Fixes[len(problem.Fixes)-2]
			after := grammar.Parse("g.y", grammar.Apply(text, fix.Edits))
			if !strings.Contains(after.Text, strings.ReplaceAll(test.want, "\n", lineBreak)) || len(after.Problems) > 0 {
				t.Fatalf("%s: %q gives\n%s\n%v", test.why, fix.Title, after.Text, after.Problems)
			}
			use, _ := after.MentionAt(problem.Span.Start + len(fix.Edits[0].Text))
			if got := after.Symbols[use.Symbol].Type; got != test.typ || strings.Contains(fix.Title, "type") != (got != "") {
				t.Errorf("%s: %q gives the type %q", test.why, fix.Title, got)
			}
		}
	}
}
