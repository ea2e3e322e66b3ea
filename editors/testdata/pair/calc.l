%option noyywrap
%{
#include "calc.tab.h"
%}
DIGIT   [0-9]
%%
"if"        return IF;
[a-z]+      return NAME;
"else"      return ELSE;
{DIGIT}+    { yylval.number = atoi(yytext); return NUMBER; }
[ \t\n]+    ;
.           return yytext[0];
