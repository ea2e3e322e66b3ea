%{
package main
%}
%token WORD
%%
words:
    WORD

word:
    words { $$ = []string{`a`, "b"} }
