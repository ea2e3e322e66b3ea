%token_type {int}
%left PLUS.
sum(A) ::= sums(B) PLUS NUM. [PLUS] { A = B; }
sums ::= sum
    sum.

sums ::= .
