%{
#include "calc.tab.h"
%}
%%
[0-9]+   return NUMBER;
[a-z]+   return NAME;
[ \t]    ;
.|\n     return yytext[0];
