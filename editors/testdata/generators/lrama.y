%token NUMBER
%rule both(X, Y): X '+' Y ;
%%
sum: both(sum, sum) | term ;
term: NUMBER ;
