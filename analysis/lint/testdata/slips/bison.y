%define api.pure
%union { int n; char *t; }
%destructor { free($$); } <t>
%token <n> NUM
%token <t> ID
%token LET
%left '+'
%left '*'
%type <n> sum
%type <n> product atom
%type <t> name
%type <n> count

%%
program: count { show($1); } | program ';' statement ;
count: %empty { $$ = 0; } | count LET LET { $$ = $1 + 1; } ;
statement: LET name { $<n>$ = open($2); } '=' sum { store($<n>3, $5); } ;
name: ID | '$' ID { $$ = $2; } ;
sum: sum '+' product { $$ = $1 + $3; } | product ;
product: product '*' atom { $$ = $1 * $3; } | atom ;
atom: NUM { $$ = $1; } | name { $$ = load($1); } | '(' sum ')' { $$ = $2; } ;
