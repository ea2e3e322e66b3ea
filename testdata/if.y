%token IF THEN ELSE PRINT NAME
%%
stmt: PRINT
    | IF NAME THEN stmt ELSE stmt
    | IF NAME THEN stmt
    ;
