%token <int> NUMBER
%token PLUS EOF
%start <int> main
%%
main: total = sum EOF { total }

sum:
  | x = sum PLUS y = NUMBER { let x' = x in x' + y }
  | option(NUMBER) { 0 }
