%union { int number; }
%token <number> NUMBER
%token IF ELSE NAME
%%
statement
  : IF '(' operand ')' statement
  | IF '(' operand ')' statement ELSE statement
  | operand ';'
  ;
operand: NAME | NUMBER;
