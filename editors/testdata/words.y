%{
// Package words reads lists of words.
package words

import "strings"
%}

%union {
	word  string
	words []string
}

%token <word> WORD
%type <words> list

%%

list:
	WORD { $$ = []string{$1} }
|	list ',' WORD
	{
		for _, part := range strings.Split($3, `}`) {
			$$ = append($$, part)
		}
	}

%%

func join(words []string) string { return strings.Join(words, " ") }
