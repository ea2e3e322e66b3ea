%option noyywrap
%{
#include "calc.tab.h"
%}
%x TEXT
DIGIT [0-9]
%%
{DIGIT}+ { return NUMBER; }
[({\[] return yytext[0];
\{ return OPEN;
"{{" return OPENS;
\" BEGIN(TEXT);
<TEXT>[^"\]]+ ;
<TEXT>\" BEGIN INITIAL;
