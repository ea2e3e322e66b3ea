%option noyywrap nounput noinput nodefault stack noyy_top_state

%{
#include <stdlib.h>
#include "tiny.tab.h"

#define KEYWORD(name) return TOK_##name

int failed;
static int depth;

static void lexical_error(void) { failed = 1; }
%}

%x COMMENT QUOTED

DIGIT [0-9]
NAME  [a-zA-Z_][a-zA-Z_0-9]*

%%

"if"            KEYWORD(IF);
"else"          KEYWORD(ELSE);
"while"         KEYWORD(WHILE);
"print"         return TOK_PRINT;
{NAME}          { yylval.text = yytext; return TOK_NAME; }
{DIGIT}+        { yylval.integer = atoi(yytext); return TOK_INTEGER; }
{DIGIT}+"."{DIGIT}* { yylval.real = atof(yytext); return TOK_REAL; }
"&&"            |
"and"           return TOK_AND;
"=="            return TOK_EQUAL;
[-+*<=;,(){}\[\]] return yytext[0];

"/*"            { depth = 1; BEGIN(COMMENT); }
<COMMENT>{
  "/*"          depth++;
  "*/"          if (--depth == 0) BEGIN(INITIAL);
  .|\n          ;
}

\"              yy_push_state(QUOTED);
<QUOTED>{
  \"            { yy_pop_state(); yylval.text = yytext; return TOK_STRING; }
  [^"\\\n]+|\\. ;
  \\|\n         lexical_error();
}
<COMMENT,QUOTED><<EOF>> { lexical_error(); yyterminate(); }

^"#".*          ;
[ \t\n]         ;
.               return TOK_INVALID;

%%

void scan(const char *text) {
  yylex_destroy();
  yy_scan_string(text);
  failed = 0;
}
