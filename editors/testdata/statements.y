%{
#include <stdio.h>
#include "ast.h"   /* a brace in a comment: } */
static void report(const char *message);
%}

%union { struct node *node; int number; }
%define parse.error detailed
%token IF THEN ELSE PRINT
%token <number> NUMBER "number"
%type <node> statement expression
%left '+'

%%

statement
    : IF expression THEN statement                 { $$ = branch($2, $4, NULL); }
    | IF expression THEN statement ELSE statement  { $$ = branch($2, $4, $6); }
    | PRINT expression[value]                      { $$ = print($value, "}"); }
    ;

expression: NUMBER { if ($1 > 255) { report("too large"); } $$ = leaf($1); }
    | expression '+' expression { $$ = binary('+', $1, $3); }
    ;

%%

static void report(const char *message) { fprintf(stderr, "%s\n", message); }
