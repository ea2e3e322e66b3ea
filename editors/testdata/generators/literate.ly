It's a sum, with a { in its prose.

> {
> module Sum (parse) where
> }
> %name parse
> %tokentype { Token }
> %token
>   number { Number $$ }
>   '+'    { Plus }
> %%
> -- A sum groups either way.
> sum :: { Int }
>   : sum '+' sum { let x' = $1 in x' + $3 {- a sum -} }
>   | term        { $1 }

> term : number { if '}' == '"' then 0 else $1 }
