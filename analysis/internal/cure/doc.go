// Package cure searches for the smallest edit that removes a conflict without harm.
//
// A cure is safe when:
//
//  1. the language stays the same, and the new parser accepts all that the old one did;
//  2. on an input with one tree, the same actions run in the same order, on the same values;
//  3. on an input with several, the parser builds the tree that the file's
//     declarations ask for, or else convention's, or else the one that it builds today.
//
// A cure is a few steps that rewrite rules, and then lines of precedence. Take
//
//	%left '+'
//	e: e op e | NUM ;    op: '+' | '*' ;
//
// After "e op e" the parser cannot tell which operator it has read, so no
// precedence can settle that conflict. One step inlines op, which gives
// "e '+' e" and "e '*' e". Their conflicts are between operators, and "%left '*'"
// on the line where convention has it settles the rest.
//
// The search (search.go) tries sequences of steps, smallest first, on drafts of
// the grammar (draft.go), since a first step often adds conflicts. Each kind of
// step is one file, and one row of the table in step.go. Precedence is planned in
// wanted.go and ladder.go. Only the winner is written as text, and then package
// compare runs it beside the old parser (verify.go).
package cure
