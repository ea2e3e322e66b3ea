// Package edit turns "these rules become those, with these actions" into small
// edits that leave a file as its author would: with its layout, its line
// endings and every comment. Each fix, refactoring and lint writes through it.
//
// Rules are changed by a [Plan]. To turn
//
//	e: e op e { $$ = apply($2, $1, $3); } | NUM ;
//	op: '+' { $$ = ADD; } | '*' { $$ = MUL; } ;
//
// into one alternative of e for each operator:
//
//	p := edit.NewSource(f).NewPlan(ctx, edit.MaxSymbols)
//	host, err := p.Read(rule)          // three Items and an Action
//	_, operators, err := p.ReadAll(op)
//	plus, err := p.Substitute(host, 1, operators[0], e)
//	times, err := p.Substitute(host, 1, operators[1], e)
//	p.Replace(rule, plus, times)
//	p.Delete(op)                       // with its %type
//	edits, err := p.Edits()
//
// An [Alternative] is a value, and its actions know their symbols by position,
// so one that moves is [Alternative.Renumbered] and no text is touched.
// [Plan.Define] makes a nonterminal with a fresh name. Planning is cheap, and
// [Plan.Check] finds most reasons why a plan is impossible. Only [Plan.Edits]
// writes text. Every error, but for a context's and a limit's, is a sentence
// for the user. The examples run all of this.
//
// Declarations need no plan: see [Declare], [DeclareLevels], [AddPrec] and
// [Pragma], and [RemoveAll] with the functions that return spans for it.
// [Compose] joins the edits of two steps.
package edit
