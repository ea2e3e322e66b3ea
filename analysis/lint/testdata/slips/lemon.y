%token_type {char *}
%type sum {int}
%type product {int}
%type atom {int}
%left PLUS.
%left TIMES.

program ::= sum(A). { show(A); }
sum(A) ::= sum(B) PLUS product(C). { A = B + C; }
sum(A) ::= product(A).
product(A) ::= product(A) TIMES atom(B). { A *= B; }
product(A) ::= atom(A).
atom(A) ::= NUM(B). { A = atoi(B); }
atom(A) ::= OPEN sum(B) CLOSE. { A = B; }
