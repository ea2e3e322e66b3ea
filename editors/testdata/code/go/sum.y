%{
package sum
%}
%union { node *Node }
%token <node> NUMBER
%type <node> expr
%%
expr: NUMBER { $$ = newNode($1.Weight) } ;
