%lex
%%
\s+     /* skip */
[0-9"]+ return 'NUMBER'
"{"     { return '+'; }
/lex
%%
sum
  : sum '+' sum { $$ = typeof $1 + "}"; }
  | term -> new Term($1)
  ;
term: NUMBER;
%%
function unused() {}
