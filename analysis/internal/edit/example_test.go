package edit_test

import (
	"context"
	"fmt"

	"lrls/analysis/internal/edit"
	"lrls/grammar"
)

const calculator = `%union { int n; }
%token <n> NUM
%type <n> e
%type <n> op
%%
e: e op e { $$ = apply($2, $1, $3); }
 | NUM
 ;

op: '+' { $$ = ADD; } | '*' { $$ = MUL; } ;
`

func ExamplePlan_Substitute() {
	f := grammar.Parse("calc.y", calculator)
	e, op, rule := f.Groups[0].LHS, f.Groups[1].LHS, f.Groups[0].Rules[0]

	p := edit.NewSource(f).NewPlan(context.Background(), edit.MaxSymbols)
	host, _ := p.Read(rule)
	_, operators, _ := p.ReadAll(op)
	plus, _ := p.Substitute(host, 1, operators[0], e)
	times, _ := p.Substitute(host, 1, operators[1], e)
	p.Replace(rule, plus, times)
	p.Delete(op)
	edits, _ := p.Edits()
	fmt.Print(grammar.Apply(f.Text, edits))
	// Output:
	// %union { int n; }
	// %token <n> NUM
	// %type <n> e
	// %%
	// e: e '+' e { int op_value = ADD; $$ = apply(op_value, $1, $3); }
	//  | e '*' e { int op_value = MUL; $$ = apply(op_value, $1, $3); }
	//  | NUM
	//  ;
}

func ExamplePlan_Define() {
	f := grammar.Parse("calc.y", calculator)
	rule := f.Groups[0].Rules[1]

	p := edit.NewSource(f).NewPlan(context.Background(), edit.MaxSymbols)
	number, _ := p.Read(rule)
	atom := p.Define("e", "atom", rule)
	atom.Use.Type = "n"
	atom.Alternatives = []edit.Alternative{number}
	p.Replace(rule, edit.Sequence(atom.Use))
	edits, _ := p.Edits()
	fmt.Print(grammar.Apply(f.Text, edits))
	// Output:
	// %union { int n; }
	// %token <n> NUM
	// %type <n> e
	// %type <n> op
	// %type <n> e_atom
	// %%
	// e: e op e { $$ = apply($2, $1, $3); }
	//  | e_atom
	//  ;
	//
	// e_atom: NUM
	//       ;
	//
	// op: '+' { $$ = ADD; } | '*' { $$ = MUL; } ;
}
