/* A small language with a dangling else, and a list that needs two tokens of
   lookahead. Its program reads inputs that end in a NUL, and prints for each
   its tokens and whether the parser accepts it.

   lrls: accept-text "if (a < 1) print \"one\"; else { b = [1, 2.5]; }"
   lrls: reject-text `print 1 +;`
*/
%code top {
#include <stdio.h>
int yylex(void);
static void yyerror(const char *message) { (void) message; }
}

%define api.token.prefix {TOK_}
%token-table

%union {
  int integer;
  double real;
  char *text;
}

%token IF "if" ELSE "else" WHILE "while" PRINT "print"
%token <text> NAME STRING
%token <integer> INTEGER
%token <real> REAL
%token SPARE INVALID
%token AND "&&" EQUAL "=="

%left AND
%nonassoc EQUAL '<'
%left '+' '-'
%left '*'

%%

program
  : %empty
  | program statement
  ;

statement
  : NAME '=' expression ';'
  | PRINT expression ';'
  | IF '(' expression ')' statement
  | IF '(' expression ')' statement ELSE statement
  | WHILE '(' expression ')' statement
  | '{' program '}'
  ;

expression
  : NAME
  | INTEGER
  | REAL
  | STRING
  | '(' expression ')'
  | '[' items last ']'
  | expression AND expression
  | expression EQUAL expression
  | expression '<' expression
  | expression '+' expression
  | expression '-' expression
  | expression '*' expression
  ;

items
  : expression
  | expression ',' items
  ;

last
  : %empty
  | ','
  ;

%%

void scan(const char *text);
extern int failed;

int main(void) {
  char *text = NULL;
  size_t room = 0;
  while (getdelim(&text, &room, 0, stdin) > 0) {
    scan(text);
    for (int token; (token = yylex()) > 0;)
      printf("%s ", yytname[YYTRANSLATE(token)]);
    scan(text);
    puts(yyparse() == 0 && !failed ? "accepted" : "rejected");
  }
  return 0;
}
