/* Prints what each line of its input comes to. */
%{
#include <stdio.h>
int yylex(void);
void yyerror(const char *message) { (void) message; }
%}
%union { int i; const char *s; }
%token <i> NUM
%type <i> sum term scale pair
%type <s> unit
%%
input
  : line
  | input line { puts("more"); }
  ;

line
  : sum unit ';'         { printf("%d%s\n", $1, $2); }
  | 'p' mark pair ';'    { printf("pair %d\n", $3); }
  | 'p' mark '!' NUM ';' { printf("bang %d\n", $4); }
  ;

mark
  : '@' { puts("mark"); }
  ;

unit
  : /* empty */ { $$ = ""; }
  | 'm'         { $$ = " metres"; }
  ;

sum
  : term
  | sum '-' term { $$ = $1 - $3; }
  | sum '+' term { if ($3) $$ += $3; }
  ;

term
  : NUM scale   { $$ = $1 * $2; }
  | '(' sum ')' { $$ = $2; }
  ;

scale
  :         { $$ = 1; }
  | 'k' NUM { puts("scaled"); $$ = 100 * $2; }
  ;

pair
  : NUM ',' { $<i>$ = $1 * 10; } NUM { $$ = $<i>3 + $4; }
  | NUM ':' NUM { $$ = $1 / $3; }
  | NUM
  ;
%%
static const char *rest = "9-3-2;(1+2k3)-4m;p@1,2;p@8:2;p@7;p@!5;";
int yylex(void) {
  int c = *rest ? *rest++ : 0;
  yylval.i = c - '0';
  return '0' <= c && c <= '9' ? NUM : c;
}
int main(void) { return yyparse(); }
