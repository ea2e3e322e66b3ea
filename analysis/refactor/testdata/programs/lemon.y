%include {
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
}
%token_type {int}
%type unit {const char *}
%syntax_error { exit(1); }
%code {
int main(void) {
  static const int tokens[] = {NUM, MINUS, NUM, MINUS, NUM, SEMI, NUM, KILO, NUM, METRE, SEMI, SHOW, AT, NUM, SEMI, SHOW, BANG, SEMI, 0};
  void *parser = ParseAlloc(malloc);
  for (unsigned i = 0; i < sizeof tokens / sizeof *tokens; i++) Parse(parser, tokens[i], 20 - i);
  return 0;
}
}

input ::= lines.

lines ::= line.
lines ::= lines line.

line ::= sum(X) unit(U) SEMI. { printf("%d%s\n", X, U); }
line ::= SHOW AT|HASH NUM(N) end. { printf("show %d\n", N); }
line ::= SHOW BANG end. { puts("bang"); }

end ::= SEMI. { puts("end"); }

unit(A) ::= . { A = ""; }
unit(A) ::= METRE. { A = " metres"; }

sum(A) ::= term(A).
sum(A) ::= sum(A) MINUS term(B). { A -= B; }

term(A) ::= NUM(X) scale(Y). { A = X * Y; }

scale(A) ::= . { A = 1; }
scale(A) ::= KILO NUM(X). { A = 100 * X; }
