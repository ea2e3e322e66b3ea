%{
let twice x' = 2 * x'
%}
%token <int -> int> NUMBER
%token PLUS EOF
%start <int> main
%%
(* A sum groups (* either *) way. *)
main: total = sum EOF { total }
sum:
  | sum PLUS sum { match "}" with _ -> $1 }
  | term { $1 }
term: NUMBER { 1 }
