%{
package main

import "fmt"
%}
%union {
	i int
	s string
}
%token <i> NUM
%type <i> sum term scale
%type <s> unit
%%
input:
	line
|	input line

line:
	sum unit ';'
	{
		fmt.Println($1, $2)
	}
|	'p' mark NUM ';'
	{
		fmt.Println("p", $3)
	}

mark:
	'@'
	{
		fmt.Println("mark")
	}

unit:
	{
		$$ = ""
	}
|	'm'
	{
		$$ = "metres"
	}

sum:
	term
|	sum '-' term
	{
		$$ = $1 - $3
	}

term:
	NUM scale
	{
		$$ = $1 * $2
	}
|	NUM '!'
	{
		$$ = -$1
	}

scale:
	{
		$$ = 1
	}
|	'k' NUM
	{
		fmt.Println("scaled")
		$$ = 100 * $2
	}
%%
type lexer string

func (l *lexer) Lex(value *yySymType) int {
	if *l == "" {
		return 0
	}
	c := int((*l)[0])
	if *l, value.i = (*l)[1:], c-'0'; '0' <= c && c <= '9' {
		return NUM
	}
	return c
}

func (l *lexer) Error(message string) { panic(message) }

func main() {
	input := lexer("9-3-2;2k3-4!m;p@7;")
	yyParse(&input)
}
