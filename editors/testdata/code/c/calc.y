%{
#include "tree.h"
%}
%union { struct node *node; struct pair pair; }
%token <pair> NUMBER
%type <node> expr
%%
expr: NUMBER { $$ = make_node($1.real); }
    | expr '!' { $$ = make_node($1->weight); }
    ;
