%{
#include <stdio.h>
int yylex(void);
%}
%union { int number; char *name; }
%token <number> NUMBER "number"
%token ID
%type <number> list item
%left '+' '-'
%%
/* Items, and what's between them. */
list: item
    | list ',' item { $$ = $1 + f($3, "}", a[0]); }
    | list '\n'
    ;
item: NUMBER
    | '(' list ')' { $$ = $2; }
    | '{' '\'' '"' '\\' '[' '}'
    | item[left] '+' "number";
rule: %empty // it's empty
%%
int main(void) { return yyparse(); }
