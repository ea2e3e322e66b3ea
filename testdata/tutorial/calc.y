%token NUMBER NAME
%%
line: expr '\n' ;

expr: expr '+' expr
    | expr '*' expr
    | NAME '(' args comma ')'
    | NUMBER
    ;

args: expr
    | expr ',' args
    ;

comma: %empty
     | ','
     ;
